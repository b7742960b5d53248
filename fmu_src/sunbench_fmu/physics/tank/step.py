"""The order of events in one step of the tank (after SolTherm, VI 4.1).

Demands and backups act for half the step, then solar for all of it, then demands and backups for
the other half, then losses. The symmetry is what lets an hour agree with sixty minutes.
"""

from ...numerics import count_of
from .. import status
from ..noise import FLOW_NOISE, HEAT_NOISE, IMPOSSIBLE_RISE
from .circulation import circulate
from .demands import serve_demand
from .exchanger import exchange_rate
from .feed import place_late_feed, planned_flow
from .losses import lose_and_conduct
from .passive import expose_to_the_sky, take_reverse_flow
from .record import SERIAL_BACKUP, Connection, Tank
from .resolution import (
    charging_pace,
    circulation_pace,
    demand_flow,
    feed_pace,
    schedule_pace,
    sunny_draw,
)
from .sources import charge_from_source, switch_thermostats
from .supply import answer_losses, charge_from_backup

# The share of its distance from a coil's fluid that the water may cover in one substep.
COIL_APPROACH = 0.1


def is_active(connection: Connection) -> bool:
    """Tell whether a connection to the tank carries a heat flow or a stream."""
    return connection.connected and (connection.power > 0.0 or connection.inlet_flow > 0.0)


def drop_noise(connection: Connection, is_open: bool) -> None:
    """Take as 0 what goes with a heat flow and can only be a host's noise. Our own.

    That is a small heat flow beside a stream or at a connection that is not there, and a running
    flow or a final heat flow too small to be meant, for which 0 says that they are not known.
    """
    if connection.power <= HEAT_NOISE and (connection.inlet_flow > 0.0 or not is_open):
        connection.power = 0.0
    if 0.0 < connection.running_flow <= FLOW_NOISE:
        carried = connection.running_flow * connection.specific_heat * IMPOSSIBLE_RISE
        connection.running_flow *= connection.power <= carried
    if connection.final_power <= HEAT_NOISE:
        connection.final_power = 0.0


def open_connection(connection: Connection, number: int, is_demand: bool) -> int:
    """Clear a connection's sums for a new step, and refuse inputs that contradict each other."""
    connection.return_is_highest = False
    connection.step_heat = 0.0
    connection.step_unmet = 0.0
    connection.step_boosted = 0.0
    connection.step_time = 0.0
    connection.step_temperature_time = 0.0
    refusal = status.OK
    is_open = connection.connected or connection.kind == SERIAL_BACKUP
    if connection.power > 0.0:
        drop_noise(connection, is_open)
    if connection.inlet_flow > 0.0:
        if not connection.connected:
            refusal = status.NOT_CONNECTED
        elif connection.power > 0.0:
            refusal = status.HEAT_FLOW_AND_STREAM
    elif connection.power > 0.0:
        if not is_open:
            refusal = status.NOT_CONNECTED
        elif connection.flow_exponent != 0.0 and not is_demand and connection.running_flow <= 0.0:
            refusal = status.FLOW_NOT_KNOWN
    return status.CONNECTION * number + refusal if refusal else status.OK


def check_further_inputs(tank: Tank) -> int:
    """Refuse a preheater's heat, a circulation or a stream for which the tank is not set up."""
    if abs(tank.hot_water.feed_heat_flow) > HEAT_NOISE and not tank.is_preheated:
        return status.FEED_NOT_EXPECTED
    if tank.circulation.port.inlet_flow > 0.0 and not tank.circulation.port.connected:
        return status.CIRCULATION_NOT_CONNECTED
    takes_reverse_flow = tank.solar.connected and tank.aperture_loss <= 0.0
    if not takes_reverse_flow and tank.reverse.inlet_flow <= FLOW_NOISE:
        tank.reverse.inlet_flow = 0.0
    if tank.aperture_loss > 0.0 and (tank.solar.inlet_flow > 0.0 or tank.reverse.inlet_flow > 0.0):
        return status.INTEGRAL_WITH_A_STREAM
    if tank.reverse.inlet_flow > 0.0 and not tank.solar.connected:
        return status.CONNECTION + status.NOT_CONNECTED
    return status.OK


