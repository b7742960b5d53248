"""Usual values for what no data sheet states. A key that is assumed here is otherwise required."""

import math

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.units import LITRE

from . import without_pump
from .entries import Entries

SLENDERNESS = 2.5  # a tank's height over its diameter
THERMOSTAT_BAND_K = 5
SERIAL_KW = 24  # a usual combination boiler
CIRCULATED_L_H_PER_W_K = 7  # cools water that is 40 K above the air by 5 K
SOLAR = {
    "inlet_percent": 40,
    "outlet_percent": 4,
    "exchanger": "coil",
    "sensor_percent": 100,
    "cutoff_c": 90,
}


def usual_pipe_loss_w_k(area_m2: float) -> float:
    """Return the loss of a collector loop's pipes, by the default of EN 15316-4-3."""
    return 5 + 0.5 * area_m2


def usual_pump_power_w(area_m2: float) -> float:
    """Return the power of the typical pump of the 2008 draft, Table B4."""
    return 25 + 2 * area_m2


def _tank(entries: Entries, table: str, is_outdoors: bool) -> None:
    volume = LITRE.to_si(entries.number(f"{table}.volume_l", 300, 1))
    diameter = (4 * volume / (SLENDERNESS * math.pi)) ** (1 / 3)
    is_lying = entries.word(f"{table}.orientation") == "lying"
    height = diameter if is_lying else SLENDERNESS * diameter
    entries.assume_all(table, height_m=round(height, 2), location="OUT" if is_outdoors else "HS")


def _circulation(entries: Entries) -> None:
    loss = entries.number("circulation.loss_w_k", 0, 0, 1e5)
    flow = max(round(CIRCULATED_L_H_PER_W_K * loss), 1)
    entries.assume_all("circulation", flow_l_h=flow, location="HS", return_percent=70)
    entries.assume("circulation.pump_power_w", 10)


def _solar_part(entries: Entries, kind: str, tank: str) -> None:
    area = entries.number("collector.area_m2", 4, 0, 1e5)
    data = entries.document.data
    # A file that leaves the tank's connections open is not saying that it has no backup.
    is_bare = not all(entries.has(f"solar.{key}") for key in SOLAR)
    backup = data.get("water_backup") or {}
    if is_bare and isinstance(backup, dict) and backup.keys() <= {"power_kw"}:
        entries.assume_all("water_backup", kind="serial", power_kw=max(SERIAL_KW, round(area)))
    if kind == "thermosiphon":
        without_pump.thermosiphon(entries, area, tank)
    elif kind == "integral":
        without_pump.collector_store(entries, tank)
    # The coil is the default of EN 15316-4-3. The heights and temperatures are those of Task 54.
    entries.assume_all("loop", pipe_loss_w_k=usual_pipe_loss_w_k(area), pipe_location="NHS")
    entries.assume_all("loop", pump_power_w=usual_pump_power_w(area), controller_power_w=3)
    entries.assume_all("solar", **SOLAR)
    if entries.word("solar.exchanger") != "direct":
        entries.assume_all("solar", exchanger_w_k=100 * max(area, 1))
    if data.get("controller") is not None:
        off = min(4, entries.number("controller.on_k", 6) * 2 / 3)
        on = entries.number("controller.off_k", 4, 0, 98) + 2
        entries.assume_all("controller", on_k=on, off_k=off, sensor_percent=20)


def _backup_in_tank(entries: Entries) -> None:
    def given(key: str, otherwise: float) -> float:
        return entries.number(f"water_backup.{key}", otherwise, 0, 100)

    entries.assume_all("water_backup", exchanger="coil")
    # A heat pump works best on the cold water low in the tank, unless the sun needs that part.
    is_sunny = entries.has("collector.area_m2") and not entries.has("preheater.volume_l")
    is_low = entries.has("heat_pump.points") and not is_sunny
    inlet, outlet = (40.0, 4.0) if is_low else (80.0, 50.0)
    if entries.word("water_backup.exchanger") == "direct":
        inlet = outlet = given("inlet_percent", given("outlet_percent", outlet))
    else:
        rate = max(500, 25 * entries.number("water_backup.power_kw", 0, 0, 1e5))
        entries.assume_all("water_backup", exchanger_w_k=rate)
    entries.assume_all("water_backup", inlet_percent=inlet, outlet_percent=outlet)
    lowest = min(given("inlet_percent", inlet), given("outlet_percent", outlet))
    on = max(given("off_c", 60) - THERMOSTAT_BAND_K, 0)
    off = given("on_c", 55) + THERMOSTAT_BAND_K
    entries.assume_all("water_backup", sensor_percent=min(lowest + 20, 100), on_c=on, off_c=off)


def fill_in(entries: Entries) -> None:
    """Assume what is missing from the parts that the file has."""
    tables = {name for name, table in entries.document.data.items() if isinstance(table, dict)}
    kind = without_pump.kind_of(entries)
    heated = "preheater" if "preheater" in tables else "tank"
    for name in sorted({"tank", "preheater"} & tables):
        is_lying = entries.word(f"{name}.orientation") == "lying"
        is_on_roof = kind == "integral" or (kind == "thermosiphon" and is_lying)
        _tank(entries, name, name == heated and is_on_roof)
    if "collector" in tables:
        _solar_part(entries, kind, heated)
    if "circulation" in tables:
        _circulation(entries)
    if "preheater_water" in tables:
        entries.assume_all("preheater_water", inlet_percent=0, outlet_percent=100)
        entries.assume("preheater_water.exchanger", "direct")
    if entries.word("water_backup.kind") == "tank":
        _backup_in_tank(entries)


def name_the_loop_s_own(entries: Entries) -> None:
    """List the flow and the fluid as assumed, where the model's start values stand in."""
    if entries.has("collector.area_m2"):
        flow, specific_heat = (
            SOLAR_SYSTEM.variable(f"collector.{name}").start
            for name in ("specific_flow", "specific_heat")
        )
        kind = without_pump.kind_of(entries)
        if kind == "pumped":
            entries.assume("loop.flow_kg_s_m2", flow)
        if kind != "integral":
            entries.assume("loop.specific_heat_j_kg_k", specific_heat)
