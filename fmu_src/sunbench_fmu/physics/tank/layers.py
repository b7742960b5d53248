"""Where the layers of a tank begin and end (SolTherm report, IV.1)."""

import math

from .. import status
from .record import MAXIMUM_LAYERS, Connection, Tank
from .resolution import (
    FLOOR_LAYER,
    SENSOR_LAYER,
    THICKEST_LAYER,
    UNDER_A_LYING_HEATER,
    heats_the_floor,
    lower_edge,
    thickest_layer,
    watches_a_front,
)
from .shape import height_holding

# As shares of the tank's height.
THINNEST_AUTOMATIC_LAYER = 0.005
THINNEST_GIVEN_LAYER = 0.0001
AMPLE_LAYERS = 24  # a requested count that can spare a layer for each sensor


def add_cut(tank: Tank, height: float) -> None:
    """Insert a boundary in order, unless one lies too close to it."""
    for index in range(tank.count + 1):
        if abs(tank.boundary[index] - height) < THINNEST_AUTOMATIC_LAYER:
            return
    index = tank.count
    while tank.boundary[index] > height:
        tank.boundary[index + 1] = tank.boundary[index]
        index -= 1
    tank.boundary[index + 1] = height
    tank.count += 1


def cut_at_connection(tank: Tank, connection: Connection, has_sensor: bool) -> None:
    """Cut at a connection's ports and sensor, and give even a short zone two layers.

    SolTherm, IV.1.
    """
    if not connection.connected:
        return
    add_cut(tank, connection.inlet_height)
    add_cut(tank, connection.outlet_height)
    if has_sensor:
        add_cut(tank, connection.sensor_height)
    span = abs(connection.inlet_height - connection.outlet_height)
    if tank.requested_layers == 0 and span < THICKEST_LAYER + 1e-9:
        add_cut(tank, 0.5 * (connection.inlet_height + connection.outlet_height))


def cut_thin_layers(tank: Tank, backup: Connection) -> None:
    """Give a backup's sensor a thin layer of its own, and likewise a floor that it heats.

    Our own: both feel their layer's mean, which in a thick layer is the water well above them. A
    lying tank conducts much heat down from its heater, through a few millimetres of water.
    """
    if watches_a_front(backup) and backup.sensor_height + SENSOR_LAYER < 1.0:
        add_cut(tank, backup.sensor_height + SENSOR_LAYER)
    if heats_the_floor(backup):
        add_cut(tank, FLOOR_LAYER)
    if tank.lying and backup.connected:
        for depth in UNDER_A_LYING_HEATER:
            add_cut(tank, max(lower_edge(backup) - depth, 0.0))


def drop_a_cut(tank: Tank) -> None:
    """Remove the boundary whose two sections are the thinnest together.

    Our own: with too few layers for every port, this misplaces the least water.
    """
    chosen = 1
    for index in range(2, tank.count):
        joined = tank.boundary[index + 1] - tank.boundary[index - 1]
        if joined < tank.boundary[chosen + 1] - tank.boundary[chosen - 1]:
            chosen = index
    for index in range(chosen, tank.count):
        tank.boundary[index] = tank.boundary[index + 1]
    tank.count -= 1


def divide_sections(tank: Tank) -> None:
    """Divide the sections between cuts evenly, always where the layers are thickest.

    Our own, since SolTherm, IV.1, leaves it open: up to the requested count, or else until no layer
    is thicker than its `thickest_layer`.
    """
    sections = tank.count
    parts = tank.scratch
    for section in range(sections):
        parts[section] = 1.0
    while tank.count != tank.requested_layers and tank.count < MAXIMUM_LAYERS:
        chosen = 0
        thickest = 0.0
        for section in range(sections):
            bottom, top = tank.boundary[section], tank.boundary[section + 1]
            thickness = (top - bottom) / parts[section]
            if tank.requested_layers == 0:
                thickness /= thickest_layer(tank, 0.5 * (bottom + top))
            if thickness > thickest + 1e-12:
                chosen = section
                thickest = thickness
        if tank.requested_layers == 0 and thickest < 1.0 + 1e-9:
            break
        parts[chosen] += 1.0
        tank.count += 1

    # From the top down, so that no cut is overwritten before it is read.
    target = tank.count
    for section in range(sections - 1, -1, -1):
        bottom = tank.boundary[section]
        top = tank.boundary[section + 1]
        for part in range(math.floor(parts[section])):
            tank.boundary[target] = top - (top - bottom) * part / parts[section]
            target -= 1


def lay_out_automatically(tank: Tank) -> None:
    """Put a boundary at every port and sensor, as far as the count allows (SolTherm, IV.1)."""
    tank.count = 1
    tank.boundary[0] = 0.0
    tank.boundary[1] = 1.0
    cut_at_connection(tank, tank.solar, True)
    add_cut(tank, tank.control_height)
    cut_at_connection(tank, tank.water_backup, True)
    cut_at_connection(tank, tank.heating_backup, True)
    cut_at_connection(tank, tank.hot_water, False)
    cut_at_connection(tank, tank.space_heating, False)
    cut_at_connection(tank, tank.circulation.port, False)
    if tank.requested_layers == 0 or tank.requested_layers >= AMPLE_LAYERS:
        cut_thin_layers(tank, tank.water_backup)
        cut_thin_layers(tank, tank.heating_backup)
    while 0 < tank.requested_layers < tank.count:
        drop_a_cut(tank)
    divide_sections(tank)


def lay_out_as_given(tank: Tank, count: int, total: float) -> int:
    """Stack `count` layers in proportion to their given shares, which add up to `total`.

    Layers may be unequal, as in SolTherm, IV.1.
    """
    if tank.requested_layers != 0 and tank.requested_layers != count:
        return status.LAYER_VOLUMES_INCOMPLETE
    tank.count = count
    tank.boundary[0] = 0.0
    below = 0.0
    for index in range(count):
        if tank.given_volume[index] <= 0.0:
            return status.LAYER_VOLUMES_INCOMPLETE
        if tank.given_volume[index] < THINNEST_GIVEN_LAYER * total:
            return status.LAYER_TOO_THIN
        below += tank.given_volume[index] / total
        tank.boundary[index + 1] = height_holding(tank, below)
    tank.boundary[count] = 1.0
    return status.OK


def lay_out(tank: Tank) -> int:
    """Set the layer count and the boundaries, from given volumes or else automatically."""
    given = 0
    total = 0.0
    for index in range(MAXIMUM_LAYERS):
        if tank.given_volume[index] > 0.0:
            given = index + 1
            total += tank.given_volume[index]
    if given > 0:
        return lay_out_as_given(tank, given, total)
    lay_out_automatically(tank)
    return status.OK