def open_step(tank: Tank, duration: float) -> int:
    """Begin a step of `duration` s, or refuse its inputs."""
    tank.step_duration = duration
    tank.step_loss = 0.0
    tank.step_returned = 0.0
    tank.circulation.port.step_heat = 0.0
    tank.displaced_before = tank.hot_water.displaced_mass
    return (
        check_further_inputs(tank)
        or open_connection(tank.solar, 1, False)
        or open_connection(tank.water_backup, 2, False)
        or open_connection(tank.heating_backup, 3, False)
        or open_connection(tank.hot_water, 4, True)
        or open_connection(tank.space_heating, 5, True)
    )


def close_demand(demand: Connection) -> None:
    """Add a demand's step to its totals."""
    demand.energy += demand.step_heat
    demand.unmet_energy += demand.step_unmet
    demand.requested_energy += demand.step_heat + demand.step_unmet


def close_step(tank: Tank) -> None:
    """Add the step to the totals, and tell a host which sources are wanted next."""
    switch_thermostats(tank)
    tank.loss_energy += tank.step_loss
    tank.returned_energy += tank.step_returned
    tank.circulation.port.energy += tank.circulation.port.step_heat
    tank.solar.energy += tank.solar.step_heat - tank.step_returned
    tank.water_backup.energy += tank.water_backup.step_heat
    tank.heating_backup.energy += tank.heating_backup.step_heat
    close_demand(tank.hot_water)
    close_demand(tank.space_heating)


def stream_pace(tank: Tank, connection: Connection) -> float:
    """Return the substeps per second that a stream needs to act together with the rest.

    coil: min(m·c, kA)/(COIL_APPROACH·Mzone·c);  direct: m·c/(min(Mpiece, Mzone)·c)
    with m·c and kA [W/K], and the water's M·c [J/K]. Our own: processes take turns, so none may
    change the water much in its turn.
    """
    if connection.inlet_flow <= 0.0:
        return 0.0
    capacity_rate = connection.inlet_flow * connection.specific_heat
    if connection.exchanger > 0.0:
        reach = COIL_APPROACH * connection.zone_mass * tank.specific_heat
        fluid = connection.inlet_temperature
        rate = exchange_rate(connection, connection.inlet_flow, fluid, fluid)
        return min(capacity_rate, rate) / reach
    return capacity_rate / (min(tank.piece_mass, connection.zone_mass) * tank.specific_heat)


def least_pace(tank: Tank) -> float:
    """Return the substeps per second that are needed with or without sun."""
    return max(
        schedule_pace(tank),
        feed_pace(tank),
        stream_pace(tank, tank.solar),
        stream_pace(tank, tank.water_backup),
        stream_pace(tank, tank.heating_backup),
        stream_pace(tank, tank.hot_water),
        stream_pace(tank, tank.space_heating),
    )


def sunny_pace(tank: Tank) -> float:
    """Return the substeps per second that solar heat needs, beside large draws or along a path.

    pace = m/(s·ρ·V)
    with the demands' flow m [kg/s] and the `sunny_draw` s. Our own, as is the `charging_pace`.
    """
    flow = demand_flow(tank, tank.hot_water) + demand_flow(tank, tank.space_heating)
    flow += tank.circulation.port.inlet_flow
    pace = flow / (sunny_draw(tank) * tank.volume * tank.density)
    return max(pace, charging_pace(tank))


def coldest_inflow(demand: Connection, so_far: float) -> float:
    """Return the lower of `so_far` and the temperature [K] that a demand brings in."""
    return min(so_far, demand.inlet_temperature) if is_active(demand) else so_far


def advise(tank: Tank) -> None:
    """Say how finely the next step is to be divided, and how cold a return it could give."""
    tank.pace = least_pace(tank)
    tank.sunny_pace = sunny_pace(tank)
    coldest = coldest_inflow(tank.hot_water, tank.temperature[0])
    tank.coldest_return = coldest_inflow(tank.space_heating, coldest)
    if tank.is_preheated:
        tank.planned_flow = planned_flow(tank)


