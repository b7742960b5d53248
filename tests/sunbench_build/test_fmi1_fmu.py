"""The FMU of FMI 1.0: its contract under fmpy, its symbols, and its memory."""

import math
import os
import shutil
import subprocess
from ctypes import c_int
from pathlib import Path

import fmpy
import lief
import pytest
from fmpy import fmi1
from fmpy.validation import validate_fmu
from pytest import approx

import sunbench
from sunbench.annual.preparation import set_up
from sunbench_build.compiler import compile_c
from sunbench_build.platforms import LINUX, this_target
from support import HOUR, KWH, ROOT, require
from support.kinds import CIRCULATION

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("native")]

FMI_FUNCTIONS = 25
SYSTEMS = {"two-tank": CIRCULATION, "thermosiphon": {}}


class Slave:
    """One instance, with its log kept."""

    def __init__(self, folder):
        description = fmpy.read_model_description(folder)
        self.variables = {each.name: each for each in description.modelVariables}
        self.log = []
        self.fmu = fmi1.FMU1Slave(
            guid=description.guid, unzipDirectory=str(folder), modelIdentifier="SolarSystem"
        )
        self.callbacks = fmi1.fmi1CallbackFunctions()
        self.callbacks.logger = fmi1.fmi1CallbackLoggerTYPE(
            lambda *given: self.log.append(given[4].decode())
        )
        # fmpy 0.3.32 reads the status of these as a string, and so crashes at any but OK.
        for call in ("fmi1InitializeSlave", "fmi1DoStep"):
            self.fmu._functions[call].restype = c_int
        self.fmu.instantiate(functions=self.callbacks)

    def __setitem__(self, name, value):
        self.fmu.setReal([self.variables[name].valueReference], [value])

    def __getitem__(self, name):
        return self.fmu.getReal([self.variables[name].valueReference])[0]


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    made = {system: tmp_path_factory.mktemp(system) for system in SYSTEMS}
    for system, out in made.items():
        sunbench.build(system, host="energyplus", out=out, overrides=SYSTEMS[system])
    return {
        system: Path(fmpy.extract(out / "SolarSystem.fmu", out / "unpacked"))
        for system, out in made.items()
    }


@pytest.fixture
def folder(folders):
    return folders["two-tank"]


@pytest.fixture
def slave(folder):
    made = Slave(folder)
    yield made
    made.fmu.freeInstance()


def test_fmpy_validates_and_simulates_it(folder):
    path = str(folder.parent / "SolarSystem.fmu")
    assert validate_fmu(path) == []
    result = fmpy.simulate_fmu(path, start_values={"irradiance": 800})
    assert result["time"][-1] == 24 * HOUR
    assert result["solar_heat"].max() > 500


def test_libraries_export_only_fmi_1(folder):
    binaries = folder / "binaries"
    linux = lief.parse(binaries / "linux64" / "SolarSystem.so")
    exported = {each.name for each in linux.exported_functions}
    assert len(exported) == FMI_FUNCTIONS
    assert all(each.startswith("SolarSystem_fmi") and "fmi2" not in each for each in exported)
    windows = lief.parse(binaries / "win64" / "SolarSystem.dll")
    assert {each.name for each in windows.exported_functions} == exported
    macs = lief.MachO.parse(binaries / "darwin64" / "SolarSystem.dylib")
    for mac in macs:
        calls = {each.name for each in mac.exported_symbols if "fmi" in each.name}
        assert calls == {f"_{each}" for each in exported}


@pytest.mark.parametrize("system", SYSTEMS)
def test_its_heat_flows_add_up_to_the_sums_of_run(folders, system):
    job = set_up(system, overrides=SYSTEMS[system]).job
    slave = Slave(folders[system])
    flows = [name for name, each in slave.variables.items() if each.unit == "W" and "." not in name]
    sums = dict.fromkeys(flows, 0.0)
    for hour, row in enumerate(job.inputs[:744]):
        for name, value in zip(job.input_names, row, strict=True):
            slave[name] = value - 273.15 * (slave.variables[name].unit == "degC")
        if hour == 0:
            slave.fmu.initialize()  # in the first hour's air, as `run` does
        slave.fmu.doStep(hour * HOUR, HOUR)
        for name in flows:
            sums[name] += slave[name] * HOUR / KWH
    slave.fmu.freeInstance()
    january = sunbench.run(system, engine="direct", overrides=SYSTEMS[system]).monthly[0]
    assert sums.pop("zone_gain", 0) == approx(january["recoverable_loss_kwh"], rel=1e-6)
    assert sums == approx({name: january[f"{name}_kwh"] for name in sums}, rel=1e-6, abs=1e-6)
    assert sums["solar_heat"] > 10


def test_any_step_from_any_start_and_noise_are_borne(slave):
    slave.fmu.initialize(tStart=1e7)
    slave["irradiance"] = -2
    slave.fmu.doStep(1e7, 12 * HOUR)
    loss = slave["tank_loss"]
    slave.fmu.doStep(1e7 + 12 * HOUR, 0)
    assert slave["tank_loss"] == loss > 0
    assert slave["irradiance"] == 0
    assert len(slave.log) == 1


def step_with(name, value):
    def misuse(slave):
        slave[name] = value
        slave.fmu.doStep(0, 60)

    return misuse


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (step_with("irradiance", math.nan), "irradiance = nan"),
        (step_with("outdoor_temperature", 283.15), "outdoor_temperature = 556.3"),
        (step_with("solar_heat", 1), "solar_heat is calculated"),
        (lambda slave: slave.fmu.getReal([0]), "value reference 0"),
        (lambda slave: slave.fmu.getInteger([1]), "fmiGetInteger"),
        (lambda slave: slave.fmu.doStep(0, -1), "step size"),
        (lambda slave: slave.fmu.doStep(600, 60), "the model is at 0 s"),
        (lambda slave: slave.fmu.initialize(), "fmiInitializeSlave is not allowed"),
    ],
)
def test_misuse_is_refused_by_name_until_a_reset(slave, misuse, cause):
    slave.fmu.initialize()
    with pytest.raises(fmi1.FMICallException):
        misuse(slave)
    assert cause in slave.log[0]
    with pytest.raises(fmi1.FMICallException):
        slave.fmu.doStep(0, 60)
    slave.fmu.reset()
    slave.fmu.initialize()
    assert slave["tank_loss"] == 0
    slave.fmu.doStep(0, 60)
    assert slave["tank_loss"] > 0


def test_it_is_clean_under_valgrind(folder):
    require(shutil.which("valgrind") and this_target() == LINUX, "valgrind on x86-64")
    library, program = folder / "binaries" / "linux64" / "SolarSystem.so", folder / "stress"
    compile_c(LINUX, ROOT / "tests/sunbench_build/stress_fmi1.c", library, "-o", program)
    description = fmpy.read_model_description(folder)
    checks = ("--error-exitcode=9", "--leak-check=full", "--errors-for-leak-kinds=all")
    done = subprocess.run(
        ["valgrind", *checks, program, description.guid, str(len(description.modelVariables)), "9"],
        env=os.environ | {"LD_LIBRARY_PATH": str(library.parent)},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert (done.returncode, done.stdout) == (0, "survived\n"), done.stderr[-3000:]
