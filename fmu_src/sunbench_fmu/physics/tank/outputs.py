"""The tank's initial state, and the outputs that only a host reads."""

from .exchanger import ZERO_CELSIUS
from .passive import column_temperature
from .record import MAXIMUM_LAYERS, Connection, Tank
from .sources import switch_thermostats
from .stratification import restratify, zone_temperature


def idle_temperature(tank: Tank, connection: Connection, is_source: bool) -> float:
    """Return the temperature [K] at which the first fluid would leave a connection.

    Our own, for a host that needs a return without flow: the zone's mean around a source's coil or
    heater, or else the outlet's layer.
    """
    if is_source and connection.immersed and not connection.is_jacket:
        return zone_temperature(tank, connection.lowest_layer, connection.highest_layer)
    return tank.temperature[connection.outlet_layer]


def publish_connection(tank: Tank, connection: Connection, is_source: bool) -> None:
    """Turn a connection's sums into means over the step."""
    duration = tank.step_duration
    if duration > 0.0:
        connection.heat_flow = connection.step_heat / duration
        connection.unmet_heat_flow = connection.step_unmet / duration
        connection.boosted_heat_flow = connection.step_boosted / duration
        refused = connection.power * duration - connection.step_heat
        connection.refused_heat_flow = (
            max(refused, 0.0) / duration if connection.power > 0.0 else 0.0
        )
    connection.outlet_flow = connection.inlet_flow
    before = connection.idle_temperature
    connection.idle_temperature = idle_temperature(tank, connection, is_source)
    if connection.step_time > 0.0:
        connection.outlet_temperature = connection.step_temperature_time / connection.step_time
    elif duration > 0.0:
        connection.outlet_temperature = 0.5 * (before + connection.idle_temperature)
    else:
        connection.outlet_temperature = connection.idle_temperature
    connection.sensor_temperature = tank.temperature[connection.sensor_layer]


def publish(tank: Tank) -> None:
    """Work out the outputs of the step just taken.

    E = ρ·V·c·(Tmean − 0 °C) + Ewall  [J]
    is the stored energy. Our own zero: only its changes enter a balance.
    """
    publish_connection(tank, tank.solar, True)
    publish_connection(tank, tank.water_backup, True)
    publish_connection(tank, tank.heating_backup, True)
    publish_connection(tank, tank.hot_water, False)
    publish_connection(tank, tank.space_heating, False)
    if tank.step_duration > 0.0:
        tank.loss_heat_flow = tank.step_loss / tank.step_duration
        tank.solar.heat_flow -= tank.step_returned / tank.step_duration
        tank.circulation.port.heat_flow = tank.circulation.port.step_heat / tank.step_duration
        drawn = tank.hot_water.displaced_mass - tank.displaced_before
        tank.drawn_flow = drawn / tank.step_duration
    tank.column_temperature = column_temperature(tank)
    tank.port_temperature = tank.temperature[tank.solar.inlet_layer]
    top = tank.temperature[tank.count - 1]
    tank.top_temperature = top
    tank.bottom_temperature = tank.temperature[0]
    tank.control_temperature = tank.temperature[tank.control_layer]
    tank.mean_temperature = zone_temperature(tank, 0, tank.count - 1)
    capacity = tank.volume * tank.density * tank.specific_heat
    tank.stored_energy = capacity * (tank.mean_temperature - ZERO_CELSIUS) + tank.wall_energy
    temperature = tank.temperature
    for index in range(tank.count, MAXIMUM_LAYERS):
        temperature[index] = top


def start(tank: Tank) -> None:
    """Fill a configured tank at its initial temperatures."""
    for index in range(tank.count):
        given = tank.given_temperature[index]
        tank.temperature[index] = given if given > 0.0 else tank.initial_temperature
    restratify(tank)
    for index in range(tank.count):
        tank.wall_temperature[index] = tank.temperature[index]
    tank.solar.calling = tank.solar.connected
    tank.water_backup.calling = False
    tank.heating_backup.calling = False
    switch_thermostats(tank)
    publish(tank)
