"""A jacket round the tank, in which the fluid settles at its own level and sinks as it cools.

All of this is our own. A coil's fluid has to pass every layer, and so carries heat down from a hot
top. A jacket's fluid leaves the water that is warmer than itself alone.
"""

from ..profile import covered_share
from .coil import hand_over_coil_heat
from .exchanger import exchange_rate, fluid_fall, running_power
from .record import Connection, Tank


def set_layer_approach(tank: Tank, index: int, per_exchanged: float, per_passed: float) -> float:
    """Return the heat K [J/K] that a layer takes per K of the fluid that reaches it.

    1/K = 1/(kAi·t) + λ/(m·c·t) + 1/(2·M·c)
    given 1/(kA·t) and 1/(m·c·t) [K/J], with kAi the layer's share by its wall, the fluid's
    `covered_share` λ, and the layer's M·c [J/K]. Our own: the exchange at the mean temperatures of
    fluid and water, neither of which passes the other. K/(M·c) is left as the layer's approach.
    """
    per_layer = tank.inverse_mass[index] * (1.0 / tank.specific_heat)
    per_wall = per_exchanged * tank.per_jacket_share[index]
    resistance = per_wall + covered_share(per_passed / per_wall) * per_passed + 0.5 * per_layer
    exchanged = 1.0 / max(resistance, per_layer)
    tank.coil_approach[index] = exchanged * per_layer
    return exchanged


def rise_through_jacket(tank: Tank, duration: float) -> float:
    """Let the reverse flow rise through the jacket for `duration` s; return the tank's heat [J].

    Our own: each layer in turn exchanges what `set_layer_approach` says.
    """
    reverse = tank.reverse
    fluid = reverse.inlet_temperature
    per_passed = 1.0 / (reverse.inlet_flow * reverse.specific_heat * duration)
    per_exchanged = 1.0 / (exchange_rate(reverse, reverse.inlet_flow, fluid, fluid) * duration)
    total = 0.0
    for index in range(reverse.lowest_layer, reverse.highest_layer + 1):
        exchanged = set_layer_approach(tank, index, per_exchanged, per_passed)
        difference = fluid - tank.temperature[index]
        tank.coil_rise[index] = tank.coil_approach[index] * difference
        total += exchanged * difference
        fluid -= (exchanged * per_passed) * difference
    hand_over_coil_heat(tank, reverse, 1.0)
    return total


def jacket_inlet_temperature(tank: Tank, source: Connection, duration: float) -> float:
    """Return the inlet Tin [K] at which the jacket hands over a source's heat in `duration` s.

    Qi = Ki·(Tfluid − Ti)
    for each layer colder than Tin, from the top down, with Ki of `set_layer_approach`. Our own. The
    heat is linear in Tin for each count of layers, so one sweep upwards finds it. Returns 0 where
    the heat has to float instead: without a flow, or near the cut-off. `find_heated_zone` comes
    first.
    """
    heat = source.power * duration
    if not (source.running_flow > 0.0 and 0.0 < heat < source.headroom):
        return 0.0
    time = heat / running_power(source)
    water = source.heated_temperature
    per_passed = 1.0 / (source.running_flow * source.specific_heat * time)
    per_exchanged = 1.0 / (exchange_rate(source, source.running_flow, water, water) * time)
    temperature = tank.temperature
    origin = temperature[source.lowest_layer]
    slope = shortfall = 0.0  # the heat is slope·(Tin − origin) − shortfall
    top = source.lowest_layer
    while True:
        exchanged = set_layer_approach(tank, top, per_exchanged, per_passed)
        added = exchanged * (1.0 - slope * per_passed)
        slope += added
        shortfall += added * (temperature[top] - origin)
        if top == source.highest_layer or heat + shortfall <= slope * (
            temperature[top + 1] - origin
        ):
            break
        top += 1

    source.heated_by_jacket = top
    return origin + (heat + shortfall) / slope


def sink_through_jacket(tank: Tank, source: Connection, inlet: float, heat: float) -> bool:
    """Hand over `heat` J from the inlet [K] that `jacket_inlet_temperature` has just found.

    Our own, as there. Returns False, and leaves the tank as it is, if a layer would pass the
    cut-off.
    """
    per_passed = fluid_fall(source) / heat
    fluid = inlet
    for index in range(source.highest_layer, source.lowest_layer - 1, -1):
        if index > source.heated_by_jacket:
            tank.coil_approach[index] = 0.0
        approach = tank.coil_approach[index]
        difference = fluid - tank.temperature[index]
        tank.coil_rise[index] = approach * difference
        if approach * difference > max(source.off_temperature - tank.temperature[index], 0.0):
            return False
        fluid -= (approach * tank.mass[index] * tank.specific_heat * per_passed) * difference
    hand_over_coil_heat(tank, source, 1.0)
    return True
