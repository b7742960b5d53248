"""The collector loop's pump, totals and refusals."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from sunbench_fmu.physics.collector import step
from support import HOUR, kelvin
from support.blocks import (
    check_loop,
    loop_record,
)

# 4·(0.752·1000 − 3.5·x − 0.015·x²) − 4·x = 0, with x above the air at 10 °C.
STAGNATION_C = 10 + (-18 + math.sqrt(18**2 + 4 * 0.06 * 3008)) / (2 * 0.06)


@pytest.mark.parametrize(("irradiance", "watts"), [(800, 1962.121), (300, 503.044), (150, 0)])
def test_check_values(irradiance, watts):
    loop = check_loop().step(HOUR, {"irradiance": irradiance})
    assert loop["heat_flow"] == approx(watts, abs=5e-4)


def test_check_temperatures_and_totals():
    loop = check_loop({"controller_power": 2}).step(HOUR, {"irradiance": 800})
    assert loop.celsius("mean_temperature") == approx(32.92959, abs=5e-6)
    assert loop.celsius("outlet.forward.T") == approx(2 * 32.92959 - 30, abs=1e-5)
    loop.step(HOUR, {"irradiance": 150})
    assert loop["energy"] == approx(1962.121 * HOUR, rel=1e-6)
    assert loop["irradiation"] == approx(4 * 950 * HOUR)
    assert loop["electric_energy"] == approx((32 + 2) * HOUR)
    assert loop["pump_time"] == HOUR


def test_zero_flow_stagnates():
    loop = check_loop({"external_pump": True}).step(HOUR, {"irradiance": 1000})
    assert loop["heat_flow"] == 0
    assert loop.celsius("mean_temperature") == approx(STAGNATION_C)


def test_a_trickle_leaves_no_hotter_than_stagnation():
    loop = check_loop({"external_pump": True}).step(1, {"irradiance": 1000, "inlet.m_flow": 1e-4})
    assert loop.celsius("outlet.forward.T") == approx(STAGNATION_C)


def test_an_external_pump_can_cool_the_store():
    loop = check_loop({"external_pump": True, "a2": 0}).step(1, {"inlet.m_flow": 0.08})
    assert loop["heat_flow"] == approx(-18 * 20 / (1 + 18 / (2 * 0.08 * 4186)))


def test_warm_night_air_starts_no_pump():
    warm = {"outdoor_temperature": kelvin(35), "inlet.forward.T": kelvin(10)}
    assert check_loop(warm).step(HOUR)["pump_time"] == 0


def test_refused_heat_comes_off_the_totals():
    loop = check_loop().step(HOUR, {"irradiance": 800, "refused_heat_flow": 1962.121 / 4})
    assert loop["energy"] == approx(0.75 * 1962.121 * HOUR, rel=1e-6)
    assert loop["pump_time"] == approx(0.75 * HOUR, rel=1e-6)


def test_a_flow_that_would_be_ignored_is_refused():
    with pytest.raises(RefusalError, match="external_pump"):
        check_loop().step(1, {"inlet.m_flow": 0.1})


def test_one_collector_gives_what_ten_of_a_tenth_give():
    whole = check_loop().step(1, {"irradiance": 800})
    tenth = check_loop({"area": 0.4, "pipe_loss": 0.4, "pump_power": 3})
    assert 10 * tenth.step(1, {"irradiance": 800})["heat_flow"] == approx(whole["heat_flow"])


@settings(max_examples=15)
@given(
    irradiance=st.floats(0, 1400),
    air=st.floats(-40, 50),
    inlet=st.floats(-20, 200),
    flow=st.floats(0, 2),
)
def test_the_outlet_lies_between_the_inlet_and_stagnation(irradiance, air, inlet, flow):
    values = {
        "external_pump": True,
        "irradiance": irradiance,
        "outdoor_temperature": kelvin(air),
        "inlet.forward.T": kelvin(inlet),
    }
    stagnation = check_loop(values).step(1).celsius("mean_temperature")
    loop = check_loop(values).step(1, {"inlet.m_flow": flow})
    outlet = loop.celsius("outlet.forward.T")
    assert min(inlet, stagnation) - 1e-6 <= outlet <= max(inlet, stagnation) + 1e-6
    assert loop["heat_flow"] == approx(loop["outlet.m_flow"] * 4186 * (outlet - inlet), abs=1e-6)


@pytest.mark.parametrize(
    ("pump", "gain", "is_worth"),
    [(30, 90, True), (30, 89.9, False), (0, 0.5, True), (0, 0, False), (0, -0.5, False)],
)
def test_the_gain_must_reach_three_times_the_pumps_power(pump, gain, is_worth):
    assert step.is_worth_pumping(loop_record({"pump_power": pump}), gain) == is_worth


@pytest.mark.parametrize(
    ("values", "runs"),
    [
        ({"irradiance": 0.5}, True),
        ({"irradiance": 800, "enabled": False}, False),
        ({"differential": True, "store_temperature": kelvin(10)}, True),
        ({"external_pump": True, "inlet.m_flow": 0.08}, True),
    ],
)
def test_warm_air_is_collected_by_day_or_under_a_real_control(values, runs):
    warm = {"outdoor_temperature": kelvin(35), "inlet.forward.T": kelvin(10)}
    loop = check_loop(warm | values).step(HOUR)
    assert (loop["heat_flow"] > 0, loop["outlet.m_flow"]) == (runs, approx(0.08 * runs))


@pytest.mark.parametrize(
    ("values", "mean", "limit"),
    [
        ({}, 10, 10 + (902.4 - 90) / 18),
        ({"heat_capacity": 8000}, 10, 10 + 902.4 / 18),
        ({"heat_capacity": 0.1}, 70, 70),
        ({"differential": True, "off_difference": 5}, 10, 7.5 + 902.4 / 18),
        ({"differential": True, "off_difference": 5}, 70, 67.5),
    ],
)
def test_the_warmest_water_on_which_the_pump_could_run(values, mean, limit):
    """The collector absorbs 902.4 W, and loses 18 W/K."""
    loop = loop_record({"irradiance": 300, "a2": 0} | values)
    loop.mean_temperature = kelvin(mean)
    assert step.could_pump_run(loop, kelvin(limit - 0.01))
    assert not step.could_pump_run(loop, kelvin(limit + 0.01))


@pytest.mark.parametrize("capacity", [0, 0.1, 8000])
def test_a_pump_that_is_kept_off_delivers_nothing(capacity):
    loop = loop_record({"irradiance": 800, "a2": 0, "heat_capacity": capacity})
    loop.flow, loop.heat_flow, loop.refused_heat_flow = 0.08, 2000, 500
    step.plan_pump_off(loop, 600)
    step.add_to_totals(loop, 600)
    assert (loop.flow, loop.energy, loop.pump_time, loop.pipe_loss_energy) == (0, 0, 0, 0)
    warmed = 601.6 / 3.5 * (1 - math.exp(-3.5 * 600 / capacity)) if capacity else 2406.4 / 18
    assert loop.mean_temperature == approx(kelvin(10 + warmed))


@pytest.mark.parametrize(
    ("watts", "refused", "share"),
    [(600, 0, 0.75), (0.6, 0.15, 0.5625), (600, 900, 0), (0, 5, 0.75), (-600, 5, 0.75)],
)
def test_the_totals_count_only_the_time_in_which_heat_was_taken(watts, refused, share):
    loop = loop_record({"controller_power": 2})
    loop.flow, loop.heat_flow, loop.refused_heat_flow, loop.idle_share = 0.08, watts, refused, 0.25
    for _ in range(2):
        step.add_to_totals(loop, 50)
    rise = watts / 0.75 / (0.08 * 4186)
    assert step.temperature_rise(loop) == approx(rise)
    assert loop.pump_time == approx(100 * share)
    assert loop.electric_energy == approx(100 * (2 + 30 * share))
    assert loop.pipe_loss_energy == approx(100 * share * 4 * (20 + rise / 2))


@pytest.mark.parametrize(
    ("values", "capacity"),
    [
        ({}, 0),
        ({"area": 0.5, "heat_capacity": 8000, "pipe_capacity": 700}, 4700),
        ({"area": 0, "pipe_capacity": 700}, 0),
        ({"differential": True}, 4),
    ],
)
def test_the_nodes_heat_capacity(values, capacity):
    assert loop_record(values).capacity == capacity


@pytest.mark.parametrize(
    ("values", "name", "accepted", "refused"),
    [
        ({"heat_capacity": 0.1}, "a1", 0.01, 0.009),
        ({"heat_capacity": 8000}, "a1", 0.5, 0),
        ({"differential": True}, "off_difference", 6, 6.1),
        ({"off_difference": 7}, "differential", False, True),
        ({}, "stagnation_temperature", kelvin(30.1), kelvin(30)),
        ({}, "stagnation_temperature", 0, 0.5),
    ],
)
def test_parameters_that_the_node_cannot_follow_are_refused(values, name, accepted, refused):
    assert check_loop(values | {name: accepted})[name] == accepted
    with pytest.raises(RefusalError, match=name.replace("differential", "off_difference is above")):
        check_loop(values | {name: refused})


@pytest.mark.parametrize(("capacity", "celsius"), [(0, STAGNATION_C), (0.1, 10)])
def test_a_loop_starts_at_rest(capacity, celsius):
    loop = check_loop({"irradiance": 1000, "heat_capacity": capacity, "controller_power": 2})
    names = ("heat_flow", "outlet.m_flow", "running", "electric_power")
    assert [loop[name] for name in names] == [0, 0, False, 2]
    assert loop.celsius("sensor_temperature") == approx(celsius)
    assert loop.celsius("outlet.forward.T") == approx(30)


@pytest.mark.parametrize("capacity", [0, 0.1, 800])
@pytest.mark.parametrize("flow", [1e-4, 0.08])
def test_under_a_steady_flow_the_sensor_reads_the_outlet(capacity, flow):
    values = {"external_pump": True, "inlet.m_flow": flow, "heat_capacity": capacity}
    loop = check_loop(values).step(HOUR, {"irradiance": 800}, times=2)
    outlet = 30 + loop["heat_flow"] / (flow * 4186)
    assert loop.celsius("outlet.forward.T") == approx(outlet)
    assert loop.celsius("sensor_temperature") == approx(outlet)


def test_once_the_pump_has_stopped_the_sensor_reads_the_mean():
    loop = check_loop({"heat_capacity": 8000}).step(HOUR, {"irradiance": 800})
    loop.step(HOUR, {"irradiance": 10})
    assert loop["outlet.m_flow"] > 0
    assert loop["sensor_temperature"] == loop["mean_temperature"]
