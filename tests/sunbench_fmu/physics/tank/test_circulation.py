"""A circulation loop, against the cooling of water along a pipe."""

import math

import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from support import HOUR
from support.blocks import demand, ideal_tank

FLOW, LOSS = 0.03, 12
EFFECTIVE = FLOW * 4186 * -math.expm1(-LOSS / (FLOW * 4186))  # [W/K] on the supply


def circulating(celsius, litres=200, others=None, **loop):
    loop = {"connected": True, "m_flow": FLOW, "pipe_loss": LOSS, "pump_power": 8} | loop
    values = {f"circulation.{name}": value for name, value in loop.items()}
    return ideal_tank(celsius, values | (others or {}), litres)


@pytest.mark.parametrize(("location", "air"), [(0, 20), (1, 15), (2, 10)])
@pytest.mark.parametrize("step", [10, 3600])
def test_the_loss_from_a_large_tank(location, air, step):
    tank = circulating([60] * 4, 1e6, location=location, return_height=0).step(step)
    assert tank["circulation.heat_flow"] == approx(EFFECTIVE * (60 - air))
    assert (60 - tank.celsius("mean_temperature")) * 1e6 * 4186 == approx(
        tank["circulation.energy"]
    )
    assert tank["circulation.electric_energy"] == approx(8 * step)


@pytest.mark.parametrize("step", [60, 3600])
def test_a_stirred_tank_cools_exponentially(step):
    tank = circulating([60]).step(step, times=6 * 3600 // step)
    fall = 40 * -math.expm1(-EFFECTIVE * 6 * HOUR / (200 * 4186))
    assert 60 - tank.layers()[0] == approx(fall, rel=0.005)


def test_a_resting_loop_costs_nothing():
    tank = circulating([60] * 4, m_flow=0).step(HOUR)
    assert (tank["circulation.energy"], tank["circulation.electric_energy"]) == (0, 0)


@pytest.mark.parametrize(("height", "spared"), [(0.75, 6), (0.5, 4)])
def test_the_water_below_the_return_is_left_alone(height, spared):
    celsius = [15, 16, 17, 18, 40, 41, 60, 60]
    layers = circulating(celsius, return_height=height).step(HOUR).layers()
    assert layers[:spared] == approx(celsius[:spared])
    assert layers[-1] < 59


def test_a_return_at_the_bottom_warms_the_solar_zone():
    assert circulating([15] * 4 + [60] * 4, return_height=0).step(HOUR).layers()[0] > 25


@pytest.mark.parametrize(("watts", "supply"), [(9000, 55), (10 * FLOW * 4186, 40)])
def test_a_serial_backup_raises_the_supply_as_far_as_its_power_goes(watts, supply):
    backup = {"water_backup.kind": 1, "water_backup.offered_heat_flow": watts} | demand(0, 10, 55)
    tank = circulating([30] * 4, 1e7, backup, return_height=0).step(600)
    assert tank["circulation.heat_flow"] == approx(EFFECTIVE * (supply - 20), rel=1e-4)
    assert tank["water_backup.heat_flow"] == approx(FLOW * 4186 * (supply - 30), rel=1e-4)


def test_taps_and_loop_together_take_no_more_than_the_backups_power():
    backup = {"water_backup.kind": 1, "water_backup.offered_heat_flow": 3000} | demand(4500, 10, 55)
    tank = circulating([30] * 4, 1e7, backup, return_height=0.5).step(600)
    assert tank["water_backup.heat_flow"] == approx(3000)
    assert tank["hot_water.unmet_heat_flow"] == approx(0, abs=1e-6)


def test_a_flow_without_a_loop_is_refused():
    with pytest.raises(RefusalError, match=r"circulation\.connected"):
        circulating([60], connected=False).step(1)
