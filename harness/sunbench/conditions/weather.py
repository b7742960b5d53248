"""A user's weather file as an hourly year in the collector's plane."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sunbench_profiles.climates import ALBEDO, AZIMUTH, TILT, Climate, Series, transversal_angle
from sunbench_profiles.tables import HOURS_PER_YEAR

from ..files.sheet import Row, Sheet
from ..files.stamps import DAY, YearGrid, choose_year, fill_year
from ..system.description import System
from .sequences import check_sunshine, climate_in_plane, is_sequence, read_climate_sequence
from .weather_checks import Light, Sky, check_plane, checked_light, without_fillers
from .weather_clock import (
    LEAST_IF_GUESSED,
    LEAST_IF_STATED,
    MOST_NOON_ERROR,
    clock_error,
    noon_error,
)
from .weather_formats import FORMATS
from .weather_formats.headings import KNOWN_FORMATS
from .weather_formats.json_forms import json_rows
from .weather_formats.record import SITE, Weather, read_column
from .weather_formats.surroundings import read_surrounding
from .weather_sky import dew_point, longwave_of_sky

PLACES = {"start": 0.5, "middle": 0.0, "end": -0.5}
# No time zone lies further from its longitude's, and no wall's brightest hours from noon [h].
MOST_ZONE_ERROR = 3.5
CLOCK_ADVICE = (
    "Set conditions.utc_offset_h, conditions.longitude_deg (east is positive) or "
    'conditions.stamps ("start", "middle" or "end") to what the file means'
)


@dataclass(frozen=True)
class _Year:
    """A file's rows in the order of the year, and what is to be said about them."""

    sheet: Sheet
    weather: Weather
    rows: list[Row]
    middles: Series  # when the irradiance was taken, on the file's clock [s]
    air: Series
    light: Light
    site: dict[str, float]  # by the keys of `[conditions]`
    notes: list[str]
    surroundings: dict[str, Series]  # by the fields of `Climate`


def _stamp_place(grid: YearGrid) -> str:
    """Tell from the first stamp whether stamps start, halve or end their intervals."""
    if grid.first % grid.step:
        return "middle"
    return "end" if grid.first % DAY == grid.step else "start"


def _hourly(values: Series, hours: Series) -> Series:
    """Average evenly spaced values into the hours of the year in which they lie."""
    index = np.floor(hours + 1e-9).astype(int) % HOURS_PER_YEAR
    return np.bincount(index, values, HOURS_PER_YEAR) * HOURS_PER_YEAR / len(values)


def _surroundings(read: dict[str, Series], air: Series) -> dict[str, Series]:
    """Return what a file says of wind and sky, by the fields of `Climate`."""
    none = np.full(len(air), np.nan)
    longwave, dew = read.get("longwave", none), read.get("dew_point", none)
    of_sky = longwave_of_sky(read.get("sky_temperature", none))
    of_humidity = dew_point(air, read.get("humidity", none))
    found = {
        "wind_m_s": read.get("wind", none),
        "longwave_w_m2": np.where(np.isnan(longwave), of_sky, longwave),
        "dew_point_c": np.where(np.isnan(dew), of_humidity, dew),
        "cloud_share": np.minimum(read.get("cloud", none), 1.0),
    }
    return {name: values for name, values in found.items() if not np.isnan(values).all()}


def _one_year(sheet: Sheet, weather: Weather, system: System) -> _Year:
    conditions = system.conditions
    kept, chosen = choose_year(sheet, weather.stamps, conditions.weather_year)
    rows = [weather.rows[index] for index in kept]
    grid = fill_year(sheet, rows, weather.stamps.only(kept))
    place = conditions.stamps or weather.stamp_place or _stamp_place(grid)
    notes = [f"rows of {grid.step / 60:g} min ({weather.format}), stamped at their {place}"]
    notes += weather.notes
    if len(rows) < len(weather.rows):
        notes.append(f"only {chosen} is used (see conditions.weather_year)")
    if grid.has_leap_day:
        notes.append("29 February is left out")
    rows = [rows[index] for index in grid.order]
    light = {
        quantity: read_column(sheet, rows, quantity, column, grid.step)
        for quantity, column in weather.columns.items()
    }
    air = light.pop("air")
    if np.ptp(air) == 0:
        notes.append(f"its air is at {air[0]:g} °C all year, which may be a filler")
    if min(values.min() for values in light.values()) < 0:
        notes.append("irradiance below zero counts as zero")
    light = {quantity: np.maximum(values, 0.0) for quantity, values in light.items()}
    stamps = grid.first % grid.step + grid.step * np.arange(len(rows), dtype=float)
    middles = stamps + PLACES[place] * grid.step + weather.sun_delay_s
    names = {*SITE, "local_utc_offset_h"}
    site = weather.site | conditions.model_dump(include=names, exclude_none=True)
    if weather.stamps.utc_offset_h is not None:
        site["utc_offset_h"] = weather.stamps.utc_offset_h
    further = {
        quantity: read_surrounding(sheet, rows, quantity, column, grid.step)
        for quantity, column in weather.surroundings.items()
    }
    return _Year(
        sheet, weather, rows, middles, air, light, site, notes, _surroundings(further, air)
    )


