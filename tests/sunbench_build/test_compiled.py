"""The ways in which compiled code reaches a run: from a wheel, linked, or without a linker."""

import json
import os
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import sunbench
from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.kernel import Kernel
from sunbench_build.wheel import build_wheel
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_profiles.climates import SITES, reference_climate
from sunbench_profiles.tables import DATA
from support import command, python

RUN = """import json, sys
sys.modules.update(dict.fromkeys(sys.argv[2:]))  # as if these were not installed
import sunbench
heat = sunbench.run("swh-3", engine=sys.argv[1]).annual["solar_heat_kwh"]
print(json.dumps([heat, sunbench.__file__, [name for name, each in sys.modules.items() if each]]))
"""


def run_without(engine, *missing, **environment):
    done = python("-c", RUN, engine, *missing, env=os.environ | environment)
    assert done.returncode == 0, done.stderr
    return (*json.loads(done.stdout), done.stderr)


def solar_heat(engine):
    return sunbench.run("swh-3", engine=engine).annual["solar_heat_kwh"]


def test_a_run_on_a_built_in_year_imports_no_large_library():
    expected = solar_heat("direct")
    heat, _, modules, _ = run_without("direct")
    assert heat == expected
    large = {"numba", "scipy", "pandas", "matplotlib", "fmpy", "pvlib", "rich"}
    assert large.isdisjoint(modules)


@pytest.mark.slow
def test_without_a_linker_llvmlite_gives_the_same_year_and_numba_stays_unloaded(tmp_path):
    from sunbench_build.compiled import translated

    source = translated(SOLAR_SYSTEM.name)
    (tmp_path / source.parent.name).mkdir()
    (tmp_path / source.parent.name / source.name).write_bytes(source.read_bytes())
    for _ in ("compiles", "loads"):
        heat, _, modules, _ = run_without("direct", "ziglang", SUNBENCH_CACHE=str(tmp_path))
        assert heat == solar_heat("direct")
        assert "llvmlite" in modules
        assert "numba" not in modules


@pytest.mark.slow
@pytest.mark.xdist_group("native")
def test_a_built_wheel_needs_no_compiler_until_its_source_is_changed(tmp_path):
    site = tmp_path / "site"
    with zipfile.ZipFile(build_wheel(tmp_path)) as wheel:
        wheel.extractall(site)
    places = {"PYTHONPATH": str(site), "SUNBENCH_CACHE": str(tmp_path / "cache")}
    for engine in ("direct", "native"):
        heat, path, _, said = run_without(engine, "numba", "llvmlite", "ziglang", **places)
        assert (heat, said) == (solar_heat(engine), "")
        assert path.startswith(str(site))
    with (site / "sunbench_fmu" / "numerics.py").open("a") as source:
        source.write("TOLERANCE = 1.0\n")
    done = python("-c", RUN, "direct", "numba", "ziglang", env=os.environ | places)
    assert "InputError: This installation holds no compiled code" in done.stderr


@pytest.mark.slow
@pytest.mark.xdist_group("native")
@pytest.mark.parametrize("system", ["swh-3", "task54", "heat-pump", "thermosiphon", "two-tank"])
def test_the_compiled_master_takes_exactly_the_steps_of_the_python_one(system, monkeypatch):
    job = set_up(
        system, overrides={"water_backup.schedule": "nightly"} if "pump" in system else {}
    ).job
    job = replace(job, inputs=job.inputs[2400:2640])
    compiled = execute(job, "native")
    monkeypatch.setattr("sunbench.engines.plant.has_library", lambda name: False)
    assert np.array_equal(compiled, execute(job, "native"))
    assert compiled[-1] == approx(execute(job, "fmu")[-1], rel=1e-9)


@pytest.mark.slow
@pytest.mark.xdist_group("native")
def test_the_compiled_master_stops_at_a_refusal_and_names_it():
    job = set_up("swh-3").job
    inputs = job.inputs[:48].copy()
    inputs[30, job.input_names.index("irradiance")] = 5000
    with pytest.raises(sunbench.RunError, match="CollectorLoop at 108000 s: irradiance = 5000"):
        execute(replace(job, inputs=inputs), "native")
    assert solar_heat("native") == approx(solar_heat("direct"), rel=1e-3)


def test_tables_of_the_wrong_shape_never_reach_compiled_code():
    job = set_up("swh-3").job
    kernel = Kernel(SOLAR_SYSTEM, job.values, job.input_names, job.output_names)
    for outputs in (job.empty_outputs()[:-1], np.asfortranarray(job.empty_outputs())):
        with pytest.raises(ValueError, match="do not fit"):
            kernel.run(job.inputs, 3600.0, 1, outputs)


@pytest.mark.parametrize("name", SITES)
def test_a_year_s_compact_form_is_its_table(name):
    table = np.loadtxt(DATA / "climates" / f"{SITES[name].file}.csv", delimiter=",", skiprows=1)
    year = reference_climate(name)
    columns = [year.air_temperature_c, year.beam_w_m2, year.diffuse_w_m2, year.incidence_angle_deg]
    assert np.array_equal(table.T, [*columns, year.transversal_angle_deg])


def test_the_readme_s_first_command_compiles_nothing(tmp_path):
    empty = os.environ | {"SUNBENCH_CACHE": str(tmp_path / "cache")}
    done = command("run", "swh-3", "--out", tmp_path / "year", env=empty)
    assert (done.returncode, done.stderr) == (0, "")
    assert not list(tmp_path.rglob("*.ll"))
