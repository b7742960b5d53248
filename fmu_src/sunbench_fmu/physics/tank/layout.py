"""From a tank's data sheet to its layers' masses, losses and conduction (SolTherm, Annex IV)."""

from .. import status
from ..location import OUTDOORS
from .layers import THINNEST_AUTOMATIC_LAYER, lay_out
from .record import MAXIMUM_LAYERS, SERIAL_BACKUP, TANK_BACKUP, Connection, Tank
from .shape import section_at, share_below, surface_share, wall_below

LOWEST_TEMPERATURE = 200.0  # [K] below any weather, above any °C given by mistake
LEAST_PIECES = 8
USUAL_FLOW = 353.15  # [K]
USUAL_FLOW_MARGIN = 10.0  # [K] above the off point, as in SolTherm, III.1.4


def nearest_boundary(tank: Tank, height: float) -> int:
    """Return the index of the layer boundary nearest to a height."""
    nearest = 0
    for index in range(1, tank.count + 1):
        if abs(tank.boundary[index] - height) < abs(tank.boundary[nearest] - height):
            nearest = index
    return nearest


def layer_at(tank: Tank, height: float) -> int:
    """Return the layer that holds a height; on a boundary, the layer above it.

    Our own rule, since SolTherm, IV.2, gives none: a heater and its sensor then share a layer.
    """
    index = 0
    while index < tank.count - 1 and tank.boundary[index + 1] <= height:
        index += 1
    nearest = nearest_boundary(tank, height)
    if abs(tank.boundary[nearest] - height) < THINNEST_AUTOMATIC_LAYER:
        return min(nearest, tank.count - 1)
    return index


def assign_layers(tank: Tank, connection: Connection, is_source: bool) -> None:
    """Translate a connection's heights into its zone of layers, between the nearest boundaries.

    Our own rule, since SolTherm, IV.2, gives none: the zone's volume comes closest to the real one.
    """
    low = min(connection.inlet_height, connection.outlet_height)
    high = max(connection.inlet_height, connection.outlet_height)
    lowest = nearest_boundary(tank, low)
    highest = nearest_boundary(tank, high) - 1
    if highest < lowest:
        lowest = layer_at(tank, 0.5 * (low + high))
        highest = lowest
    rising = connection.outlet_height >= connection.inlet_height
    connection.lowest_layer = lowest
    connection.highest_layer = highest
    connection.direction = 1 if rising else -1
    connection.inlet_layer = lowest if rising else highest
    connection.outlet_layer = highest if rising else lowest
    connection.sensor_layer = max(layer_at(tank, connection.sensor_height), lowest)
    connection.immersed = connection.exchanger > 0.0 or (
        is_source and connection.exchanger == 0.0 and low == high
    )
    connection.rated_flow = -1.0
    connection.zone_mass = 0.0
    for index in range(lowest, highest + 1):
        connection.zone_mass += tank.mass[index]


def share_losses(tank: Tank) -> None:
    """Share the loss H [W/K] by the given weights, or else by the surface (SolTherm, IV.3).

    A collector-store's layers take equal shares by mass of it and of the aperture's loss.
    """
    given = 0.0
    for index in range(tank.count):
        given += tank.given_loss[index]
    for index in range(tank.count):
        share = surface_share(tank, index)
        if given > 0.0:
            share = tank.given_loss[index] / given
        elif tank.aperture_loss > 0.0:
            share = tank.layer_volume[index] / tank.volume
        tank.layer_loss[index] = (tank.loss + tank.aperture_loss) * share


def has_coil_in(connection: Connection, index: int) -> bool:
    """Tell whether a connection has a coil in a layer."""
    return (
        connection.connected
        and connection.exchanger > 0.0
        and not connection.is_jacket
        and connection.lowest_layer <= index <= connection.highest_layer
    )


def layer_conductivity(tank: Tank, index: int) -> float:
    """Return a layer's vertical conductivity [W/(m K)], higher beside a coil (SolTherm, IV.4)."""
    if tank.given_conductivity[index] >= 0.0:
        return tank.given_conductivity[index]
    beside_coil = (
        has_coil_in(tank.solar, index)
        or has_coil_in(tank.water_backup, index)
        or has_coil_in(tank.heating_backup, index)
        or has_coil_in(tank.hot_water, index)
        or has_coil_in(tank.space_heating, index)
    )
    return tank.conductivity + (tank.coil_conductivity if beside_coil else 0.0)


