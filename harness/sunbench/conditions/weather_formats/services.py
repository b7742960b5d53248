"""The headed tables of weather services and programs."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from ...files.numbers import Range
from ...files.sheet import HeadedRows, Sheet, key
from ...files.stamps import parse_stamps
from ...system.weather_keys import WeatherKeys
from .fixed import degrees
from .headings import (
    NAMES,
    PARTS,
    find_columns,
    stamps_in_parts,
    stamps_in_text,
    unit_of,
)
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
from .surroundings import EIGHTHS, PER_CENT, find_surroundings, from_2_m, known_unit

SAM_SITE = (("lat", "latitude"), ("lon", "long", "lng", "longitude"), ("tz", "timezone"))
# For formats that name their own columns, so that keys meant for another file do no harm.
NO_KEYS = WeatherKeys()
HORIZONTAL = {quantity: NAMES[quantity] for quantity in ("air", *SKY)}
DWD_SURROUNDINGS = {
    "wind": ("WG", Unit()),
    "longwave": ("A", Unit()),
    "humidity": ("RF", PER_CENT),
    "cloud": ("N", EIGHTHS),
}


def tmy3(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """NREL TMY3: the station's row, then named columns with hour-ending stamps."""
    heading = sheet.find(lambda cells: cells[:2] == ["datemmddyyyy", "timehhmm"])
    if not heading:
        return None
    table = HeadedRows(sheet, heading)
    site = site_in_row(sheet, sheet.rows[heading - 1], 4, 5, 3)
    columns = find_columns(table, NO_KEYS)
    stamps, further = stamps_in_text(table, [0, 1]), find_surroundings(table, NO_KEYS)
    return Weather("TMY3", table.rows, stamps, columns, "end", site=site, surroundings=further)


