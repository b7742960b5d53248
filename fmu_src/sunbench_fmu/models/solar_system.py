"""The SolarSystem FMU: the others as `collector.*`, `tank.*` and `heat_pump.*`, less the wires."""

from dataclasses import replace

from ..fmi.declaration import FLAG, Model, nested, parameter
from ..physics import status, system
from .collector_loop import (
    CERTIFIED_TERMS,
    FURTHER_WEATHER,
    PARAMETERS,
    RESULTS,
    WEATHER,
    loop_refusals,
)
from .heat_pump import OWN, heat_pump_refusals
from .stratified_tank import FOR_MASTERS, NEWER, STRATIFIED_TANK, tank_refusals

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
    *(each.name for each in FOR_MASTERS),
}
_OF_THE_TANK = [each for each in STRATIFIED_TANK.variables if each.name not in WIRED_INSIDE]

SOLAR_SYSTEM = Model(
    name="SolarSystem",
    description="Collector loop and layered tank in one block: the SolTherm model",
    variables=(
        *(replace(variable, path=f"loop.{variable.path}") for variable in WEATHER),
        *nested("collector", "loop", PARAMETERS + RESULTS),
        *nested("tank", "tank", (each for each in _OF_THE_TANK if each not in NEWER)),
        parameter(
            "has_heat_pump",
            FLAG,
            False,
            "Whether a heat pump is the water backup; that backup's offered_heat_flow then caps it",
        ),
        *nested("heat_pump", "heat_pump", OWN),
        *nested("tank", "tank", (each for each in _OF_THE_TANK if each in NEWER)),
        *nested("collector", "loop", CERTIFIED_TERMS),
        *(replace(variable, path=f"loop.{variable.path}") for variable in FURTHER_WEATHER),
    ),
    refusals={
        status.HEAT_PUMP_NOT_IN_TANK: "tank.water_backup.kind must heat the tank for a heat pump"
    }
    | heat_pump_refusals("heat_pump.point[i]")
    | loop_refusals("collector.")
    | tank_refusals("tank."),
    record=system.SolarSystem,
    configure=system.configure,
    start=system.start,
    advise=system.advise,
    advance=system.advance,
    publish=system.publish,
)