def set_layer_conductances(tank: Tank) -> None:
    """Set the conductance G [W/K] from the middle of each layer to the middle of the next.

    G = A/(h1/(2·λ1) + h2/(2·λ2))
    with the cross-section A [m²], the layers' heights h [m] and conductivities λ [W/(m K)]. Our
    own: Fourier's law for two slabs in series, since SolTherm, VI 5.5.2, gives no equation.
    """
    for index in range(tank.count - 1):
        section = section_at(tank, tank.boundary[index + 1])
        below = layer_conductivity(tank, index)
        above = layer_conductivity(tank, index + 1)
        half_below = 0.5 * tank.height * (tank.boundary[index + 1] - tank.boundary[index])
        half_above = 0.5 * tank.height * (tank.boundary[index + 2] - tank.boundary[index + 1])
        divisor = half_below * above + half_above * below
        tank.conductance_above[index] = section * below * above / divisor if divisor > 0.0 else 0.0
    tank.conductance_above[tank.count - 1] = 0.0


def check_layer_values(tank: Tank) -> int:
    """Refuse values given for single layers that would be ignored or misplaced."""
    count_is_known = tank.requested_layers > 0 or tank.given_volume[0] > 0.0
    for index in range(MAXIMUM_LAYERS):
        if 0.0 < tank.given_temperature[index] < LOWEST_TEMPERATURE:
            return status.LAYER_TEMPERATURE_TOO_LOW
        if (
            tank.given_loss[index] > 0.0
            or tank.given_conductivity[index] >= 0.0
            or tank.given_temperature[index] > 0.0
        ):
            if not count_is_known:
                return status.LAYER_VALUES_WITHOUT_COUNT
            if index >= tank.count:
                return status.LAYER_BEYOND_COUNT
    return status.OK


def check_source(source: Connection, number: int) -> int:
    """Refuse a thermostat that could never switch off."""
    if source.connected:
        if source.sensor_height < min(source.inlet_height, source.outlet_height):
            return status.CONNECTION * number + status.SENSOR_BELOW_CONNECTION
        if source.on_temperature > source.off_temperature:
            return status.CONNECTION * number + status.ON_ABOVE_OFF
    return status.OK


def set_thermostat(backup: Connection) -> None:
    """Take a backup's switching points [K] from any set point, and settle its highest flow [K].

    Our own default, since SolTherm has none: `USUAL_FLOW`, or more if the thermostat needs it.
    """
    backup.on_temperature, backup.off_temperature = backup.given_on, backup.given_off
    if backup.set_point > 0.0:
        backup.on_temperature = backup.set_point - (backup.given_off - backup.given_on)
        backup.off_temperature = backup.set_point
    usual = max(USUAL_FLOW, backup.off_temperature + USUAL_FLOW_MARGIN)
    given = backup.maximum_flow_temperature
    backup.hottest_flow = given if given > 0.0 else usual


def check_backup(backup: Connection, demand: Connection, number: int) -> int:
    """Refuse a backup that has nothing to heat, or an impossible thermostat."""
    if backup.kind == SERIAL_BACKUP and not demand.connected:
        return status.CONNECTION * number + status.SERIAL_WITHOUT_DEMAND
    if 0.0 < backup.set_point < LOWEST_TEMPERATURE:
        return status.CONNECTION * number + status.SET_POINT_TOO_LOW
    if backup.connected and backup.hottest_flow <= backup.off_temperature:
        return status.CONNECTION * number + status.FLOW_NOT_ABOVE_OFF
    return check_source(backup, number)


def check_demand(demand: Connection, number: int) -> int:
    """Refuse a minimum temperature that was given in °C."""
    if 0.0 < demand.minimum_temperature < LOWEST_TEMPERATURE:
        return status.CONNECTION * number + status.MINIMUM_TOO_LOW
    return status.OK


def check_tank_kind(tank: Tank) -> int:
    """Refuse a collector-store, a jacket or a preheated tank that cannot work as it is given."""
    if tank.aperture_loss > 0.0 and tank.location != OUTDOORS:
        return status.INTEGRAL_NOT_OUTDOORS
    if tank.is_preheated and (tank.hot_water.exchanger != 0.0 or not tank.hot_water.connected):
        return status.FEED_NOT_DIRECT
    solar = tank.solar
    if solar.is_jacket and (solar.exchanger <= 0.0 or solar.inlet_height <= solar.outlet_height):
        return status.JACKET_NOT_DOWNWARDS
    return status.OK


