"""The SolarSystem FMU: the others as `collector.*`, `tank.*` and `heat_pump.*`, less the wires."""

from ..fmi.declaration import FLAG, Model, nested, only_with, parameter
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
from .stratified_tank import (
    FOR_MASTERS,
    FURTHER,
    FURTHER_PORTS,
    NEWER,
    STRATIFIED_TANK,
    tank_refusals,
)
from .thermosiphon import WITHOUT_PUMP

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
    *(each.name for each in FOR_MASTERS + FURTHER_PORTS),
}
_OF_THE_TANK = [each for each in STRATIFIED_TANK.variables if each.name not in WIRED_INSIDE]
_NEWER = {each.name for each in NEWER}
_LATER = _NEWER | {each.name for each in FURTHER}
# A preheater has the sun and the cold water, and none of the other connections.
_PASSAGE = {
    *("inlet_height", "outlet_height", "mixing_length"),
    *("exchanger", "flow_exponent", "temperature_exponent"),
    *("heat_flow", "energy", "outlet.forward.T", "displaced_mass", "idle_temperature"),
}
_OF_THE_PREHEATER = [
    each
    for each in _OF_THE_TANK
    if not each.name.startswith(("water_backup", "heating_backup", "space_heating", "circulation"))
    and (not each.name.startswith("hot_water") or each.name.partition(".")[2] in _PASSAGE)
]

SOLAR_SYSTEM = Model(
    name="SolarSystem",
    description="Collector loop and layered tank in one block: the SolTherm model",
    variables=(
        *(variable._replace(path=f"loop.{variable.path}") for variable in WEATHER),
        *nested("collector", "loop", PARAMETERS + RESULTS),
        *nested("tank", "tank", (each for each in _OF_THE_TANK if each.name not in _LATER)),
        parameter(
            "has_heat_pump",
            FLAG,
            False,
            "Whether a heat pump is the water backup; that backup's offered_heat_flow then caps it",
        ),
        *(
            only_with(["has_heat_pump"], each) if each.causality == "input" else each
            for each in nested("heat_pump", "heat_pump", OWN)
        ),
        *nested("tank", "tank", (each for each in _OF_THE_TANK if each.name in _NEWER)),
        *nested("collector", "loop", CERTIFIED_TERMS),
        *(variable._replace(path=f"loop.{variable.path}") for variable in FURTHER_WEATHER),
        *nested("collector", "loop", WITHOUT_PUMP),
        *nested("tank", "tank", FURTHER),
        parameter(
            "has_preheater",
            FLAG,
            False,
            "Whether the collector heats a preheater, through which the tank's cold water comes",
        ),
        *nested("preheater", "preheater", _OF_THE_PREHEATER),
    ),
    refusals={
        status.HEAT_PUMP_NOT_IN_TANK: "tank.water_backup.kind must heat the tank for a heat pump"
    }
    | heat_pump_refusals("heat_pump.point[i]")
    | loop_refusals("collector.")
    | tank_refusals("tank.")
    | {status.PREHEATER + code: text for code, text in tank_refusals("preheater.").items()},
    record=system.SolarSystem,
    configure=system.configure,
    start=system.start,
    advise=system.advise,
    advance=system.advance,
    publish=system.publish,
)
