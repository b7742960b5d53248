"""Water moving through the tank as a plug (EN 15316-5, 6.4.3.4; SolTherm, VI 5.2).

The standard averages each layer after a displacement, which smears a front more the shorter the
step. Here each layer also keeps the first moment of what arrived, as its spread.
"""

import math

from .exchanger import effectiveness
from .mixing import mix_at_inlet
from .record import Connection, Tank
from .stratification import limit_spreads, restratify

LARGEST_FEED_RISE = 100.0  # [K] a preheater's heat beyond this was not meant for so little water


def outflow_temperature(tank: Tank, connection: Connection, mass: float) -> float:
    """Return the mean temperature [K] of the next `mass` kg at the outlet, moving nothing.

    T(y) = T + s·(1 − 2·y/M)
    within a layer of mass M [kg], mean T and spread s towards the outlet [K], y kg from its leading
    edge. Our own: this straight profile keeps a front sharp.
    """
    index = connection.outlet_layer
    left = mass
    heat = 0.0
    while left > tank.mass[index] and index != connection.inlet_layer:
        heat += tank.mass[index] * tank.temperature[index]
        left -= tank.mass[index]
        index -= connection.direction
    lead = connection.direction * tank.spread[index] * (1.0 - left * tank.inverse_mass[index])
    return (heat + left * (tank.temperature[index] + lead)) / mass


def mass_warmer_than(tank: Tank, connection: Connection, threshold: float, most: float) -> float:
    """Return how much water [kg], up to `most`, leaves before the outlet falls to `threshold`.

    y = M·(T + s − Tthreshold)/(2·s)
    of the layer in which it does. Our own: the profile of `outflow_temperature`, in its symbols.
    """
    index = connection.outlet_layer
    found = 0.0
    while found < most:
        lead = connection.direction * tank.spread[index]
        margin = tank.temperature[index] + lead - threshold
        if margin <= 0.0:
            break
        if margin < 2.0 * lead:
            found += tank.mass[index] * margin / (2.0 * lead)
            break
        found += tank.mass[index]
        if index == connection.inlet_layer:
            break
        index -= connection.direction
    return min(found, most)


def mass_colder_than(tank: Tank, connection: Connection, threshold: float) -> float:
    """Return how much water [kg] leaves before the outlet rises to `threshold` [K].

    Our own: the mirror image of `mass_warmer_than`, over the whole zone.
    """
    found = 0.0
    last = connection.inlet_layer - connection.direction
    for index in range(connection.outlet_layer, last, -connection.direction):
        lag = -connection.direction * tank.spread[index]
        margin = threshold - tank.temperature[index] + lag
        if margin <= 0.0:
            break
        if margin < 2.0 * lag:
            return found + tank.mass[index] * margin / (2.0 * lag)
        found += tank.mass[index]
    return found


def mass_holding_heat(tank: Tank, connection: Connection, heat: float, reference: float) -> float:
    """Return the mass [kg] at the outlet that holds `heat` h [kg K] above a reference [K].

    h = y·(T + s − Treference) − s·y²/M
    for the last layer's part y. Our own: the profile of `outflow_temperature`, in its symbols. The
    caller has made sure that the zone holds that much.
    """
    index = connection.outlet_layer
    found = 0.0
    while True:
        lead = connection.direction * tank.spread[index]
        excess = tank.temperature[index] - reference
        whole = tank.mass[index] * excess
        if heat <= whole or index == connection.inlet_layer or excess <= lead:
            edge = excess + lead
            discriminant = edge * edge - 4.0 * lead * tank.inverse_mass[index] * heat
            divisor = edge + math.sqrt(max(discriminant, 0.0))
            return found + (2.0 * heat / divisor if divisor > 0.0 else 0.0)
        heat -= whole
        found += tank.mass[index]
        index -= connection.direction


