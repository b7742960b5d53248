"""Heat exchangers inside the tank (EN 15316-5, 6.4.3.8; SolTherm, III.1)."""

import math

from .exchanger import coil_conductance, rate_at_flow, running_power, warmth_factor
from .record import Connection, Tank
from .stratification import restratify

LEAST_PATH_RISE = 0.1  # [K] less heat than this amounts to is lost in the tolerance
PATH_ROUNDS = 12
PATH_TOLERANCE = 1e-4  # [K]
VALVE_ROUNDS = 6
IDEAL_UNITS = 12.0  # kA/(m·c) at which the fluid follows the water, at any lesser flow too
VALVE_TOLERANCE = 0.05  # of the heat; this much too much is scaled away instead


def hand_over_coil_heat(tank: Tank, connection: Connection, share: float) -> None:
    """Give the layers a share of the heat that `flow_through_coil` has just found for them."""
    for index in range(connection.lowest_layer, connection.highest_layer + 1):
        tank.temperature[index] += share * tank.coil_rise[index]
        tank.spread[index] *= 1.0 - share * tank.coil_approach[index]
    restratify(tank)


def flow_through_coil(
    tank: Tank,
    connection: Connection,
    inlet: float,
    capacity_rate: float,
    duration: float,
    share: float,
) -> float:
    """Pass fluid from `inlet` K at m·c [W/K] along a coil; return the heat into the tank [J].

    ΔT = (Tfluid − T)·(1 − exp(−G·t/(M·c)))
    for each layer in turn, with its temperature T [K], its heat capacity M·c [J/K] and the
    `coil_conductance` G [W/K] of its part of the coil by mass. SolTherm, III.1.1 and III.1.2; the
    fluid's cooling along its path and the exponential are our own, to hold at any step t [s]. Only
    `share` of that heat is handed over: 0 asks what the coil could do.
    """
    fluid = inlet
    passed = capacity_rate * duration
    at_flow = rate_at_flow(connection, capacity_rate / connection.specific_heat)
    total = 0.0
    last = connection.outlet_layer + connection.direction
    for index in range(connection.inlet_layer, last, connection.direction):
        capacity = tank.mass[index] * tank.specific_heat
        rate = at_flow * warmth_factor(connection, inlet, tank.temperature[index])
        exchanger = rate * tank.mass[index] / connection.zone_mass
        approach = -math.expm1(-coil_conductance(exchanger, capacity_rate) * duration / capacity)
        rise = approach * (fluid - tank.temperature[index])
        total += capacity * rise
        fluid -= capacity * rise / passed
        tank.coil_rise[index] = rise
        tank.coil_approach[index] = approach
    if share > 0.0:
        hand_over_coil_heat(tank, connection, share)
    return total


def close_mixing_valve(
    tank: Tank, demand: Connection, heat: float, capacity_rate: float, possible: float
) -> float:
    """Lessen the flow through a coil until it gives about `heat` J; return what it then gives [J].

    m' = m·Q/Qpossible  until it settles
    Our own: a mixing valve lets only part of the draw's m·c [W/K] through the coil, which then
    takes more of the heat from its first layers and spares the hot top.
    """
    inlet = demand.inlet_temperature
    duration = heat / (capacity_rate * (demand.demand_temperature - inlet))
    for _ in range(VALVE_ROUNDS):
        is_ideal = demand.flow_exponent == 0.0 and demand.exchanger > IDEAL_UNITS * capacity_rate
        if is_ideal or possible <= (1.0 + VALVE_TOLERANCE) * heat:
            break
        # A slower flow ends nearer to the water, so this stays above the flow that is needed.
        slower = capacity_rate * (1.0 + 0.1 * VALVE_TOLERANCE) * heat / possible
        found = -flow_through_coil(tank, demand, inlet, slower, duration, 0.0)
        if found < heat:
            return -flow_through_coil(tank, demand, inlet, capacity_rate, duration, 0.0)
        capacity_rate, possible = slower, found
    return possible


