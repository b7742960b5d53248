"""How the separate FMUs together make up a `SolarSystem`."""

from collections.abc import Mapping
from typing import TypeVar

from ..fmi.declaration import Value
from ..physics.collector.record import INTEGRAL
from .collector_loop import COLLECTOR_LOOP
from .heat_pump import HEAT_PUMP
from .stratified_tank import STRATIFIED_TANK

Item = TypeVar("Item")

COMPONENTS = {
    "collector": COLLECTOR_LOOP,
    "tank": STRATIFIED_TANK,
    "heat_pump": HEAT_PUMP,
    "preheater": STRATIFIED_TANK,
}

# Outputs and the inputs that they feed. Wired so, the pair conserves energy at any constant step.
LOOP_TO_TANK = {
    "heat_flow": "solar.offered_heat_flow",
    "outlet.m_flow": "solar.running_flow",
    "idle_share": "solar.idle_share",
}
TANK_TO_LOOP = {
    "solar.outlet.forward.T": "inlet.forward.T",
    "solar.refused_heat_flow": "refused_heat_flow",
    "solar.calling": "enabled",
    "control_temperature": "store_temperature",
}
# A thermosiphon needs these besides.
THERMOSIPHON_TO_TANK = {"reverse.m_flow": "solar.reverse.m_flow", "reverse.T": "solar.reverse.T"}
TANK_TO_THERMOSIPHON = {
    "solar.column_temperature": "column_temperature",
    "solar.port_temperature": "port_temperature",
}
# A preheater is a second `StratifiedTank`, which takes the first one's place towards the loop.
PREHEATER_TO_TANK = {"hot_water.heat_flow": "hot_water.feed_heat_flow"}
TANK_TO_PREHEATER = {"hot_water.drawn_flow": "hot_water.inlet.m_flow"}
# The inputs of `SolarSystem` that its preheater gets too.
SHARED_WITH_PREHEATER = {
    "room_temperature": "room_temperature",
    "outdoor_temperature": "outdoor_temperature",
    "tank.hot_water.inlet.forward.T": "hot_water.inlet.forward.T",
    "tank.hot_water.specific_heat": "hot_water.specific_heat",
}
HEAT_PUMP_TO_TANK = {
    "heat_flow": "water_backup.offered_heat_flow",
    "booster_heat_flow": "water_backup.booster_heat_flow",
    "highest_return": "water_backup.highest_return",
    "final_heat_flow": "water_backup.final_heat_flow",
}
TANK_TO_HEAT_PUMP = {
    "water_backup.outlet.forward.T": "inlet.forward.T",
    "water_backup.heat_flow": "delivered_heat_flow",
    "water_backup.boosted_heat_flow": "boosted_heat_flow",
    "water_backup.calling": "calling",
    "water_backup.return_is_highest": "return_is_highest",
}


def split(items: Mapping[str, Item]) -> tuple[dict[str, Item], dict[str, Item]]:
    """Divide what is named by variables of `SolarSystem` between the loop and the tank."""
    loop, tank = {}, {}
    for name, item in items.items():
        if name.startswith("tank."):
            tank[name.removeprefix("tank.")] = item
        elif name.startswith("collector."):
            loop[name.removeprefix("collector.")] = item
        else:
            if name in COLLECTOR_LOOP.references:
                loop[name] = item
            if name in STRATIFIED_TANK.references:
                tank[name] = item
    if "specific_heat" in loop:
        tank["solar.specific_heat"] = loop["specific_heat"]
    return loop, tank


def _under(prefix: str, items: Mapping[str, Item]) -> dict[str, Item]:
    return {
        name.removeprefix(prefix): item for name, item in items.items() if name.startswith(prefix)
    }


def of_heat_pump(items: Mapping[str, Item]) -> dict[str, Item]:
    """Return what is named by the heat pump's variables in `SolarSystem`, by their own names."""
    return _under("heat_pump.", items)


def by_component(items: Mapping[str, Item]) -> dict[str, dict[str, Item]]:
    """Divide what is named by variables of `SolarSystem` among all of `COMPONENTS`."""
    loop, tank = split(items)
    shared = {own: items[name] for name, own in SHARED_WITH_PREHEATER.items() if name in items}
    return {
        "collector": loop,
        "tank": tank,
        "heat_pump": of_heat_pump(items),
        "preheater": _under("preheater.", items) | shared,
    }


def component_values(values: Mapping[str, Value]) -> dict[str, dict[str, Value]]:
    """Return the start values of those `COMPONENTS` that make up a `SolarSystem` with `values`."""
    parts = by_component(values)
    loop, tank = parts["collector"], parts["tank"]
    heated = tank
    if not values.get("has_heat_pump"):
        del parts["heat_pump"]
    if values.get("has_preheater"):
        heated = parts["preheater"]
        tank |= {"solar.connected": False, "hot_water.preheated": True}
        if "specific_heat" in loop:
            heated["solar.specific_heat"] = loop["specific_heat"]
    else:
        del parts["preheater"]
    if loop.get("kind") == INTEGRAL:
        collector = COLLECTOR_LOOP.create(loop).collector
        heated["solar.aperture_loss"] = collector.area * collector.a1
    return parts
