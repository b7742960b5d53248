"""How thin a tank's layers and how short its steps must be, which depends on what it is used for.

All of this is our own. Each rule answers one cause of error that seeded populations of systems
show, and spends time only on the systems that have it. docs/validation.md gives what remains.
"""

from .record import Connection, Tank

# As shares of the tank's height.
THICKEST_LAYER = 0.125
UNDER_A_THERMOSTAT = 0.075
BESIDE_SPACE_HEATING = 0.08
ABOVE_A_DIRECT_CHARGE = 0.0625
IN_A_DIRECT_CHARGE = 0.025
THINNEST_UP_TO_SENSOR = 0.03
THICKEST_UP_TO_SENSOR = 0.0625
WITH_A_SCHEDULE = 0.025
IN_A_LYING_TANK = 0.1
IN_A_JACKET_WITH_BACKUP = 0.04
WITH_A_CIRCULATION = 0.02
UNDER_A_LYING_HEATER = (0.008, 0.025)
FLOOR_LAYER = 0.012
SENSOR_LAYER = 0.006
LAYERS_UP_TO_SENSOR = 3.0

# As shares of the tank's water.
SUNNY_DRAW = 0.15
SUNNY_DRAW_TO_A_SENSOR = 0.08

# The longest substeps [s].
SCHEDULE_INTERVAL = 600.0
PREHEATED_INTERVAL = 1200.0
CIRCULATION_INTERVAL = 600.0
JACKET_INTERVAL = 900.0
PATH_INTERVAL = 600.0
DIRECT_INTERVAL = 300.0
SHARED_WATER_INTERVAL = 200.0
SHORTEST_INTERVAL = 20.0
# A small tank on a high flow goes round once in this time [s].
FAST_TURNOVER = 1500.0
SUBSTEPS_PER_FLUSH = 3.0

LEAST_LIFT = 1e-6  # [K] from a demand's inlet to its demand temperature


def lower_edge(connection: Connection) -> float:
    """Return the height of a connection's lower port."""
    return min(connection.inlet_height, connection.outlet_height)


def upper_edge(connection: Connection) -> float:
    """Return the height of a connection's upper port."""
    return max(connection.inlet_height, connection.outlet_height)


def moves_water(source: Connection) -> bool:
    """Tell whether a source charges the tank directly or through an external exchanger."""
    return source.connected and source.exchanger <= 0.0 and upper_edge(source) > lower_edge(source)


def watches_a_front(backup: Connection) -> bool:
    """Tell whether cold water must rise some way into a backup's zone before its sensor feels it.

    A sensor level with the zone's lower edge stands for the heated water, not for that edge.
    """
    return backup.connected and backup.sensor_height > lower_edge(backup) + SENSOR_LAYER


def heats_the_floor(backup: Connection) -> bool:
    """Tell whether a backup reaches the lowest layer, so that even a small draw cools the floor."""
    return watches_a_front(backup) and lower_edge(backup) < THICKEST_LAYER


def has_jacket_and_backup(tank: Tank) -> bool:
    """Tell whether a backup heats a tank that a jacket surrounds."""
    return tank.solar.is_jacket and (tank.water_backup.connected or tank.heating_backup.connected)


def thickest_under(backup: Connection, height: float) -> float:
    """Return the thickest layer at a height that keeps the front at a backup's sensor sharp.

    Our own: a smeared front starts the backup too early. On a schedule, the front travels through
    the whole tank, and one reading decides a whole charge.
    """
    if backup.connected and backup.scheduled:
        return WITH_A_SCHEDULE
    if not watches_a_front(backup) or height > backup.sensor_height:
        return THICKEST_LAYER
    if height < lower_edge(backup):
        return UNDER_A_THERMOSTAT
    share = (backup.sensor_height - lower_edge(backup)) / LAYERS_UP_TO_SENSOR
    return min(max(share, THINNEST_UP_TO_SENSOR), THICKEST_UP_TO_SENSOR)


