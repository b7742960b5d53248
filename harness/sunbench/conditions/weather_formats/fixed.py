"""Formats whose columns have no headings."""

import re

import numpy as np

from ...files.numbers import Range
from ...files.sheet import Row, Sheet
from ...files.stamps import Stamps
from ...system.weather_keys import WeatherKeys
from .record import (
    SKY,
    WHOLE,
    Column,
    Unit,
    Weather,
    checked_site,
    hour_ending,
    preamble,
    site_in_row,
    stated,
)
from .surroundings import PER_CENT, TENTHS

# Only the end of the station's line is alike in NREL's and in Meteonorm's files.
STATION = re.compile(
    r"([-+]?\d{1,2}(?:\.\d+)?) *([NS])[ -]*(\d\d?)[ -]+(\d\d?) *([EW])[ -]*(\d{1,3})[ -]+(\d\d?)\b"
)
TYPE_99 = {"tamb": "air", "iglob_h": "ghi", "ibeam_n": "dni", "idiff_h": "dhi", "ibeam_h": "bhi"}
TYPE_99_SURROUNDINGS = {"wspeed": "wind", "rhum": "humidity"}
EPW_SURROUNDINGS = {
    "dew_point": Column(7, "dew point"),
    "humidity": Column(8, "relative humidity", PER_CENT),
    "longwave": Column(12, "horizontal infrared"),
    "wind": Column(21, "wind speed"),
    "cloud": Column(23, "opaque sky cover", TENTHS),
}
TMY2_SURROUNDINGS = {
    "cloud": Column(7, "opaque sky cover", TENTHS),
    "dew_point": Column(8, "dew point", TENTHS),
    "wind": Column(9, "wind speed", TENTHS),
}
SAMPLING = {-1.0: "end", 0.0: "middle", 1.0: "start"}


