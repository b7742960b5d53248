"""Fits and virtual tests of systems other than the pumped single tank."""

import csv
import tomllib

import numpy as np
import pytest
import tomli_w
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.files.toml import flattened
from sunbench.identification import prediction
from sunbench.identification.study import Study
from support.kinds import CIRCULATION, TUBES, UNGLAZED
from support.virtual import CASE, SMALL_RULES


def logged(folder, name, keys=None, seed=None):
    """Write a system and the logs of a short test of it, by default without noise."""
    system = sunbench.load_system(name, keys)
    (folder / "true.toml").write_text(system.to_toml(), encoding="utf-8")
    (folder / "rules.toml").write_text(SMALL_RULES.to_toml(), encoding="utf-8")
    sunbench.dst_virtual(system, out=folder, step=600, seed=seed, rules=folder / "rules.toml")
    return system


def fit_file(folder, **keys):
    usual = {"format": 1, "model": "system", "system": "true.toml", "starts": 1, "free": []}
    usual["logs"] = ["S-sol.csv", "S-store.csv"]
    (folder / "own.toml").write_text(tomli_w.dumps(usual | keys), encoding="utf-8")
    return folder / "own.toml"


def without(folder, *headings):
    for path in folder.glob("S-*.csv"):
        rows = list(csv.reader(path.read_text().splitlines()[1:]))
        kept = [index for index, name in enumerate(rows[0]) if name not in headings]
        path.write_text("\n".join(",".join(row[index] for index in kept) for row in rows))


@pytest.mark.parametrize(
    ("name", "keys", "spans"),
    [
        (
            "thermosiphon",
            {"thermosiphon.tank_above_m": -0.4},
            {"thermosiphon.tank_above_m": (-0.8, 0.2)},
        ),
        ("thermosiphon", {}, {"solar.exchanger_w_k": (100, 800), "tank.loss_w_k": (1, 8)}),
        ("collector-store", {}, {"collector.eta0": (0.4, 0.8), "collector.a1_w_m2_k": (2, 8)}),
        ("two-tank", {}, {"solar.exchanger_w_k": (100, 500), "preheater.loss_w_k": (0, 4)}),
        ("two-tank", CIRCULATION, {"circulation.loss_w_k": (0, 10)}),
        ("two-tank", TUBES, {"collector.transversal_modifiers[4]": (0.8, 1.5)}),
        ("two-tank", UNGLAZED, {"collector.a3_j_m3_k": (0, 8), "collector.a4": (0, 1)}),
    ],
)
def test_known_parameters_come_back(tmp_path, name, keys, spans):
    truth = flattened(logged(tmp_path, name, keys).model_dump())
    truth["collector.transversal_modifiers[4]"] = TUBES["collector.transversal_modifiers"][3]
    if keys is CIRCULATION:
        without(tmp_path, "circulation_flow_l_min")  # the schedule stands in
    free = [
        {"name": key, "start": (low + high) / 2, "min": low, "max": high}
        for key, (low, high) in spans.items()
    ]
    found = sunbench.fit(fit_file(tmp_path, free=free))["parameters"]
    assert {key: found[key]["value"] for key in spans} == approx(
        {key: truth[key] for key in spans}, rel=0.02
    )


def test_wind_and_sky_are_required_or_named_as_unused(tmp_path):
    logged(tmp_path, "two-tank", UNGLAZED)
    glazed = fit_file(tmp_path, system="two-tank")
    assert "no term for wind or longwave" in " ".join(sunbench.fit(glazed)["notices"])
    without(tmp_path, "wind_m_s")
    with pytest.raises(InputError, match="no column wind_m_s"):
        Study(fit_file(tmp_path))
    from_zero = [{"name": "collector.a6_s_m", "start": 0, "min": 0, "max": 0.1}]
    with pytest.raises(InputError, match="no column wind_m_s"):
        Study(fit_file(tmp_path, system="two-tank", free=from_zero))


