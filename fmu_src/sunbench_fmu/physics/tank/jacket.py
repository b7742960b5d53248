"""A jacket round the tank, in which the fluid settles at its own level and sinks as it cools.

All of this is our own. A coil's fluid has to pass every layer, and so carries heat down from a hot
top. A jacket's fluid leaves the water that is warmer than itself alone.
"""

from .exchanger import exchange_rate, running_power
from .record import Connection, Tank


def jacket_inlet_temperature(tank: Tank, source: Connection, duration: float) -> float:
    """Return the inlet Tin [K] at which the jacket hands over a source's heat in `duration` s.

    Qi = Ki·(Tfluid − Ti),  1/Ki = 1/(kAi·t) + 1/(2·m·c·t) + 1/(2·Mi·c)
    for each layer colder than Tin, from the top down: the exchange at the mean temperatures of
    fluid and water, with kA shared by the wall, and with Ki never above m·c·t or Mi·c. Our own. The
    heat is linear in Tin for each count of layers, so one sweep upwards finds it. Each layer's rise
    is left for `hand_over_coil_heat`. Returns 0 where the heat has to float instead: without a
    flow, or near the cut-off. `find_heated_zone` comes first.
    """
    heat = source.power * duration
    if not (source.running_flow > 0.0 and 0.0 < heat < source.headroom):
        return 0.0
    time = heat / running_power(source)
    water = source.heated_temperature
    per_passed = 1.0 / (source.running_flow * source.specific_heat * time)
    per_exchanged = 1.0 / (exchange_rate(source, source.running_flow, water, water) * time)
    per_specific_heat = 1.0 / tank.specific_heat
    temperature = tank.temperature
    origin = temperature[source.lowest_layer]
    slope = shortfall = 0.0  # the heat is slope·(Tin − origin) − shortfall
    top = source.lowest_layer
    while True:
        per_layer = tank.inverse_mass[top] * per_specific_heat
        resistance = per_exchanged * tank.per_jacket_share[top] + 0.5 * (per_passed + per_layer)
        exchanged = 1.0 / max(resistance, per_passed, per_layer)
        tank.coil_approach[top] = exchanged * per_layer
        added = exchanged * (1.0 - slope * per_passed)
        slope += added
        shortfall += added * (temperature[top] - origin)
        if top == source.highest_layer or heat + shortfall <= slope * (
            temperature[top + 1] - origin
        ):
            break
        top += 1

    inlet = fluid = origin + (heat + shortfall) / slope
    for index in range(source.highest_layer, source.lowest_layer - 1, -1):
        if index > top:
            tank.coil_approach[index] = 0.0
        rise = tank.coil_approach[index] * (fluid - temperature[index])
        if temperature[index] + rise > source.off_temperature and rise > 0.0:
            return 0.0
        tank.coil_rise[index] = rise
        fluid -= rise * tank.mass[index] * tank.specific_heat * per_passed
    return inlet
