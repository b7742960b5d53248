"""A system baked into FMUs and an SSP package, and the examples that use them."""

import importlib.util
import sys
import zipfile
from collections import defaultdict
from pathlib import Path

import fmpy
import pytest
from lxml import etree
from pytest import approx

import sunbench
from sunbench_build.documentation import manual_page
from support import ROOT, figures, python, require
from support.hosts import NAMES, built


def example(name, argument):
    done = python(ROOT / "examples" / name, argument)
    assert done.returncode == 0, done.stderr
    return figures(done.stdout)


def test_a_system_s_values_become_start_values(kind):
    def start(model, name):
        variables = fmpy.read_model_description(built(kind, "swh-3")[model]).modelVariables
        return float(next(each.start for each in variables if each.name == name))

    assert start("CollectorLoop", "area") == start("SolarSystem", "collector.area") == 4.02
    assert start("StratifiedTank", "volume") == start("SolarSystem", "tank.volume") == 0.25
    assert start("StratifiedTank", "room_temperature") == 288.15


def test_the_package_follows_the_schema_and_keeps_text_as_text(tmp_path):
    sunbench.build("swh-3", out=tmp_path, overrides={"name": "../<a> & b"})
    with zipfile.ZipFile(tmp_path / "a_b.ssp") as archive:
        structure = etree.fromstring(archive.read("SystemStructure.ssd"))
        assert {"resources/CollectorLoop.fmu", "resources/StratifiedTank.fmu"} < set(
            archive.namelist()
        )
    schema = Path(fmpy.__file__).parent / "ssp" / "schema" / "SystemStructureDescription.xsd"
    etree.XMLSchema(file=str(schema)).assertValid(structure)
    assert structure.get("description").startswith("../<a> & b")


@pytest.mark.parametrize("name", NAMES)
def test_each_fmu_documents_its_variables(fmus, name):
    with zipfile.ZipFile(fmus[name]) as archive:
        page = etree.HTML(archive.read("documentation/index.html"))
    variables = fmpy.read_model_description(fmus[name]).modelVariables
    assert {each.name for each in variables if "[" not in each.name} <= set(
        page.xpath("//td/text()")
    )


def test_the_manual_s_variables_are_up_to_date():
    assert (ROOT / "docs" / "variables.md").read_text(encoding="utf-8") == manual_page()


def test_plain_fmpy(kind):
    found = example("plain_fmpy.py", built(kind, "swh-3")["SolarSystem"].parent)
    expected = sunbench.run("swh-3", engine="direct").annual
    assert found["tank.water_backup.energy"] == approx(expected["backup_heat_kwh"], abs=0.002)


@pytest.mark.slow
def test_libcosim_runs_the_package_for_a_year():
    require(importlib.util.find_spec("libcosimpy"), "libcosimpy")
    found = example("libcosim_ssp.py", built("native", "swh-3")["swh-3"])
    ours = sunbench.run("swh-3", engine="direct", step=60).annual
    limit = 0.005 * ours["load_kwh"]
    assert found["tank.water_backup.energy"] == approx(ours["backup_heat_kwh"], abs=limit)
    assert found["collector.energy"] == approx(ours["solar_heat_kwh"], abs=limit)
    assert found["collector.energy"] == approx(found["tank.solar.energy"], abs=0.002)


@pytest.mark.parametrize(
    ("system", "machine", "advice"),
    [("darwin", "arm64", "--engine native"), ("linux", "riscv64", "Use --engine direct")],
)
def test_a_platform_without_python_fmus_is_told_what_to_use(monkeypatch, system, machine, advice):
    sunbench.run(engine="direct")  # so that nothing is imported under the false name
    monkeypatch.setattr("sunbench.engines.pool._idle", defaultdict(list))
    monkeypatch.setattr("sys.platform", system)
    monkeypatch.setattr("platform.machine", lambda: machine)
    with pytest.raises(sunbench.InputError, match=advice):
        sunbench.run()


def test_without_the_compiler_the_extra_is_named(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(sunbench.InputError, match="extra `native`"):
        # What is in the cache needs no compiler, and no other test builds this area.
        sunbench.build("swh-3", native=True, out=tmp_path, overrides={"collector.area_m2": 3.21})


@pytest.mark.slow
def test_libcosim_keeps_a_heat_pump_to_its_cap_and_schedule(tmp_path):
    require(importlib.util.find_spec("libcosimpy"), "libcosimpy")
    built("native")  # waits for the worker that compiles
    overrides = {"water_backup.power_kw": 0.5, "water_backup.schedule": "nightly"}
    sunbench.build("heat-pump", native=True, out=tmp_path, overrides=overrides)
    found = example("libcosim_ssp.py", tmp_path / "heat-pump.ssp")
    ours = sunbench.run("heat-pump", engine="direct", step=60, overrides=overrides).annual
    limit = 0.005 * ours["load_kwh"]
    assert found["tank.water_backup.energy"] == approx(ours["backup_heat_kwh"], abs=limit)
    assert found["heat_pump.electric_energy"] == approx(
        ours["heat_pump_electricity_kwh"], abs=limit
    )


@pytest.mark.slow
def test_a_modelica_house_gets_the_heat_that_the_tank_gives():
    require(importlib.util.find_spec("rumoca"), "rumoca")
    found = example("modelica_house.py", built("python", "combi-6")["SolarSystem"].parent)
    # The house's figure is what its masses stored and its walls lost.
    assert found["house.got"] == approx(found["tank.gave"], rel=0.005)
    assert found["tank.gave"] > 10
    assert 18 < found["house.room"] < 22
    assert found["pump.lowest_flow"] < -1e-8
