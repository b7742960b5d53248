"""The modifiers of tubes, and the terms for wind and sky, against hand calculations."""

import math

import pytest
from pytest import approx

from sunbench_fmu.physics.collector import balance

ALONG = [1, 0.99, 0.98, 0.96, 0.92, 0.85, 0.7, 0.4, 0]
ACROSS = [1.02, 1.08, 1.18, 1.37, 1.4, 1.34, 1.24, 0.95, 0]


@pytest.mark.parametrize(
    ("along", "across", "expected"),
    [(0, 0, 1), (0, 40, 1.37), (50, 0, 0.92), (30, -60, 0.98 * 1.34), (65, 25, 0.775 * 1.13)],
)
def test_the_modifier_is_the_product_of_both_tables(along, across, expected):
    tubes = balance.Collector(
        optics=balance.BY_TWO_TABLES, beam_modifiers=ALONG, transversal_modifiers=ACROSS
    )
    tangents = (math.tan(math.radians(each)) for each in (along, across))
    tubes.incidence_angle = math.atan(math.hypot(*tangents))
    tubes.transversal_angle = math.radians(across)
    assert balance.beam_modifier(tubes) == approx(expected)


def absorber(**weather):
    terms = {"a1": 12, "a3": 2, "a4": 0.5, "a6": 0.04, "a7": 0.02, "reference_wind": 3}
    collector = balance.Collector(
        area=1, eta0=0.9, incidence_modifier=1, outdoor_temperature=290, **terms | weather
    )
    balance.set_absorbed_irradiance(collector)
    return collector


def test_wind_and_sky():
    collector = absorber(irradiance=800, wind_speed=5, net_longwave=-100)
    assert balance.net_gain(collector, 300) == approx(720 - 120 - 40 - 50 - 64 + 4)
    assert balance.loss_slope(collector, 10) == approx(16)


def test_a_clear_night_cools_it_below_the_air():
    collector = absorber(wind_speed=3, net_longwave=-96)
    assert balance.mean_temperature(collector, 290, 0) == approx(290 - 48 / 12)


def test_calm_air_leaves_a_loss():
    assert balance.loss_slope(absorber(wind_speed=0, a3=5), 0) == approx(1.2)