def _to_local_time(year: _Year) -> float:
    """Return the hours from the file's clock to local standard time, which the draws follow."""
    offset, longitude = year.site["utc_offset_h"], year.site.get("longitude_deg")
    zone = offset if longitude is None else round(longitude / 15)
    if offset != 0 and abs((zone - offset + 12) % 24 - 12) <= MOST_ZONE_ERROR:
        zone = offset
    zone = year.site.get("local_utc_offset_h", zone)
    if zone != offset:
        year.notes.append(f"draws follow UTC{zone:+g}")
    return zone - offset


def _plane_to_local_time(year: _Year, light: Series, system: System) -> float:
    """Return the same for a plane's irradiance, where the site need not be known."""
    site, (_, azimuth) = year.site, system.facing()
    is_placed = "utc_offset_h" in site and bool(
        site.keys() & {"longitude_deg", "local_utc_offset_h"}
    )
    shift = _to_local_time(year) if is_placed else 0.0
    error = noon_error(light, year.middles + 3600 * shift)
    faces_noon = azimuth is None or abs((azimuth + 90) % 180 - 90) <= 30
    if not is_placed and site.get("utc_offset_h") == 0 and faces_noon:
        is_moved = abs(error) > MOST_NOON_ERROR
    else:
        is_moved = abs(error) > MOST_ZONE_ERROR
    if is_moved:
        year.notes.append(
            f"it is moved by {round(error):+d} h to bring its sun to noon, which assumes that the "
            "plane faces the equator (see conditions.longitude_deg and utc_offset_h)"
        )
    elif not is_placed and site.get("utc_offset_h") == 0:
        year.notes.append("draws follow UTC, since conditions.longitude_deg is not given")
    return shift + is_moved * round(error)


def _with_surroundings(climate: Climate, year: _Year, hours: Series, tilt: float | None) -> Climate:
    hourly = {name: _hourly(values, hours) for name, values in year.surroundings.items()}
    return replace(
        climate,
        tilt_deg=tilt,
        wind_m_s=hourly.get("wind_m_s"),
        longwave_w_m2=hourly.get("longwave_w_m2"),
        dew_point_c=hourly.get("dew_point_c"),
        cloud_share=hourly.get("cloud_share"),
    )


def _climate(
    year: _Year, hours: Series, beam: Series, diffuse: Series, direction: tuple[Series, ...]
) -> Climate:
    name, weight = year.sheet.path.name, beam + 1e-9
    angle, sideways, profile = (
        _hourly(weight * each, hours) / _hourly(weight, hours) for each in direction
    )
    angle = np.minimum(angle, 90.0)
    return Climate(
        name,
        _hourly(year.air, hours),
        _hourly(beam, hours),
        _hourly(diffuse, hours),
        angle,
        (f"{name} is read as {'; '.join(year.notes)}.",),
        transversal_angle_deg=transversal_angle(angle, sideways),
        profile_angle_deg=profile,
    )


def _in_plane(year: _Year, system: System) -> Climate:
    """Return a year whose irradiance was taken in the collector's plane."""
    sheet, facing, site = year.sheet, year.weather.facing, year.site
    total = np.sum(list(year.light.values()), axis=0)
    check_sunshine(sheet, {"plane": total})
    check_plane(sheet, total)
    if facing:
        plane = f"a tilt of {facing[0]:g}° and an azimuth of {facing[1]:g}° (180 is south)"
        pairs = zip(system.facing(), facing, strict=True)
        if any(own is not None and abs((own - its + 180) % 360 - 180) > 1 for own, its in pairs):
            raise sheet.error(
                f"is for {plane}, unlike the collector. Download it for the collector's plane, or "
                "with a slope of 0, which serves for any"
            )
        year.notes.append(f"for {plane}")
    hours = year.middles / 3600 + _plane_to_local_time(year, total, system)
    if facing and "plane_beam" in year.light and site.keys() >= SITE.keys():
        from .transposition import incidence

        utc = year.middles - 3600 * site["utc_offset_h"]
        direction = incidence(utc, site["latitude_deg"], site["longitude_deg"], *facing)
        beam = year.light["plane_beam"]
        climate = _climate(year, hours, beam, total - beam, direction)
    else:
        air = _hourly(year.air, hours)
        climate = climate_in_plane(sheet, air, _hourly(total, hours), year.notes)
    return _with_surroundings(climate, year, hours, facing[0] if facing else None)