def demand_pace(tank: Tank, demand: Connection, alone: bool) -> float:
    """Return the pieces per second in which a heat demand is served.

    pace = m/min(Mpiece, Mzone)
    with its flow m [kg/s] and the masses M [kg]. Our own: a heater must meet the water as it
    passes.
    """
    if demand.power <= 0.0:
        return 0.0
    is_plug = demand.exchanger == 0.0 and demand.mixing_length == 0.0
    if alone and is_plug and demand.inlet_layer == 0 and tank.count > 1:
        # Cold water that enters at the bottom and meets nothing is one plug, of any length.
        return 0.0
    return demand_flow(tank, demand) / min(tank.piece_mass, demand.zone_mass)


def serve_demands(tank: Tank, duration: float) -> None:
    """Let demands and in-tank backups take turns for `duration` s, a piece of water at a time.

    SolTherm, VI 4.1, takes four turns an hour. Our own count follows the water drawn.
    """
    water_backup = is_active(tank.water_backup)
    heating_backup = is_active(tank.heating_backup)
    hot_water = is_active(tank.hot_water) or tank.is_preheated
    space_heating = is_active(tank.space_heating)
    circulation = tank.circulation.port.inlet_flow > 0.0
    if not (water_backup or heating_backup or hot_water or space_heating or circulation):
        return
    alone = not (water_backup or heating_backup or circulation or (hot_water and space_heating))
    pace = max(
        demand_pace(tank, tank.hot_water, alone),
        demand_pace(tank, tank.space_heating, alone),
        circulation_pace(tank),
    )
    pieces = count_of(pace, duration)
    turn = duration / pieces if pieces > 1 else duration
    for _ in range(pieces):
        tank.hot_water.topped_up = 0.0
        if hot_water:
            if tank.is_preheated:
                tank.hot_water.feed = tank.hot_water.feed_heat_flow * turn / tank.specific_heat
            serve_demand(tank, tank.hot_water, tank.water_backup, turn)
            if tank.hot_water.feed != 0.0:
                place_late_feed(tank)
        if circulation:
            circulate(tank, turn)
        if space_heating:
            serve_demand(tank, tank.space_heating, tank.heating_backup, turn)
        if water_backup:
            charge_from_backup(tank, tank.water_backup, turn)
        if heating_backup:
            charge_from_backup(tank, tank.heating_backup, turn)


def end_substep(tank: Tank, duration: float) -> None:
    """Lose and conduct heat for `duration` s, and let the backups answer that."""
    if tank.aperture_loss <= 0.0:
        tank.step_loss += lose_and_conduct(tank, duration, 0.0)
    answer_losses(tank, tank.water_backup, duration)
    answer_losses(tank, tank.heating_backup, duration)


def advance(tank: Tank, duration: float) -> int:
    """Run the tank for `duration` s on constant inputs.

    The processes are those of SolTherm, VI 4.1. Our own order is symmetric about the solar heat,
    which lets an hour agree with sixty minutes.
    """
    refusal = open_step(tank, duration)
    if refusal:
        return refusal
    is_sunny = is_active(tank.solar) or tank.reverse.inlet_flow > 0.0 or tank.aperture_loss > 0.0
    count = count_of(max(least_pace(tank), sunny_pace(tank) if is_sunny else 0.0), duration)
    substep = duration / count
    for _ in range(count):
        if is_sunny:
            serve_demands(tank, 0.5 * substep)
            if tank.aperture_loss > 0.0:
                expose_to_the_sky(tank, substep)
            else:
                charge_from_source(tank, tank.solar, substep)
            if tank.reverse.inlet_flow > 0.0:
                take_reverse_flow(tank, substep)
            serve_demands(tank, 0.5 * substep)
        else:
            serve_demands(tank, substep)
        end_substep(tank, substep)
    close_step(tank)
    return status.OK
