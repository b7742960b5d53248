"""A jacket, against a model of short steps in which the fluid cools exponentially."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, isotonic_regression

from support.blocks import ideal_tank, ports

FLOW, WATTS, EXCHANGE = 0.02, 1500, 300
RATE = FLOW * 4186


def jacket(celsius, **others):
    offer = {"solar.offered_heat_flow": WATTS, "solar.running_flow": FLOW}
    return ideal_tank(celsius, ports("solar", 1, 0, EXCHANGE, jacket=True) | offer | others, 300)


def in_short_steps(celsius, shares, duration, step=10):
    """Return the layers and the mean return [°C]."""
    water, returns = np.array(celsius, float), []

    def heat_flows(inlet):
        fluid, flows = inlet, np.zeros(len(water))
        for index in reversed(range(len(water))):
            if water[index] < inlet:
                cooling = (fluid - water[index]) * -math.expm1(-EXCHANGE * shares[index] / RATE)
                flows[index] = RATE * cooling
                fluid -= cooling
        return flows

    for _ in range(duration // step):
        inlet = brentq(lambda inlet: heat_flows(inlet).sum() - WATTS, 0, 200)
        water += heat_flows(inlet) * step / (300 / len(water) * 4186)
        water = isotonic_regression(water).x  # warm water rises, and mixes
        returns.append(inlet - WATTS / RATE)
    return water, np.mean(returns)


def wall_shares(count, is_lying):
    if not is_lying:
        return [1 / count] * count
    areas = 2 * math.pi * np.arange(count + 1) / count
    angles = [brentq(lambda x, a=area: x - math.sin(x) - a, -1, 7) for area in areas]
    return np.diff(angles) / (2 * math.pi)


def differences(celsius, step, is_lying):
    """Return how far the worst layer and the mean return are off after an hour [K]."""
    layers, mean_return = in_short_steps(celsius, wall_shares(len(celsius), is_lying), 3600)
    tank = jacket(celsius, lying=is_lying)
    returns = [tank.step(step).celsius("solar.outlet.forward.T") for _ in range(3600 // step)]
    assert tank["solar.energy"] == approx(3600 * WATTS)
    return max(abs(tank.layers() - layers)), abs(np.mean(returns) - mean_return)


@pytest.mark.parametrize("is_lying", [False, True])
def test_thin_layers_and_short_steps_agree_closely(is_lying):
    layer, returned = differences(np.linspace(15, 30, 40), 60, is_lying)
    assert layer < 0.05
    assert returned < 0.05


@pytest.mark.parametrize("is_lying", [False, True])
@pytest.mark.parametrize(("step", "limits"), [(60, (0.05, 0.05)), (3600, (1.2, 0.5))])
@pytest.mark.parametrize(
    "celsius", [[20] * 8, [15, 18, 21, 24, 27, 30, 33, 36], [15, 15, 16, 18, 20, 60, 65, 70]]
)
def test_eight_layers_agree_with_the_short_steps(celsius, step, limits, is_lying):
    layer, returned = differences(celsius, step, is_lying)
    assert layer < limits[0]
    assert returned < limits[1]


def test_a_jacket_spares_the_hot_top_that_a_coil_cools():
    celsius = [15, 15, 15, 15, 15, 15, 70, 70]
    assert jacket(celsius).step(1800).layers()[-2:] == approx([70, 70], abs=1e-9)
    coil = jacket(celsius, **{"solar.jacket": False, "solar.follows_path": True})
    assert coil.step(1800).layers()[-1] < 69


def test_a_jacket_stops_at_the_cutoff():
    tank = jacket([88] * 8).step(3600)
    assert max(tank.layers()) <= 90 + 1e-9
    assert 0 < tank["solar.energy"] <= 300 * 4186 * 2 * (1 + 1e-9)
