"""Fits to months of an invented field, whose soiling and shade are known."""

import numpy as np
import pandas as pd
import pvlib
import pytest
import tomli_w
from pytest import approx

import sunbench
from sunbench.identification.sun import diffuse_in_plane, sun_position

ETA0, A1, AREA, RATE = 0.78, 3.5, 10, 0.2 * 4186
SITE = {"latitude_deg": 47, "longitude_deg": 0, "tilt_deg": 35, "azimuth_deg": 180}
FREE = [
    {"name": "collector.eta0", "start": 0.7, "min": 0.3, "max": 1},
    {"name": "collector.a1_w_m2_k", "start": 3, "min": 0, "max": 9},
]


def fitted(folder, clean, *, spacing=None, known=None, **keys):
    """Fit a steady field from January to June, whose η0 is `clean(day)` times its own."""
    ends = pd.date_range("2019-01-01 00:10", "2019-06-30", freq="10min")
    chance, day = np.random.default_rng(1), ends.day_of_year.to_numpy()
    sun = pvlib.solarposition.get_solarposition(
        ends.tz_localize("UTC") - pd.Timedelta("5min"), 47, 0
    )
    zenith, turn = np.radians(sun.apparent_zenith.to_numpy()), np.radians(sun.azimuth.to_numpy())
    cosine = pvlib.irradiance.aoi_projection(35, 180, sun.apparent_zenith, sun.azimuth).to_numpy()
    beam = 900 * cosine.clip(0) * (zenith < 1.5) * chance.uniform(0.4, 1, 200)[day]
    lit = 1.0
    if spacing:
        low = np.arctan2(np.cos(zenith), -np.sin(zenith) * np.cos(turn))
        lit = np.where(low < np.pi / 2, spacing * np.sin(low) / np.sin(low + np.radians(35)) / 2, 1)
        lit = (1 + 4 * lit.clip(0, 1)) / 5
    inlet = chance.uniform(20, 70, 200)[day] + 5 * np.sin(np.arange(len(ends)) / 9)
    air = 10 + 5 * np.sin(np.arange(len(ends)) / 23)
    gain = AREA * (ETA0 * clean(day) * beam * lit - A1 * (inlet - air))
    noise = chance.normal(0, 0.02, (2, len(ends)))
    pd.DataFrame(
        {
            "time": ends,
            "loop_flow_l_min": (12 + noise[0]) * (beam > 200),
            "loop_inlet_c": inlet,
            "loop_outlet_c": inlet + gain / (RATE + AREA * A1 / 2) * (beam > 200) + noise[1],
            "irradiance_w_m2": beam,
            "outdoor_c": air,
        }
    ).to_csv(folder / "log.csv", index=False, float_format="%.3f")
    declared = {"area_m2": AREA, "a2_w_m2_k2": 0, "iam_50": 1, **(known or {})}
    declared = {key: value for key, value in declared.items() if value is not None}
    file = {"format": 1, "model": "collector", "logs": ["log.csv"], "free": FREE, "starts": 1}
    file |= {"set": {"collector": declared}, "site": SITE | {"utc_offset_h": 0}}
    file["columns"] = {"diffuse": {"value": 0, "unit": "W/m2"}}
    (folder / "fit.toml").write_text(tomli_w.dumps(file | keys))
    return sunbench.fit(folder / "fit.toml", predict="system" in keys)


def soiled(day):
    return 1 - 0.01 * day / 30


def test_a_clean_field_keeps_a_narrow_interval_and_gets_no_warning(tmp_path):
    found = fitted(tmp_path, np.ones_like)
    eta0 = found["parameters"]["collector.eta0"]
    assert eta0["low"] - 1e-4 < ETA0 < eta0["high"] + 1e-4
    assert eta0["high"] - eta0["low"] < 0.002
    assert [each["start"] for each in found["periods"]] == [f"2019-0{n}-01" for n in range(1, 7)]
    assert "drifts" not in str(found["notices"])


def test_soiling_shows_in_each_month_and_the_interval_holds_them_all(tmp_path):
    found = fitted(tmp_path, soiled)
    eta0, true = found["parameters"]["collector.eta0"], ETA0 * soiled(np.arange(15, 180, 30))
    months = [each["parameters"]["collector.eta0"] for each in found["periods"]]
    assert months == approx(true, abs=0.004)
    assert eta0["low"] < true.min() < true.max() < eta0["high"]
    assert eta0["scatter"] == approx(true.std(ddof=1), rel=0.25)
    assert any("falls" in each and "soiling" in each for each in found["notices"])
    total = found["logs"][0]["connections"]["loop"]["measured_kwh"]
    assert sum(each["measured_kwh"] for each in found["periods"]) == approx(total)


def test_other_months_widen_the_intervals_of_a_prediction_but_move_no_value(tmp_path):
    first = {"logs": [{"file": "log.csv", "end": "2019-01-15"}], "system": "swh-3"}
    alone = fitted(tmp_path, soiled, **first)
    found = fitted(tmp_path, soiled, **first, verify=[{"file": "log.csv", "start": "2019-01-15"}])
    narrow, wide = (each["parameters"]["collector.eta0"] for each in (alone, found))
    assert narrow["value"] == wide["value"]
    assert wide["low"] < ETA0 * soiled(170) < narrow["low"]
    margins = [each["prediction"][-1]["margins"]["solar_heat_kwh"] for each in (alone, found)]
    assert margins[1] > 5 * margins[0]
    assert "soiling and the seasons" in str(alone["notices"])


def test_the_rows_spacing_is_found_from_their_shade(tmp_path):
    spacing = {"name": "collector.row_spacing_m", "start": 4, "min": 2, "max": 6}
    rows = {"rows": 5, "slant_height_m": 2}
    found = fitted(tmp_path, np.ones_like, spacing=3, known=rows, free=[*FREE, spacing])
    values = [each["value"] for each in found["parameters"].values()]
    assert values == approx([ETA0, A1, 3], rel=0.003)
    assert found["system_file"]["collector"]["tilt_deg"] == 35


def test_rows_without_a_site_are_refused(tmp_path):
    rows = {"rows": 5, "slant_height_m": 2, "row_spacing_m": 3}
    with pytest.raises(sunbench.InputError, match=r"collector.rows needs .*\[site\]"):
        fitted(tmp_path, np.ones_like, known=rows, site={})


def test_a_log_without_diffuse_light_gets_an_estimate_and_a_notice(tmp_path):
    optics = {"iam_50": None, "b0": 0, "diffuse_modifier": 1}
    found = fitted(tmp_path, np.ones_like, known=optics, columns={})
    assert found["parameters"]["collector.eta0"]["value"] == approx(ETA0, abs=0.001)
    assert "Erbs" in str(found["notices"])


def test_the_diffuse_part_is_recovered_from_the_plane_s_total():
    moments = pd.date_range("2019-03-10 09:00", "2019-03-10 15:00", freq="20min", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(moments, 47, 0)
    level = np.linspace(80, 480, len(moments))
    parts = pvlib.irradiance.erbs(level, sun.apparent_zenith, moments)
    above = pvlib.irradiance.get_extra_radiation(moments)
    light = (parts.dni, level, parts.dhi, above)
    plane = pvlib.irradiance.get_total_irradiance(
        35, 180, sun.apparent_zenith, sun.azimuth, *light, albedo=0.2, model="haydavies"
    )
    own = sun_position((moments - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy(), 47, 0)
    found = diffuse_in_plane(plane.poa_global.to_numpy(), own, 35, 180)
    assert found == approx(plane.poa_diffuse.to_numpy(), rel=0.01)