def displace(tank: Tank, connection: Connection, mass: float, inlet_temperature: float) -> None:
    """Push `mass` kg, at most the zone's, in at the inlet and out at the outlet.

    T = ∫T(y)·dy/M,  s = 6·∫T(y)·(M/2 − y)·dy/M²
    over the water that ends in a layer of mass M [kg], y kg from its leading edge. The plug is
    EN 15316-5, 6.4.3.4, as restated in SolTherm, VI 5.2; the spread s [K] is our own, against
    smearing. The old profile is read from the outlet backwards: its first `mass` kg leave, and the
    rest, followed by the new water, refills the layers. Temperatures count from the inlet's.
    """
    if connection.feed != 0.0:
        rise = min(max(connection.feed / mass, -LARGEST_FEED_RISE), LARGEST_FEED_RISE)
        connection.feed = connection.feed - rise * mass if abs(rise) == LARGEST_FEED_RISE else 0.0
        inlet_temperature += rise
    temperature = tank.temperature
    spread = tank.spread
    masses = tank.mass
    inverse_masses = tank.inverse_mass
    direction = connection.direction
    inlet = connection.inlet_layer
    top = tank.count - 1
    hottest = max(temperature[top] + spread[top], inlet_temperature)
    coldest = min(temperature[0] - spread[0], inlet_temperature)

    source = connection.outlet_layer
    gone = mass
    while gone >= masses[source] and source != inlet:
        gone -= masses[source]
        source -= direction
    available = max(masses[source] - gone, 0.0)
    lead = direction * spread[source]
    half_fall = lead * inverse_masses[source]  # half the fall in temperature per kg upstream
    edge = temperature[source] - inlet_temperature + lead - 2.0 * half_fall * gone

    target = connection.outlet_layer
    while True:
        needed = masses[target]
        half = 0.5 * needed
        heat = 0.0
        moment = 0.0
        while True:
            piece = available if available < needed else needed
            fall = half_fall * piece
            held = piece * (edge - fall)
            heat += held
            moment += held * (needed - half - 0.5 * piece) + fall * piece * piece * (1.0 / 6.0)
            if available >= needed:
                available -= piece
                edge -= 2.0 * fall
                break
            needed -= piece
            if source == inlet:
                # The new water is the origin of the temperatures, so it adds nothing.
                available = 0.0
                break
            source -= direction
            available = masses[source]
            lead = direction * spread[source]
            half_fall = lead * inverse_masses[source]
            edge = temperature[source] - inlet_temperature + lead
        inverse = inverse_masses[target]
        temperature[target] = inlet_temperature + heat * inverse
        spread[target] = 6.0 * direction * moment * inverse * inverse
        if target == inlet:
            break
        target -= direction

    if connection.mixing_length > 0.0:
        mix_at_inlet(tank, connection, mass)
    restratify(tank)
    spread[top] = min(spread[top], hottest - temperature[top])
    spread[0] = min(spread[0], temperature[0] - coldest)
    connection.displaced_mass += mass


def pass_stream(tank: Tank, connection: Connection, duration: float) -> float:
    """Let the connection's stream flow for t = `duration` s; return the heat into the tank [J].

    Q = ε·m·c·t·(Tin − Tout)
    with m·c [W/K], the `effectiveness` ε, the stream's Tin and the tank's outflow Tout [K]; at most
    the zone's water moves. SolTherm, VI 5.2 and III.2.
    """
    capacity_rate = connection.inlet_flow * connection.specific_heat
    mass = min(capacity_rate * duration / tank.specific_heat, connection.zone_mass)
    limit_spreads(tank)
    outflow = outflow_temperature(tank, connection, mass)
    share = effectiveness(connection, capacity_rate, outflow)
    rise = share * (connection.inlet_temperature - outflow)
    displace(tank, connection, mass, outflow + rise)
    return mass * tank.specific_heat * rise


def plan_direct_draw(
    tank: Tank, demand: Connection, heat: float, capacity_rate: float
) -> tuple[float, float, float]:
    """Return the water [kg] that `heat` J at m·c [W/K] would draw, its inflow [K] and its heat [J].

    dQ = c·(T − Tcold − ΔT)·dM  while T > Tdemand + ΔT,  then  dQ = ε·c·(T − Tcold)·dM
    with the outflow's mass M [kg] and temperature T [K], the `effectiveness` ε and the offset
    ΔT = (Tdemand − Tcold)·(1/ε − 1). So hot water is mixed down, and then the whole flow passes
    until the outlet falls to the minimum. EN 15316-5, 6.4.3.4, as restated in SolTherm, VI 5.2; the
    offset is that of III.2.
    """
    cold = demand.inlet_temperature
    lift = demand.demand_temperature - cold
    share = effectiveness(demand, capacity_rate, tank.temperature[demand.outlet_layer])
    offset = lift / share - lift if share < 1.0 else 0.0
    wanted = heat / tank.specific_heat
    most = min(wanted / lift, demand.zone_mass)
    limit_spreads(tank)
    minimum = demand.minimum_temperature
    if demand.closed_circuit:
        minimum = max(minimum, cold)
    if minimum > 0.0:
        most = mass_warmer_than(tank, demand, cold + (minimum - cold) / share, most)

    hot = mass_warmer_than(tank, demand, demand.demand_temperature + offset, most)
    hot_outflow = outflow_temperature(tank, demand, hot) if hot > 0.0 else cold
    given = hot * (hot_outflow - cold - offset)
    if given >= wanted:
        mass = min(mass_holding_heat(tank, demand, wanted, cold + offset), hot)
        return mass, cold + offset, heat

    mass = min(hot + (wanted - given) / lift, most)
    if mass <= 0.0:
        return 0.0, cold, 0.0
    outflow = outflow_temperature(tank, demand, mass)
    given += share * (mass * (outflow - cold) - hot * (hot_outflow - cold))
    if given > wanted:
        # An outlet below the inlet meets ever hotter water, of which less will do.
        mass *= wanted / given
        outflow = outflow_temperature(tank, demand, mass)
        given = min(share * mass * (outflow - cold), wanted)
    return mass, outflow - given / mass, given * tank.specific_heat


def draw_directly(tank: Tank, demand: Connection, heat: float, capacity_rate: float) -> float:
    """Serve a demand for `heat` J that flows at m·c [W/K]; return the heat the tank gave [J]."""
    mass, inflow, given = plan_direct_draw(tank, demand, heat, capacity_rate)
    if mass <= 0.0:
        return 0.0
    displace(tank, demand, mass, inflow)
    return given