def epw(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """EnergyPlus: hours 1 to 24 that end their intervals, in standard time. PVGIS' are in UTC."""
    location = sheet.find(lambda cells: cells[0] == "location" and len(cells) > 8)
    periods = sheet.find(lambda cells: cells[0] == "dataperiods")
    if location is None or periods is None:
        return None
    rows = sheet.rows[periods + 1 :]
    month, day, hour = (sheet.column(rows, index, "the date", WHOLE) for index in (1, 2, 3))
    per_hour = int(sheet.column([sheet.rows[periods]], 2, "records per hour", Range("", 1, 60))[0])
    # The minute field is 0 or 60 as the writer pleases.
    hour = hour - 1 + (np.arange(len(rows)) % per_hour + 1) / per_hour
    columns = {name: Column(13 + index, name) for index, name in enumerate(("ghi", "dni", "dhi"))}
    columns["air"] = Column(6, "the dry bulb temperature")
    site = site_in_row(sheet, sheet.rows[location], 6, 7, 8)
    weather = Weather("EPW", rows, hour_ending(month, day, hour), columns, "end", site=site)
    weather.surroundings = EPW_SURROUNDINGS
    delay = stated(preamble(sheet, periods), "Irradiance Time Offset")
    if delay is not None or sheet.rows[location].cells[3:5] == ["unknown", "ECMWF/ERA"]:
        weather.format, site["utc_offset_h"] = "PVGIS EPW", 0.0
        weather.lacks_delay = delay is None
    if delay is not None:
        weather.stamp_place, weather.sun_delay_s = "middle", 3600 * delay
    return weather


def degrees(whole: str, minutes: str) -> float:
    """Return an angle that is written in degrees and minutes."""
    return int(whole) + int(minutes) / 60


def tmy2(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """TMY2 of NREL or Meteonorm: fixed widths, hour-ending, with temperatures in tenths."""
    top = [sheet.text(row)[:200] for row in sheet.rows[:6]]
    first = next((n for n, text in enumerate(top) if re.match(r"[ \d]{20}[^,;\t]{50}", text)), 0)
    station = STATION.search(" ".join(top[first - 1].split()))
    if not first or not station:
        return None
    spans: tuple[tuple[int, int], ...]
    spans = ((2, 4), (4, 6), (6, 8), (16, 20), (22, 26), (28, 32), (66, 70))
    spans += ((62, 64), (72, 76), (94, 97))
    # A year may be padded with a space, so the fields are placed by the first flag.
    flag = re.match(r"([ \d]{0,4})[ \d]{20}[A-Z?]", top[first])
    indent = len(flag[1]) if flag else len(top[first]) - len(top[first].lstrip())
    lines = ((row.line, sheet.text(row)[indent:]) for row in sheet.rows[first:])
    rows = [Row(line, [text[a:b].strip() for a, b in spans]) for line, text in lines]
    columns = {name: Column(3 + index, name) for index, name in enumerate(("ghi", "dni", "dhi"))}
    latitude = degrees(*station.group(3, 4)) * (1 if station[2] == "N" else -1)
    longitude = degrees(*station.group(6, 7)) * (1 if station[5] == "E" else -1)
    return Weather(
        "TMY2",
        rows,
        hour_ending(*(sheet.column(rows, index, "the date", WHOLE) for index in range(3))),
        columns | {"air": Column(6, "the dry bulb temperature in tenths", Unit(0.1))},
        "end",
        site=checked_site(sheet, latitude, longitude, float(station[1])),
        surroundings=TMY2_SURROUNDINGS,
    )


def _variables(sheet: Sheet, header: list[Row]) -> tuple[dict[str, Column], str]:
    """Return the columns that a type 99 header declares, and where its irradiance is stamped."""
    columns, places, known = {}, set(), TYPE_99 | TYPE_99_SURROUNDINGS
    for row in header:
        text = sheet.text(row).partition("!")[0]
        found = re.search(r"(?i)<var>\W*(\w+)", text)
        index, factor, offset = (stated(text, f"<{tag}>") for tag in ("col", "mult", "add"))
        if not found or found[1].lower() not in known or not index or index < 0:
            continue
        quantity = known[found[1].lower()]
        unit = Unit(1.0 if factor is None else factor, offset or 0.0)
        if quantity == "humidity":
            unit = Unit(unit.factor / 100, unit.offset / 100)
        columns[quantity] = Column(int(index) - 1, found[1], unit)
        if quantity in SKY:
            places.add(SAMPLING.get(stated(text, "<samp>") or 0.0))
    if "air" not in columns or not places:
        raise sheet.error("needs a <var> TAMB, and one of IGLOB_H, IBEAM_H, IBEAM_N or IDIFF_H")
    if (place := places.pop()) is None or places:
        raise sheet.error("needs the same <samp> of -1, 0 or 1 for all its irradiance")
    return columns, place


def type_99(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """TRNSYS' user format (types 99 and 109): declared columns, and longitudes that count west."""
    if sheet.find(lambda cells: cells[0].startswith("userdefined")) is None:
        return None
    top = enumerate(sheet.rows[:200])
    data = next((n for n, row in top if row.cells[0].lower().startswith("<data>")), None)
    if data is None or data + 1 == len(sheet.rows):
        raise sheet.error("has no <data>")
    text = re.sub("!.*", "", preamble(sheet, data))
    tags = ("latitude", "longitude", "gmt", "interval", "firsttime")
    latitude, west, zone, interval, first = (stated(text, f"<{tag}>") for tag in tags)
    if interval is None or first is None or not 0 < interval <= 1:
        raise sheet.error("needs a <firsttime>, and an <interval> of at most 1 h")
    rows = []
    for row in sheet.rows[data + 1 :]:
        cells = sheet.text(row).partition("!")[0].split()
        if cells:
            rows.append(Row(row.line, cells) if sheet.separator in (None, "\t") else row)
            if len(rows[-1].cells) != len(rows[0].cells):
                cause = f"has {len(rows[-1].cells)} values, not {len(rows[0].cells)}"
                raise sheet.error(cause, row.line)
    step = 3600 / round(1 / interval)
    ones = np.ones(len(rows))
    stamps = Stamps(0 * ones, ones, ones, 60 * round(60 * first) + step * np.arange(len(rows)))
    site = checked_site(sheet, latitude, None if west is None else -west, zone)
    columns, place = _variables(sheet, sheet.rows[:data])
    further = {each: columns.pop(each) for each in TYPE_99_SURROUNDINGS.values() if each in columns}
    return Weather("TRNSYS type 99", rows, stamps, columns, place, site=site, surroundings=further)
