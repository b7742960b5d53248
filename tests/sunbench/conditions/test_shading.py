"""The shade between rows, against geometry by hand, pvlib's sheds and a field's own flag."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pvlib.bifacial import infinite_sheds
from pytest import approx

import sunbench
from sunbench.conditions.lookup import find_climate
from sunbench.conditions.shading import shaded_light, shaded_share
from sunbench.identification.sun import sun_position
from sunbench.system.collector import Rows
from sunbench_profiles.sky import profile_angle
from support import shared

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
FIELD = {"collector.rows": 4, "collector.row_spacing_m": 3.1, "collector.slant_height_m": 2.27}


def light_of(climate, overrides):
    return find_climate(climate, sunbench.load_system("swh-3", overrides))


@pytest.mark.parametrize("facing", [180, 135, 0])
def test_the_shadow_s_height_is_that_of_the_triangle(facing):
    """By the law of sines, a height of spacing·sin α/sin(α + β) is lit at an elevation α."""
    rows, low = Rows(2, 3.0, 2.0), math.radians(15)
    profile = profile_angle(np.array([75.0, 75.0]), np.array([facing, facing + 180.0]), facing)
    lit = 3.0 * math.sin(low) / math.sin(low + math.radians(40))
    assert shaded_share(rows, 40, profile) == approx([1 - lit / 2.0, 0])


def test_an_overcast_sky_shrinks_by_the_crossed_strings():
    rows, tilt = Rows(3, 3.0, 2.0), math.radians(40)
    across = math.sqrt(3**2 + 2**2 - 2 * 3 * 2 * math.cos(tilt))
    seen = (2 + 3 - across) / (2 * 2) / ((1 + math.cos(tilt)) / 2)
    one = np.ones(1)
    _, diffuse = shaded_light(rows, 40, 0, (0 * one, 100 * one), 30 * one, 50 * one)
    assert diffuse == approx(100 * (1 + 2 * seen) / 3)


@given(
    *(st.floats(*each) for each in ((0, 90), (1, 20), (0, 1100), (0, 600), (0, 90), (-180, 180))),
    st.integers(2, 50),
)
def test_rows_never_add_light_and_the_first_keeps_its_own(
    tilt, room, beam, diffuse, angle, profile, count
):
    arrays = [np.array([each]) for each in (beam, diffuse, angle, profile)]
    found = shaded_light(Rows(count, 2 * room, 2), tilt, 0.2, arrays[:2], *arrays[2:])
    for shaded, whole in zip(found, (beam, diffuse), strict=True):
        assert whole / count - 1e-9 <= shaded[0] <= whole + 1e-9


@pytest.mark.parametrize(
    ("tilt", "facing", "spacing"), [(30, 180, 3.1), (45, 220, 3), (60, 180, 5)]
)
def test_a_year_loses_what_pvlib_s_endless_sheds_lose(tilt, facing, spacing):
    weather, site = pvlib.iotools.read_tmy3(GREENSBORO, coerce_year=2019)
    middles = weather.index - pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(middles, site["latitude"], site["longitude"])
    where = (tilt, facing, sun.apparent_zenith.to_numpy(), sun.azimuth.to_numpy())
    light = {name: weather[name].to_numpy() for name in ("ghi", "dhi", "dni")}
    above = pvlib.irradiance.get_extra_radiation(middles).to_numpy()
    sky = {"albedo": 0.2, "model": "haydavies", "dni_extra": above}
    alone = pvlib.irradiance.get_total_irradiance(*where, **light, **sky)["poa_global"]
    sheds = infinite_sheds.get_irradiance_poa(*where, 2.27 / spacing, 1.2, spacing, **light, **sky)

    keys = {"collector.tilt_deg": tilt, "collector.azimuth_deg": facing}
    keys["conditions.sky_model"] = "haydavies"
    rows = FIELD | {"collector.rows": 10_000, "collector.row_spacing_m": spacing}
    ours = [light_of(GREENSBORO, keys | each).irradiance_w_m2.sum() for each in (rows, {})]
    assert ours[0] / ours[1] < 0.97
    assert ours[0] / ours[1] == approx(np.nansum(sheds["poa_global"]) / np.nansum(alone), abs=0.01)


def test_a_built_in_year_is_shaded_in_winter_and_hardly_at_midsummer():
    keys = {"collector.tilt_deg": 30}
    shaded, whole = (light_of("Imp_Wurzburg", keys | each).beam_w_m2 for each in (FIELD, {}))
    assert shaded[160 * 24 : 190 * 24] == approx(whole[160 * 24 : 190 * 24], abs=0.5)
    # At noon on 21 December the sun stands 16.8° high at 49.8° north.
    low = math.radians(16.8)
    lit = 3.1 * math.sin(low) / math.sin(low + math.radians(30)) / 2.27
    noons = slice(348 * 24 + 12, 360 * 24, 24)
    assert shaded[noons].sum() / whole[noons].sum() == approx((1 + 3 * lit) / 4, abs=0.01)


def test_graz_s_own_flag_is_set_whenever_the_rows_are_found_in_shade():
    log = pd.read_csv(shared("measured/collector/graz_2017_05.csv"), sep=None, engine="python")
    seconds = (pd.to_datetime(log["timestamps_UTC"]) - pd.Timestamp(0)).dt.total_seconds()
    sun = sun_position(seconds.to_numpy(), 47.0472, 15.4364)
    share = shaded_share(Rows(4, 3.1, 2.27), 30, profile_angle(*sun[:2], 180))
    assert (log["is shadowed"][(share > 0.01) & (sun.zenith_deg < 90)] != 0).all()


def test_the_run_says_what_the_rows_take_and_the_label_leaves_them_out():
    found = sunbench.run("swh-3", engine="direct", overrides=FIELD)
    assert any("rows shade each other" in each for each in found.notices)
    rated = [
        sunbench.rate("solar-gas", method="label-hourly", overrides=each) for each in (FIELD, {})
    ]
    assert "collector.rows" in str(rated[0]["notices"])
    assert rated[0]["climates"] == rated[1]["climates"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"collector.rows": 3}, "row_spacing_m"),
        (FIELD | {"collector.row_spacing_m": 1.1}, "from the foot of a row"),
    ],
)
def test_rows_that_cannot_stand_are_refused(keys, cause):
    with pytest.raises(sunbench.InputError, match=cause):
        sunbench.run("swh-3", engine="direct", overrides=keys)