def draw_through_coil(tank: Tank, demand: Connection, heat: float, capacity_rate: float) -> float:
    """Serve a demand for `heat` J through a coil; return the heat the tank gave [J].

    Q = min(Qrequested, Qpossible)
    where Qpossible is what the coil passes to the demand's whole flow; nothing if that stays below
    the minimum temperature. SolTherm, III.1.3.
    """
    lift = demand.demand_temperature - demand.inlet_temperature
    duration = heat / (capacity_rate * lift)
    if duration * capacity_rate <= 0.0:
        return 0.0
    possible = -flow_through_coil(
        tank, demand, demand.inlet_temperature, capacity_rate, duration, 0.0
    )
    reached = demand.inlet_temperature + lift * possible / heat
    if reached < demand.minimum_temperature or (demand.closed_circuit and possible <= 0.0):
        return 0.0
    possible = close_mixing_valve(tank, demand, heat, capacity_rate, possible)
    hand_over_coil_heat(tank, demand, heat / max(possible, heat))
    return min(possible, heat)


def path_inlet_temperature(tank: Tank, source: Connection, duration: float) -> float:
    """Return the inlet temperature [K] at which a stream would hand over a source's heat.

    Tin' = Tin + (P − Pcoil(Tin))/G  until it settles
    with the running heat flow P [W], and G [W/K] first the coil's conductance and then the secant's
    slope. Our own: it keeps the coil's zone stratified. Returns 0 where the heat has to float
    instead: without a coil and a flow, or near the off point. `find_heated_zone` comes first.
    """
    if not (source.exchanger > 0.0 and source.running_flow > 0.0):
        return 0.0
    power = running_power(source)
    if power < LEAST_PATH_RISE * source.conductance or source.power * duration >= source.headroom:
        return 0.0
    capacity_rate = source.running_flow * source.specific_heat
    running_time = source.power * duration / power
    inlet = source.heated_temperature + power / source.conductance
    slope, change, last = source.conductance, 0.0, 0.0
    for _ in range(PATH_ROUNDS):
        found = (
            flow_through_coil(tank, source, inlet, capacity_rate, running_time, 0.0) / running_time
        )
        if (found - last) * change > 0.0:
            slope = (found - last) / change
        change, last = (power - found) / slope, found
        inlet += change
        if abs(change) < PATH_TOLERANCE:
            return inlet if inlet < source.off_temperature else 0.0
    return 0.0


def mean_water_temperature(tank: Tank, source: Connection, heat: float) -> float:
    """Return the mean temperature [K] of the water around a coil while it takes `heat` J.

    Tmean = ∫T·dQ/Q
    The water warms as one body, and each layer above joins it as it is reached. Our own: a return
    taken at the start or the end of a step would make the solar gain depend on the step.
    """
    level = source.heated_temperature
    if heat <= 0.0:
        return level
    capacity = source.heated_mass * tank.specific_heat
    left = heat
    weighted = 0.0
    for index in range(source.heated_top + 1, tank.count):
        reached = tank.temperature[index]
        used = (reached - level) * capacity
        if used >= left:
            break
        weighted += used * 0.5 * (level + reached)
        left -= used
        level = reached
        capacity += tank.mass[index] * tank.specific_heat
    return (weighted + left * (level + 0.5 * left / capacity)) / heat


def share_heat_among_layers(tank: Tank, source: Connection, heat: float, duration: float) -> None:
    """Put `heat` Q [J] into the layers that `find_heated_zone` found, within t = `duration` s.

    T' = Tmean + Q/(M·c) + (T − Tmean)·exp(−G·t/(M·c))
    with their heat capacity M·c [J/K] and the coil's conductance G [W/K]; without a coil they end
    equal. SolTherm, III.1.4, with III.1.1's sharing integrated over time. Our own bound: the
    thermostat limits the fluid, so no layer ends above the off point.
    """
    capacity = source.heated_mass * tank.specific_heat
    before = source.heated_temperature
    after = before + heat / capacity
    kept = 0.0
    if source.exchanger > 0.0 and after < source.off_temperature:
        kept = min(
            math.exp(-source.conductance * duration / capacity),
            (source.off_temperature - after) / (source.off_temperature - before),
        )
    for index in range(source.lowest_layer, source.heated_top + 1):
        tank.temperature[index] = after + kept * (tank.temperature[index] - before)
        tank.spread[index] *= kept
    restratify(tank)
