"""The sun and air that the simulated collector stands in, at any time of a test."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sunbench_fmu.models import COLLECTOR_LOOP
from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Series
from sunbench_profiles.sources import SOLAR_CYCLE, SOLAR_CYCLE_AIR_C

from ..annual import logged_sky
from ..annual.weather_inputs import weather_notices
from ..conditions.lookup import condition_notices, find_climate
from ..conditions.weather_sky import longwave_of_sky
from ..files.columns import read_columns
from ..files.quantities import SKY
from ..files.stamps import DAY
from ..notices import Kind, Notice
from ..system.description import System
from ..system.names import built_in_name
from .file import Cycle

COLUMNS = ("irradiance_w_m2", "diffuse_w_m2", "incidence_angle_deg", "outdoor_c")
LONGEST_ROW = 3600.0  # [s]


@dataclass(frozen=True)
class Weather:
    """Rows of `COLUMNS` and `further` ones, each the mean up to its end. They repeat."""

    ends_s: Series
    rows: Series
    offset_s: float = 0.0
    notices: tuple[Notice, ...] = ()
    further: tuple[str, ...] = ()  # the columns that only tubes and unglazed collectors need

    def at(self, time: float) -> tuple[list[float], float]:
        """Return the row that holds from a time of the test on, and for how long [s]."""
        moment = (time + self.offset_s + 1e-6) % self.ends_s[-1]
        index = int(np.searchsorted(self.ends_s, moment))
        return self.rows[index].tolist(), float(self.ends_s[index] - moment) + 1e-6


def _measured(path: Path, felt: tuple[str, ...]) -> Weather:
    """Read whole or part days. Before the first row and after the last it is dark."""
    columns = read_columns(path, SKY | {name: logged_sky.FURTHER_SKY[name] for name in felt}, {})
    values, sheet = columns.values, columns.sheet
    needed = {"irradiance": COLUMNS[0], "outdoor": COLUMNS[3]}
    needed |= {name: logged_sky.HEADINGS[name] for name in felt}
    if "transversal_angle" in felt:
        needed |= {"diffuse": COLUMNS[1], "incidence_angle": COLUMNS[2]}
    for name, heading in needed.items():
        if name not in values:
            raise sheet.error(f"has no column {heading}")
    sun = np.maximum(values["irradiance"], 0)
    has_angles = {"diffuse", "incidence_angle"} <= values.keys()
    diffuse = np.clip(values["diffuse"], 0, sun) if has_angles else 0 * sun
    angle = np.degrees(values["incidence_angle"]) if has_angles else 0 * sun + 50
    further = logged_sky.as_columns(values)
    air = values["outdoor"] - CELSIUS.zero
    rows = np.column_stack([sun, diffuse, angle, air, *further.values()])
    ends = columns.times_s - columns.times_s[0] // DAY * DAY
    is_gap = np.isnan(rows).any(axis=1) | (np.diff(ends, prepend=ends[0]) > LONGEST_ROW)
    if is_gap.any():
        raise sheet.error("has a gap, which is not filled", int(columns.lines[is_gap.argmax()]))
    if sun.max() < 2:
        raise sheet.error(f"{COLUMNS[0]} never exceeds {sun.max():g}; check its unit")
    rows = np.vstack([rows, rows[-1]])
    rows[[0, -1], :2] = 0
    text = f"{path.name} has no beam share or angle, so the modifier at 50° applies to all."
    notices = () if has_angles else (Notice(Kind.CONDITIONS, text),)
    return Weather(np.r_[ends, -(-ends[-1] // DAY) * DAY], rows, 0.0, notices, tuple(further))


def _hours(rows: Series) -> Series:
    return np.linspace(3600.0, 3600.0 * len(rows), len(rows))


def _solar_cycle(felt: tuple[str, ...]) -> Weather:
    """Return G.3's cycle, which names no wind or sky."""
    wind = float(COLLECTOR_LOOP.variable("wind_speed").start or 0)
    black = float(longwave_of_sky(np.array(SOLAR_CYCLE_AIR_C)))
    usual = {"transversal_angle": 0.0, "wind": wind, "longwave": black}
    further = [usual[name] for name in felt]
    rows = np.array([(sun, 0, 0, SOLAR_CYCLE_AIR_C, *further) for sun in SOLAR_CYCLE], float)
    text = (
        f"G.3's solar cycle has no wind or sky, so the collector is taken to meet {wind:g} m/s, "
        "under a sky as warm as the air."
    )
    notices = (Notice(Kind.ASSUMED, text),) if {"wind", "longwave"} & set(felt) else ()
    headings = tuple(logged_sky.HEADINGS[name] for name in felt)
    return Weather(_hours(rows), rows, 0.0, notices, headings)


def weather_of(cycle: Cycle, system: System, folder: Path) -> Weather:
    """Return a measured day, a climate, or else the solar cycle of G.3."""
    felt = logged_sky.felt_by(system.collector)
    if cycle.measured:
        return _measured(folder / cycle.measured, felt)
    if cycle.climate:
        year = find_climate(
            built_in_name("climate", cycle.climate) or folder / cycle.climate, system
        )
        columns = (year.irradiance_w_m2, year.diffuse_w_m2, year.incidence_angle_deg)
        further = logged_sky.logged_in(year, system.collector)
        rows = np.column_stack([*columns, year.air_temperature_c, *further.values()])
        notices = condition_notices(year)
        notices += weather_notices(system.collector, year) if felt else []
        offset = DAY * (cycle.first_day - 1)
        return Weather(_hours(rows), rows, offset, tuple(notices), tuple(further))
    return _solar_cycle(felt)