def sam(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """SAM and NSRDB: two rows about the site, then instants if there are minutes, else hours."""
    about = sheet.find(lambda cells: all(set(names) & set(cells) for names in SAM_SITE[:2]))
    parts = [set(PARTS[name]) for name in ("month", "day", "hour")]
    heading = sheet.find(lambda cells: all(names & set(cells) for names in parts))
    if about is None or heading is None or heading < about + 2:
        return None
    table = HeadedRows(sheet, heading)
    cells = list(map(key, sheet.rows[about].cells))
    indices = (next((n for n, cell in enumerate(cells) if cell in each), None) for each in SAM_SITE)
    site = site_in_row(sheet, sheet.rows[about + 1], *indices)
    stamps = stamps_in_parts(table)
    place = "start" if stamps.seconds.min() == 0 else "end"
    if table.index(PARTS["minute"]) is not None or stamps.seconds.min() % 3600:
        place = "middle"
    columns = find_columns(table, keys)
    further = find_surroundings(table, keys)
    # The satellite years of the NSRDB take their wind from MERRA-2, at 2 m.
    if "wind" in further and key(sheet.rows[about + 1].cells[0]) == "nsrdb":
        further["wind"] = from_2_m(further["wind"])
    return Weather("SAM CSV", table.rows, stamps, columns, place, site=site, surroundings=further)


def _pvgis_series(sheet: Sheet, table: HeadedRows, text: str, weather: Weather) -> None:
    """Fill in the columns and the plane of an hourly series."""
    tilt, azimuth = stated(text, "Slope"), stated(text, "Azimuth")
    if tilt is None or (tilt and azimuth is None) or re.search(r"(?i)\b(axis|tracking)", text):
        raise sheet.error("states no fixed slope and azimuth. Download a fixed plane, or a TMY")
    if tilt:
        weather.facing = tilt, (180 + (azimuth or 0)) % 360  # PVGIS counts from the south
        parts = {"plane_beam": "Gb(i)", "plane_sky": "Gd(i)", "plane_ground": "Gr(i)"}
    else:
        parts = {"bhi": "Gb(i)", "dhi": "Gd(i)"}
    if table.index(["G(i)"]) is not None:
        parts = {"plane" if tilt else "ghi": "G(i)"}
    for quantity, name in (parts | {"air": "T2m"}).items():
        if (index := table.index([name])) is None:
            raise sheet.error(f"has no column {name}", table.heading.line)
        weather.columns[quantity] = Column(index, name)


def pvgis(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """PVGIS' typical year or hourly series: UTC, with irradiance at a stated time after it."""
    typical = sheet.find(lambda cells: {"timeutc", "gh", "t2m"} <= set(cells))
    series = sheet.find(lambda cells: "time" in cells and bool({"gi", "gbi"} & set(cells)))
    if (heading := series if typical is None else typical) is None:
        return None
    table, text = HeadedRows(sheet, heading), preamble(sheet, heading)
    weather = Weather(
        "PVGIS hourly series" if typical is None else "PVGIS typical year",
        table.rows,
        parse_stamps(sheet, table.rows, table.texts(table.index(["time", "time(UTC)"]) or 0)),
        {} if typical is None else find_columns(table, NO_KEYS),
        "middle",
        site=checked_site(sheet, stated(text, "Latitude"), stated(text, "Longitude"), 0.0),
        surroundings=find_surroundings(table, NO_KEYS),
    )
    if typical is None:
        _pvgis_series(sheet, table, text, weather)
    else:
        delay = stated(text, "Irradiance Time Offset")
        weather.sun_delay_s, weather.lacks_delay = 3600 * (delay or 0), delay is None
    return weather


def _standard_offset(zone: str) -> float | None:
    """Return a named time zone's offset from UTC outside summer time [h]."""
    try:
        offsets = [datetime(2025, month, 1, tzinfo=ZoneInfo(zone)).utcoffset() for month in (1, 7)]
    except (KeyError, ValueError, OSError):
        return None
    return min(each.total_seconds() for each in offsets if each is not None) / 3600


def open_meteo(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """Open-Meteo: means of the interval before each stamp, on a clock with one fixed offset."""
    about = sheet.find(lambda cells: {"latitude", "longitude", "utcoffsetseconds"} <= set(cells))
    if about is None:
        return None
    # Current, hourly and daily values come as tables of their own.
    starts = [n for n, row in enumerate(sheet.rows) if "time" in map(str.lower, row.cells)]
    if not starts or starts[0] != about + 2:
        cause = "should have one row about one place, and then a table with a column time"
        raise sheet.error(cause, sheet.rows[about].line)
    ends = dict(zip(starts, [*starts[1:], len(sheet.rows)], strict=True))
    heading = max(starts, key=lambda start: ends[start] - start)
    table = HeadedRows(sheet, heading, ends[heading])
    cells, values = list(map(key, sheet.rows[about].cells)), sheet.rows[about + 1]
    site = site_in_row(sheet, values, cells.index("latitude"), cells.index("longitude"), None)
    limits = Range("s", -12 * 3600, 14 * 3600)
    offset = sheet.column([values], cells.index("utcoffsetseconds"), "the offset", limits)[0]
    site["utc_offset_h"] = offset / 3600
    zone = dict(zip(cells, values.cells, strict=False)).get("timezone", "")
    if "/" in zone and (standard := _standard_offset(zone)) is not None:
        site["local_utc_offset_h"] = standard

    texts = table.texts(table.index(["time", "time (unixtime)"]) or 0)
    if all(re.fullmatch(r"\d{9,10}", text) for text in texts):
        texts = [datetime.fromtimestamp(int(text), UTC).isoformat() for text in texts]
    headings = [key(re.split(r"[(\[]", cell)[0]) for cell in table.heading.cells]
    # The tilt of its tilted irradiance is not in the file, so the horizontal comes first.
    horizontal = {key(name) for each in SKY for group in NAMES[each] for name in group}
    suffix = "" if horizontal & set(headings) else "instant"
    names = {each: [[name + suffix for name in NAMES[each][-1]]] for each in SKY}
    place = "middle" if suffix else "end"
    if not {name + suffix for name in horizontal} & set(headings):
        names = {"plane": [["global_tilted_irradiance"], ["global_tilted_irradiance_instant"]]}
        place = "middle" if "globaltiltedirradianceinstant" in headings else "end"
    columns = find_columns(table, keys, {"air": NAMES["air"], **names})
    stamps = parse_stamps(sheet, table.rows, texts)
    weather = Weather("Open-Meteo", table.rows, stamps, columns, place, site=site)
    weather.surroundings = find_surroundings(table, keys)
    return weather


def nasa_power(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """NASA POWER: means of the hour after each stamp, in UTC or in the longitude's zone (LST)."""
    end = sheet.find(lambda cells: "".join(cells) == "endheader")
    if end is None:
        return None
    heading = sheet.find(lambda cells: {"mo", "dy", "hr"} <= set(cells))
    if heading is None:
        raise sheet.error("has no columns MO, DY and HR. Download NASA POWER's hourly data")
    table, text = HeadedRows(sheet, heading), preamble(sheet, end)
    latitude, longitude = stated(text, "Latitude"), stated(text, "Longitude")
    offset = 0.0 if re.search(r"(?i)\bUTC\b", text) else None
    if re.search(r"(?i)\bLST\b", text) and longitude is not None:
        offset = round(longitude / 15)
    columns = find_columns(table, keys, HORIZONTAL)
    further = find_surroundings(table, keys)
    # The units depend on the community for which the file was made.
    for line, unit in re.findall(r"(?m)^(.*)\(([^()\n]+)\)\W*?$", text):
        for quantity, column in columns.items():
            is_given = keys.air_unit if quantity == "air" else keys.irradiance_unit
            if key(re.split(r"[\s,;]", line.strip())[0]) == key(column.name) and not is_given:
                columns[quantity] = replace(column, unit=unit_of(sheet, quantity, unit))
        if (sky := further.get("longwave")) and key(line).startswith(key(sky.name)):
            further["longwave"] = replace(sky, unit=known_unit("longwave", unit) or sky.unit)
    site = checked_site(sheet, latitude, longitude, offset)
    weather = Weather("NASA POWER", table.rows, stamps_in_parts(table), columns, "start", site=site)
    weather.surroundings = further
    beam = table.texts(columns["dni"].index) if columns.keys() >= {"ghi", "dni", "dhi"} else []
    if any(cell.startswith("-999") for cell in beam):
        del columns["dni"]
        weather.notes.append("its direct normal column has gaps, and is not used")
    return weather


def dwd_try(sheet: Sheet, keys: WeatherKeys) -> Weather | None:
    """DWD test reference years, hour-ending. Those of 2010 give radiation in true solar time."""
    heading = sheet.find(lambda cells: {"mm", "dd", "hh", "t", "b", "d"} <= set(cells))
    if heading is None:
        return None
    table = HeadedRows(sheet, heading)
    site = {"utc_offset_h": 1.0}
    text = preamble(sheet, heading)
    if place := re.search(r"(?i)Lage:\s*(\d+)\D+(\d+)'N\D+(\d+)\D+(\d+)'O", text):
        site = checked_site(sheet, degrees(*place.group(1, 2)), degrees(*place.group(3, 4)), 1.0)
    names = {"air": "t", "bhi": "B", "dhi": "D"}
    further = {
        quantity: Column(table.heading.cells.index(name), name, unit)
        for quantity, (name, unit) in DWD_SURROUNDINGS.items()
        if name in table.heading.cells
    }
    return Weather(
        "DWD TRY",
        table.rows,
        hour_ending(*(table.numbers([name], WHOLE) for name in ("MM", "DD", "HH"))),
        {each: Column(table.index([name]) or 0, name) for each, name in names.items()},
        "end",
        site=site,
        is_solar_time=table.index(["RG"]) is not None,
        surroundings=further,
    )
