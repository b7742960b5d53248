"""Coils, against the differential equations of the fluid and the water."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, isotonic_regression

from sunbench_fmu.physics.tank import coil
from sunbench_fmu.physics.tank.exchanger import return_offset
from sunbench_fmu.physics.tank.sources import find_heated_zone
from support import HOUR, kelvin
from support.blocks import (
    demand,
    ideal_tank,
    layers_of,
    ports,
    stream,
    tank_record,
)

MASSES = [20, 50, 30, 60, 40]
CELSIUS = [20, 30, 45, 60, 80]
FLUID = 3600  # [J/(kg K)]


def solar_coil(celsius=CELSIUS, inlet=0.5, outlet=0, exchanger=400, inputs=None, **others):
    values = ports("solar", inlet, outlet, exchanger, specific_heat=FLUID, **others)
    tank = tank_record(celsius, MASSES, values | (inputs or {}), [2] * 5)
    find_heated_zone(tank, tank.solar)
    return_offset(tank.solar)
    return tank


@pytest.mark.parametrize(
    ("inlet", "outlet", "layers"), [(0.8, 0.1, [3, 2, 1]), (0.1, 0.8, [1, 2, 3])]
)
@pytest.mark.parametrize("share", [0, 0.4, 1])
def test_the_fluid_meets_the_layers_in_turn(inlet, outlet, layers, share):
    """Each layer sees the mean of what left the one before, and approaches it exponentially."""
    rate, seconds, fluid = 0.05 * FLUID, 300, 70
    expected, spreads, heat = list(CELSIUS), [2] * 5, 0
    for layer in layers:
        capacity = MASSES[layer] * 4186
        exchange = 3000 * 0.05**0.7 * MASSES[layer] / 140
        remaining = math.exp(-rate * (1 - math.exp(-exchange / rate)) * seconds / capacity)
        rise = (1 - remaining) * (fluid - CELSIUS[layer])
        expected[layer] += share * rise
        spreads[layer] = 2 * (1 - share) + 2 * share * remaining
        fluid -= capacity * rise / (rate * seconds)
        heat += capacity * rise
    tank = solar_coil(CELSIUS, inlet, outlet, 3000, flow_exponent=0.7)
    assert coil.flow_through_coil(tank, tank.solar, kelvin(70), rate, seconds, share) == approx(
        heat
    )
    assert layers_of(tank) == approx(expected)
    assert tank.spread[:5] == approx(spreads)


@pytest.mark.parametrize("share", [0.5, 1])
def test_water_warmed_by_a_coil_rises(share):
    tank = solar_coil([20] * 5)
    heat = coil.flow_through_coil(tank, tank.solar, kelvin(70), 180, 300, share)
    assert layers_of(tank) == approx(sorted(layers_of(tank)))
    assert np.dot(MASSES, np.subtract(layers_of(tank), 20)) * 4186 == approx(share * heat)


@pytest.mark.parametrize(
    ("name", "water", "minimum", "is_served"),
    [
        ("hot_water", 90, None, True),
        ("hot_water", 40, None, True),
        ("hot_water", 40, -0.1, True),
        ("hot_water", 40, 0.1, False),
        ("hot_water", 5, None, True),
        ("space_heating", 5, None, False),
        ("space_heating", 40, None, True),
    ],
)
def test_a_demand_is_cut_to_what_its_coil_can_take(name, water, minimum, is_served):
    """The minimum temperature is given from the mean that the coil can deliver [K]."""
    rate, heat, capacity = 400, 400 * 30 * 250, 200 * 4186
    conductance = rate * (1 - math.exp(-600 / rate))
    possible = capacity * (water - 10) * (1 - math.exp(-conductance * 250 / capacity))
    limit = kelvin(10 + possible / (rate * 250) + minimum) if minimum else 0
    values = ports(name, 0, 1, 600, connected=True, minimum_temperature=limit)
    tank = tank_record([water], [200], values | demand(1, 10, 40, name))
    given = coil.draw_through_coil(tank, getattr(tank, name), heat, rate)
    assert given == approx(min(possible, heat) * is_served)
    assert layers_of(tank) == approx([water - given / capacity])


def test_a_demand_for_nothing_gets_nothing():
    tank = tank_record([60], [200], ports("hot_water", 0, 1, 600))
    assert coil.draw_through_coil(tank, tank.hot_water, 0.0, 400) == 0


def offer(watts, flow=0.05, idle_share=0):
    return {
        "solar.offered_heat_flow": watts,
        "solar.running_flow": flow,
        "solar.idle_share": idle_share,
    }


@pytest.mark.parametrize(("watts", "idle_share"), [(2000, 0), (1000, 0.6), (20, 0)])
def test_a_stream_at_the_path_inlet_hands_over_the_offered_heat(watts, idle_share):
    tank = solar_coil(inputs=offer(watts, idle_share=idle_share))
    inlet = coil.path_inlet_temperature(tank, tank.solar, 300)
    heat = coil.flow_through_coil(tank, tank.solar, inlet, 180, 300 * (1 - idle_share), 0)
    assert heat == approx(300 * watts, abs=5)


@pytest.mark.parametrize(
    ("exchanger", "inputs", "seconds"),
    [
        (0, offer(2000), 300),
        (-400, offer(2000), 300),
        (400, offer(2000, flow=0), 300),
        (400, offer(12), 300),  # under 0.1 K between the fluid and the water
        (400, offer(12000), 30),  # an inlet above the off point
        (400, offer(100), 1e6),  # more than the tank has room for
    ],
)
def test_heat_floats_where_no_stream_could_deliver_it(exchanger, inputs, seconds):
    tank = solar_coil(exchanger=exchanger, inputs=inputs)
    assert coil.path_inlet_temperature(tank, tank.solar, seconds) == 0


@pytest.mark.parametrize("kilogram_kelvins", [0, 150, 900, 2000, 5000, 9000])
def test_the_mean_water_temperature_is_that_of_many_small_portions(kilogram_kelvins):
    levels = []
    for heat in (np.arange(100) + 0.5) / 100 * kilogram_kelvins:
        warmed = np.add(CELSIUS, [heat / 20, 0, 0, 0, 0])
        levels.append(isotonic_regression(warmed, weights=MASSES).x[0])
    tank = solar_coil(inlet=0.1)
    found = coil.mean_water_temperature(tank, tank.solar, kilogram_kelvins * 4186)
    assert found == approx(kelvin(np.mean(levels)), abs=0.01)


def test_floating_heat_is_shared_by_each_layers_distance_from_the_fluid():
    masses, watts = np.array(MASSES[1:4]), 3000

    def warming(_, celsius):
        fluid = masses @ celsius / 140 + watts / 400
        return 400 / 140 * (fluid - celsius) / 4186

    expected = solve_ivp(warming, (0, 900), CELSIUS[1:4], rtol=1e-9).y[:, -1]
    tank = solar_coil(inlet=0.8, outlet=0.1)
    coil.share_heat_among_layers(tank, tank.solar, watts * 900, 900)
    assert layers_of(tank) == approx([20, *expected, 80], abs=1e-4)
    kept = (expected[2] - expected[0]) / 30
    assert tank.spread[:5] == approx([2, 2 * kept, 2 * kept, 2 * kept, 2], abs=1e-4)


@pytest.mark.parametrize(
    ("exchanger", "mean", "kept"), [(400, 54.75, 0.5), (400, 77, 0), (0, 44, 0), (-400, 44, 0)]
)
def test_a_quick_charge_keeps_the_layers_as_far_from_the_off_point_as_it_can(exchanger, mean, kept):
    """The zone starts at 32.5 °C on average, and the off point is 77 °C."""
    tank = solar_coil([20, 30, 45, 80, 80], exchanger=exchanger, cutoff_temperature=kelvin(77))
    coil.share_heat_among_layers(tank, tank.solar, (mean - 32.5) * 100 * 4186, 1e-3)
    assert layers_of(tank)[:3] == approx([mean + kept * (each - 32.5) for each in (20, 30, 45)])


def test_a_coil_returns_the_same_for_a_heat_flow_as_for_its_stream():
    rate = 0.05 * 4186
    outlet = 30 + 40 * math.exp(-400 / rate)
    heat_flow = {"solar.offered_heat_flow": rate * (70 - outlet), "solar.running_flow": 0.05}
    for given in (stream("solar", 0.05, 70), heat_flow):
        tank = ideal_tank([30] * 4, ports("solar", 0.5, 0, 400), litres=1e6).step(1, given)
        assert tank.celsius("solar.outlet.forward.T") == approx(outlet, abs=1e-4)


@pytest.mark.parametrize("step", [1, 60, 3600])
def test_a_coil_at_a_fixed_inlet_warms_the_tank_exponentially(step):
    conductance = 0.05 * 4186 * (1 - math.exp(-400 / (0.05 * 4186)))
    tank = ideal_tank([20], ports("solar", 1, 0, 400))
    tank.step(step, stream("solar", 0.05, 70), times=3600 // step)
    assert tank.layers()[0] == approx(70 - 50 * math.exp(-conductance * HOUR / (200 * 4186)))


def test_a_mixing_valve_lets_less_flow_through_a_coil():
    """A short draw through two layers, against the steady coil at the flow that gives its heat."""
    rate, lift, exchanger, water = 700, 15, 1000, np.array([30, 80])

    def layer_powers(flow):
        effectiveness = 1 - math.exp(-exchanger / 2 / flow)
        lower = flow * effectiveness * (water[0] - 10)
        return np.array([lower, effectiveness * (flow * (water[1] - 10) - lower)])

    flow = brentq(lambda flow: layer_powers(flow).sum() - rate * lift, 1, rate)
    values = ports("hot_water", 0, 1, exchanger) | demand(1, 10, 10 + lift, "hot_water")
    tank = tank_record(water.tolist(), [200, 200], values)
    assert coil.draw_through_coil(tank, tank.hot_water, rate * lift, rate) == approx(rate * lift)
    assert (water - layers_of(tank)) * 200 * 4186 == approx(layer_powers(flow), rel=0.02)


def test_a_mixing_valve_does_not_drain_the_hot_top_for_what_the_warm_bottom_can_give():
    values = ports("hot_water", 0, 1, 1000) | demand(1, 10, 15, "hot_water")
    tank = tank_record([45, 50], [200, 200], values)
    coil.draw_through_coil(tank, tank.hot_water, 700 * 5, 700)
    lower, upper = np.subtract([45, 50], layers_of(tank))
    # At a small flow the fluid leaves the lower layer at 45 °C, and the upper one at 50 °C.
    assert lower / upper == approx(35 / 5, rel=0.1)


def test_a_long_step_s_inlet_delivers_the_offer_or_else_the_heat_floats(monkeypatch):
    tank = solar_coil(exchanger=400, inputs=offer(100))
    inlet = coil.path_inlet_temperature(tank, tank.solar, 1e5)
    rate = 0.05 * tank.solar.specific_heat
    assert coil.flow_through_coil(tank, tank.solar, inlet, rate, 1e5, 0.0) == approx(100 * 1e5)
    monkeypatch.setattr(coil, "PATH_ROUNDS", 1)
    assert coil.path_inlet_temperature(tank, tank.solar, 1e5) == 0
