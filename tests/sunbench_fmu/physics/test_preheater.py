"""Two tanks in series."""

import math

import pytest
from pytest import approx

from sunbench_fmu.models import SOLAR_SYSTEM
from support.blocks import Block, demand, ideal_layers, stream
from support.passive import under


def in_series(first, second, values):
    tanks = under("preheater", ideal_layers(first, 150)) | under("tank", ideal_layers(second, 100))
    return Block(SOLAR_SYSTEM, {"has_preheater": True} | tanks | values)


@pytest.mark.parametrize("step", [60, 3600])
@pytest.mark.parametrize("irradiance", [0, 700])
@pytest.mark.parametrize("draw", [demand(3000, 10, 45), stream("hot_water", 0.03, 10)])
@pytest.mark.parametrize("first", [[20, 30, 40, 50], [80] * 4, [5] * 4])
def test_the_second_tank_gets_exactly_what_the_first_delivers(first, draw, irradiance, step):
    plant = in_series(first, [55] * 4, under("tank", draw) | {"irradiance": irradiance})
    before = plant["preheater.stored_energy"], plant["tank.stored_energy"]
    plant.step(step, times=3600 // step)
    passed = plant["preheater.hot_water.energy"]
    assert passed == approx(
        before[0] - plant["preheater.stored_energy"] + plant["collector.energy"], rel=1e-9
    )
    assert passed == approx(
        plant["tank.stored_energy"] - before[1] + plant["tank.hot_water.energy"], rel=1e-9
    )
    assert plant["preheater.hot_water.displaced_mass"] == approx(
        plant["tank.hot_water.displaced_mass"], rel=0.02
    )


@pytest.mark.parametrize("step", [60, 3600])
def test_two_stirred_tanks_follow_their_closed_form(step):
    plant = in_series([70], [40], under("tank", stream("hot_water", 0.03, 10)))
    plant.step(step, times=3600 // step)
    first, second = math.exp(-108 / 150), math.exp(-108 / 100)
    assert plant.layers("preheater.") == approx([10 + 60 * first], abs=0.2)
    expected = 10 + 30 * second + 60 * 150 / (150 - 100) * (first - second)
    assert plant.layers("tank.") == approx([expected], abs=0.3)


@pytest.mark.parametrize("step", [60, 3600])
def test_a_preheater_as_warm_as_the_tank_leaves_it_as_it_is(step):
    plant = in_series([60] * 16, [60] * 8, under("tank", demand(2000, 10, 45)))
    plant.step(step, times=3600 // step)
    assert plant.layers("tank.") == approx([60] * 8, abs=1e-3)
    assert plant["preheater.hot_water.energy"] == approx(2000 * 3600, rel=1e-4)


def test_without_a_draw_nothing_passes():
    plant = in_series([80] * 4, [20] * 4, {"irradiance": 900}).step(3600)
    assert plant["collector.energy"] > 0
    assert plant.layers("tank.") == approx([20] * 4)
