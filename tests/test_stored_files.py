"""Files that a released version read or wrote. `tests/stored` is only ever added to."""

import tomllib

import pytest
from pytest import approx

import sunbench
from sunbench.batches.files import read_plan
from sunbench.files.toml import flattened, read_toml
from sunbench.hil.file import RigFile
from sunbench.identification.file import FitFile
from sunbench.identification.sequences import Rules
from sunbench.system.description import Declaration, System
from support import ROOT

STORED = ROOT / "tests" / "stored"
SCHEMAS = {"fit": FitFile, "rig": RigFile, "rules": Rules, "data-report": Declaration}
SCHEMAS |= {"fitted-system": System, "rated-system": System, "other-kinds": System}


@pytest.mark.parametrize("name", SCHEMAS)
def test_a_file_opens_whole(name):
    path = STORED / f"{name}.format1.toml"
    opened = flattened(read_toml(path, name).parse(SCHEMAS[name]).model_dump(exclude_none=True))
    stored = flattened(tomllib.loads(path.read_text(encoding="utf-8")))
    assert {key: opened[key] for key in stored} == stored


def test_a_grid_has_the_same_cases():
    plan, _ = read_plan(STORED / "grid.format1.toml", {})
    assert plan.count == 24
    assert plan.case(9) == (
        ("swh-1", "ErP_COLD", None, None),
        {"collector.area_m2": 4, "tank.location": "OUT"},
    )


def test_a_test_result_feeds_the_label():
    found = sunbench.rate(
        "electric-instantaneous", method="label", test=STORED / "test-result.format1.json"
    )
    assert found["inputs"]["q_elec_kwh"] == approx(5.9971827)
