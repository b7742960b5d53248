"""An integral collector-store, against the closed form of one node."""

import math

import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from support import HOUR, kelvin
from support.blocks import stream
from support.passive import collector_store

CAPACITY = 160 * 4186
LOSS = 3 * 3.5 + 1.5  # [W/K] of the aperture and of the casing


def store(celsius, irradiance, others=None):
    values = {"irradiance": irradiance, "outdoor_temperature": kelvin(10), "tank.loss": 1.5}
    return collector_store(celsius, 3, 160, 0.65, 3.5, values | (others or {}))


def closed_form(start, irradiance, seconds, flow=0, cold=15):
    """Return the end and the mean [°C] of M·c·dT/dt = A·η0·G − H·(T − Ta) − m·c·(T − Tcold)."""
    conductance = LOSS + flow * 4186
    goal = (3 * 0.65 * irradiance + LOSS * 10 + flow * 4186 * cold) / conductance
    units = conductance * seconds / CAPACITY
    left = (start - goal) * math.exp(-units)
    return goal + left, goal + (start - goal - left) / units


@pytest.mark.parametrize("step", [5, 60, 900, 3600])
@pytest.mark.parametrize(("start", "irradiance"), [(20, 800), (70, 0), (70, 200), (2, 0)])
def test_one_node_equals_its_closed_form_at_any_step(start, irradiance, step):
    found = store([start], irradiance).step(step, times=7200 // step)
    end, mean = closed_form(start, irradiance, 7200)
    assert found.layers("tank.") == approx([end], abs=1e-8)
    assert found["tank.loss_energy"] == approx(1.5 * (mean - 10) * 7200)
    assert found["tank.solar.returned_energy"] == approx(10.5 * (mean - 10) * 7200)
    assert found["tank.solar.energy"] == approx((1.95 * irradiance - 10.5 * (mean - 10)) * 7200)
    assert found["collector.electric_energy"] == 0


@pytest.mark.parametrize("step", [60, 3600])
@pytest.mark.parametrize("irradiance", [0, 800])
def test_one_node_with_a_draw(irradiance, step):
    found = store([50], irradiance, stream("tank.hot_water", 0.02, 15))
    found.step(step, times=7200 // step)
    end, mean = closed_form(50, irradiance, 7200, 0.02)
    assert found.layers("tank.") == approx([end], abs=0.15)
    assert found["tank.hot_water.energy"] == approx(0.02 * 4186 * (mean - 15) * 7200, rel=0.005)


def test_each_of_several_nodes_follows_the_closed_form():
    celsius = [15, 30, 45, 60]
    ends = [closed_form(start, 500, HOUR)[0] for start in celsius]
    assert store(celsius, 500).step(HOUR).layers("tank.") == approx(ends)


def test_heat_beyond_the_cutoff_is_refused():
    found = store([88], 1000, {"tank.solar.cutoff_temperature": kelvin(90)}).step(HOUR, times=2)
    assert found.layers("tank.") == approx([90])
    # What it loses at 90 °C, and no more, is made up for.
    assert found["tank.loss_energy"] == approx(1.5 * 80 * 7200, rel=0.04)


@pytest.mark.parametrize(
    ("wrong", "words"), [({"collector.a2": 0.01}, "a2"), ({"tank.location": 0}, "location")]
)
def test_what_the_model_cannot_follow_is_refused(wrong, words):
    with pytest.raises(RefusalError, match=words):
        store([20], 0, wrong)
