"""Heat out of the tank, topped up by a serial backup (SolTherm, VI 4.4 and 4.5)."""

from .coil import draw_through_coil
from .direct import draw_directly
from .record import SERIAL_BACKUP, Connection, Tank
from .resolution import LEAST_LIFT
from .sources import record_exchange, take_stream

# A shortfall below this share of the request is rounding.
ROUNDING = 1e-12


def serve_demand(tank: Tank, demand: Connection, backup: Connection, duration: float) -> None:
    """Serve a demand, given as a heat flow or a stream, for t = `duration` s.

    Qbackup = min(Qwanted − Qtank, Pbackup·trunning)  [J]
    from a serial backup of Pbackup [W]; the rest is unmet. SolTherm, VI 4.3 to 4.5. Our own: a
    known running flow shortens trunning below t, since a backup heats only water that flows. Heat
    that is asked for at no more than the inlet's temperature cannot be carried, and is unmet.
    """
    lift = demand.demand_temperature - demand.inlet_temperature
    running_time = duration
    if demand.inlet_flow > 0.0:
        passed = demand.inlet_flow * demand.specific_heat * duration
        wanted = passed * lift
        given = -take_stream(tank, demand, duration)
    elif demand.power > 0.0 and lift < LEAST_LIFT:
        demand.step_unmet += demand.power * duration
        return
    elif demand.power > 0.0:
        wanted = demand.power * duration
        passed = wanted / lift
        capacity_rate = demand.power / lift
        if demand.running_flow * demand.specific_heat > capacity_rate:
            capacity_rate = demand.running_flow * demand.specific_heat
            running_time = passed / capacity_rate
        if demand.immersed:
            given = draw_through_coil(tank, demand, wanted, capacity_rate)
        else:
            given = draw_directly(tank, demand, wanted, capacity_rate)
    else:
        return

    short = wanted - given
    if short <= ROUNDING * abs(wanted):
        short = 0.0
    elif backup.kind == SERIAL_BACKUP:
        topped_up = min(short, backup.power * running_time)
        backup.step_heat += topped_up
        demand.topped_up = topped_up
        given += topped_up
        short -= topped_up
    demand.step_unmet += short
    record_exchange(demand, given, duration, demand.inlet_temperature + given / passed)