def mirror_solar_connection(tank: Tank) -> None:
    """Make the connection that a reverse flow meets: the solar one, backwards."""
    solar, reverse = tank.solar, tank.reverse
    reverse.inlet_height = solar.outlet_height
    reverse.outlet_height = solar.inlet_height
    reverse.exchanger = solar.exchanger
    reverse.flow_exponent = solar.flow_exponent
    reverse.temperature_exponent = solar.temperature_exponent
    reverse.specific_heat = solar.specific_heat
    assign_layers(tank, reverse, False)


def share_jacket(tank: Tank) -> None:
    """Share a jacket's exchange rate among its layers by their wall. Our own."""
    lowest, highest = tank.solar.lowest_layer, tank.solar.highest_layer
    whole = wall_below(tank, tank.boundary[highest + 1]) - wall_below(tank, tank.boundary[lowest])
    for index in range(lowest, highest + 1):
        wall = wall_below(tank, tank.boundary[index + 1]) - wall_below(tank, tank.boundary[index])
        tank.per_jacket_share[index] = whole / wall


def configure(tank: Tank) -> int:
    """Derive all that follows from the parameters. Temperatures and totals stay as they are.

    A layer's mass is ρ·V times its share of the volume. Our own `piece_mass`: an eighth of the
    tank, or the mean of given layers if that is less, so that draws and heaters take turns often
    enough.
    """
    tank.solar.on_temperature = tank.solar.off_temperature - tank.solar.hysteresis
    set_thermostat(tank.water_backup)
    set_thermostat(tank.heating_backup)
    tank.water_backup.connected = tank.water_backup.kind == TANK_BACKUP
    tank.heating_backup.connected = tank.heating_backup.kind == TANK_BACKUP
    tank.space_heating.closed_circuit = True
    tank.solar.blends_outflow = True
    tank.circulation.port.outlet_height = tank.hot_water.outlet_height
    tank.whole_step.duration = 0.0
    tank.part_step.duration = 0.0
    tank.stirred_length = 0.0
    refusal = (
        check_source(tank.solar, 1)
        or check_backup(tank.water_backup, tank.hot_water, 2)
        or check_backup(tank.heating_backup, tank.space_heating, 3)
        or check_demand(tank.hot_water, 4)
        or check_demand(tank.space_heating, 5)
        or check_tank_kind(tank)
        or lay_out(tank)
        or check_layer_values(tank)
    )
    if refusal:
        return refusal

    for index in range(MAXIMUM_LAYERS):
        tank.layer_volume[index] = 0.0
    for index in range(tank.count):
        below, above = tank.boundary[index], tank.boundary[index + 1]
        share = share_below(tank, above) - share_below(tank, below)
        tank.layer_volume[index] = tank.volume * share
        tank.mass[index] = tank.density * tank.layer_volume[index]
        tank.inverse_mass[index] = 1.0 / tank.mass[index]
    # One layer stands for a stirred tank, which plug flow approaches only in small pieces.
    pieces = MAXIMUM_LAYERS if tank.count == 1 else max(tank.count, LEAST_PIECES)
    if tank.requested_layers == 0 and tank.given_volume[0] == 0.0:
        pieces = LEAST_PIECES
    if tank.circulation.port.connected:
        # Its return mixes with what it meets, so larger pieces would stir more than a steady flow.
        pieces = MAXIMUM_LAYERS
    tank.piece_mass = tank.density * tank.volume / pieces

    assign_layers(tank, tank.solar, True)
    assign_layers(tank, tank.water_backup, True)
    assign_layers(tank, tank.heating_backup, True)
    assign_layers(tank, tank.hot_water, False)
    assign_layers(tank, tank.space_heating, False)
    assign_layers(tank, tank.circulation.port, False)
    mirror_solar_connection(tank)
    share_jacket(tank)
    tank.solar_capacity = max(tank.solar.zone_mass, tank.piece_mass) * tank.specific_heat
    tank.control_layer = layer_at(tank, tank.control_height)
    share_losses(tank)
    set_layer_conductances(tank)
    return status.OK