def _clock_correction(year: _Year, solar: Series, system: System, has_zone: bool) -> float:
    """Return the hours by which the sun shows the irradiance to be later than assumed."""
    site, weather = year.site, year.weather
    is_stated = has_zone and bool(system.conditions.stamps or weather.stamp_place)
    found = clock_error(
        year.light, solar, site["latitude_deg"], is_stated and not weather.lacks_delay
    )
    if system.conditions.follow_sun is False:
        found = replace(found, certain_h=0.0, possible_h=found.certain_h or found.possible_h)
    if found.has_summer_time:
        raise year.sheet.error(
            "its sun keeps another time in July than in January, as if the clock changed: use "
            "standard time, or stamps with their UTC offset"
        )
    error = found.certain_h or found.possible_h
    cause = f"its sun is highest {abs(error):.2f} h {'before' if error > 0 else 'after'} solar noon"
    mirrored = (error + 2 * site["longitude_deg"] / 15 + 12) % 24 - 12
    is_mirrored = (
        abs(mirrored) < LEAST_IF_STATED and site["utc_offset_h"] * site["longitude_deg"] < 0
    )
    if abs(error) > MOST_NOON_ERROR and is_mirrored:
        raise year.sheet.error(f"{cause}, as if the longitude had the wrong sign. {CLOCK_ADVICE}")
    if abs(found.possible_h) > MOST_NOON_ERROR:
        raise year.sheet.error(f"{cause}. {CLOCK_ADVICE}")
    if found.certain_h:
        year.notes.append(f"by its stamps {cause}, so its rows are moved by {error:+.2f} h")
    elif abs(error) >= LEAST_IF_GUESSED:
        year.notes.append(f"{cause}, but it is not moved")
    return found.certain_h


def _transposed(year: _Year, system: System) -> Climate:
    """Return a year of horizontal irradiance, checked and brought to the collector's plane."""
    from .transposition import Plane, solar_lead, sun_height, transpose

    sheet, site, conditions = year.sheet, year.site, system.conditions
    year = replace(year, light=without_fillers(sheet, year.light, year.notes))
    check_sunshine(sheet, year.light)
    if missing := [f"conditions.{name}" for name in list(SITE)[:2] if name not in site]:
        raise sheet.error(f"has horizontal irradiance, so the system needs {', '.join(missing)}")
    latitude, longitude = site["latitude_deg"], site["longitude_deg"]
    if not (has_zone := "utc_offset_h" in site):
        year.notes.append("its time zone is taken from the longitude (see conditions.utc_offset_h)")
    offset = site.setdefault("utc_offset_h", round(longitude / 15))
    lead = solar_lead(year.middles, longitude)
    solar = year.middles + (0 if year.weather.is_solar_time else lead - 3600 * offset)
    late = _clock_correction(year, solar, system, has_zone)
    solar = solar + 3600 * late

    reach = (year.middles[1] - year.middles[0]) / 2 + 1800
    before, cosine, after = (sun_height(solar + at, latitude).clip(0) for at in (-reach, 0, reach))
    sky = Sky(sheet, year.rows, cosine, np.max([before, cosine, after], axis=0))
    light = checked_light(sky, year.light, year.notes)

    tilt, azimuth = system.facing()
    plane = Plane(
        TILT if tilt is None else tilt,
        AZIMUTH * (latitude >= 0) if azimuth is None else azimuth,
        ALBEDO if conditions.albedo is None else conditions.albedo,
        conditions.sky_model or "perez",
    )
    year.notes.append(
        f"at {latitude:.2f}° N, {longitude:.2f}° E, UTC{offset:+g}; transposed to a tilt of "
        f"{plane.tilt:g}° and an azimuth of {plane.azimuth:g}° (180 is south) with the "
        f"{plane.sky_model} sky and an albedo of {plane.albedo:g}"
    )
    hours = year.middles / 3600 + late + _to_local_time(year)
    climate = _climate(year, hours, *transpose(light, solar - lead, latitude, longitude, plane))
    return _with_surroundings(climate, year, hours, plane.tilt)


def _is_bare_sequence(sheet: Sheet) -> bool:
    """Tell a SolTherm sequence that has neither commands nor headings."""
    rows = [row for row in sheet.rows[:200] if not row.cells[0].startswith(("*", "#"))]
    first = next((row for row in rows if len(row.cells) > 2 and row.holds_data), None)
    return (
        first is not None
        and len(first.cells) == 3
        and first.cells[0].rstrip("0").rstrip(".,") in ("", "0", "1")
        and all(len(row.cells) != 3 for row in rows if row.line < first.line)
    )


def read_weather(path: Path, title: str | None, system: System) -> Climate:
    """Read any known format. The result's notice says how the file was understood."""
    sheet = Sheet(path, title, json_rows)
    if is_sequence(sheet):
        return read_climate_sequence(sheet, title)
    weather = next(filter(None, (each(sheet, system.conditions) for each in FORMATS)), None)
    if weather is None:
        if _is_bare_sequence(sheet):
            return read_climate_sequence(sheet, None)
        raise sheet.error(f"is in no known format of weather. {KNOWN_FORMATS}")
    year = _one_year(sheet, weather, system)
    is_in_plane = any(name.startswith("plane") for name in year.light)
    return _in_plane(year, system) if is_in_plane else _transposed(year, system)
