"""Standing loss, conduction and the wall."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from sunbench_fmu.physics.tank import losses
from support import HOUR, kelvin
from support.blocks import (
    ideal_tank,
    layers_of,
    ports,
    tank_record,
)

MASSES = np.array([20, 50, 30, 100])
CELSIUS = np.array([22, 30, 45, 60])


@pytest.mark.parametrize(("location", "air"), [(0, 20), (1, 15), (2, 10)])
def test_each_layer_cools_exponentially_at_any_step(location, air):
    shares = {f"layer[{n + 1}].loss_share": each for n, each in enumerate((4, 3, 2, 1))}
    tank = tank_record(CELSIUS, MASSES, shares | {"loss": 5, "location": location}, [2] * 4)
    tank.step_duration = 3000
    steps = (3000, 1000, 500, 3000, 1000, 4000)
    lost = sum(losses.lose_and_conduct(tank, seconds, 0) for seconds in steps)
    kept = np.exp(-np.array([2, 1.5, 1, 0.5]) * 12500 / (MASSES * 4186))
    assert layers_of(tank) == approx(air + (CELSIUS - air) * kept)
    assert tank.spread[:4] == approx(2 * kept)
    assert lost == approx(4186 * MASSES @ ((CELSIUS - air) * (1 - kept)))


@pytest.mark.parametrize("seconds", [1, 3600, 1e6])
def test_conduction_is_one_implicit_step(seconds):
    """The tank is 2 m high, so a kilogram is 0.01 m on 0.1 m²."""
    links = 30 * 0.1 / (0.01 * (MASSES[1:] + MASSES[:-1]) / 2)
    differences = np.diff(np.eye(4), axis=0)
    matrix = np.diag(MASSES * 4186) + seconds * differences.T @ np.diag(links) @ differences
    tank = tank_record(CELSIUS, MASSES, {"conductivity": 30, "height": 2})
    losses.lose_and_conduct(tank, seconds, 0)
    assert layers_of(tank) - CELSIUS == approx(
        np.linalg.solve(matrix, MASSES * 4186 * CELSIUS) - CELSIUS
    )


def test_water_cooled_under_the_lid_sinks():
    tank = ideal_tank([60, 60], {"loss": 3, "layer[2].loss_share": 1}).step(HOUR)
    assert tank.layers() == approx([40 + 20 * math.exp(-3 * HOUR / (100 * 4186))] * 2)


def test_each_layer_and_its_wall_are_two_nodes():
    tank = tank_record(CELSIUS, MASSES, {"wall_capacity": 0.3 * 200 * 4186, "wall_lag": 900})
    tank.wall_temperature[:4] = [kelvin(15)] * 4
    losses.lose_and_conduct(tank, 600, 0)
    water, wall = expm(np.array([[-0.3, 0.3], [1, -1]]) * 600 / 900) @ [CELSIUS, [15] * 4]
    assert layers_of(tank) == approx(water)
    assert tank.wall_temperature[:4] == approx(kelvin(wall))
    assert tank.wall_energy == approx(0.3 * 4186 * MASSES @ (wall - 15))


@pytest.mark.parametrize(("exchanger", "conductivity"), [(0, 0.5), (500, 1.0)])
def test_conduction_evens_out_two_layers(exchanger, conductivity):
    values = {"conductivity": 0.5, "coil_conductivity": 0.5, "height": 1}
    tank = ideal_tank([20, 60], values | ports("solar", 1, 0, exchanger)).step(HOUR, times=100)
    rate = 2 * (conductivity * 0.2 / 0.5) / (100 * 4186)
    lower, upper = tank.layers()
    assert upper - lower == approx(40 * math.exp(-rate * 100 * HOUR), rel=3e-3)  # implicit steps


def test_the_wall_is_the_second_node_of_two():
    tank = ideal_tank([20], {"wall_capacity": 0.25 * 200 * 4186, "wall_lag": 3600})
    tank.step(1e-3, {"solar.offered_heat_flow": 1e8})
    rise = tank.layers()[0] - 20
    tank.step(600, {"solar.offered_heat_flow": 0}, times=3)
    assert tank.layers()[0] - 20 == approx(rise * (0.8 + 0.2 * math.exp(-1.25 * 0.5)), rel=1e-5)
