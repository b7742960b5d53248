"""Natural circulation: the flow at which buoyancy meets friction, forwards or in reverse.

After Morrison and Braun, 1985, whose method is recalled and unchecked.
"""

import math

from ..location import ambient_temperature
from ..profile import covered_share
from .balance import loss_slope, mean_temperature, net_gain
from .circuit import FlowFound, buoyancy, friction
from .dynamics import approach_through, integrate_temperature
from .record import CollectorLoop, capacity_rate

# As flows per collector area [kg/(s m²)]. The least carries under 0.01 W/(m² K).
LEAST_FLOW = 2e-6
USUAL_FLOW = 4e-3
USUAL_GAIN = 400.0  # [W/m²] at which a thermosiphon has about that flow
# A last correction this small, as a share of the flow, is made without another round. What it
# leaves is of the second order. From rest no slope is known yet, and a trickle matters little.
FLOW_CORRECTION = 0.04
FIRST_CORRECTION = 0.01
TRICKLE_CORRECTION = 0.2
# Those hold for steps of an hour. Shorter ones, as a fit takes them, get closer in proportion.
LONG_STEP = 3600.0
LEAST_ALLOWANCE = 0.02
TRICKLE = 5e-5  # [kg/(s m²)]
# So is a correction of the inlet up to this [K], if it changes the heat by no more than this share.
INLET_CORRECTION = 1.0
HEAT_CORRECTION = 0.1
NARROWEST_BRACKET = 1e-4
MOST_FLOW_ROUNDS = 60
SECANT_FLOW_ROUNDS = 12
WIDEST_RATIO = 6.0  # between one trial flow and the next
FIRST_CHANGE = 0.25  # with no slope to go by; more than any last correction
LEAST_SWING = 1e-6  # [K]


def pipe_excess(excess: float, units: float) -> float:
    """Return a pipe's mean excess [K] over the air, from that at its inlet and N = H/(m·c).

    Morrison and Braun, 1985, with the `covered_share`.
    """
    return excess / (1.0 + units * covered_share(units))


def pass_collector(loop: CollectorLoop, inlet: float, rate: float, duration: float) -> float:
    """Lead m·c = `rate` W/K through the collector from `inlet` K; return its rise [K].

    P = g·(Tm − Tin),  g = m·c/λ,  N = −(dP/dTm)/(m·c)
    with the mean Tm [K] and the `covered_share` λ of N. This is the exponential profile of Morrison
    and Braun, 1985; g tends to method 3's 2·m·c at a high flow. Our own for a collector with heat
    capacity: Tm is the mean over the next `duration` s. It follows that d ln P/d ln m = N·(1 − λ).
    """
    collector, circuit = loop.collector, loop.circuit
    slope = loss_slope(collector, max(inlet - collector.outdoor_temperature, 0.0))
    units = slope * (1.0 / rate)
    covered = covered_share(units)
    ratio = 1.0 / covered
    circuit.flow_sensitivity = min(units * (1.0 - covered), 1.0)
    if loop.capacity > 0.0:
        approach_through(loop.flowing, collector, loop.capacity, inlet, ratio * rate)
        last, integral = integrate_temperature(loop.flowing, loop.mean_temperature, duration)
        mean = integral / duration
    else:
        last = mean = mean_temperature(collector, inlet, 0.5 * ratio * rate)
    circuit.collector_temperature = mean
    circuit.end_temperature = last
    circuit.collector_rise = ratio * (mean - inlet)
    return circuit.collector_rise


def follow_flow(loop: CollectorLoop, flow: float, is_forward: bool, duration: float) -> float:
    """Follow `flow` kg/s from the tank round the circuit; return the buoyancy [Pa] behind it.

    Tout = Ta + (Tin − Ta)·exp(−H/(m·c))
    along each pipe, with its loss H [W/K] to the air Ta [K]. Morrison and Braun, 1985. Our own: the
    fluid in a jacket or coil lies P/kA above the tank's water, on average.
    """
    collector, circuit = loop.collector, loop.circuit
    rate = capacity_rate(loop, flow)
    air = ambient_temperature(
        collector.pipe_location, collector.room_temperature, collector.outdoor_temperature
    )
    start = loop.inlet_temperature if is_forward else circuit.port_temperature
    pipe_loss = collector.pipe_loss
    share_before = 1.0 - circuit.hot_pipe_share if is_forward else circuit.hot_pipe_share
    loss_before, loss_after = pipe_loss * share_before, pipe_loss * (1.0 - share_before)
    units_before, units_after = loss_before * (1.0 / rate), loss_after * (1.0 / rate)

    excess_before = pipe_excess(start - air, units_before)
    inlet = start - units_before * excess_before
    collector.pipe_loss = 0.0  # the pipes are followed here, apart from the collector
    rise = pass_collector(loop, inlet, rate, duration)
    collector.pipe_loss = pipe_loss
    excess_after = pipe_excess(inlet + rise - air, units_after)

    circuit.pipe_heat_flow = loss_before * excess_before + loss_after * excess_after
    circuit.heat_flow = rate * rise - circuit.pipe_heat_flow
    circuit.swing = abs(rise) + abs(units_before * excess_before) + abs(units_after * excess_after)
    circuit.cold_pipe_temperature = air + (excess_before if is_forward else excess_after)
    circuit.hot_pipe_temperature = air + (excess_after if is_forward else excess_before)
    circuit.store_temperature = circuit.column_temperature
    if circuit.store_exchanger > 0.0:
        circuit.store_temperature += circuit.heat_flow * (1.0 / max(circuit.store_exchanger, rate))
    return buoyancy(circuit) if is_forward else -buoyancy(circuit)


def step_allowance(duration: float) -> float:
    """Return the share of the corrections' limits that holds for a step [s]. Our own."""
    return min(max(duration / LONG_STEP, LEAST_ALLOWANCE), 1.0)


