"""A log's columns, found by their headings or by a user's map, and turned into SI."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from sunbench_fmu.units import SAME

from ..errors import InputError, suggestion
from . import strays
from .gaps import Cause, tally
from .keys import Text, TomlTable
from .labview import X_HEADING
from .log_cells import TEXT
from .log_harvest import Wanted
from .log_table import Clock, LogTable, read_log_table
from .numbers import Range
from .quantities import TIME, Quantity
from .readings import Columns, Outside
from .toml import Document
from .units import KINDS, SCALES, Unit

TIME_HEADINGS = ("time_s", "time", "timestamp", "date time", "date", X_HEADING)


class Column(TomlTable):
    """Where a quantity comes from: a column, times `scale`; or a constant."""

    column: Text | None = None
    value: float | None = None
    unit: Unit | None = None
    scale: Annotated[float, Field(gt=0)] = 1.0

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.refuse_together("column", "value")
        if self.value is None:
            self.require("column", reason="; or give a constant value")
        return self


def check_map(
    document: Document, mapped: Mapping[str, Column], quantities: Mapping[str, Quantity], owner: str
) -> None:
    """Refuse a quantity that its `owner` does not know, or a unit that does not suit it."""
    known = {**quantities, "time": TIME}
    for name, column in mapped.items():
        place = document.place(f"columns.{name}")
        if name not in known:
            raise InputError(f"{place}: {owner} has no quantity {name}.{suggestion(name, known)}")
        units = KINDS[known[name].kind]
        if column.unit not in units and (column.unit or name not in ("time", "exclude")):
            raise InputError(f"{place}: columns.{name} needs a unit of {', '.join(units)}.")


def _limits(column: Column, quantity: Quantity) -> Range:
    """Return a quantity's limits as a column would write them."""
    unit = column.unit or quantity.unit
    low, high = (
        SCALES[unit].from_si(each) / column.scale for each in (quantity.low, quantity.high)
    )
    return Range("°C" if unit == "degC" else unit, float(f"{low:.9g}"), float(f"{high:.9g}"))


def _require(table: LogTable, heading: str) -> None:
    if heading not in table.cells:
        hint = suggestion(heading, table.headings.cells).rstrip("?")
        raise table.source.error(f"has no column {heading}.{hint}".rstrip("."), table.headings.line)


def _add(columns: Columns, table: LogTable, name: str, column: Column, quantity: Quantity) -> None:
    """Add a column as it is written, without the cells that no sensor can have given."""
    limits = _limits(column, quantity)
    if column.column is None:
        value = column.value or 0.0
        if not limits.low <= value <= limits.high:
            cause = f"the constant {value:g} given for it {limits.objection(value)}"
            raise table.source.error(cause)
        columns.values[name] = np.full(len(table.lines), value)
        return
    _require(table, column.column)
    written, is_temperature = table.cells[column.column], quantity.kind == "temperature"
    columns.headings[name] = column.column
    columns.values[name] = values = written.copy()
    columns.causes[name] = np.isnan(values).astype(np.int8) * np.int8(Cause.EMPTY_CELL)
    columns.mark(name, abs(written) == TEXT, Cause.TEXT)
    is_outside = (values < limits.low) | (values > limits.high)
    is_code = strays.are_codes(written, is_temperature)
    columns.mark(name, is_outside & is_code, Cause.ERROR_CODE)
    is_stray = is_outside & ~is_code
    columns.outside[name] = Outside(limits, np.flatnonzero(is_stray), written[is_stray])
    columns.mark(name, is_stray, Cause.STRAY_VALUE)
    columns.mark(name, strays.codes_in_range(values, is_code, is_temperature), Cause.ERROR_CODE)


def read_raw_columns(
    path: Path,
    quantities: Mapping[str, Quantity],
    mapped: Mapping[str, Column],
    clock: Clock,
    *,
    words: Sequence[str] = (),
    in_si: bool = True,
) -> Columns:
    """Read the mapped columns, and any that have the headings which Sunbench itself writes.

    What cannot be a reading becomes NaN, with its cause. The caller must `check_unit` of each
    column. `words` are the headings of columns of text.
    """
    time = mapped.get("time")
    sources = {
        name: mapped.get(name) or Column(column=name + quantity.suffix)
        for name, quantity in quantities.items()
    }
    wanted = Wanted(
        (time.column or "",) if time else TIME_HEADINGS,
        bool(time and time.unit),
        tuple(dict.fromkeys(each.column for each in sources.values() if each.column)),
        tuple(words),
    )
    table = read_log_table(path, wanted, clock)
    times_s = table.times
    if heading := table.count_heading:
        time = time or Column(column=heading)
        limits = _limits(time, TIME)
        is_outside = (times_s < limits.low) | (times_s > limits.high)
        if is_outside.any():
            value, line = times_s[is_outside][0], table.lines[is_outside][0]
            raise table.source.error(f"{heading} = {value:g} {limits.objection(value)}", int(line))
        times_s = times_s * time.scale * SCALES[time.unit or TIME.unit].size
    columns = Columns.of(table, times_s, words)
    for name, column in sources.items():
        if name in mapped or column.column in table.cells:
            _add(columns, table, name, column, quantities[name])
            scale = SCALES[column.unit or quantities[name].unit] if in_si else SAME
            columns.values[name] = columns.values[name] * column.scale * scale.size + scale.zero
            columns.to_si[name] = (column.scale * scale.size, scale.zero)
    return columns


def read_columns(
    path: Path,
    quantities: Mapping[str, Quantity],
    mapped: Mapping[str, Column],
    utc_offset_h: float | None = None,
) -> Columns:
    """Read a log in which cells may be empty, and refuse any other fault.

    `utc_offset_h` is the offset of stamps that do not give their own.
    """
    columns = read_raw_columns(path, quantities, mapped, Clock(utc_offset_h))
    for name, outside in columns.outside.items():
        if outside.rows.size:
            raise columns.objection(name, int(outside.rows[0]))
    harmless = (Cause.EMPTY_CELL, Cause.REPEATED_HEADING, Cause.REPEATED_ROW, Cause.MISSING_ROWS)
    if faults := [each for each in columns.gaps().places if each.cause not in harmless]:
        raise columns.sheet.error(f"has a gap, which is not filled: {tally(faults)}")
    return columns
