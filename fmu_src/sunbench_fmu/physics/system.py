"""The whole SolTherm model: a collector loop on a tank's solar connection (report, VI 4)."""

import math
from dataclasses import dataclass, field

from ..numerics import Search, begin_search, count_of, is_settled
from . import status
from .collector import step as collector_step
from .collector.balance import net_gain
from .collector.natural import correct_for_inlet, likely_flow
from .collector.record import INTEGRAL, PUMPED, CollectorLoop
from .heat_pump import step as heat_pump_step
from .heat_pump.record import HeatPump
from .tank import layout as tank_layout
from .tank import outputs as tank_outputs
from .tank import passive as tank_passive
from .tank import sources as tank_sources
from .tank import step as tank_step
from .tank.feed import planned_flow
from .tank.record import Tank

# The loop's heat as a share of its gain at the tank's temperature. Only the search's speed cares.
FIRST_GUESS = 0.88


@dataclass(slots=True)
class SolarSystem:
    """A loop and a tank, perhaps with a heat pump, and with a preheater that takes the sun."""

    loop: CollectorLoop = field(default_factory=CollectorLoop)
    tank: Tank = field(default_factory=Tank)
    has_heat_pump: bool = False
    heat_pump: HeatPump = field(default_factory=HeatPump)
    pace: float = 0.0
    search: Search = field(default_factory=Search)
    has_preheater: bool = False
    preheater: Tank = field(default_factory=Tank)


def solar_tank(system: SolarSystem) -> Tank:
    """Return the tank that the collector heats."""
    return system.preheater if system.has_preheater else system.tank


def configure(system: SolarSystem) -> int:
    """Derive all that follows from the parameters."""
    loop, heated = system.loop, solar_tank(system)
    loop.enabled = True
    system.heat_pump.maximum_heat_flow = math.inf  # the backup's offer caps it, without delay
    system.tank.is_preheated = system.has_preheater
    system.tank.solar.connected = False
    system.tank.aperture_loss = 0.0
    heated.solar.connected = True
    heated.solar.specific_heat = loop.specific_heat
    heated.solar.running_flow = collector_step.design_flow(loop)
    heated.aperture_loss = loop.collector.area * loop.collector.a1 * (loop.kind == INTEGRAL)
    refusal = collector_step.configure(loop) or tank_layout.configure(system.tank)
    if not refusal and system.has_preheater:
        heated.hot_water.connected = True
        heated.hot_water.specific_heat = system.tank.hot_water.specific_heat
        refusal = tank_layout.configure(heated)
        refusal += status.PREHEATER if refusal else 0
    if not refusal and system.has_heat_pump:
        if not system.tank.water_backup.connected:
            return status.HEAT_PUMP_NOT_IN_TANK
        refusal = heat_pump_step.configure(system.heat_pump)
    loop.store_capacity = heated.solar_capacity
    return refusal


def start(system: SolarSystem) -> None:
    """Fill the tank, with the pump at rest."""
    tank_outputs.start(system.tank)
    if system.has_preheater:
        tank_outputs.start(system.preheater)
    system.loop.inlet_temperature = solar_tank(system).solar.outlet_temperature
    collector_step.start(system.loop)
    if system.has_heat_pump:
        system.heat_pump.inlet_temperature = system.tank.water_backup.outlet_temperature
        heat_pump_step.start(system.heat_pump)


def feed_preheater(system: SolarSystem, duration: float) -> None:
    """Give the preheater the cold water that the tank draws in `duration` s; for 0, the most."""
    system.tank.planned_step = duration
    system.preheater.hot_water.inlet_flow = planned_flow(system.tank)
    system.preheater.hot_water.inlet_temperature = system.tank.hot_water.inlet_temperature


def advise(system: SolarSystem) -> None:
    """Let the parts say how finely the next step is to be divided, as they tell a master."""
    tank, loop = solar_tank(system), system.loop
    if system.has_preheater:
        feed_preheater(system, 0.0)
    tank_step.advise(tank)
    loop.inlet_temperature = tank.coldest_return
    collector_step.advise(loop)
    system.pace = max(tank.pace, loop.pace, tank.sunny_pace if loop.pace > 0.0 else 0.0)
    if system.has_preheater:
        tank_step.advise(system.tank)
        system.pace = max(system.pace, system.tank.pace)
    if system.has_heat_pump:
        heat_pump_step.advise(system.heat_pump)
        system.pace = max(system.pace, system.heat_pump.pace)


def collect_solar_heat(system: SolarSystem, tank: Tank, duration: float) -> None:
    """Run the loop for `duration` s at the return temperature that its own heat brings about.

    Tin = Treturn(P(Tin))
    with the loop's heat flow P [W] at its inlet Tin [K], and the tank's mean return Treturn [K]
    while it takes P. SolTherm, VI 4.2.
    """
    loop = system.loop
    solar = tank.solar
    search = system.search
    tank_sources.switch_thermostat(tank, solar)
    coldest = tank.temperature[solar.lowest_layer]
    if not (solar.calling and collector_step.could_pump_run(loop, coldest)):
        if loop.kind != PUMPED:
            loop.inlet_temperature = coldest
            collector_step.plan_without_pump(loop, False, duration)
        return
    tank_sources.find_heated_zone(tank, solar)
    solar.power = max(FIRST_GUESS * net_gain(loop.collector, coldest), 0.0)
    solar.idle_share = 0.0
    if loop.kind != PUMPED:
        solar.running_flow = likely_flow(loop, solar.power / FIRST_GUESS)
    begin_search(search, tank_sources.predict_return(tank, solar, duration))
    while True:
        loop.inlet_temperature = search.guess
        collector_step.plan_pumping(loop, duration)
        solar.power = loop.heat_flow
        solar.idle_share = loop.idle_share
        if loop.kind != PUMPED:
            solar.running_flow = loop.flow
        answer = tank_sources.predict_return(tank, solar, duration)
        if loop.kind != PUMPED and correct_for_inlet(loop, answer, duration):
            solar.power = loop.heat_flow
            break
        if is_settled(search, answer):
            break
    taken = tank_sources.take_heat(tank, solar, duration)
    loop.refused_heat_flow = (solar.power * duration - taken) / duration
    solar.power = 0.0


