"""The FMUs, the Modelica package and the SSP packages in OpenModelica's own programs."""

import csv
import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.ssp import connector_name
from support import HOUR, KWH
from support.exchange import exchanged
from support.hosts import built

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("native")]

HOUSE = """
model Pipes "A radiator on the tank's ports, whose pump runs for 25 minutes in each hour"
  Modelica.Fluid.Interfaces.FluidPort_a supply;
  Modelica.Fluid.Interfaces.FluidPort_b back;
  Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_a air;
  Real m_flow(start=0, fixed=true);
  Real T(start=293.15, fixed=true);
  Real gained(start=0, fixed=true, nominal=1e6);
  Real from_tank(start=0, fixed=true, nominal=1e5);
equation
  20*der(m_flow) = 0.025*(1 + tanh(50*(sin(time/573) - 0.26))) - m_flow;
  supply.m_flow = m_flow;
  back.p = 2e5;
  back.h_outflow = 4184*(T - 273.15);
  supply.h_outflow = back.h_outflow;
  der(gained) = m_flow*(inStream(supply.h_outflow) - back.h_outflow);
  2e5*der(T) = der(gained) - 150*(T - 293.15);
  air.T = 291.15;
  der(from_tank) = air.Q_flow;
end Pipes;

model Plant
  Sunbench.SolarSystem solar(
    irradiance = max(0, -900*cos(time/13751)), outdoor_temperature = 283.15,
    use_room = true, use_space_heating = true,
    fmu(tank_space_heating_connected = 1, tank_initial_temperature = 333.15));
  Pipes pipes;
equation
  connect(solar.space_heating_out, pipes.supply);
  connect(pipes.back, solar.space_heating_in);
  connect(solar.room, pipes.air);
end Plant;
"""


