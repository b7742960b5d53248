"""Natural circulation: the flow at which buoyancy meets friction, forwards or in reverse.

After Morrison and Braun, 1985, whose method is recalled and unchecked.
"""

import math

from ..location import ambient_temperature
from .balance import loss_slope, mean_temperature
from .circuit import buoyancy, friction
from .dynamics import approach_through, integrate_temperature
from .record import CollectorLoop, capacity_rate

# As flows per collector area [kg/(s m²)]. The least carries under 0.01 W/(m² K).
LEAST_FLOW = 2e-6
USUAL_FLOW = 5e-3
# As shares of the flow. The forward heat is some ten times closer, and the reverse heat is small.
FORWARD_TOLERANCE = 2e-3
REVERSE_TOLERANCE = 1e-2
MOST_FLOW_ROUNDS = 60
SECANT_FLOW_ROUNDS = 12
WIDEST_RATIO = 4.0  # between one trial flow and the next
FEW_UNITS = 1e-4  # below which a series takes the place of an exponential


def mean_share(units: float) -> float:
    """Return the mean of a difference that decays over N transfer units, as a share of its start.

    (1 − exp(−N))/N
    Morrison and Braun, 1985, for the pipes and along the collector.
    """
    if units < FEW_UNITS:
        return 1.0 - units * (0.5 - units / 6.0)
    return -math.expm1(-units) / units


def pass_collector(loop: CollectorLoop, inlet: float, rate: float, duration: float) -> float:
    """Lead m·c = `rate` W/K through the collector from `inlet` K; return the outlet [K].

    P = g·(Tm − Tin),  g = m·c·N·φ/(1 − φ),  N = −(dP/dTm)/(m·c)
    with the mean Tm [K] and the `mean_share` φ of N. This is the exponential profile of Morrison
    and Braun, 1985; g tends to method 3's 2·m·c at a high flow. Our own for a collector with heat
    capacity: Tm is the mean over the next `duration` s.
    """
    collector = loop.collector
    slope = loss_slope(collector, max(inlet - collector.outdoor_temperature, 0.0))
    units = slope / rate
    share = mean_share(units)
    conductance = 2.0 * rate if units < FEW_UNITS else slope * share / (1.0 - share)
    if loop.capacity > 0.0:
        approach_through(loop.flowing, collector, loop.capacity, inlet, conductance)
        last, integral = integrate_temperature(loop.flowing, loop.mean_temperature, duration)
        mean = integral / duration
    else:
        last = mean = mean_temperature(collector, inlet, 0.5 * conductance)
    loop.circuit.collector_temperature = mean
    loop.circuit.end_temperature = last
    loop.circuit.collector_rise = conductance * (mean - inlet) / rate
    return inlet + loop.circuit.collector_rise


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

    excess_before = (start - air) * mean_share(loss_before / rate)
    collector.pipe_loss = 0.0  # the pipes are followed here, apart from the collector
    outlet = pass_collector(loop, start - loss_before * excess_before / rate, rate, duration)
    collector.pipe_loss = pipe_loss
    excess_after = (outlet - air) * mean_share(loss_after / rate)

    circuit.pipe_heat_flow = loss_before * excess_before + loss_after * excess_after
    circuit.heat_flow = rate * circuit.collector_rise - circuit.pipe_heat_flow
    circuit.cold_pipe_temperature = air + (excess_before if is_forward else excess_after)
    circuit.hot_pipe_temperature = air + (excess_after if is_forward else excess_before)
    circuit.store_temperature = circuit.column_temperature
    if circuit.store_exchanger > 0.0:
        circuit.store_temperature += circuit.heat_flow / max(circuit.store_exchanger, rate)
    return buoyancy(circuit) if is_forward else -buoyancy(circuit)


def find_flow(loop: CollectorLoop, guess: float, is_forward: bool, duration: float) -> float:
    """Return the flow m [kg/s] at which buoyancy meets friction; 0 if none does in this direction.

    r = m·(Δpbuoyancy − Δpfriction) = 0
    Our own search: at a given heat flow the buoyancy falls as 1/m and laminar friction rises as m,
    so r is nearly straight in m², and a secant inside a bracket needs few rounds. The flow is that
    of the step's own temperatures, which is why it neither oscillates nor runs away.
    """
    least = LEAST_FLOW * loop.collector.area
    flow = max(guess, least) if guess > 0.0 else USUAL_FLOW * loop.collector.area
    tolerance = FORWARD_TOLERANCE if is_forward else REVERSE_TOLERANCE
    low, high = 0.0, math.inf
    last_flow = last_miss = 0.0
    for turn in range(MOST_FLOW_ROUNDS):
        drive = follow_flow(loop, flow, is_forward, duration)
        drop = friction(loop.circuit, flow)
        miss = flow * (drive - drop)
        if miss > 0.0:
            low = flow
        elif flow <= least:
            return 0.0
        else:
            high = flow
        if turn == 0:
            # Friction hardly restrains a reverse flow, so its size tells nothing there.
            ratio = max(drive / drop, 0.0) if is_forward else (1.1 if miss > 0.0 else 0.9)
            square = flow * flow * ratio
        elif miss != last_miss and turn < SECANT_FLOW_ROUNDS:
            square = flow * flow - miss * (flow - last_flow) * (flow + last_flow) / (
                miss - last_miss
            )
        else:
            square = 0.0
        better = math.sqrt(max(square, 0.0))
        if min(abs(better - flow), high - low) < tolerance * flow:
            break
        if not low < better < high:
            better = math.sqrt(low * high) if 0.0 < low * high < math.inf else miss * math.inf
        last_flow, last_miss = flow, miss
        flow = max(min(max(better, flow / WIDEST_RATIO), flow * WIDEST_RATIO), least)
    return flow


def plan_forward_flow(loop: CollectorLoop, duration: float) -> None:
    """Set the flow up the collector for the next `duration` s, if it brings the tank heat.

    Our own: the trickle that would cool the tank around sunrise and sunset is left out.
    """
    circuit = loop.circuit
    flow = find_flow(loop, circuit.last_forward, True, duration)
    circuit.last_forward = flow
    if flow > 0.0 and circuit.heat_flow > 0.0:
        loop.flow = flow
        loop.heat_flow = circuit.heat_flow
        loop.next_temperature = circuit.end_temperature


def plan_reverse_flow(loop: CollectorLoop, duration: float) -> None:
    """Set the flow down the collector for the next `duration` s, and how warm it comes back.

    Tback = Tport + P/(m·c)
    with the water Tport [K] at the tank's upper port, and the circuit's gain P [W], below 0.
    Morrison and Braun, 1985.
    """
    circuit = loop.circuit
    guess = circuit.last_reverse
    flow = find_flow(loop, guess if guess > 0.0 else LEAST_FLOW, False, duration)
    circuit.last_reverse = flow
    if flow > 0.0 and circuit.heat_flow < 0.0:
        loop.reverse_flow = flow
        fall = circuit.heat_flow / capacity_rate(loop, flow)
        loop.reverse_temperature = circuit.port_temperature + fall
        loop.next_temperature = circuit.end_temperature