@pytest.mark.parametrize("direction", ["vertical", "horizontal"])
def test_the_sun_s_position_gives_the_angle_across_tubes(tmp_path, direction):
    # At the equinox the sun circles the slope of a collector tilted by the latitude, at 15° an
    # hour. Solar noon at Greenwich is then at 12:07:30.
    hours = np.arange(9, 16)
    rows = [f"2019-03-20 {hour:02}:37:30,0.5,20,{21 + hour},500,100,15" for hour in (8, *hours)]
    heading = "time,loop_flow_l_min,loop_inlet_c,loop_outlet_c,irradiance_w_m2,diffuse_w_m2,"
    (tmp_path / "log.csv").write_text("\n".join([f"{heading}outdoor_c", *rows]))
    site = {"latitude_deg": 40, "longitude_deg": 0, "tilt_deg": 40, "azimuth_deg": 180}
    keys = {key: value for key, value in TUBES.items() if value}
    keys |= {"collector.tube_direction": direction, "collector.area_m2": 2}
    described = {"format": 1, "model": "collector", "logs": ["log.csv"], "longest_row_s": 3600}
    described |= {"set": keys, "site": site | {"utc_offset_h": 0}}
    (tmp_path / "fit.toml").write_text(tomli_w.dumps(described))
    angles = Study(tmp_path / "fit.toml").logs[0].stretches[0].values["transversal_angle"]
    expected = 15 * abs(hours - 12) * (direction == "vertical")
    assert np.degrees(angles) == approx(expected, abs=0.5)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"model": "store", "system": "two-tank"}, "two tanks"),
        ({"model": "collector", "system": "collector-store"}, "tested alone"),
        (
            {"system": "thermosiphon", "set": {"collector.tilt_deg": 30}, "site": {"tilt_deg": 40}},
            "flow depends",
        ),
    ],
)
def test_what_cannot_be_fitted_says_why(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        Study(fit_file(tmp_path, **keys))


@pytest.mark.slow
def test_a_jacket_tank_is_tested_alone_without_its_circulation(tmp_path):
    # In its first seconds a 300 l tank at 20 °C hardly warms, and the jacket has NTU = 1.
    rows = [
        f"{10 * row},{300 / 4186 * 60},60,{20 + 40 / np.e + row / 1e4},20,20" for row in range(7)
    ]
    heading = "time_s,solar_flow_l_min,solar_inlet_c,solar_outlet_c,room_c,top"
    (tmp_path / "log.csv").write_text("\n".join([heading, *rows]))
    keys = {"set": CIRCULATION | {"solar.exchanger_w_k": 300}, "logs": ["log.csv"]}
    keys |= {"sensors": [{"column": "top", "height_m": 0.2}], "filter_h": 0.01}
    study = Study(fit_file(tmp_path, model="store", system="thermosiphon", **keys))
    with study.model("fmu") as configure:
        heat = configure({})(study.logs[0], study.logs[0].stretches[0])["solar"]
    assert heat[0] / 10 == approx(300 * 40 * (1 - 1 / np.e), rel=0.02)


def test_a_set_kind_brings_what_follows_from_it(tmp_path):
    logged(tmp_path, "two-tank")
    changes = {"loop.kind": "thermosiphon", "loop.glycol_percent": 50}
    loop = Study(fit_file(tmp_path, set=changes)).setup.system({}).loop
    assert (loop.pump_power_w, loop.specific_heat_j_kg_k) == (0, 3530)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["thermosiphon", "collector-store", "two-tank"])
def test_the_black_box_predicts_the_backup_within_5_percent_of_the_load(tmp_path, name):
    sunbench.dst_virtual(name, out=tmp_path, step=600)
    sunbench.fit(tmp_path / "fit.toml", overrides={"starts": 1}, out=tmp_path / "fitted")
    true, found = (
        prediction.year_of(sunbench.load_system(each), CASE)[0]
        for each in (name, tmp_path / "fitted" / "system.toml")
    )
    assert found.backup_heat_kwh == approx(true.backup_heat_kwh, abs=0.05 * true.demand_kwh)


def test_the_draws_follow_the_volume_of_both_tanks():
    draws = sunbench.dst_schedule("two-tank")["sequences"]["S-sol"][0]["draws"]
    assert draws[0]["volume_l"] == 3 * 250


@pytest.mark.parametrize(
    ("name", "keys", "kwh"),
    [
        ("thermosiphon", {}, 0),
        ("collector-store", {}, 0),
        ("thermosiphon", CIRCULATION | {"circulation.pump_power_w": 10}, 10 * 12 * 365 / 1000),
    ],
)
def test_a_black_box_without_a_pump_stands_outdoors_and_counts_no_pump(tmp_path, name, keys, kwh):
    logged(tmp_path, name, keys)
    assert sunbench.dst_check(tmp_path / "fit.toml", rules=tmp_path / "rules.toml")["complete"]
    box = Study(tmp_path / "fit.toml").setup.system({})
    assert box.tank.location == "OUT"
    figures = prediction.year_of(box, CASE)[0]
    year = prediction.with_rated_electricity(
        prediction.PredictedYear("", "", figures, figures), box
    )
    assert year.figures.auxiliary_electricity_kwh == approx(kwh)


def test_a_black_box_keeps_the_whole_collector_s_loss_to_the_wind(tmp_path):
    logged(tmp_path, "two-tank", UNGLAZED, seed=0)
    declared = tomllib.loads((tmp_path / "fit.toml").read_text())["set"]
    assert (declared["collector"]["a4"], declared["invented"]) == (0.6, True)
    collector = Study(tmp_path / "fit.toml").setup.system({"effective_area_m2": 2}).collector
    assert collector.area_m2 * collector.a3_j_m3_k == approx(2.5 * 2.5)