def find_flow(
    loop: CollectorLoop, last: FlowFound, guess: float, is_forward: bool, duration: float
) -> float:
    """Return the flow m [kg/s] at which buoyancy meets friction; 0 if none does in this direction.

    m' = m + m·Δp/(k·ΔT),  Δp = Δpbuoyancy − Δpfriction
    Our own search. The miss Δp [Pa] changes with the flow in proportion to the swing ΔT [K] of the
    temperature round the circuit, so the last search's stiffness k [Pa/K] serves Newton's first
    step. A secant inside a bracket does the rest. The flow is that of the step's own temperatures,
    which is why it neither oscillates nor runs away.
    """
    circuit = loop.circuit
    least = LEAST_FLOW * loop.collector.area
    allowance = step_allowance(duration)
    trickle = TRICKLE * loop.collector.area
    is_at_rest = last.flow <= 0.0
    flow = least if is_at_rest else max(guess, least)
    low, high = 0.0, math.inf
    last_flow = last_miss = change = 0.0
    for turn in range(MOST_FLOW_ROUNDS):
        miss = follow_flow(loop, flow, is_forward, duration) - friction(circuit, flow)
        if miss > 0.0:
            low = flow
        elif flow <= least:
            last.flow = 0.0
            return 0.0
        else:
            high = flow
        if is_at_rest and turn == 0:
            # Fluid at rest starts only if a trickle would go on, so no false strong flow arises.
            last.stiffness = 0.0
            flow = max(guess, WIDEST_RATIO * least)
            continue
        if last_flow > 0.0:
            slope = (last_miss - miss) * last_flow / (flow - last_flow)
            last.stiffness = max(slope, 0.0) / max(circuit.swing, LEAST_SWING)
        if last.stiffness > 0.0 and turn < SECANT_FLOW_ROUNDS:
            change = miss / (last.stiffness * max(circuit.swing, LEAST_SWING))
        else:
            change = math.copysign(math.inf if last_flow > 0.0 else FIRST_CHANGE, miss)
        small = FIRST_CORRECTION if is_at_rest else FLOW_CORRECTION
        if abs(change) < allowance * (TRICKLE_CORRECTION if flow < trickle else small):
            break
        change = min(max(change, 1.0 - WIDEST_RATIO), WIDEST_RATIO - 1.0)
        better = flow * (1.0 + change) if change > 0.0 else flow / (1.0 - change)
        change = 0.0
        if high - low < NARROWEST_BRACKET * flow:
            break
        last_flow, last_miss = flow, miss
        flow = max(better if low < better < high else math.sqrt(low * high), least)
    circuit.heat_flow *= 1.0 + change * circuit.flow_sensitivity
    last.flow = flow * (1.0 + change)
    return last.flow


def likely_flow(loop: CollectorLoop, gain: float) -> float:
    """Return a first guess of the forward flow [kg/s], for a gain P [W] at the inlet's temperature.

    m = mlast·√(P/Plast)
    Our own: buoyancy goes as the gain over the flow, and laminar friction as the flow.
    """
    area, last = loop.collector.area, loop.circuit.forward.flow
    if last <= 0.0:
        return USUAL_FLOW * math.sqrt(area * gain / USUAL_GAIN)
    return last * math.sqrt((gain + 1.0) / (loop.circuit.last_gain + 1.0))


def correct_for_inlet(loop: CollectorLoop, inlet: float, duration: float) -> bool:
    """Move a steady collector's planned heat flow to a nearby inlet [K]; False if it is too far.

    P' = P·Pgain(Tin')/Pgain(Tin)
    Our own, which spares a search its last rounds: at one flow the collector's heat is a fixed
    share of its `net_gain` at the inlet, the heat removal factor.
    """
    is_near = abs(inlet - loop.inlet_temperature) < INLET_CORRECTION * step_allowance(duration)
    if not (is_near and loop.capacity <= 0.0 and loop.heat_flow > 0.0):
        return False
    gain, before = net_gain(loop.collector, inlet), loop.circuit.last_gain
    if abs(gain - before) >= HEAT_CORRECTION * before:
        return False
    loop.heat_flow *= gain / before
    loop.inlet_temperature = inlet
    return True


def plan_forward_flow(loop: CollectorLoop, duration: float) -> None:
    """Set the flow up the collector for the next `duration` s, if it brings the tank heat.

    Our own: the trickle that would cool the tank around sunrise and sunset is kept from it, though
    it does cool the collector.
    """
    circuit = loop.circuit
    gain = max(net_gain(loop.collector, loop.inlet_temperature), 0.0)
    guess = likely_flow(loop, gain)
    circuit.last_gain = gain
    flow = find_flow(loop, circuit.forward, guess, True, duration)
    if flow > 0.0:
        loop.next_temperature = circuit.end_temperature
    if flow > 0.0 and circuit.heat_flow > 0.0:
        loop.flow = flow
        loop.heat_flow = circuit.heat_flow


def plan_reverse_flow(loop: CollectorLoop, duration: float) -> None:
    """Set the flow down the collector for the next `duration` s, and how warm it comes back.

    Tback = Tport + P/(m·c)
    with the water Tport [K] at the tank's upper port, and the circuit's gain P [W], below 0.
    Morrison and Braun, 1985.
    """
    circuit = loop.circuit
    flow = find_flow(loop, circuit.reverse, circuit.reverse.flow, False, duration)
    if flow > 0.0 and circuit.heat_flow < 0.0:
        loop.reverse_flow = flow
        fall = circuit.heat_flow / capacity_rate(loop, flow)
        loop.reverse_temperature = circuit.port_temperature + fall
        loop.next_temperature = circuit.end_temperature
