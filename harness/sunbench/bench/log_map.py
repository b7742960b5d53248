"""A lab's log under its own headings and units, read through a file with a `[columns]` table."""

from pathlib import Path
from typing import Literal

from sunbench_fmu.units import CELSIUS, KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..errors import InputError
from ..files.columns import Column, check_map, read_raw_columns
from ..files.keys import TomlTable
from ..files.log_clock import TimeZone
from ..files.log_stamps import DateOrder
from ..files.log_table import Clock
from ..files.meters import Meter, source_of
from ..files.quantities import AIR, POWER, TAP_FLOW, WATER, Quantity
from ..files.readings import Columns
from ..files.toml import read_toml
from .log_reading import ZONE_KEY, LabLog, lab_log

FORMAT = 1
QUANTITIES = {
    "flow": TAP_FLOW,
    "inlet": WATER,
    "outlet": WATER,
    "electric": POWER,
    "fuel": POWER,
    "solar": POWER,
    "stored": Quantity("energy", "kWh", "_kwh", -3.6e11, 3.6e11),
    "room": AIR,
}


class LogMap(TomlTable):
    """Where each quantity of a test's log comes from."""

    format: Literal[1]
    columns: dict[str, Meter]
    stamps: Literal["end", "start"] = "end"
    date_order: DateOrder | None = None
    time_zone: TimeZone | None = None


def _read_sources(path: Path, map_path: Path) -> tuple[LogMap, Columns, set[str]]:
    """Return the map, the log's columns, and the names of those that are counters."""
    document = read_toml(map_path, str(map_path))
    document.check_format("a map of columns", FORMAT)
    file = document.parse(LogMap)
    quantities = dict(QUANTITIES)
    mapped: dict[str, Column] = {}
    for name, meter in file.columns.items():
        place = f"{document.place(f'columns.{name}')}: columns.{name}"
        if name in ("time", "stage") and meter.column is None:
            raise InputError(f"{place} needs a column.")
        if name in QUANTITIES:
            mapped[name], quantities[name] = source_of(meter, QUANTITIES[name], name, place)
        elif name != "stage":
            mapped[name] = meter
    check_map(document, mapped, quantities, "a test's log")
    clock = Clock(None, file.time_zone, file.date_order, bool(file.time_zone), ZONE_KEY)
    stage = file.columns["stage"].column if "stage" in file.columns else None
    columns = read_raw_columns(path, quantities, mapped, clock, words=[stage or "stage"])
    if stage and stage not in columns.words:
        raise columns.sheet.error(f"has no column {stage}", columns.heading_line)
    for name in ("flow", "inlet", "outlet"):
        if name not in columns.values:
            heading = name + QUANTITIES[name].suffix
            raise columns.sheet.error(f"has no column {heading}; name it in columns.{name}")
    return file, columns, {name for name in quantities if quantities[name] != QUANTITIES[name]}


def _in_log_units(name: str, values: Series) -> Series:
    """Return values in SI, or a count's rise per second, in the units of a `Log`."""
    kind = QUANTITIES[name].kind
    if kind == "temperature":
        return values - CELSIUS.zero
    return (
        60 * values
        if kind == "flow"
        else values / KILOWATT_HOUR.size
        if kind == "energy"
        else values
    )


def read_mapped_log(path: Path, map_path: Path) -> LabLog:
    """Read a log through a map. A counter's rate is its rise from one row to the next."""
    file, columns, counters = _read_sources(path, map_path)
    for name, values in columns.values.items():
        columns.check_unit(name)
        columns.values[name] = _in_log_units(name, values)
    return lab_log(columns, counters, file.stamps, may_omit_flow=True)
