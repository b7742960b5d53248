"""Heat into the tank under a thermostat: solar with its cut-off, and in-tank backup."""

from .coil import (
    flow_through_coil,
    hand_over_coil_heat,
    mean_water_temperature,
    path_inlet_temperature,
    share_heat_among_layers,
)
from .direct import displace, outflow_temperature, pass_stream
from .exchanger import fluid_fall, return_offset, running_power
from .jacket import jacket_inlet_temperature, sink_through_jacket
from .record import Connection, Tank
from .stratification import limit_spreads

# Water supplied at the off point only approaches it, so this close counts as there [K].
SWITCH_MARGIN = 0.001
# Bounds the work for a loop that turns its zone over many times in a step.
MOST_CIRCULATED_PIECES = 128


def switch_thermostat(tank: Tank, source: Connection) -> None:
    """Work the thermostat: on below the on point, off at the off point (SolTherm, VI 6.1)."""
    reading = tank.temperature[source.sensor_layer]
    if reading >= source.off_temperature - SWITCH_MARGIN:
        source.calling = False
    elif reading < source.on_temperature:
        source.calling = True


def switch_thermostats(tank: Tank) -> None:
    """Let every thermostat in use read the tank."""
    if tank.solar.connected:
        switch_thermostat(tank, tank.solar)
    if tank.water_backup.connected:
        switch_thermostat(tank, tank.water_backup)
    if tank.heating_backup.connected:
        switch_thermostat(tank, tank.heating_backup)


def find_heated_zone(tank: Tank, source: Connection) -> None:
    """Find the water that a calling source would heat, and the heat [J] up to its off point.

    headroom = c·ΣM·(Toff − T)
    over the layers of mass M [kg] and temperature T < Toff [K], from the source's lowest upwards.
    Our own: a thermostat then acts within a step, at the moment when it is reached.
    """
    off = source.off_temperature
    deficit = 0.0
    mass = 0.0
    index = source.lowest_layer
    while index <= source.highest_layer and tank.temperature[index] < off:
        deficit += tank.mass[index] * (off - tank.temperature[index])
        mass += tank.mass[index]
        index += 1
    source.heated_top = index - 1
    source.heated_mass = mass
    source.heated_temperature = off - deficit / mass if mass > 0.0 else off
    while index < tank.count and tank.temperature[index] < off:
        deficit += tank.mass[index] * (off - tank.temperature[index])
        index += 1
    source.headroom = deficit * tank.specific_heat


def charge_directly(tank: Tank, source: Connection, heat: float) -> tuple[float, float]:
    """Charge directly: water leaves at the outlet, is heated, and returns at the inlet.

    Tin = min(Tout + P/(m·c), Toff)
    on each pass, with the running heat flow P [W] and m·c [W/K]; Toff [K] if the flow is not given.
    SolTherm, VI 5.2, adds such an input without its equation, so the passes are our own. Returns
    the heat taken [J] and the mean outflow [K].
    """
    piece = min(tank.piece_mass, source.zone_mass)
    left = heat / tank.specific_heat
    capacity_rate = source.running_flow * source.specific_heat
    if source.blends_outflow and capacity_rate > 0.0 and tank.count > 1:
        # In smaller passes, a draw's cold water would go round alone, and not with the warm.
        piece = max(piece, 0.5 * source.zone_mass)
    most_rise = (
        running_power(source) / capacity_rate if capacity_rate > 0.0 else source.off_temperature
    )
    most_rise = max(most_rise, 2.0 * left / (piece * MOST_CIRCULATED_PIECES))
    weighted = 0.0
    for _ in range(MOST_CIRCULATED_PIECES):
        mass = piece
        limit_spreads(tank)
        outflow = outflow_temperature(tank, source, mass)
        rise = min(most_rise, source.off_temperature - outflow)
        if rise <= 0.0:
            break
        placed = mass * rise
        if placed > left:
            mass = left / rise
            if mass <= 0.0:
                break
            outflow = outflow_temperature(tank, source, mass)
            placed = left
            if outflow + rise > source.off_temperature:
                rise = source.off_temperature - outflow
                placed = mass * rise
        displace(tank, source, mass, outflow + rise)
        weighted += placed * outflow
        left -= placed
        switch_thermostat(tank, source)
        if left <= 0.0 or not source.calling:
            break

    if left > 0.0 and source.calling:
        # The last of the way to the off point would take passes without end.
        find_heated_zone(tank, source)
        rest = min(left * tank.specific_heat, source.headroom)
        weighted += rest / tank.specific_heat * source.heated_temperature
        share_heat_among_layers(tank, source, rest, 0.0)
        left -= rest / tank.specific_heat
    taken = heat - left * tank.specific_heat
    if taken <= 0.0:
        return 0.0, tank.temperature[source.outlet_layer]
    return taken, weighted * tank.specific_heat / taken


