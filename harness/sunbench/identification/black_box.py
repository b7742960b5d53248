"""What the DST-style black box is told of a product: its data sheet, and no more."""

from typing import Any

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.physics.tank import record
from sunbench_fmu.physics.tank.shape import share_below

from ..errors import InputError
from ..system.description import System, fmu_values
from ..system.loop import KINDS

# The collector's terms for wind and sky, with their variables.
WEATHER_TERMS = {
    "collector.a3_j_m3_k": "collector.a3",
    "collector.a4": "collector.a4",
    "collector.a6_s_m": "collector.a6",
    "collector.a7_s_m": "collector.a7",
}
KNOWN = {
    "collector": (
        *("area_m2", "b0", "beam_modifiers", "diffuse_modifier"),
        *("transversal_modifiers", "longitudinal_modifiers", "tube_direction"),
        *("reference_wind_m_s", "wind_share"),
    ),
    "loop": ("kind", "pump_power_w", "controller_power_w"),
    "tank": ("volume_l", "height_m"),
    "solar": ("cutoff_c",),
    "water_backup": ("power_kw", "sensor_percent", "on_c", "off_c"),
}
# Behind a preheater, which the black box stands for, the second tank is taken as it is built.
PORTS = ("inlet_percent", "outlet_percent", "exchanger", "exchanger_w_k")
KNOWN_OF_TWO = {
    "preheater": KNOWN["tank"],
    "tank": (*KNOWN["tank"], "orientation", "location"),
    "water_backup": (*KNOWN["water_backup"], *PORTS),
    "hot_water": PORTS,
}


def stored_volume_l(system: System) -> float:
    """Return the volume of the tank and any preheater together."""
    return system.tank.volume_l + (system.preheater.volume_l if system.preheater else 0)


def data_sheet(system: System) -> dict[str, dict[str, Any]]:
    """Return the `[set]` table of a system's black box, whose solar store stands upright."""
    known, values = system.model_dump(exclude_none=True), fmu_values(system)
    declared = {
        table: {key: known[table][key] for key in keys if key in known[table]}
        for table, keys in (KNOWN | KNOWN_OF_TWO if system.preheater else KNOWN).items()
    }
    for key, variable in WEATHER_TERMS.items():
        if values.get(variable):
            declared["collector"][key.partition(".")[2]] = values[variable]
    if (place := system.solar_tank().location) != "HS":
        declared["preheater" if system.preheater else "tank"]["location"] = place
    if system.water_backup.kind == "serial":
        declared["water_backup"]["kind"] = "serial"
    if system.circulation:
        declared["circulation"] = known["circulation"]
    if system.tank.orientation == "lying" and not system.preheater:
        # The same water lies below each height as in the lying tank.
        for table, key in (("water_backup", "sensor_percent"), ("circulation", "return_percent")):
            if key in declared.get(table, ()):
                share = share_below(record.Tank(lying=True), declared[table][key] / 100)
                declared[table][key] = round(100 * share, 1)
    return declared


def take_kind(declared: dict[str, Any], origin: str) -> str:
    """Take `loop.kind` out of a black box's declared keys."""
    for key in declared:
        if key.startswith("thermosiphon."):
            raise InputError(
                f"{origin}: set.{key} does not apply, since the black box has no pipes. "
                'Set loop.kind = "thermosiphon" alone, or use the model "system".'
            )
    kind = str(declared.pop("loop.kind", "pumped")).strip().lower()
    if kind not in KINDS:
        raise InputError(f"{origin}: set.loop.kind must be one of {', '.join(KINDS)}.")
    for key in () if kind == "pumped" else ("loop.pump_power_w", "loop.controller_power_w"):
        if declared.setdefault(key, 0):
            raise InputError(f'{origin}: set.{key} must be 0: kind "{kind}" has no pump.')
    if kind == "integral" and (terms := sorted(WEATHER_TERMS.keys() & declared.keys())):
        raise InputError(f"{origin}: set.{terms[0]} does not apply to a collector-store.")
    return kind


def on_effective_area(key: str, value: float, ratio: float) -> float:
    """Return one of the `WEATHER_TERMS` times the ratio A/Ac*, within its variable's limit."""
    return min(value * ratio, SOLAR_SYSTEM.variable(WEATHER_TERMS[key]).quantity.maximum)
