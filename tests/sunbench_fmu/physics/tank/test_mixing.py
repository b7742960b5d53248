"""Inlet mixing, against the diffusion that it stands for."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

import sunbench
from sunbench_fmu.physics.tank import mixing as inlet_mixing
from support.blocks import (
    ideal_tank,
    layers_of,
    ports,
    stream,
    tank_record,
)


def outlet_after(volumes, mixing, step):
    tank = ideal_tank([60] * 16, {"hot_water.mixing_length": mixing})
    tank.step(step, stream("hot_water", 0.1, 10), times=round(2000 * volumes / step))
    return tank.layers()


@pytest.mark.parametrize("mixing", [0.02, 0.1, 0.5])
def test_mixing_lies_between_a_plug_and_a_stirred_tank(mixing):
    left = [sum(outlet_after(1, each, 100)) / 16 for each in (0, mixing / 2, mixing)]
    assert left == sorted(left)
    assert left[-1] < 10 + 50 / math.e


def test_mixing_hardly_depends_on_the_step():
    assert outlet_after(0.5, 0.05, 1000) == approx(outlet_after(0.5, 0.05, 20), abs=1.5)


@pytest.mark.slow
def test_a_year_closes_with_both():
    changes = {"tank.wall_capacity_kj_k": 200, "hot_water.mixing_percent": 10}
    annual = sunbench.run("swh-3", engine="direct", overrides=changes).annual
    assert abs(annual["balance_error_kwh"]) < 1e-9 * annual["load_kwh"]
    assert (
        annual["backup_heat_kwh"] > sunbench.run("swh-3", engine="direct").annual["backup_heat_kwh"]
    )


def test_two_layers_exchange_water_as_stirred_volumes():
    """With the inlet between them, they exchange m·L/spacing = 60·0.1/0.5 kg."""
    tank = tank_record([20, 60], [30, 50], ports("hot_water", 30 / 80, 1, mixing_length=0.1))
    inlet_mixing.mix_at_inlet(tank, tank.hot_water, 60)
    expected = expm(12 * np.array([[-1 / 30, 1 / 30], [1 / 50, -1 / 50]])) @ [20, 60]
    assert layers_of(tank) == approx(expected)


@pytest.mark.parametrize("inlet", [0, 0.35, 1])
def test_a_small_inflow_diffuses_heat_around_the_inlet(inlet):
    masses, celsius = np.array([20, 50, 30, 60, 40]), np.array([20, 30, 45, 60, 80])
    edges = np.cumsum(masses) / 200
    gradients = np.diff(celsius) / np.diff(edges - masses / 400)
    downwards = 0.01 * 0.1 * np.exp(-abs(edges[:-1] - inlet) / 0.25) * gradients
    tank = tank_record(celsius, masses, ports("hot_water", inlet, 0.5, mixing_length=0.1))
    inlet_mixing.mix_at_inlet(tank, tank.hot_water, 0.01)
    assert masses * (layers_of(tank) - celsius) == approx(np.diff([0, *downwards, 0]), rel=1e-2)
