"""Hosts that are not fmpy. Each runs in a process of its own, as it would for a user."""

import ctypes.util
import importlib.util
import json
import re

import pytest
from pytest import approx

from support import python, require
from support.blocks import demand

CASES = {
    "CollectorLoop": {"irradiance": 800.0, "area": 6.0},
    "StratifiedTank": {"solar.offered_heat_flow": 2000.0, "volume": 0.2} | demand(900.0),
    "HeatPump": {"delivered_heat_flow": 900.0},
    "SolarSystem": {"irradiance": 800.0} | demand(900.0, name="tank.hot_water"),
}
STEP, STEPS = 600, 36

LIBCOSIM = """
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution = CosimExecution.from_step_size(step * 10**9)
slave = CosimLocalSlave(path, "block")
index = execution.add_local_slave(slave)
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
references = {each.name.decode(): each.reference for each in execution.slave_variables(index)}
for name, value in values.items():
    execution.real_initial_value(index, references[name], value)
assert execution.step(steps)
found = observer.last_real_values(index, [references[name] for name in outputs])
"""
ECOS = """
from ecospy import EcosSimulation, EcosSimulationStructure

structure = EcosSimulationStructure()
structure.add_model("block", path)
structure.add_parameter_set("given", {f"block::{name}": value for name, value in values.items()})
simulation = EcosSimulation(step, structure=structure)
simulation.init(parameter_set="given")
simulation.step(steps)
found = [simulation.get_real(f"block::{name}") for name in outputs]
simulation.terminate()
simulation.free()
"""
HOSTS = {"libcosimpy": LIBCOSIM, "ecospy": ECOS}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("package", HOSTS)
def test_another_host_steps_to_fmpy_s_result(fmus, host, name, package):
    require(importlib.util.find_spec(package), package)
    require(package != "ecospy" or ctypes.util.find_library("tbb"), "libtbb12")
    ours = host(name).initialise(CASES[name]).step(STEP, times=STEPS).outputs()
    outputs = [key for key, value in ours.items() if isinstance(value, float)]
    done = python(
        "-c",
        "import json, sys\npath, values, outputs, step, steps = json.loads(sys.argv[1])\n"
        f"{HOSTS[package]}\nprint('FOUND', json.dumps(found))",
        json.dumps([str(fmus[name]), CASES[name], outputs, STEP, STEPS]),
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(re.search("FOUND (.*)", done.stdout)[1]) == approx(
        [ours[key] for key in outputs]
    )
