"""The SolarSystem FMU: the other two as `collector.*` and `tank.*`, less the wires between them."""

from dataclasses import replace

from ..declaration import Model, nested
from ..physics import solar_system
from .collector_loop import PARAMETERS, RESULTS, WEATHER, loop_refusals
from .stratified_tank import STRATIFIED_TANK, tank_refusals

WIRED_INSIDE = {
    "room_temperature",
    "outdoor_temperature",
    "solar.connected",
    "solar.specific_heat",
    "solar.offered_heat_flow",
    "solar.refused_heat_flow",
    "solar.running_flow",
    "solar.idle_share",
    "solar.inlet.m_flow",
    "solar.inlet.forward.T",
    "solar.outlet.m_flow",
}

SOLAR_SYSTEM = Model(
    name="SolarSystem",
    description="Collector loop and layered tank in one block: the SolTherm model",
    variables=(
        *(replace(variable, path=f"loop.{variable.path}") for variable in WEATHER),
        *nested("collector", "loop", PARAMETERS + RESULTS),
        *nested(
            "tank",
            "tank",
            (each for each in STRATIFIED_TANK.variables if each.name not in WIRED_INSIDE),
        ),
    ),
    refusals=loop_refusals("collector.") | tank_refusals("tank."),
    record=solar_system.SolarSystem,
    configure=solar_system.configure,
    start=solar_system.start,
    advance=solar_system.advance,
    publish=solar_system.publish,
)
