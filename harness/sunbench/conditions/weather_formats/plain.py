"""Tables of no particular source, with known headings or with columns that the user names."""

import re

import numpy as np

from sunbench_profiles.tables import HOURS_PER_YEAR

from ...files.sheet import HeadedRows, Row, Sheet, key
from ...files.stamps import YEAR, Stamps
from ...system.weather_keys import WeatherKeys
from .headings import (
    NAMES,
    PARTS,
    TIME_NAMES,
    find_columns,
    is_heading_of,
    missing,
    named_index,
    stamps_in_hours,
    stamps_in_parts,
    stamps_in_text,
)
from .record import Weather, checked_site, preamble, stated
from .surroundings import find_surroundings


def _clock_column(table: HeadedRows, names: tuple[str, ...]) -> int | None:
    """Return the column with one of some names, or else one that adds a zone or a pattern."""
    pattern = re.compile(rf"({'|'.join(map(key, names))})((utc|gmt)\d*|local|[ymdhs]{{4,}})")
    longer = [cell for cell in table.heading.cells if pattern.fullmatch(key(cell))]
    exact = table.index(names)
    return table.index(longer[:1]) if exact is None else exact


def _stamps(table: HeadedRows, keys: WeatherKeys, is_named: bool) -> Stamps:
    given = {"date_column": keys.date_column, "time_column": keys.time_column}
    found = [
        _clock_column(table, names) if name is None else named_index(table, name, setting)
        for (setting, name), names in zip(given.items(), (("date",), TIME_NAMES), strict=True)
    ]
    parts = list(dict.fromkeys(index for index in found if index is not None))
    if len(parts) == 1 and re.fullmatch(r"\d([.,]\d+)?", table.texts(parts[0])[0]):
        return stamps_in_hours(table, parts[0])
    if parts:
        return stamps_in_text(table, parts)
    if table.index(PARTS["month"]) is not None:
        return stamps_in_parts(table)
    if (hour := table.index(PARTS["hour"])) is not None:
        return stamps_in_hours(table, hour)
    if not table.heading.cells[0]:  # pandas gives its index no heading
        return stamps_in_text(table, [0])
    if is_named and len(table.rows) % HOURS_PER_YEAR == 0 and table.heading.line == 0:
        ones = np.ones(len(table.rows))
        return Stamps(0 * ones, ones, ones, YEAR / len(ones) * np.arange(len(ones), dtype=float))
    raise missing(table, "time, date or hour")


def _named_heading(sheet: Sheet, names: list[str | int]) -> int | None:
    """Return the row of headings above the data. A table that has none is given its numbers."""
    words = [key(name) for name in names if isinstance(name, str)]
    found = sheet.find(lambda cells: bool(words) and len(cells) > 1 and set(words) <= set(cells))
    first = next((n for n, row in enumerate(sheet.rows[:200]) if row.holds_data), None)
    if found is not None or first is None:
        return found
    width = len(sheet.rows[first].cells)
    wide = [n for n in range(first) if len(sheet.rows[n].cells) >= width]
    if wide:
        return wide[0]
    sheet.rows.insert(first, Row(0, [f"column {n + 1}" for n in range(width)]))
    return first


def _has_weather(cells: list[str]) -> bool:
    return len(cells) > 1 and any(
        is_heading_of(quantity, cell, names)
        for cell in cells
        if cell[:1].isalpha()
        for quantity, groups in NAMES.items()
        for names in groups
    )


def plain(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """A table with named columns, and stamps in one column, in two, or in parts."""
    given = keys.model_dump(exclude_none=True)
    names = [name for setting, name in given.items() if setting.endswith("_column")]
    # A line about the site or about one column may stand above the headings.
    candidates = (
        n for n, row in enumerate(sheet.rows[:200]) if _has_weather([*map(key, row.cells)])
    )
    heading = max(candidates, key=lambda n: len(sheet.rows[n].cells), default=None)
    if heading is None and names:
        heading = _named_heading(sheet, names)
    if heading is None:
        return None
    table = HeadedRows(sheet, heading)
    columns = find_columns(table, keys)
    text = preamble(sheet, heading)
    # A letter after the number may turn its sign.
    site = (
        stated(re.sub(r"(?i).*\d\W*[sw]\b.*", "", text), each) for each in ("latitude", "longitude")
    )
    place = next(
        (end for end in ("start", "end") if table.index([f"period_{end}"]) is not None), None
    )
    stamps = _stamps(table, keys, bool(names))
    return Weather(
        "plain table",
        table.rows,
        stamps,
        columns,
        place,
        site=checked_site(sheet, *site, None),
        surroundings=find_surroundings(table, keys),
    )
