"""What a backup's exchanger passes, its highest return and booster, and a late call."""

import math

import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from support import HOUR, kelvin
from support.blocks import heater, ideal_tank, ports

CAPACITY = 200 * 4186  # [J/K]


def boiler(exchanger, watts, layers_c=(20,), off=70, **others):
    values = heater(0, on=off, off=off, watts=watts) | ports(
        "water_backup", 1, 0, exchanger, **others
    )
    return ideal_tank(list(layers_c), values)


@pytest.mark.parametrize("step", [3600, 60])
@pytest.mark.parametrize(("given", "off", "flow_c"), [(0, 70, 80), (0, 85, 95), (75, 70, 75)])
def test_a_weak_coil_warms_the_tank_exponentially_towards_the_flow(step, given, off, flow_c):
    tank = boiler(200, 1e5, off=off, maximum_flow_temperature=given and kelvin(given))
    tank.step(step, times=3600 // step)
    assert tank.layers()[0] == approx(flow_c - (flow_c - 20) * math.exp(-200 * HOUR / CAPACITY))
    assert tank["water_backup.held_back_time"] == approx(HOUR)


def test_the_boiler_s_power_holds_until_the_coil_can_no_longer_pass_it():
    """8 kW need 40 K across 200 W/K, so the coil limits from 40 °C on."""
    full_time = CAPACITY * 20 / 8000
    expected = 80 - 40 * math.exp(-200 * (HOUR - full_time) / CAPACITY)
    assert boiler(200, 8000).step(HOUR).layers()[0] == approx(expected)
    early = boiler(200, 8000).step(2000)
    assert (early["water_backup.heat_flow"], early["water_backup.held_back_time"]) == approx(
        (8000, 0)
    )


def test_a_known_flow_lessens_what_a_coil_passes():
    conductance = 209.3 * (1 - math.exp(-200 / 209.3))
    tank = boiler(200, 1e5, running_flow=0.05).step(HOUR)
    assert tank.layers()[0] == approx(80 - 60 * math.exp(-conductance * HOUR / CAPACITY))


@pytest.mark.parametrize("exchanger", [2000, 600])
def test_a_coil_that_holds_back_still_reaches_the_thermostat_in_its_own_time(exchanger):
    tank = boiler(exchanger, 1e6).step(HOUR)
    assert tank.layers()[0] == approx(70)
    # At the water's mean of 45 °C. The exponential would take a quarter longer.
    assert tank["water_backup.held_back_time"] == approx(CAPACITY * 50 / (exchanger * 35))


def test_an_element_has_no_flow_temperature():
    assert ideal_tank([20], heater(0, 70, 70, 1e4)).step(600)["water_backup.heat_flow"] == approx(
        1e4
    )


@pytest.mark.parametrize(
    ("flow", "watts"), [(0.05, 60 / (1 / 300 + 1 / 209.3)), (0, 300 * (80 - 70))]
)
def test_an_external_exchanger_is_a_counterflow_one_fed_at_the_flow_temperature(flow, watts):
    tank = boiler(-300, 1e5, [20] * 4, running_flow=flow).step(60)
    assert tank["water_backup.heat_flow"] == approx(watts)
    assert tank["water_backup.refused_heat_flow"] == approx(1e5 - watts)


@pytest.mark.parametrize("flow_c", [70, 40])
def test_a_flow_that_could_never_satisfy_the_thermostat_is_refused(flow_c):
    with pytest.raises(RefusalError, match="maximum_flow_temperature is not above"):
        boiler(200, 1e4, maximum_flow_temperature=kelvin(flow_c))


@pytest.mark.parametrize(("final", "water_c"), [(0, 50), (1600, 51), (3000, 50)])
def test_heating_ends_at_the_highest_return(final, water_c):
    """2 kW lie 5 K above the water, across 400 W/K."""
    tank = boiler(400, 2000, [48], highest_return=kelvin(55), final_heat_flow=final).step(HOUR)
    assert tank.layers()[0] == approx(water_c)
    assert tank["water_backup.return_is_highest"]
    assert tank.celsius("water_backup.outlet.forward.T") == approx((48 + water_c) / 2 + 5)


def test_the_water_above_a_coil_joins_on_the_way_to_the_highest_return():
    values = heater(0, 70, 70, 2000) | ports(
        "water_backup", 0.25, 0, 400, highest_return=kelvin(55)
    )
    assert ideal_tank([44, 46, 49, 60], values).step(HOUR).layers() == approx([50, 50, 50, 60])


def test_the_booster_takes_over_for_the_rest_of_the_step():
    tank = boiler(400, 2000, [48], highest_return=kelvin(55), booster_heat_flow=1000).step(HOUR)
    left = HOUR - 2 * CAPACITY / 2000
    assert tank["water_backup.boosted_heat_flow"] * HOUR == approx(1000 * left)
    assert tank.layers()[0] == approx(50 + 1000 * left / CAPACITY)
    assert tank.celsius("water_backup.outlet.forward.T") == approx(54)
    tank.step(60, {"water_backup.highest_return": kelvin(400)})
    assert (tank["water_backup.boosted_heat_flow"], tank["water_backup.return_is_highest"]) == (
        0,
        False,
    )


def test_a_booster_that_satisfies_the_thermostat_ends_the_limit():
    tank = boiler(400, 2000, [48], 51, highest_return=kelvin(55), booster_heat_flow=1000).step(HOUR)
    assert tank["water_backup.boosted_heat_flow"] * HOUR == approx(CAPACITY)
    assert not tank["water_backup.return_is_highest"]


@pytest.mark.parametrize(("flow", "kelvins"), [(0, 40 + 30), (0.05, 10)])
def test_a_direct_charge_ends_when_the_warm_water_reaches_the_outlet(flow, kelvins):
    """Without a flow, two layers of 50 kg return at the off point. With one, one gains 10 K."""
    tank = boiler(
        0, 2093, [30, 40, 60, 60], highest_return=kelvin(35 if flow else 45), running_flow=flow
    )
    tank.set({"water_backup.offered_heat_flow": 2093 if flow else 1e4})
    heat = tank.step(HOUR)["water_backup.energy"]
    assert heat == approx(50 * 4186 * kelvins)
    assert tank["water_backup.return_is_highest"]


@pytest.mark.parametrize(("step", "heated_s"), [(3600, 1800), (600, 0)])
def test_a_call_that_the_losses_bring_is_answered_from_half_way_in_a_long_step(step, heated_s):
    tank = ideal_tank([55.01], heater(0, on=55, off=90, watts=1000) | {"loss": 2}).step(step)
    assert tank["water_backup.calling"]
    assert tank["water_backup.energy"] == approx(1000 * heated_s)
    assert tank.step(step)["water_backup.heat_flow"] == approx(1000)