def thickest_layer(tank: Tank, height: float) -> float:
    """Return the thickest automatic layer at a height, as a share of the tank's.

    Our own: a direct charge lays down a profile that thick layers would mix away, and space heating
    lives on a few kelvins of it.
    """
    thickest = min(
        BESIDE_SPACE_HEATING if tank.space_heating.connected else THICKEST_LAYER,
        WITH_A_CIRCULATION if tank.circulation.port.connected else THICKEST_LAYER,
        IN_A_LYING_TANK if tank.lying else THICKEST_LAYER,
        thickest_under(tank.water_backup, height),
        thickest_under(tank.heating_backup, height),
    )
    if has_jacket_and_backup(tank):
        # The jacket's fluid must tell the backup's hot water from that just below it.
        thickest = min(thickest, IN_A_JACKET_WITH_BACKUP)
    if not moves_water(tank.solar):
        return thickest
    is_inside = height < upper_edge(tank.solar)
    return min(thickest, IN_A_DIRECT_CHARGE if is_inside else ABOVE_A_DIRECT_CHARGE)


def direct_interval(solar: Connection, backup: Connection) -> float:
    """Return the longest substep [s] of a direct charge, in whose zone a backup may stand.

    Our own: the charge carries that backup's heat down, but in one substep only what the water that
    they share holds. So it must take several substeps to flush that water.
    """
    shared = upper_edge(solar) - lower_edge(backup)
    if not (backup.connected and backup.power > 0.0 and shared > 0.0):
        return DIRECT_INTERVAL
    interval = shared * FAST_TURNOVER / SUBSTEPS_PER_FLUSH
    return min(max(interval, SHORTEST_INTERVAL), SHARED_WATER_INTERVAL)


def schedule_pace(tank: Tank) -> float:
    """Return the substeps per second that a schedule, a circulation loop or a jacket needs.

    Our own: a call that comes just before or after a tariff's end moves a whole charge by a day. A
    circulation loop keeps a thermostat switching, in the sun or not. So does a backup in a jacket,
    whose fluid must tell the backup's hot water from that just below it.
    """
    if tank.water_backup.scheduled or tank.heating_backup.scheduled:
        return 1.0 / SCHEDULE_INTERVAL
    if tank.circulation.port.connected:
        return 1.0 / CIRCULATION_INTERVAL
    return 1.0 / JACKET_INTERVAL if has_jacket_and_backup(tank) else 0.0


def sunny_draw(tank: Tank) -> float:
    """Return the share of the tank that may be drawn in one substep while solar heat comes in.

    Our own: a draw changes the collector's return, and what rises to a thermostat counts doubly.
    """
    return SUNNY_DRAW_TO_A_SENSOR if watches_a_front(tank.water_backup) else SUNNY_DRAW


def charging_pace(tank: Tank) -> float:
    """Return the substeps per second that the way of solar charging needs.

    Our own. Along a coil's path, heat stays in its layers until the step ends. In a direct charge,
    all water gains the step's mean rise, though the coldest would gain most.
    """
    solar = tank.solar
    if not moves_water(solar):
        return 1.0 / PATH_INTERVAL if solar.follows_path else 0.0
    return 1.0 / min(
        direct_interval(solar, tank.water_backup), direct_interval(solar, tank.heating_backup)
    )


def demand_flow(tank: Tank, demand: Connection) -> float:
    """Return the most tank water [kg/s] that a heat demand P [W] can draw.

    m = P/(c·(Tdemand − Tcold))
    Our own bound, for choosing substeps: hotter water is mixed down, so less of it is drawn.
    """
    lift = demand.demand_temperature - demand.inlet_temperature
    if demand.power <= 0.0 or lift < LEAST_LIFT:
        return 0.0
    return demand.power / (lift * tank.specific_heat)


def feed_pace(tank: Tank) -> float:
    """Return the substeps per second in which a tank must meet its preheater.

    Our own: all the water of a substep enters equally warm, so it is held to one piece. The
    tank behind is small and hot, so its thermostat also has to meet its losses more than hourly.
    """
    if not tank.is_preheated:
        return 0.0
    piece = min(tank.piece_mass, tank.hot_water.zone_mass)
    return max(demand_flow(tank, tank.hot_water) / piece, 1.0 / PREHEATED_INTERVAL)


def circulation_pace(tank: Tank) -> float:
    """Return the pieces per second in which a circulation loop takes turns with the backups.

    Our own: a heater must meet the water as it passes, as with a draw.
    """
    port = tank.circulation.port
    if port.inlet_flow <= 0.0:
        return 0.0
    return port.inlet_flow / tank.piece_mass
