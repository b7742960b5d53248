"""From a lab's file to the `Log` of a test."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..errors import suggestion
from ..files.columns import read_raw_columns
from ..files.gaps import Gaps
from ..files.log_table import Clock
from ..files.meters import counted_rate
from ..files.quantities import AIR, POWER, TAP_FLOW, WATER, Quantity
from ..files.readings import Columns
from ..files.rows import runs
from ..files.sheet import key
from ..notices import Kind, Notice, notices_of
from .log import LEAST_PEAK_POWER, STAGES, Log
from .log_gaps import fill_gaps

LONGEST_ROW = 900.0  # [s]
ZONE_KEY = "time_zone in a map of the columns"
HOT_WATER = replace(WATER, high=383.15)
QUANTITIES = {
    "flow": TAP_FLOW,
    "inlet": HOT_WATER,
    "outlet": HOT_WATER,
    "electric": POWER,
    "fuel": POWER,
    "solar": POWER,
    "stored": Quantity("energy", "kWh", "_kwh", *map(KILOWATT_HOUR.to_si, (-1e5, 1e5))),
    "room": AIR,
    "preheated": replace(POWER, low=-1e6),  # negative from a tank that is colder than the mains
}


class LabLog(NamedTuple):
    """A log without gaps, what was done about them, and where they were."""

    log: Log
    notices: list[Notice]
    gaps: Gaps


def _stages(columns: Columns) -> NDArray[np.str_]:
    """Return each row's stage. Without such a column, all is the measured period."""
    if not columns.words:
        return np.full(len(columns.lines), "tapping")
    ((texts, numbers),) = columns.words.values()
    by_key = {key(stage): stage for stage in STAGES}
    stages = np.array([by_key.get(key(text), "") for text in texts])[numbers]
    for gap in runs(np.array([not text.strip() for text in texts])[numbers]):
        # Where the stage changes in a gap, nothing tells when.
        if gap.start and gap.stop < len(stages) and stages[gap.start - 1] == stages[gap.stop]:
            stages[gap] = stages[gap.stop]
    for row in np.flatnonzero(stages == "")[:1]:
        text = texts[numbers[row]].strip()
        cause = f"there is no stage {text!r}.{suggestion(text, STAGES)}"
        raise columns.sheet.error(cause.rstrip("?."), int(columns.lines[row]))
    return stages


def _durations(columns: Columns) -> Series:
    durations = np.diff(columns.times_s)
    for row in np.flatnonzero(durations > LONGEST_ROW)[:1]:
        raise columns.sheet.error(
            f"is {durations[row]:g} s after the row before. Rows must be in order, and at most "
            f"{LONGEST_ROW:g} s apart",
            int(columns.lines[row + 1]),
        )
    return durations


def lab_log(
    columns: Columns,
    counters: Collection[str] = (),
    stamps: str = "end",
    may_omit_flow: bool = False,
) -> LabLog:
    """Return the test in some columns, whose values are in the units of a `Log`, or counts."""
    durations, stages = _durations(columns), _stages(columns)
    rows = slice(1, None) if stamps == "end" else slice(None, -1)
    sentences = fill_gaps(columns, counters, rows, stages != "preparing", may_omit_flow)

    def optional(name: str) -> Series | None:
        if name in counters:
            return counted_rate(columns, name, columns.values[name])
        return columns.values[name][rows] if name in columns.values else None

    flow, inlet, outlet, electric, fuel, solar = (
        0 * durations if (values := optional(name)) is None else values
        for name in ("flow", "inlet", "outlet", "electric", "fuel", "solar")
    )
    if (peak := max(electric.max(), fuel.max())) < LEAST_PEAK_POWER:
        cause = f"electric_w and fuel_w peak at {peak:g}. One is needed, in W and not kW"
        raise columns.sheet.error(cause)
    stored = np.diff(columns.values.get("stored", 0 * columns.times_s))
    rates = (flow, inlet, outlet, electric, fuel, solar)
    log = Log(durations, stages[rows], *rates, stored, optional("room"), optional("preheated"))
    notices = notices_of(Kind.LOG, [*(f"{each}." for each in columns.notes), *sentences])
    return LabLog(log, notices + notices_of(Kind.QUOTED, columns.remarks), columns.gaps())


def read_log(path: Path) -> LabLog:
    """Read a log under Sunbench's own headings. Its first row only marks the start."""
    clock = Clock(needs_dates=False, zone_key=ZONE_KEY)
    columns = read_raw_columns(path, QUANTITIES, {}, clock, words=["stage"], in_si=False)
    for name in ("flow", "inlet", "outlet"):
        if name not in columns.values:
            raise columns.sheet.error(
                f"has no column {name}{QUANTITIES[name].suffix}; other headings need a map of the "
                "columns",
                columns.heading_line,
            )
    for name in columns.values:
        columns.check_unit(name)
    return lab_log(columns)
