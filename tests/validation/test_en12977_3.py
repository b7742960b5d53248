"""The two benchmarks that EN 12977-3 sets for a store model."""

import math

import pytest
from pytest import approx

from sunbench_fmu.models import STRATIFIED_TANK
from support import HOUR, kelvin
from support.blocks import Block, ideal_tank, ports, stream


@pytest.mark.parametrize(
    "layout",
    [
        {"layers": 1},
        # The benchmark's store is mixed, and a layered one stays so if its losses are even.
        {"layers": 20} | {f"layer[{n + 1}].loss_share": 1 for n in range(20)},
    ],
    ids=["mixed", "layered"],
)
def test_standing_loss_follows_the_exponential(layout):
    values = {"volume": 2e6 / 4186 / 1000, "loss": 7, "initial_temperature": kelvin(60)}
    tank = Block(STRATIFIED_TANK, values | layout)
    for hour in range(1, 401):
        expected = 20 + 40 * math.exp(-7 * hour * HOUR / 2e6)
        assert tank.step(HOUR).celsius("mean_temperature") == approx(expected, abs=0.001)


@pytest.mark.parametrize("step", [10, 600])
def test_the_store_as_a_counterflow_exchanger(step):
    values = {"specific_heat": 4181, "hot_water.specific_heat": 4181}
    values |= ports("solar", 1, 0, 1667, specific_heat=4181, cutoff_temperature=kelvin(100))
    tank = ideal_tank([20] * 64, values)
    inputs = stream("solar", 200 / HOUR, 90) | stream("hot_water", 600 / HOUR, 20)
    tank.step(step, inputs, times=7200 // step)
    assert tank.celsius("solar.outlet.forward.T") == approx(20.391, abs=0.2)
    assert tank.celsius("hot_water.outlet.forward.T") == approx(43.202, abs=0.2)
    assert tank["solar.heat_flow"] == approx(16165, rel=0.01)
    assert tank["hot_water.heat_flow"] == approx(16165, rel=0.01)