def expose_collector_store(loop: CollectorLoop, tank: Tank, duration: float) -> None:
    """Let a collector-store take what its aperture absorbs in `duration` s, up to its cut-off."""
    collector_step.plan_without_pump(loop, True, duration)
    tank.solar.power = loop.heat_flow
    before = tank.solar.step_heat
    tank_passive.expose_to_the_sky(tank, duration)
    loop.refused_heat_flow = loop.heat_flow - (tank.solar.step_heat - before) / duration
    tank.solar.power = 0.0


def take_substep(system: SolarSystem, is_sunny: bool, duration: float) -> None:
    """Take one substep [s]: half the demands, solar heat, the other half, and the losses.

    Our own order, for the reason given in `tank.step.advance`. A preheater takes this substep on
    the water that the tank behind it draws, and that tank then takes its own on the heat.
    """
    loop = system.loop
    tank = solar_tank(system)
    delivered = tank.hot_water.step_heat
    if system.has_preheater:
        feed_preheater(system, duration)
    collector_step.plan_pump_off(loop, duration)
    if is_sunny:
        loop.store_temperature = tank.temperature[tank.control_layer]
        if loop.kind != PUMPED:
            loop.circuit.column_temperature = tank_passive.column_temperature(tank)
            loop.circuit.port_temperature = tank.temperature[tank.solar.inlet_layer]
        tank_step.serve_demands(tank, 0.5 * duration)
        if tank.aperture_loss > 0.0:
            expose_collector_store(loop, tank, duration)
        else:
            collect_solar_heat(system, tank, duration)
        if loop.reverse_flow > 0.0:
            tank.reverse.inlet_flow = loop.reverse_flow
            tank.reverse.inlet_temperature = loop.reverse_temperature
            tank_passive.take_reverse_flow(tank, duration)
        tank_step.serve_demands(tank, 0.5 * duration)
    else:
        tank_step.serve_demands(tank, duration)
    tank_step.end_substep(tank, duration)
    collector_step.add_to_totals(loop, duration)
    if system.has_preheater:
        system.tank.hot_water.feed_heat_flow = (tank.hot_water.step_heat - delivered) / duration
        tank_step.serve_demands(system.tank, duration)
        tank_step.end_substep(system.tank, duration)


def take_substep_with_heat_pump(system: SolarSystem, is_sunny: bool, duration: float) -> None:
    """Take a substep [s] on the heat pump's offer, and tell it what became of that.

    Its inlet is the mean return while heat was taken, or else the idle temperature midway through
    the substep. Our own: the heat pump is then booked exactly as when it is a separate FMU.
    """
    pump = system.heat_pump
    tank = system.tank
    backup = tank.water_backup
    cap, heat, time, weighted = (
        backup.power,
        backup.step_heat,
        backup.step_time,
        backup.step_temperature_time,
    )
    idle = tank_outputs.idle_temperature(tank, backup, True)
    backup.power = min(cap, pump.heat_flow)
    backup.highest_return = pump.highest_return
    backup.final_power = pump.final_heat_flow
    backup.booster_power = min(cap, pump.booster_heat_flow)
    backup.return_is_highest = False
    backup.step_boosted = 0.0
    take_substep(system, is_sunny, duration)
    backup.power = cap
    if backup.step_time > time:
        pump.inlet_temperature = (backup.step_temperature_time - weighted) / (
            backup.step_time - time
        )
    else:
        pump.inlet_temperature = 0.5 * (idle + tank_outputs.idle_temperature(tank, backup, True))
    tank_sources.switch_thermostat(tank, backup)
    pump.calling = backup.calling
    pump.return_is_highest = backup.return_is_highest
    pump.delivered_heat_flow = (backup.step_heat - heat) / duration
    pump.boosted_heat_flow = backup.step_boosted / duration
    heat_pump_step.advance(pump, duration)


def advance(system: SolarSystem, duration: float) -> int:
    """Run for `duration` s on constant inputs, in as many equal substeps as are needed."""
    loop = system.loop
    tank = system.tank
    tank.room_temperature = loop.collector.room_temperature
    tank.outdoor_temperature = loop.collector.outdoor_temperature
    refusal = tank_step.open_step(tank, duration)
    if refusal:
        return refusal
    if system.has_preheater:
        system.preheater.room_temperature = tank.room_temperature
        system.preheater.outdoor_temperature = tank.outdoor_temperature
        tank_step.open_step(system.preheater, duration)
    advise(system)
    count = count_of(system.pace, duration)
    for _ in range(count):
        if system.has_heat_pump:
            take_substep_with_heat_pump(system, loop.pace > 0.0, duration / count)
        else:
            take_substep(system, loop.pace > 0.0, duration / count)
    tank_step.close_step(tank)
    if system.has_preheater:
        tank_step.close_step(system.preheater)
    return status.OK


def publish(system: SolarSystem) -> None:
    """Work out the outputs of the step just taken."""
    tank_outputs.publish(system.tank)
    if system.has_preheater:
        tank_outputs.publish(system.preheater)
    if system.loop.flow <= 0.0:
        system.loop.inlet_temperature = solar_tank(system).solar.outlet_temperature
    collector_step.publish(system.loop)
