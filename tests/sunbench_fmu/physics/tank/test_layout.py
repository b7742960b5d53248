"""Layers, losses, conduction and buoyancy."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from sunbench_fmu.models import STRATIFIED_TANK
from sunbench_fmu.physics.tank import layout
from support import kelvin
from support.blocks import (
    Block,
    demand,
    heater,
    ideal_tank,
    ports,
    put,
    stream,
    tank_record,
)


def test_losses_are_shared_by_surface():
    tank = ideal_tank([40, 50, 60], {"loss": 3, "height": 1.5}).step(1)
    lid = 0.2 / 1.5
    wall = 2 * math.sqrt(math.pi * lid) * 1.5
    shares = np.array([wall / 3 + lid, wall / 3, wall / 3 + lid]) / (wall + 2 * lid)
    assert tank["loss_heat_flow"] == approx(3 * shares @ [20, 30, 40], rel=1e-5)


def test_losses_given_by_hand():
    tank = ideal_tank([40, 60], {"loss": 3, "layer[1].loss_share": 1}).step(1)
    assert tank["loss_heat_flow"] == approx(3 * 20, rel=1e-5)


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"layer[2].volume_share": 1}, "volume_share"),
        ({"layer[1].volume_share": 1, "layer[2].volume_share": 1e-6}, "volume_share"),
        ({"layer[1].loss_share": 1}, "layers"),
        ({"layers": 2, "layer[3].conductivity": 1}, "beyond"),
        ({"layers": 2, "layer[1].initial_temperature": 20}, "initial_temperature"),
        (heater(0.5, on=65, off=60, watts=0), "water_backup.on_temperature"),
        (ports("solar", 0.6, 0.4, sensor_height=0.1), "solar.sensor_height"),
        ({"heating_backup.kind": 1}, "space_heating.connected"),
        ({"hot_water.minimum_temperature": 40}, "minimum_temperature"),
        (demand(100, name="space_heating"), "space_heating.connected"),
        (stream("solar", 0.1, 50) | {"solar.offered_heat_flow": 11}, "solar.inlet.m_flow"),
        ({"initial_temperature": 20}, "initial_temperature"),
        ({"room_temperature": kelvin(-100)}, "room_temperature"),
    ],
)
def test_impossible_values_are_refused_by_name(values, named):
    with pytest.raises(RefusalError, match=named):
        Block(STRATIFIED_TANK, values).step(1)


MASSES = [20, 50, 30, 60, 40]  # with boundaries at 0.1, 0.35, 0.5 and 0.8
NAMES = ("solar", "water_backup", "heating_backup", "hot_water", "space_heating")


def uneven_tank(values=None):
    return tank_record([20] * 5, MASSES, values)


def connected(name):
    both = {"space_heating.connected": True}
    return both | ({f"{name}.kind": 2} if name.endswith("backup") else {})


def test_a_height_lies_in_a_layer_or_just_below_it():
    tank = uneven_tank()
    heights = (0, 0.09, 0.097, 0.1, 0.3, 0.34, 0.36, 0.79, 0.81, 0.95, 0.998, 1)
    assert [layout.layer_at(tank, each) for each in heights] == [0, 0, 1, 1, 1, 1, 2, 3, 4, 4, 4, 4]
    assert [layout.nearest_boundary(tank, each) for each in heights] == [
        0,
        1,
        1,
        1,
        2,
        2,
        2,
        4,
        4,
        5,
        5,
        5,
    ]
    assert uneven_tank({"control_height": 0.4}).control_layer == 2


@pytest.mark.parametrize(
    ("inlet", "outlet", "layers", "direction"),
    [
        (0.12, 0.75, (1, 3), 1),
        (0.75, 0.12, (3, 1), -1),
        (0.3, 0.3, (1, 1), 1),
        (0.45, 0.62, (3, 3), 1),
        (0.53, 0.43, (2, 2), -1),
        (0.3, 0.46, (2, 2), 1),
        (0.04, 0.3, (0, 1), 1),
    ],
)
def test_a_zone_lies_between_the_nearest_boundaries(inlet, outlet, layers, direction):
    zone = uneven_tank(ports("hot_water", inlet, outlet)).hot_water
    assert (zone.inlet_layer, zone.outlet_layer, zone.direction) == (*layers, direction)
    assert (zone.lowest_layer, zone.highest_layer) == (min(layers), max(layers))
    assert zone.zone_mass == approx(sum(MASSES[min(layers) : max(layers) + 1]))


@pytest.mark.parametrize(("sensor", "layer"), [(0.3, 2), (0.4, 2), (0.6, 3)])
def test_a_sensor_never_reads_below_its_zone(sensor, layer):
    assert uneven_tank(ports("solar", 0.8, 0.3, sensor_height=sensor)).solar.sensor_layer == layer


@pytest.mark.parametrize("name", NAMES)
def test_coils_and_heaters_at_one_height_are_immersed(name):
    for exchanger, outlet in product((0.5, 0, -0.5, -1), (0.2, 0.4)):
        tank = uneven_tank(ports(name, 0.4, outlet, exchanger))
        is_heater = name in NAMES[:3] and exchanger == 0 and outlet == 0.4
        assert getattr(tank, name).immersed == (exchanger > 0 or is_heater)


@pytest.mark.parametrize("name", NAMES)
def test_any_coil_in_use_conducts_beside_it(name):
    values = {"conductivity": 0.6, "coil_conductivity": 0.3, "solar.exchanger": 0} | connected(name)
    for exchanger, added in ((0.5, 0.3), (0, 0), (-0.5, 0)):
        tank = uneven_tank(values | ports(name, 0.1, 0.8, exchanger))
        found = [layout.layer_conductivity(tank, n) for n in range(5)]
        assert found == approx([0.6, *[0.6 + added] * 3, 0.6])


def test_a_coil_that_is_not_connected_does_not_conduct():
    tank = uneven_tank({"coil_conductivity": 1} | ports("solar", 1, 0, 500, connected=False))
    assert layout.layer_conductivity(tank, 2) == 0


def test_layers_conduct_as_slabs_in_series():
    """The layers are 0.2, 0.5, 0.3, 0.6 and 0.4 m high, on 0.1 m²."""
    given = {"layer[1].conductivity": 0.5, "layer[2].conductivity": 4, "layer[4].conductivity": 0}
    tank = uneven_tank(given | {"layer[5].conductivity": 0, "conductivity": 3, "height": 2})
    expected = [0.1 / (0.1 / 0.5 + 0.25 / 4), 0.1 / (0.25 / 4 + 0.15 / 3), 0, 0, 0]
    assert tank.conductance_above[:5] == approx(expected)


def test_uneven_layers_have_their_own_mass_and_surface():
    tank = uneven_tank({"density": 980, "loss": 3, "height": 2})
    radius = math.sqrt(0.1 / math.pi)
    surfaces = 2 * math.pi * radius * np.array([0.2, 0.5, 0.3, 0.6, 0.4]) + [0.1, 0, 0, 0, 0.1]
    assert tank.layer_loss[:5] == approx(3 * surfaces / surfaces.sum())
    assert tank.mass[:5] == approx(0.98 * np.array(MASSES))
    assert tank.layer_volume[4:] == approx([0.04] + [0] * 59)


def test_loss_shares_of_any_size_count_in_proportion():
    tank = uneven_tank({"loss": 3, "layer[2].loss_share": 0.1, "layer[5].loss_share": 0.2})
    assert tank.layer_loss[:5] == approx([0, 1, 0, 0, 2])


@pytest.mark.parametrize(("count", "pieces"), [(1, 64), (2, 8), (8, 8), (20, 20)])
def test_water_moves_in_pieces_of_a_layer_or_less(count, pieces):
    assert tank_record([20] * count, [10] * count).piece_mass == approx(10 * count / pieces)


def test_a_new_configuration_forgets_the_old_loss_factors():
    tank = tank_record([60], [200])
    STRATIFIED_TANK.advance(tank, 1)
    layout.configure(put(STRATIFIED_TANK, tank, {"loss": 5}))
    STRATIFIED_TANK.advance(tank, 1)
    assert tank.loss_energy == approx(5 * 40, rel=1e-4)


@pytest.mark.parametrize("key", ["loss_share", "conductivity", "initial_temperature"])
def test_a_value_for_a_layer_needs_that_layer(key):
    value = {"loss_share": 0.5, "conductivity": 0, "initial_temperature": 200}[key]
    halves = {"layer[1].volume_share": 0.5, "layer[2].volume_share": 0.5}
    assert Block(STRATIFIED_TANK, halves | {f"layer[2].{key}": value})["layer_count"] == 2
    assert Block(STRATIFIED_TANK, {"layers": 1, f"layer[1].{key}": value})["layer_count"] == 1
    for values, words in (({}, "need layers"), (halves, "beyond"), ({"layers": 1}, "beyond")):
        with pytest.raises(RefusalError, match=words):
            Block(STRATIFIED_TANK, values | {f"layer[3].{key}": value})


@pytest.mark.parametrize("value", [0.5, 199.5])
@pytest.mark.parametrize(
    "name",
    [
        "hot_water.minimum_temperature",
        "space_heating.minimum_temperature",
        "layer[1].initial_temperature",
    ],
)
def test_a_temperature_in_celsius_is_refused(name, value):
    assert Block(STRATIFIED_TANK, {"layers": 2, name: 200})[name] == 200
    with pytest.raises(RefusalError, match=name.replace("layer[1]", "") + " is neither"):
        Block(STRATIFIED_TANK, {"layers": 2, name: value})


@pytest.mark.parametrize("name", NAMES[:3])
def test_each_sources_sensor_must_lie_in_reach_of_its_heat(name):
    values = connected(name) | ports(name, 0.6, 0.4, sensor_height=0.4)
    assert Block(STRATIFIED_TANK, values)[f"{name}.calling"]
    with pytest.raises(RefusalError, match=f"^{name}.sensor_height"):
        Block(STRATIFIED_TANK, values | {f"{name}.sensor_height": 0.39})


@pytest.mark.parametrize(
    ("name", "served"), [("water_backup", "hot_water"), ("heating_backup", "space_heating")]
)
def test_each_backup_needs_its_demand_and_a_thermostat_that_stops(name, served):
    crossed = {f"{name}.on_temperature": kelvin(70), f"{served}.connected": False}
    assert not Block(STRATIFIED_TANK, crossed)[f"{name}.calling"]
    for kind, words in ((1, "kind is serial"), (2, "on_temperature is above")):
        with pytest.raises(RefusalError, match=f"^{name}.{words}"):
            Block(STRATIFIED_TANK, crossed | {f"{name}.kind": kind})
