"""The heat pump's offer, its electricity and its refusals."""

import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from sunbench_fmu.models import HEAT_PUMP
from support import HOUR, kelvin
from support.blocks import Block, points_of

SQUARE = [(2, 35, 1700, 3.3), (2, 55, 1500, 2.2), (15, 35, 2400, 4.4), (15, 55, 2100, 2.9)]


def heat_pump(points, values=None):
    return Block(HEAT_PUMP, points_of(points) | (values or {}))


def at(pump, source, sink):
    pump.step(1, {"source_temperature": kelvin(source), "inlet.forward.T": kelvin(sink)})
    return pump["heat_flow"], pump["cop"]


def test_electricity_is_booked_for_the_heat_that_was_taken():
    pump = heat_pump(SQUARE, {"auxiliary_power": 40, "source_temperature": kelvin(2)})
    pump.step(HOUR, {"delivered_heat_flow": 850})
    assert pump["electric_power"] == approx(850 / 3.3 + 20)
    assert pump["running_time"] == approx(HOUR / 2)


@pytest.mark.parametrize(("ratio", "factor"), [(1, 1), (0.5, 1.1), (0.75, 1.05), (0.2, 1.12)])
def test_part_load_follows_e42_down_to_the_turndown(ratio, factor):
    pump = heat_pump(SQUARE, {"half_load_factor": 1.1, "turndown": 0.4, "load_ratio": ratio})
    assert at(pump, 2, 35) == approx((1700 * ratio, 3.3 * factor))


def test_above_its_sink_limit_only_the_booster_heats():
    pump = heat_pump(SQUARE, {"maximum_sink_temperature": kelvin(55), "booster_power": 900})
    assert [at(pump, 2, sink)[0] for sink in (55, 56, 50, 35)] == approx([1500, 900, 900, 1700])
    at(pump, 2, 56)
    assert pump.step(1, {"delivered_heat_flow": 900})["electric_power"] == 900


@pytest.mark.parametrize("points", [SQUARE[:2], SQUARE + SQUARE[:1], []])
def test_points_that_make_no_map_are_refused(points):
    with pytest.raises(RefusalError, match="point"):
        heat_pump(points)


@pytest.mark.parametrize("is_across", [False, True])
def test_six_temperatures_fit_on_an_axis_but_not_seven(is_across):
    places = [(2, 30 + n) if is_across else (2 + n, 30) for n in range(7)]
    corner = (9, 30) if is_across else (2, 50)
    points = [(*each, 0.5, 3) for each in (corner, *places)]
    assert heat_pump(points[:-1])["cop"] == approx(3)
    with pytest.raises(RefusalError, match="over 6"):
        heat_pump(points)


@pytest.mark.parametrize(
    ("points", "words"), [(SQUARE[::2], "must cover"), (SQUARE + SQUARE[3:], "twice")]
)
def test_a_refusal_says_what_is_wrong(points, words):
    with pytest.raises(RefusalError, match=words):
        heat_pump(points)


@pytest.mark.parametrize("size", [1, 1e-4])
def test_the_sink_is_the_return_plus_the_rise_in_the_condenser(size):
    """At 2 °C the capacity is 2050 W − 10 W/K·sink, so sink = 35 + (2050 − 10·sink)/400."""
    points = [(source, sink, size * watts, cop) for source, sink, watts, cop in SQUARE]
    pump = heat_pump(points, {"capacity_rate": 400 * size, "source_temperature": kelvin(2)})
    sink = 16050 / 410
    assert pump.celsius("sink_temperature") == approx(sink, abs=1e-4)
    assert pump["heat_flow"] == approx(size * (2050 - 10 * sink), rel=1e-4)
    pump.step(30, {"delivered_heat_flow": 1000 * size}, times=2)
    cop = 3.3 - 0.055 * (sink - 35)
    expected = (60000 * size, 60000 * size / cop, 60000 / (2050 - 10 * sink))
    assert (pump["energy"], pump["electric_energy"], pump["running_time"]) == approx(
        expected, rel=1e-4
    )


def test_extrapolation_gives_no_negative_heat_and_no_cop_below_one():
    steep = [(2, 35, 900, 2), (2, 55, 800, 1.5), (7, 35, 2000, 4), (7, 55, 1900, 3)]
    pump = heat_pump(steep, {"auxiliary_power": 40})
    assert at(pump, -15, 45) == (0, 1)
    assert (pump["running_time"], pump["electric_power"]) == (0, 0)


def test_the_compressor_runs_no_longer_than_the_step():
    pump = heat_pump(SQUARE, {"auxiliary_power": 40, "source_temperature": kelvin(2)})
    pump.step(60, {"delivered_heat_flow": 3300})
    assert (pump["running_time"], pump["electric_power"]) == approx((60, 1040))


def test_a_limited_compressor_waits_for_ten_kelvin_or_the_end_of_the_charge():
    limits = {"maximum_sink_temperature": kelvin(55), "booster_power": 900, "load_ratio": 0.5}
    pump = heat_pump(SQUARE, limits | {"inlet.forward.T": kelvin(50)})
    assert not pump["limited"]
    assert at(pump, 2, 60) == approx((450, 2.2))
    assert [at(pump, 2, sink)[0] for sink in (45, 44.5, 56)] == approx([450, 802.5, 450])
    pump.set({"calling": False})
    assert at(pump, 2, 50)[0] == approx(775)


@pytest.mark.parametrize(("rate", "return_c"), [(0, 55), (500, 52)])
def test_the_offer_holds_until_the_sink_would_reach_its_limit(rate, return_c):
    limits = {"maximum_sink_temperature": kelvin(55), "capacity_rate": rate, "booster_power": 900}
    pump = heat_pump(SQUARE, limits | {"source_temperature": kelvin(2)})
    assert pump.celsius("highest_return") == approx(return_c)
    assert (pump["final_heat_flow"], pump["booster_heat_flow"]) == approx((1500, 900))
    pump.step(60, {"return_is_highest": True})
    assert (pump["limited"], pump["heat_flow"]) == (True, 900)
    assert pump.celsius("highest_return") == approx(400)


def test_the_booster_s_part_of_a_step_is_booked_at_a_cop_of_one():
    pump = heat_pump(SQUARE, {"auxiliary_power": 40, "source_temperature": kelvin(2)})
    pump.step(HOUR, {"delivered_heat_flow": 1150, "boosted_heat_flow": 300})
    assert pump["electric_power"] == approx(300 + 850 / 3.3 + 20)
