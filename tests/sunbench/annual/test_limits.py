"""The hours of frost and boiling, against counts by hand."""

import re

import pytest

import sunbench

DIRECT = {"solar.exchanger": "direct", "conditions.climate": "ErP_COLD"}
GLYCOL = {"loop.glycol_percent": 20, "conditions.climate": "ErP_COLD"}


def counted(overrides, words):
    result = sunbench.run("swh-2", engine="direct", overrides=overrides)
    found = re.search(rf"{words} in (\d+) h", " ".join(result.notices))
    return result.hourly, found and int(found[1])


@pytest.mark.parametrize("location", ["HS", "OUT"])
@pytest.mark.parametrize(("fluid", "freezing_c"), [(DIRECT, 0), (GLYCOL, -7.2)])
def test_frost_is_counted_from_the_climate(fluid, freezing_c, location):
    hourly, hours = counted(fluid | {"loop.pipe_location": location}, "could freeze")
    weather = zip(hourly["outdoor_temperature_c"], hourly["irradiance_w_m2"], strict=True)
    by_hand = sum(
        (sun < 50 and air < freezing_c + 3) or (location == "OUT" and air < freezing_c)
        for air, sun in weather
    )
    assert hours == by_hand > 0


@pytest.mark.parametrize("fluid", [{}, {"loop.glycol_percent": 60}])
def test_an_unknown_fluid_or_enough_glycol_gets_no_notice(fluid):
    assert counted(fluid, "could freeze")[1] is None


@pytest.mark.parametrize("prefix", ["", "preheater_"])
def test_boiling_is_counted_in_the_tank_that_the_sun_heats(prefix):
    hot = {"collector.area_m2": 12, "solar.cutoff_c": 105, "conditions.climate": "ErP_WARM"}
    hot |= {"preheater.volume_l": 150, "preheater.loss_w_k": 1} if prefix else {}
    hourly, hours = counted(hot, "would boil at atmospheric pressure")
    layers = [values for key, values in hourly.items() if re.search(r"layer_\d+_c", key)]
    assert hours == sum(max(row) >= 99 for row in zip(*layers, strict=True)) > 0
    assert max(values.max() for key, values in hourly.items() if f"{prefix}layer_" in key) >= 99
