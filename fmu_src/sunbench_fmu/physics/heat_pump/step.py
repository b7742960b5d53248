"""An electric heat pump that heats a store (2008 draft, D3.1 and E42 to E46).

It offers heat for the next step, and books electricity for what the store took in the last one. So
it conserves energy under any master, with no iteration.
"""

from .. import status
from . import performance_map
from .performance_map import EMPTY, MOST_POINTS, SIDE, SINK_EXTREMES, SOURCE_EXTREMES, look_up
from .record import HeatPump

# Straight extrapolation can fall below what a resistance heater does.
LEAST_COP = 1.0
OFFER_INTERVAL = 600.0  # [s] the longest that one offer of heat holds
# The bounds of `highest_return` [K]. The first is no limit at all.
ANY_RETURN = 673.15
LEAST_RETURN = 273.15
RESTART_DIFFERENCE = 10.0  # [K] below the highest sink temperature


def configure(pump: HeatPump) -> int:
    """Build the tables from the test points, which are those with a capacity (2008 draft, D2.4)."""
    pump.sources.count = 0
    pump.sinks.count = 0
    for point in range(MOST_POINTS):
        if pump.point_capacity[point] > 0.0:
            row = performance_map.find_or_insert(pump.sources, pump.point_source[point])
            if row == 0 or performance_map.find_or_insert(pump.sinks, pump.point_sink[point]) == 0:
                return status.TOO_MANY_TEMPERATURES
    if pump.sources.count < 2 or pump.sinks.count < 2:
        return status.TOO_FEW_POINTS
    performance_map.add_extremes(pump.sources, SOURCE_EXTREMES[0], SOURCE_EXTREMES[1])
    performance_map.add_extremes(pump.sinks, SINK_EXTREMES[0], SINK_EXTREMES[1])
    for cell in range(SIDE * SIDE):
        pump.capacities[cell] = EMPTY
        pump.cops[cell] = EMPTY
    for point in range(MOST_POINTS):
        if pump.point_capacity[point] > 0.0:
            row = performance_map.find_or_insert(pump.sources, pump.point_source[point])
            cell = SIDE * row + performance_map.find_or_insert(pump.sinks, pump.point_sink[point])
            if pump.capacities[cell] != EMPTY:
                return status.POINT_REPEATED
            pump.capacities[cell] = pump.point_capacity[point]
            pump.cops[cell] = pump.point_cop[point]
    is_complete = performance_map.complete_table(pump.capacities, pump.sources, pump.sinks)
    if not (is_complete and performance_map.complete_table(pump.cops, pump.sources, pump.sinks)):
        return status.TOO_FEW_POINTS
    return status.OK


def part_load_factor(half_load_factor: float, share: float) -> float:
    """Return the COP at a share F of full load over that at full load.

    COP50 + 2·(1 − COP50)·(F − 0.5)
    with that ratio at half load, COP50. 2008 draft, E42.
    """
    return half_load_factor + 2.0 * (1.0 - half_load_factor) * (share - 0.5)


def find_operating_point(pump: HeatPump) -> float:
    """Set the sink temperature and the COP for the inputs; return the running heat flow P [W].

    P = F·capacity(Tsource, Tsink),  COP = f(F)·cop(Tsource, min(Tsink, Tmax))
    with the share F of full load and its `part_load_factor` f. 2008 draft, D109, E40 and E43. Our
    own, since the draft has no tank: Tsink = Tin + P/(m·c) [K], with the condenser's m·c [W/K].
    """
    share = max(pump.load_ratio, pump.turndown)
    source = pump.source_temperature
    sink = pump.inlet_temperature
    heat_flow = 0.0
    for _ in range(3):  # the capacity depends only weakly on the rise that it causes
        heat_flow = share * max(
            look_up(pump.capacities, pump.sources, pump.sinks, source, sink), 0.0
        )
        if pump.capacity_rate > 0.0:
            sink = pump.inlet_temperature + heat_flow / pump.capacity_rate
    pump.sink_temperature = sink
    part_load = part_load_factor(pump.half_load_factor, share)
    sink = min(sink, pump.maximum_sink_temperature)  # D109
    pump.cop = max(
        part_load * look_up(pump.cops, pump.sources, pump.sinks, source, sink), LEAST_COP
    )
    return heat_flow


def set_highest_return(pump: HeatPump) -> None:
    """Set the return [K] at which the sink reaches its limit, and the heat flow P [W] there.

    Treturn = Tmax − P/(m·c)
    Our own: `find_operating_point`, solved for the inlet.
    """
    limit = pump.maximum_sink_temperature
    capacity = look_up(pump.capacities, pump.sources, pump.sinks, pump.source_temperature, limit)
    running = max(pump.load_ratio, pump.turndown) * max(capacity, 0.0)
    rise = running / pump.capacity_rate if pump.capacity_rate > 0.0 else 0.0
    pump.highest_return = max(limit - rise, LEAST_RETURN)
    pump.final_heat_flow = running * min(pump.load_ratio / pump.turndown, 1.0)


def offer_heat(pump: HeatPump, running_heat_flow: float) -> None:
    """Set the next step's heat flow [W]: the compressor's, or above the sink limit the booster's.

    P = Prunning·min(load ratio/turndown, 1)
    Our own, since the draft is monthly: below its turndown the compressor cycles, and once limited
    it waits until the charge ends or the sink is `RESTART_DIFFERENCE` colder. The offer holds up to
    the return at which the sink reaches its limit.
    """
    if pump.return_is_highest or pump.sink_temperature > pump.maximum_sink_temperature:
        pump.limited = True
    elif (
        not pump.calling
        or pump.sink_temperature < pump.maximum_sink_temperature - RESTART_DIFFERENCE
    ):
        pump.limited = False
    pump.booster_heat_flow = min(pump.load_ratio * pump.booster_power, pump.maximum_heat_flow)
    if pump.limited:
        pump.heat_flow = pump.booster_heat_flow
        pump.highest_return = ANY_RETURN
    else:
        cycling = min(pump.load_ratio / pump.turndown, 1.0)
        pump.heat_flow = min(running_heat_flow * cycling, pump.maximum_heat_flow)
        set_highest_return(pump)


def start(pump: HeatPump) -> None:
    """Make the first offer."""
    pump.limited = False
    offer_heat(pump, find_operating_point(pump))


def advise(pump: HeatPump) -> None:
    """Say how many steps a second keep the offer fresh. Our own: the sink warms as it is heated."""
    pump.pace = 1.0 / OFFER_INTERVAL


def advance(pump: HeatPump, duration: float) -> int:
    """Book `duration` s of the delivered heat flow P [W], and make the next offer.

    Pel = P/COP + min(P/Prunning, 1)·Paux  [W],  and Pel = P for the booster's part
    with the auxiliary power Paux [W]. 2008 draft, E45 and E46.
    """
    running_heat_flow = find_operating_point(pump)
    delivered = pump.delivered_heat_flow
    pump.electric_power = delivered
    if not pump.limited and running_heat_flow > 0.0:
        boosted = min(pump.boosted_heat_flow, delivered)
        pumped = delivered - boosted
        running_share = min(pumped / running_heat_flow, 1.0)
        pump.electric_power = boosted + pumped / pump.cop + running_share * pump.auxiliary_power
        pump.running_time += running_share * duration
    pump.energy += delivered * duration
    pump.electric_energy += pump.electric_power * duration
    offer_heat(pump, running_heat_flow)
    return status.OK


def publish(pump: HeatPump) -> None:
    """Leave the outputs as they are: a step works them all out."""
