"""What every format says of a file, and the reading of its columns in °C and W/m²."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sunbench_profiles.climates import Series

from ...files.numbers import MISSING_CODES, Range
from ...files.sheet import GAPS, Row, Sheet
from ...files.stamps import Stamps

AIR = Range("°C", -70, 60)
# Sensors read a little below zero at night.
IRRADIANCE = Range("W/m²", -20, 1600)
ANY = Range("", -1e12, 1e12)
WHOLE = Range("", 0, 3000)
SITE = {
    "latitude_deg": Range("°", -90, 90),
    "longitude_deg": Range("°", -180, 180),
    "utc_offset_h": Range("h", -12, 14),
}
# Global, direct normal, diffuse and direct horizontal irradiance.
SKY = ("ghi", "dni", "dhi", "bhi")


@dataclass(frozen=True)
class Unit:
    """How a cell becomes °C or W/m². An energy is also divided by its row's hours."""

    factor: float = 1.0
    offset: float = 0.0
    is_energy: bool = False


@dataclass(frozen=True)
class Column:
    """Where a quantity stands, and what the file calls it."""

    index: int
    name: str
    unit: Unit = Unit()


@dataclass
class Weather:
    """Rows of weather. `columns` has `air`, and any of `SKY`, or `plane`, or the plane's parts."""

    format: str
    rows: Sequence[Row]
    stamps: Stamps
    columns: dict[str, Column]
    stamp_place: str | None = None  # "start", "middle" or "end" of the interval, if it is known
    sun_delay_s: float = 0.0  # from the middle to the instant at which irradiance was taken
    site: dict[str, float] = field(default_factory=dict)  # by the keys of `[conditions]`
    is_solar_time: bool = False
    lacks_delay: bool = False  # the format has one, which this file does not state
    notes: list[str] = field(default_factory=list)
    facing: tuple[float, float] | None = None  # the stated tilt and azimuth of its plane [°]
    surroundings: dict[str, Column] = field(default_factory=dict)  # see `surroundings.py`


def site_in_row(sheet: Sheet, row: Row, *indices: int | None) -> dict[str, float]:
    """Return the latitude, longitude and offset from UTC that stand in some cells."""
    return {
        name: float(sheet.column([row], index, name, limits)[0])
        for (name, limits), index in zip(SITE.items(), indices, strict=True)
        if index is not None
    }


def checked_site(sheet: Sheet, *values: float | None) -> dict[str, float]:
    """Return those of the latitude, longitude and offset from UTC that a file states."""
    site = {name: value for name, value in zip(SITE, values, strict=True) if value is not None}
    for name, value in site.items():
        if not SITE[name].low <= value <= SITE[name].high:
            raise sheet.error(f"{name} = {value:g} {SITE[name].objection(value)}")
    return site


def preamble(sheet: Sheet, end: int) -> str:
    """Return the text above a row."""
    return "\n".join(sheet.text(row)[:2000] for row in sheet.rows[:end])


def stated(text: str, label: str) -> float | None:
    """Return the number that follows a label, which is a regular expression."""
    found = re.search(rf"(?i){label}(?: ?\([^)\n]*\))?[ \t:,;|\"]*([-+]?\d+([.,]\d+)?)", text)
    return float(found[1].replace(",", ".")) if found else None


def hour_ending(month: Series, day: Series, hour: Series) -> Stamps:
    """Return the stamps of a typical year."""
    return Stamps(np.zeros_like(day), month, day, 3600 * hour)


def read_column(
    sheet: Sheet, rows: Sequence[Row], quantity: str, column: Column, step_s: float
) -> Series:
    """Return a column in °C or W/m². One of the sky's that holds only a filler gives zeros."""
    cells = {row.cells[column.index] if column.index < len(row.cells) else "" for row in rows}
    if quantity in SKY and (len(cells) == 1 or cells <= set(GAPS)):
        return np.zeros(len(rows))
    written = sheet.column(rows, column.index, column.name, ANY)
    unit, limits = column.unit, AIR if quantity == "air" else IRRADIANCE
    values = written * unit.factor * (3600 / step_s if unit.is_energy else 1) + unit.offset
    is_bad = values > limits.high
    if quantity in SKY:  # the other high values are judged once the sun's height is known
        is_bad &= np.isin(written, MISSING_CODES)
    if (is_bad := is_bad | (values < limits.low)).any():
        first = int(is_bad.argmax())
        value = written[first] if abs(written[first]) in MISSING_CODES else values[first]
        cause = f"{column.name} = {written[first]:g} {limits.objection(value)}"
        raise sheet.error(cause, rows[first].line)
    return values
