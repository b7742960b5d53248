"""How well a heat exchanger conducts, at the present flow and temperature."""

import math

from .record import Connection

ZERO_CELSIUS = 273.15
# The power law has no meaning near 0 °C.
LEAST_CELSIUS = 5.0


def rate_at_flow(connection: Connection, flow: float) -> float:
    """Return H·m^b1 [W/K] at a flow m [kg/s]: the first factors of `exchange_rate`."""
    rate = abs(connection.exchanger)
    if connection.flow_exponent != 0.0 and flow > 0.0:
        rate *= math.pow(flow, connection.flow_exponent)
    return rate


def warmth_factor(connection: Connection, fluid: float, water: float) -> float:
    """Return ϑ^b2 for the temperatures [K] of fluid and water: the last one of `exchange_rate`."""
    if connection.temperature_exponent == 0.0:
        return 1.0
    celsius = max(0.5 * (fluid + water) - ZERO_CELSIUS, LEAST_CELSIUS)
    return math.pow(celsius, connection.temperature_exponent)


def exchange_rate(connection: Connection, flow: float, fluid: float, water: float) -> float:
    """Return an exchanger's rate kA [W/K] at a flow m [kg/s].

    kA = H·m^b1·ϑ^b2
    with ϑ the mean in °C of the entering `fluid` and the tank's `water` [K]. Task 54 sheet A08,
    which gives the law but not its units.
    """
    return rate_at_flow(connection, flow) * warmth_factor(connection, fluid, water)


def coil_conductance(rate: float, capacity_rate: float) -> float:
    """Return the heat flow per K between a coil's inlet and evenly warm water around it [W/K].

    G = m·c·(1 − exp(−kA/(m·c)))
    with kA and m·c [W/K]. Our own choice of the textbook effectiveness: SolTherm's P/H (III.1)
    takes no account of the flow.
    """
    return -capacity_rate * math.expm1(-rate / capacity_rate)


def effectiveness(connection: Connection, capacity_rate: float, water: float) -> float:
    """Return the effectiveness ε of an external exchanger at m·c [W/K], or 1 without one.

    ε = kA/(kA + m·c)
    Counterflow with equal rates on both sides, which gives the offset P/H of SolTherm, III.2.
    """
    if connection.exchanger >= 0.0:
        return 1.0
    flow = capacity_rate / connection.specific_heat
    rate = exchange_rate(connection, flow, connection.inlet_temperature, water)
    return rate / (rate + capacity_rate)


def running_power(source: Connection) -> float:
    """Return a source's heat flow [W] while it runs: its mean P over (1 − idle share).

    Our own: an exchanger's temperatures follow the heat flow of the moment, not the step's mean.
    """
    if source.idle_share <= 0.0:
        return source.power
    return source.power / max(1.0 - source.idle_share, 1e-9)


def fluid_fall(source: Connection) -> float:
    """Return how much a source's fluid cools [K] while it runs: P/(m·c), its heat balance.

    Our own, for a source whose flow is known.
    """
    return running_power(source) / (source.running_flow * source.specific_heat)


def set_conductance(source: Connection, fluid: float) -> None:
    """Set a source's conductance G [W/K], and how far its return lies above the water, R [K/W].

    G = kA,  R = 1/kA;  for a coil with a known flow  R = 1/G − 1/(m·c)
    The first is SolTherm, III.1 and III.2. The second is our own, with the `coil_conductance` G, so
    that the return agrees with that of a stream.
    """
    source.rated_flow = source.running_flow
    rate = exchange_rate(source, source.running_flow, fluid, source.heated_temperature)
    source.conductance = rate
    source.resistance = 1.0 / rate if rate > 0.0 else 0.0
    capacity_rate = source.running_flow * source.specific_heat
    if source.exchanger > 0.0 and capacity_rate > 0.0:
        source.conductance = coil_conductance(rate, capacity_rate)
        source.resistance = 1.0 / source.conductance - 1.0 / capacity_rate


def return_offset(source: Connection) -> float:
    """Update a source's conductance; return how far the return lies above the water [K].

    ΔT = P·R
    with the running heat flow P [W] and R [K/W] of `set_conductance`. SolTherm, III.1 and III.2.
    `find_heated_zone` comes first.
    """
    power = running_power(source)
    if source.temperature_exponent != 0.0 and source.exchanger != 0.0:
        # The fluid's temperature depends on kA in turn, but only weakly.
        set_conductance(source, source.heated_temperature)
        for _ in range(3):
            set_conductance(source, source.heated_temperature + power / source.conductance)
    elif source.running_flow != source.rated_flow:
        set_conductance(source, source.heated_temperature)
    return power * source.resistance
