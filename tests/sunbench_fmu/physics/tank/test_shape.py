"""A lying tank against the geometry of a cylinder."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from support import HOUR
from support.blocks import ideal_tank

RADIUS, VOLUME = 0.25, 0.3
LENGTH = VOLUME / (math.pi * RADIUS**2)
LYING = {"lying": True, "height": 2 * RADIUS}


def chord(level):
    return 2 * math.sqrt(max(level * (2 * RADIUS - level), 0))


def segment(level):
    return quad(chord, 0, level)[0]


def levels(count):
    """Return the boundaries [m] of layers of equal volume."""
    areas = math.pi * RADIUS**2 * np.arange(1, count) / count
    inner = [brentq(lambda z, a=area: segment(z) - a, 0, 2 * RADIUS) for area in areas]
    return np.array([0, *inner, 2 * RADIUS])


@pytest.mark.parametrize("count", [1, 2, 5])
def test_each_layer_loses_heat_by_its_arc_and_its_two_segments(count):
    celsius = np.linspace(40, 80, count)
    tank = ideal_tank(celsius, LYING | {"loss": 6}, 300).step(HOUR)
    arcs = np.diff(2 * RADIUS * np.arccos(1 - levels(count) / RADIUS))
    surfaces = arcs * LENGTH + 2 * math.pi * RADIUS**2 / count
    units = 6 * surfaces / surfaces.sum() * HOUR / (300 / count * 4186)
    assert tank.layers() == approx(20 + (celsius - 20) * np.exp(-units), abs=1e-6)
    assert [tank[f"layer[{n + 1}].volume"] for n in range(count)] == approx([0.3 / count] * count)


@pytest.mark.parametrize("boundary", [1, 2, 4])
def test_heat_is_conducted_through_the_chord(boundary):
    celsius = [20] * boundary + [60] * (5 - boundary)
    tank = ideal_tank(celsius, LYING | {"conductivity": 0.6}, 300).step(1)
    z = levels(5)
    watts = 0.6 * chord(z[boundary]) * LENGTH * 40 / ((z[boundary + 1] - z[boundary - 1]) / 2)
    assert (tank.layers()[boundary - 1] - 20) * 60 * 4186 == approx(watts, rel=1e-3)


@pytest.mark.parametrize("height", [0.2, 0.5, 0.75])
def test_an_element_heats_the_segment_above_it(height):
    values = LYING | {"volume": VOLUME, "loss": 0, "conductivity": 0, "solar.connected": False}
    element = {"kind": 2, "offered_heat_flow": 2e4}
    element |= dict.fromkeys(("inlet_height", "outlet_height", "sensor_height"), height)
    values |= {f"water_backup.{name}": value for name, value in element.items()}
    tank = ideal_tank([], values, 300).step(HOUR, times=2)
    above = VOLUME - segment(2 * RADIUS * height) * LENGTH
    assert tank["water_backup.energy"] == approx(1000 * above * 4186 * (60 - 20), rel=1e-3)


def test_the_column_that_drives_a_thermosiphon_is_weighed_by_height():
    celsius = [20, 25, 30, 40, 80]
    tank = ideal_tank(celsius, LYING | {"solar.inlet_height": 1}, 300).step(1)
    mean = np.average(celsius, weights=np.diff(levels(5)))
    assert tank.celsius("solar.column_temperature") == approx(mean)
    assert tank.celsius("solar.port_temperature") == approx(80)
