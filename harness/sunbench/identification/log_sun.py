"""The sun's angles on a collector and the diffuse light, for a log that does not hold them."""

import numpy as np

from sunbench_profiles.climates import Series

from ..files.gaps import Cause
from ..files.readings import Columns
from ..files.rows import Mask, runs
from .file import Site

NIGHT_ZENITH_DEG = 96.0
SUNSHINE_W_M2 = 100.0


def _check_night(columns: Columns, rows: Mask, zenith_deg: Series) -> None:
    """Refuse a clock that puts daylight into the night. A lone reading there is only stray."""
    sun = columns.values["irradiance"]
    is_day, is_sunny = np.zeros(len(rows), bool), rows & (sun > SUNSHINE_W_M2)
    is_day[rows] = zenith_deg <= NIGHT_ZENITH_DEG
    is_stray = is_sunny & ~is_day
    # A wrong clock moves whole mornings or evenings, whose readings vary and begin softly.
    shifted = [
        run
        for run in runs(is_stray)
        if np.ptp(sun[run]) > 0 and (sun[max(run.start - 1, 0) : run.stop + 1] > 20).all()
    ]
    days = np.ptp(columns.times_s[rows]) / 86400
    if len(shifted) > days / 30 or is_stray.sum() > 0.25 * is_sunny.sum():
        raise columns.sheet.error(
            "has sunshine at night; check site.utc_offset_h or site.time_zone, and the longitude",
            columns.sheet.name(columns.lines, shifted or runs(is_stray)),
        )
    columns.mark("irradiance", is_stray, Cause.STRAY_VALUE)


def add_sun_angles(
    columns: Columns, site: Site, middles_s: Series, rows: Mask, names: list[str], tubes: str | None
) -> None:
    """Work out, in some rows, the incidence angle θ or the transversal angle θT of tubes [rad].

    tan θT = |s|/cos θ, with the part s of the unit vector to the sun that lies across the tubes.
    If `names` holds the diffuse irradiance, that is estimated too.
    """
    from .sun import diffuse_in_plane, sun_position

    given = site.model_dump(exclude={"time_zone"})
    given["utc_offset_h"] = columns.utc_offset_h
    missing = [f"site.{key}" for key, value in given.items() if value is None]
    if missing or not columns.has_dates:
        lacking = ", ".join(missing) if columns.has_dates else "dates in its time column"
        lacking = lacking.replace("utc_offset_h", "utc_offset_h or site.time_zone")
        raise columns.sheet.error(f"has no {names[0]}, and working that out needs {lacking}")
    utc_s = middles_s[rows] - 3600 * given["utc_offset_h"]
    sun = sun_position(utc_s, given["latitude_deg"], given["longitude_deg"])
    zenith, azimuth, plane = (
        sun.zenith_deg,
        sun.azimuth_deg,
        (given["tilt_deg"], given["azimuth_deg"]),
    )
    _check_night(columns, rows, zenith)
    incidence = np.radians(sun.incidence(*plane))
    across = abs(np.sin(np.radians(zenith)) * np.sin(np.radians(azimuth - (site.azimuth_deg or 0))))
    if tubes == "horizontal":
        across = np.sqrt(np.maximum(np.sin(incidence) ** 2 - across**2, 0))
    angles = {
        "incidence_angle": incidence,
        "transversal_angle": np.arctan2(across, np.cos(incidence)),
    }
    if "diffuse" in names:
        total = np.maximum(np.nan_to_num(columns.values["irradiance"][rows]), 0)
        angles["diffuse"] = diffuse_in_plane(total, sun, *plane)
    for name in names:
        columns.values.setdefault(name, np.zeros(len(rows)))[rows] = angles[name]