def predict_return(tank: Tank, source: Connection, duration: float) -> float:
    """Return the mean return [K] that `take_heat` would give, leaving the tank as it is.

    Treturn = Twater + ΔT
    with the water's mean over the step and the `return_offset` ΔT [K]. SolTherm, III.1 and III.2.
    The source must be calling, and `find_heated_zone` comes first.
    """
    heat = min(source.power * duration, source.headroom)
    if source.is_jacket:
        if heat <= 0.0:
            return tank.temperature[source.outlet_layer]
        inlet = jacket_inlet_temperature(tank, source, duration)
        if inlet > 0.0:
            return inlet - fluid_fall(source)
    offset = return_offset(source)
    inlet = path_inlet_temperature(tank, source, duration) if source.follows_path else 0.0
    if inlet > 0.0:
        return inlet - fluid_fall(source)
    if source.immersed:
        return mean_water_temperature(tank, source, heat) + offset
    if heat <= 0.0:
        return tank.temperature[source.outlet_layer]
    return predict_direct_outflow(tank, source, heat) + offset


def predict_direct_outflow(tank: Tank, source: Connection, heat: float) -> float:
    """Return the mean outflow [K] that `charge_directly` would give, leaving the tank as it is."""
    displaced = source.displaced_mass
    for index in range(tank.count):
        tank.saved_temperature[index] = tank.temperature[index]
        tank.saved_spread[index] = tank.spread[index]
    _, outflow = charge_directly(tank, source, heat)
    for index in range(tank.count):
        tank.temperature[index] = tank.saved_temperature[index]
        tank.spread[index] = tank.saved_spread[index]
    source.displaced_mass = displaced
    source.calling = True
    find_heated_zone(tank, source)
    return outflow


def record_exchange(
    connection: Connection, heat: float, duration: float, outlet_temperature: float
) -> None:
    """Add `heat` J, exchanged over `duration` s at an outlet temperature, to the step's sums."""
    connection.step_heat += heat
    connection.step_time += duration
    connection.step_temperature_time += duration * outlet_temperature


def take_stream(tank: Tank, connection: Connection, duration: float) -> float:
    """Let a stream flow through the tank or its coil; return the heat into the tank [J]."""
    if connection.exchanger > 0.0:
        capacity_rate = connection.inlet_flow * connection.specific_heat
        return flow_through_coil(
            tank, connection, connection.inlet_temperature, capacity_rate, duration, 1.0
        )
    return pass_stream(tank, connection, duration)


def take_heat(tank: Tank, source: Connection, duration: float) -> float:
    """Take a source's heat flow P [W] for t = `duration` s or up to its off point; return Q [J].

    Q = min(P·t, headroom)
    Heat is handed over, not a temperature: SolTherm, III.1.4. `find_heated_zone` comes first.
    """
    heat = min(source.power * duration, source.headroom)
    if heat <= 0.0:
        return 0.0
    inlet = jacket_inlet_temperature(tank, source, duration) if source.is_jacket else 0.0
    if inlet > 0.0 and sink_through_jacket(tank, source, inlet, heat):
        record_exchange(source, heat, heat / source.power, inlet - fluid_fall(source))
        switch_thermostat(tank, source)
        return heat
    offset = return_offset(source)
    inlet = path_inlet_temperature(tank, source, duration) if source.follows_path else 0.0
    if inlet > 0.0:
        capacity_rate = source.running_flow * source.specific_heat
        running_time = heat / running_power(source)
        found = flow_through_coil(tank, source, inlet, capacity_rate, running_time, 0.0)
        hand_over_coil_heat(tank, source, heat / found)
        water = inlet - fluid_fall(source) - offset
    elif source.immersed:
        water = mean_water_temperature(tank, source, heat)
        share_heat_among_layers(tank, source, heat, heat / source.power)
    else:
        heat, water = charge_directly(tank, source, heat)
    record_exchange(source, heat, heat / source.power, water + offset)
    switch_thermostat(tank, source)
    return heat


def charge_from_source(tank: Tank, source: Connection, duration: float) -> None:
    """Take what a source offers for t = `duration` s. A stream bypasses a tank that is not calling.

    Tout = Tin − Q/(m·c·t)
    for a stream of m·c [W/K] that gives Q [J]. Our own: SolTherm's sources are heat flows only.
    """
    switch_thermostat(tank, source)
    if source.inlet_flow > 0.0:
        heat = take_stream(tank, source, duration) if source.calling else 0.0
        passed = source.inlet_flow * source.specific_heat * duration
        record_exchange(source, heat, duration, source.inlet_temperature - heat / passed)
        switch_thermostat(tank, source)
    elif source.calling and source.power > 0.0:
        find_heated_zone(tank, source)
        take_heat(tank, source, duration)
