"""The Model Exchange FMUs, under fmpy's solvers and under the calls of OpenModelica's importer."""

import math
import os
import shutil
import subprocess

import fmpy
import lief
import pytest
from fmpy import fmi2
from fmpy.fmi1 import FMICallException
from fmpy.util import read_csv
from fmpy.validation import validate_fmu
from pytest import approx

import sunbench
from sunbench_build.compiler import compile_c
from sunbench_build.model_exchange import SAMPLE_PERIOD_REFERENCE
from sunbench_build.platforms import LINUX, this_target
from sunbench_fmu.models import MODELS, SOLAR_SYSTEM
from support import HOUR, ROOT, require
from support.exchange import ExchangeHost, exchanged
from support.hosts import NAMES, Host, built

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("native")]

SYSTEM = "swh-3"
DEMAND = "tank.hot_water.requested_heat_flow"
REQUESTED = "tank.hot_water.requested_energy"
FLOW, COLD = "tank.hot_water.inlet.m_flow", "tank.hot_water.inlet.forward.T"
TOTALS = ["collector.energy", "tank.water_backup.energy", "tank.loss_energy", REQUESTED]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return fmpy.extract(exchanged(SYSTEM)["SolarSystem"], tmp_path_factory.mktemp("exchange"))


@pytest.fixture
def host(folder):
    host = ExchangeHost(folder)
    yield host
    host.slave.freeInstance()


@pytest.mark.parametrize("name", NAMES)
def test_each_fmu_is_valid_keeps_its_references_and_runs(name):
    path = exchanged(SYSTEM)[name]
    assert validate_fmu(str(path)) == []
    variables = fmpy.read_model_description(path).modelVariables
    expected = MODELS[name].references | {"sample_period": SAMPLE_PERIOD_REFERENCE}
    assert {each.name: each.valueReference for each in variables} == expected
    assert fmpy.simulate_fmu(path, stop_time=HOUR, output_interval=600)["time"][-1] == HOUR


def test_all_platforms_export_the_same_fmi_functions(folder):
    linux, windows = (
        {each.name for each in lief.parse(f"{folder}/binaries/{path}").exported_functions}
        for path in ("linux64/SolarSystem.so", "win64/SolarSystem.dll")
    )
    assert linux == windows
    assert all(each.startswith("fmi2") for each in linux)


@pytest.mark.parametrize(("solver", "days", "period"), [("CVode", 365, HOUR), ("Euler", 10, 300)])
def test_fmpy_gives_the_totals_of_co_simulation(solver, days, period, tmp_path):
    inputs = read_csv(exchanged(SYSTEM)[f"{SYSTEM}_inputs"])[: 48 * days]
    stepped = Host(fmpy.extract(built("native", SYSTEM)["SolarSystem"], tmp_path)).initialise()
    for row in inputs[::2]:
        values = {name: row[name] for name in inputs.dtype.names[1:]}
        stepped.step(period, values, times=round(HOUR / period))
    sampled = fmpy.simulate_fmu(
        exchanged(SYSTEM)["SolarSystem"],
        solver=solver,
        step_size=HOUR,
        output_interval=24 * HOUR,
        record_events=False,
        start_values={"sample_period": period},
        input=inputs,
        stop_time=stepped.time,
        output=TOTALS,
    )[-1]
    assert sampled["time"] == stepped.time
    for name in TOTALS:
        assert sampled[name] == approx(stepped[name], abs=0.005 * stepped[REQUESTED])


def test_held_inputs_give_exactly_the_steps_of_co_simulation(host, tmp_path):
    twin = Host(fmpy.extract(built("native", SYSTEM)["SolarSystem"], tmp_path))
    rest = {name: host[name] for name in (COLD, "tank.hot_water.demand_temperature")}
    twin.initialise(rest)
    host.initialise()
    for values in (
        {"irradiance": 800},
        {DEMAND: 4096, "tank.water_backup.set_point": 320},
        {DEMAND: 0, "tank.water_backup.set_point": 0, "tank.solar.cutoff_temperature": 300},
    ):
        expected = twin.step(300, values, times=12).outputs()
        assert host.sample(values, times=12).outputs() == approx(expected, rel=1e-9)


def test_a_ramp_and_a_short_draw_keep_their_energy(host):
    host.initialise()
    for time in range(5, 301, 5):
        host.evaluate(time, {DEMAND: 10 * time})
    assert host[REQUESTED] == 0
    host.event({DEMAND: 0})
    assert host[REQUESTED] == approx(10 * 300**2 / 2)
    for time, power in ((410, 9000), (430, 0), (600, 0)):
        host.evaluate(time)
        host.event({DEMAND: power})
    assert host[REQUESTED] == approx(10 * 300**2 / 2 + 20 * 9000)


def test_trial_points_leave_no_trace(host):
    host.initialise({DEMAND: 1000})
    for time in range(5, 300, 5):
        host.evaluate(time + 400, {DEMAND: math.nan})
        host.evaluate(time + 3, {DEMAND: -1e5})
        host.evaluate(time, {DEMAND: 1000})
    host.evaluate(300)
    host.event()
    assert host[REQUESTED] == approx(3e5)


