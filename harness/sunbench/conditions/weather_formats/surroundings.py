"""The columns about wind and sky. Few collectors need them, so their cells never refuse a file."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from sunbench_profiles.climates import Series

from ...errors import InputError
from ...files.sheet import HeadedRows, Row, Sheet, key
from ...system.weather_keys import WeatherKeys
from .headings import AIR_UNITS, LIGHT_UNITS, named_index
from .record import Column, Unit

# From 2 m to 10 m over short grass (FAO paper 56, equation 47).
FROM_2_M = 1 / 0.748
# Each quantity's headings, the best first.
NAMES = {
    "wind": "wind_speed_10m ws10m wind_10m wind_speed wind_velocity wspd wind ws ws2m",
    "longwave": "longwave longwave_down longwave_radiation ghi_infrared ir_h lwd lw_down "
    "horizontal_infrared horizontal_infrared_radiation allsky_sfc_lw_dwn",
    "sky_temperature": "sky_temperature temp_sky t_sky",
    "dew_point": "dew_point dew_point_temperature dew_point_2m temp_dew t_dew t2mdew",
    "humidity": "relative_humidity relative_humidity_2m rhum rh rh2m humidity",
    "cloud": "opaque_sky_cover opq_cld cloud_cover total_sky_cover tot_cld cloud_amt cloudiness",
}
SPEEDS = {"ms": 1, "ms1": 1, "kmh": 1 / 3.6, "kph": 1 / 3.6, "mph": 0.44704}
SPEEDS |= dict.fromkeys(("kn", "kt", "knots"), 1852 / 3600)
PER_CENT, TENTHS, EIGHTHS = Unit(0.01), Unit(0.1), Unit(1 / 8)
SHARES = {"percent": PER_CENT, "tenths": TENTHS, "okta": EIGHTHS, "oktas": EIGHTHS}
UNSTATED = Unit(np.nan)  # of a share, whose scale is then told from its values
UNITS: Mapping[str, Mapping[str, Unit]] = {
    "wind": {"": Unit()} | {name: Unit(factor) for name, factor in SPEEDS.items()},
    "longwave": {"": Unit()} | LIGHT_UNITS,
    "sky_temperature": {"": Unit()} | AIR_UNITS,
    "dew_point": {"": Unit()} | AIR_UNITS,
    "humidity": {"": UNSTATED} | SHARES,
    "cloud": {"": UNSTATED} | SHARES,
}
# In m/s, W/m², °C and shares of 1. All codes for missing values lie outside. Nine eighths is fog.
LIMITS = {
    "wind": (0, 50),
    "longwave": (40, 700),
    "sky_temperature": (-90, 60),
    "dew_point": (-70, 40),
    "humidity": (0.01, 1.1),
    "cloud": (0, 9 / 8),
}
FULL_SCALES = {"humidity": (1, 100), "cloud": (1, 8, 10, 100)}


def _plain(text: str) -> str:
    """Ignore what a wrong code page makes of ° and ²."""
    return re.sub("[^a-z0-9]", "", key(text.replace("%", "percent")))


def known_unit(quantity: str, text: str) -> Unit | None:
    """Return the unit that some text names, or None."""
    return UNITS[quantity].get(_plain(text).removeprefix("in"))


def _unit(table: HeadedRows, quantity: str, index: int, ending: str) -> Unit | None:
    """Return the unit that ends a heading or stands under it; None if it is not known."""
    under = "".join(table.units[index : index + 1])
    return known_unit(quantity, ending) if ending else known_unit(quantity, under)


def _by_heading(table: HeadedRows, quantity: str) -> Column | None:
    headings = list(map(_plain, table.heading.cells))
    for name in map(_plain, NAMES[quantity].split()):
        for index, heading in enumerate(headings):
            ending = heading.removeprefix(name)
            if ending != heading and (unit := _unit(table, quantity, index, ending)):
                return Column(index, table.heading.cells[index], unit)
    return None


def _by_key(table: HeadedRows, quantity: str, name: str | int) -> Column:
    index = named_index(table, name, f"{quantity}_column")
    words = re.split(r"[\s_(\[,/]+", table.heading.cells[index][:200])
    endings = ["".join(words[start:]) for start in range(1, len(words))]
    units = (_unit(table, quantity, index, ending) for ending in (*endings, ""))
    return Column(index, table.heading.cells[index], next(filter(None, units), Unit()))


def from_2_m(wind: Column) -> Column:
    """Return a column of the wind at 2 m so that it gives that at 10 m."""
    return Column(wind.index, wind.name, Unit(wind.unit.factor * FROM_2_M))


def find_surroundings(table: HeadedRows, keys: WeatherKeys) -> dict[str, Column]:
    """Return those of the quantities that a table has in a known unit."""
    named = {"wind": keys.wind_column, "longwave": keys.longwave_column}
    columns = {}
    for quantity in NAMES:
        name = named.get(quantity)
        column = _by_heading(table, quantity) if name is None else _by_key(table, quantity, name)
        if column:
            columns[quantity] = column
    if (wind := columns.get("wind")) and keys.wind_unit:
        if (unit := known_unit("wind", keys.wind_unit)) is None:
            cause = f"conditions.wind_unit = {keys.wind_unit[:40]!r} is not m/s, km/h, mph or kn"
            raise table.sheet.error(cause)
        columns["wind"] = wind = Column(wind.index, wind.name, unit)
    if wind and key(wind.name).startswith("ws2m"):
        columns["wind"] = from_2_m(wind)
    return columns


def _unit_by_values(quantity: str, written: Series) -> Unit:
    """Return the smallest usual scale that holds a share's values, apart from stray ones."""
    usable = written[(written >= 0) & (written <= 110)]
    top = np.quantile(usable, 0.98) if usable.size else 0
    return Unit(1 / next((each for each in FULL_SCALES[quantity] if top <= 1.13 * each), 100))


def read_surrounding(
    sheet: Sheet, rows: Sequence[Row], quantity: str, column: Column, step_s: float
) -> Series:
    """Return a column in the units of `LIMITS`, with NaN for each cell that cannot be used."""
    cells = [row.cells[column.index] if column.index < len(row.cells) else "" for row in rows]
    unit = column.unit
    if quantity in FULL_SCALES and any(cell.endswith("%") for cell in cells):
        cells, unit = [cell.rstrip(" %") for cell in cells], PER_CENT
    numbers = dict.fromkeys(cells, np.nan)
    for cell in numbers:
        with suppress(InputError):
            numbers[cell] = sheet.number(cell, column.name, 0)
    written = np.array([numbers[cell] for cell in cells]).clip(-1e12, 1e12)
    if unit is UNSTATED:
        unit = _unit_by_values(quantity, written)
    values = written * unit.factor * (3600 / step_s if unit.is_energy else 1) + unit.offset
    low, high = LIMITS[quantity]
    is_code = (quantity == "wind") & np.isin(written, (99, 99.9, 999))  # also in slower units
    return np.where((values >= low) & (values <= high) & ~is_code, values, np.nan)
