"""Batches of systems other than the pumped single tank."""

import csv

import pytest
import tomli_w
from pytest import approx

import sunbench
from sunbench.annual.sums import FURTHER_SUMS

PREHEATER = {"preheated_kwh", "preheater_loss_kwh"}


@pytest.mark.parametrize(
    ("system", "key", "values", "sums"),
    [
        ("swh-3", "tank.orientation", ["upright", "lying"], set()),
        ("swh-3", "circulation.loss_w_k", [1, 4], {"circulation_loss_kwh"}),
        ("thermosiphon", "thermosiphon.tank_above_m", [-0.5, 0.5], {"returned_heat_kwh"}),
        ("thermosiphon", "thermosiphon.check_valve", [False, True], {"returned_heat_kwh"}),
        ("thermosiphon", "loop.glycol_percent", [0, 50], {"returned_heat_kwh"}),
        ("two-tank", "preheater.volume_l", [100, 200], PREHEATER),
        (
            "two-tank",
            "loop.kind",
            ["pumped", "thermosiphon"],
            {"returned_heat_kwh", *PREHEATER},
        ),
    ],
)
def test_a_varied_key_gives_the_years_of_single_runs(tmp_path, system, key, values, sums):
    grid = {"format": 1, "systems": [system], "grid": {key: values}}
    (tmp_path / "grid.toml").write_text(tomli_w.dumps(grid))
    rows = sunbench.batch(tmp_path / "grid.toml", out=tmp_path / "out", workers=1)["results"]
    heading = next(csv.reader((tmp_path / "out" / "results.csv").read_text().splitlines()))
    assert set(heading) & set(FURTHER_SUMS) == sums
    assert len({row["solar_heat_kwh"] for row in rows}) == len(values)
    for row, value in zip(rows, values, strict=True):
        year = sunbench.run(sunbench.load_system(system, {key: value}), engine="direct").annual
        for name in ("solar_heat_kwh", "solar_fraction", *sums):
            assert row[name] == approx(year[name], abs=1e-5, rel=1e-8)