def test_a_streams_temperature_counts_by_its_flow(host):
    host.initialise({"tank.initial_temperature": 333.15, FLOW: 0.01, COLD: 293.15})
    host.evaluate(100)
    host.event({FLOW: 0, COLD: 0})
    host.evaluate(300)
    host.event()
    warming = host["tank.hot_water.outlet.forward.T"] - 293.15
    capacity = 100 * 0.01 * host["tank.hot_water.specific_heat"]
    assert host["tank.hot_water.energy"] == approx(capacity * warming, rel=1e-6)
    assert host[COLD] == 0


@pytest.mark.parametrize("start", [-1000.0, 15_000_007.0])
def test_a_host_that_misses_the_time_event_is_asked_for_one(host, start):
    host.initialise({DEMAND: 1000, "sample_period": 60}, start)
    assert host.next_event == start + 60
    assert not host.evaluate(start + 59)
    assert host.evaluate(start + 130)
    host.event()
    assert (host[REQUESTED], host.next_event) == (approx(130e3), start + 180)


def test_noise_is_borne_with_one_warning(host):
    host.initialise().sample({"irradiance": -2, FLOW: -1e-5}, times=3).sample({"irradiance": -3})
    assert len(host.log) == 2
    assert host["collector.irradiation"] == 0


@pytest.mark.parametrize(
    ("name", "value"), [(FLOW, -0.01), ("irradiance", math.nan), ("sample_period", 60)]
)
def test_a_bad_value_is_refused_by_name_until_a_reset(host, name, value):
    host.initialise().sample()
    with pytest.raises(FMICallException):
        host.sample({name: value})
    assert name in host.log[0]
    with pytest.raises(FMICallException):
        host.event()
    host.slave.reset()
    assert host.initialise().sample({DEMAND: 10})[REQUESTED] == approx(3000)


@pytest.mark.parametrize("period", [0, -1, 3601, math.nan])
def test_a_sample_period_has_limits(host, period):
    with pytest.raises(FMICallException):
        host.set({"sample_period": period})
    assert "sample_period" in host.log[0]


def test_it_is_not_for_co_simulation(folder):
    host = ExchangeHost(folder, fmi2.fmi2CoSimulation)
    assert not host.slave.component
    assert host.log == ["this FMU is for Model Exchange only"]


def test_a_state_from_within_a_sample_goes_on_in_another_instance(host, folder):
    host.initialise({"sample_period": 100, "irradiance": 700}).sample(times=5)
    host.evaluate(540, {DEMAND: 5000})
    data = host.serialised()
    other = ExchangeHost(folder)
    for damaged in (data[:-1], data[:50], data[:-9] + b"\xff" + data[-8:]):
        with pytest.raises(FMICallException):
            other.restore(damaged)
    other.restore(data)
    for each in (host, other):
        each.evaluate(600)
        each.event()
    assert other.outputs() == host.outputs()
    assert (other[REQUESTED], other.next_event) == (approx(5000 * (20 + 60)), 700)


def test_the_shell_is_clean_under_valgrind(folder, tmp_path):
    require(shutil.which("valgrind") and this_target() == LINUX, "valgrind on Linux on x86-64")
    libraries, program = f"{folder}/binaries/linux64", tmp_path / "stress"
    source = ROOT / "tests/sunbench_build/stress_exchange.c"
    compile_c(LINUX, source, f"{libraries}/SolarSystem.so", "-o", program)
    references = [str(SOLAR_SYSTEM.references[name]) for name in (DEMAND, REQUESTED)]
    checks = ["--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=all"]
    done = subprocess.run(
        ["valgrind", *checks, program, fmpy.read_model_description(folder).guid, *references],
        env=os.environ | {"LD_LIBRARY_PATH": libraries},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-3000:]
    assert float(done.stdout) == approx(1000 * 3000)


def test_a_build_replaces_its_own_files_but_no_edited_one(tmp_path):
    sunbench.build(SYSTEM, host="openmodelica", out=tmp_path)
    sunbench.build(SYSTEM, host="openmodelica", out=tmp_path)
    for name in ("Sunbench.mo", f"{SYSTEM}_inputs.csv"):
        written = (tmp_path / name).read_bytes()
        (tmp_path / name).write_bytes(written.replace(b"283.15", b"284.15"))
        with pytest.raises(sunbench.InputError, match=name):
            sunbench.build(SYSTEM, host="openmodelica", out=tmp_path)
        (tmp_path / name).write_bytes(written)


def test_parameters_count_if_they_come_after_initialisation_but_before_time_moves(host, folder):
    """OpenModelica 1.27 sets them then, and by their types, so they may conflict for a while."""
    values = {"sample_period": 60, "tank.initial_temperature": 340, "tank.layers": 7}
    usual = ExchangeHost(folder).initialise(values).sample({DEMAND: 2000}, times=5)
    host.initialise().set(values)
    host.sample({DEMAND: 2000}, times=5)
    names = ["tank.layer_count", "tank.stored_energy", *TOTALS]
    assert [host[each] for each in names] == [usual[each] for each in names]
    assert host[REQUESTED] == approx(2000 * 300)
    with pytest.raises(FMICallException):
        host.set({"tank.layers": 8})