def run(program, script, text):
    """Run a script in its folder. The program is on PATH or in `OPENMODELICA_BIN`."""
    path = os.pathsep.join([os.environ["PATH"], os.environ.get("OPENMODELICA_BIN", "")])
    found = shutil.which(program, path=path)
    if not found:
        pytest.skip(f"{program} is missing; .ci/run shows how to install it")
    script.write_text(text)
    done = subprocess.run(
        [found, script.name],
        cwd=script.parent,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def simulated(folder, names, plant):
    """Import FMUs of swh-3, simulate the model `Plant` for a day, and return its last values."""
    files = exchanged("swh-3")
    (folder / "Plant.mo").write_text(plant)
    # The stand-in library has no version, and the real one is not to be fetched.
    package = files["Sunbench"].read_text().replace('uses(Modelica(version="4.0.0"))', "")
    (folder / "Sunbench.mo").write_text(package)
    calls = [f'mkdir("{name}")' for name in names]
    calls += [f'importFMU("{files[name]}", "{folder / name}")' for name in names]
    calls += [f'loadFile("{name}/{name}_me_FMU.mo")' for name in names]
    loaded = (Path(__file__).with_name("StandIns.mo"), "Sunbench.mo", "Plant.mo")
    calls += [f'loadFile("{each}")' for each in loaded]
    calls += ['simulate(Plant, stopTime=86400, numberOfIntervals=24, outputFormat="csv")']
    said = run("omc", folder / "plant.mos", "".join(f"{call}; getErrorString();" for call in calls))
    assert "The simulation finished successfully" in said, said
    assert "Error" not in said, said
    with (folder / "Plant_res.csv").open() as file:
        *_, last = csv.DictReader(file)
    return last


def test_a_loop_and_a_tank_that_are_wired_in_openmodelica_agree_on_the_heat(tmp_path):
    plant = """model Plant
      Sunbench.CollectorLoop field(irradiance = max(0, -900*cos(time/13751)),
        inlet_forward_T = back.y, enabled = calling.y > 0.5, refused_heat_flow = refused.y);
      Sunbench.Hold back(u = tank.fmu.solar_outlet_forward_T, y_start = 293.15);
      Sunbench.Hold calling(u = tank.fmu.solar_calling);
      Sunbench.Hold refused(u = tank.fmu.solar_refused_heat_flow);
      Sunbench.StratifiedTank tank(solar_offered_heat_flow = field.fmu.heat_flow,
        solar_running_flow = field.fmu.outlet_m_flow);
    end Plant;"""
    last = simulated(tmp_path, ["CollectorLoop", "StratifiedTank"], plant)
    assert float(last["field.fmu.energy"]) > 5 * KWH
    assert float(last["field.fmu.energy"]) == approx(
        float(last["tank.fmu.solar_energy"]), rel=0.005
    )


def test_a_house_in_openmodelica_gets_the_heat_that_the_imported_fmu_gives(tmp_path):
    last = simulated(tmp_path, ["SolarSystem"], HOUSE)
    given = {
        name: float(last[f"solar.fmu.{name}_energy"])
        for name in ("tank_space_heating", "tank_loss")
    }
    assert given["tank_space_heating"] > 10 * KWH
    assert float(last["pipes.gained"]) == approx(given["tank_space_heating"], rel=0.005)
    assert float(last["pipes.from_tank"]) == approx(given["tank_loss"], rel=0.005)
    assert float(last["solar.fmu.collector_energy"]) > 5 * KWH


@pytest.mark.parametrize("system", ["swh-3", "heat-pump", "thermosiphon", "two-tank"])
def test_omsimulator_runs_ten_days_of_a_system_s_package(system, tmp_path):
    job = set_up(system, step=60).job
    names = ("tank.water_backup.energy", "tank.loss_energy", "tank.hot_water.requested_energy")
    job = replace(job, inputs=job.inputs[120 * 24 : 130 * 24], output_names=names)
    inputs = [f"Sunbench.system.{connector_name(name)}" for name in job.input_names]
    lines = [f'oms_importFile("{built("native", system)[f"{system}_system"]}")']
    lines += ['oms_setResultFile("Sunbench", "")', 'oms_instantiate("Sunbench")']
    for hour, row in enumerate(job.inputs.tolist()):
        lines += [
            f'oms_setReal("{name}", {value})' for name, value in zip(inputs, row, strict=True)
        ]
        lines += [] if hour else ['oms_initialize("Sunbench")']
        lines += [f'oms_stepUntil("Sunbench", {HOUR * (hour + 1)})']
    lines += [
        f'print("total", (oms_getReal("Sunbench.system.{connector_name(n)}")))' for n in names
    ]
    said = run("OMSimulator", tmp_path / "days.lua", "\n".join(lines))
    assert "error" not in said, said
    assert "loop" not in said, said
    found = [float(line.split()[1]) for line in said.splitlines() if line.startswith("total")]
    expected = execute(job, "direct")[-1]
    assert found == approx(expected.tolist(), abs=0.005 * expected[-1])


def test_ports_need_no_mass_between_them(tmp_path):
    plant = """model Cooler "Takes a tenth of the heat above 20 degC, and warms a massless room"
      Modelica.Fluid.Interfaces.FluidPort_a supply;
      Modelica.Fluid.Interfaces.FluidPort_b back;
      Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_a air;
    equation
      supply.m_flow = 0.1;
      back.p = 2e5;
      back.h_outflow = 0.9*inStream(supply.h_outflow) + 0.1*4184*20;
      supply.h_outflow = back.h_outflow;
      air.T = 288.15 + air.Q_flow/50;
    end Cooler;
    model Plant
      Sunbench.SolarSystem solar(use_room = true, use_space_heating = true,
        fmu(tank_space_heating_connected = 1, tank_initial_temperature = 333.15));
      Cooler cooler;
    equation
      connect(solar.space_heating_out, cooler.supply);
      connect(cooler.back, solar.space_heating_in);
      connect(solar.room, cooler.air);
    end Plant;"""
    last = simulated(tmp_path, ["SolarSystem"], plant)
    given = float(last["solar.fmu.tank_space_heating_energy"])
    assert given > 5 * KWH
    assert float(last["solar.space_heating.energy"]) == approx(given, rel=0.005)
