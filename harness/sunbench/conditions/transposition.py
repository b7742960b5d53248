"""From horizontal irradiance to a collector's plane, through pvlib."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pvlib import clearsky, irradiance, solarposition

from sunbench_profiles.climates import Series, sideways_share
from sunbench_profiles.sky import profile_angle

# The sun's path differs too little between years to matter.
ORDINARY_YEAR = pd.Timestamp("2019-01-01", tz="UTC")
LEAST_COSINE = 0.065  # pvlib's floor when it derives the beam near the horizon
# The angle of incidence [°], the `sideways_share`, and the `profile_angle` [°].
Direction = tuple[Series, Series, Series]


@dataclass(frozen=True)
class Plane:
    """How a collector faces [°], and the assumptions on sky and ground."""

    tilt: float
    azimuth: float
    albedo: float
    sky_model: str


def solar_lead(seconds: Series, longitude: float) -> Series:
    """Return how far true solar time is ahead of UTC [s], at seconds into the year."""
    lead: Series = 240 * longitude + 60 * solarposition.equation_of_time_spencer71(
        seconds / 86400 + 1
    )
    return lead


def sun_height(solar_seconds: Series, latitude: float) -> Series:
    """Return the cosine of the zenith angle at true solar times, quickly and to about 0.01."""
    declination = solarposition.declination_spencer71(solar_seconds / 86400 + 0.5)
    hour_angle = 2 * np.pi * (solar_seconds / 86400 - 0.5)
    zenith = solarposition.solar_zenith_analytical(np.radians(latitude), hour_angle, declination)
    cosine: Series = np.cos(zenith)
    return cosine


def cleanest_sky(cosine: Series) -> dict[str, Series]:
    """Return each component under a clean, dry sky [W/m²], by the simplified Solis model."""
    sky = clearsky.simplified_solis(np.degrees(np.arcsin(cosine)), 0.01, 0.2)
    return {**sky, "bhi": sky["dni"] * cosine}


def _sun(utc_seconds: Series, latitude: float, longitude: float) -> tuple[Series, Series, Series]:
    """Return the sun's apparent zenith angle and azimuth [°], and the day of the year."""
    times = ORDINARY_YEAR + pd.to_timedelta(utc_seconds, unit="s")
    sun = solarposition.get_solarposition(times, latitude, longitude)
    return (
        sun["apparent_zenith"].to_numpy(),
        sun["azimuth"].to_numpy(),
        times.day_of_year.to_numpy(),
    )


def _direction(tilt: float, facing: float, zenith: Series, azimuth: Series) -> Direction:
    angle = irradiance.aoi(tilt, facing, zenith, azimuth)
    sideways = sideways_share(angle, zenith, azimuth - facing)
    return angle, sideways, profile_angle(zenith, azimuth, facing)


def incidence(
    utc_seconds: Series, latitude: float, longitude: float, tilt: float, azimuth: float
) -> Direction:
    """Return the beam's direction on a plane."""
    return _direction(tilt, azimuth, *_sun(utc_seconds, latitude, longitude)[:2])


def _complete(
    light: dict[str, Series], zenith: Series, days: Series, above: Series
) -> tuple[Series, Series, Series]:
    """Return global, direct normal and diffuse irradiance, deriving what is absent or NaN."""
    cosine = np.cos(np.radians(zenith))
    ghi, dni, dhi = (light.get(name, np.nan * zenith) for name in ("ghi", "dni", "dhi"))
    ghi = np.where(np.isnan(ghi), dhi + dni * np.maximum(cosine, 0.0), ghi)
    left = np.where(np.isnan(dni), irradiance.erbs(ghi, zenith, days)["dhi"], ghi - dni * cosine)
    dhi = np.where(np.isnan(dhi), np.clip(left, 0.0, ghi), dhi)
    beam = np.clip((ghi - dhi) / np.maximum(cosine, LEAST_COSINE), 0.0, above) * (cosine > 0)
    return ghi, np.where(np.isnan(dni), beam, dni), dhi


def transpose(
    light: dict[str, Series], utc_seconds: Series, latitude: float, longitude: float, plane: Plane
) -> tuple[Series, Series, Direction]:
    """Return beam and diffuse irradiance [W/m²] on the plane, and the beam's direction.

    `light` has `ghi`, or any two of `ghi`, `dni` and `dhi`, in every row.
    """
    zenith, azimuth, days = _sun(utc_seconds, latitude, longitude)
    above = irradiance.get_extra_radiation(days)
    ghi, dni, dhi = _complete(light, zenith, days, above)
    with np.errstate(all="ignore"):  # the night
        found = irradiance.get_total_irradiance(
            plane.tilt,
            plane.azimuth,
            zenith,
            azimuth,
            dni,
            ghi,
            dhi,
            dni_extra=above,
            albedo=plane.albedo,
            model=plane.sky_model,
        )
    beam, sky, ground = (
        np.nan_to_num(found[name])
        for name in ("poa_direct", "poa_sky_diffuse", "poa_ground_diffuse")
    )
    return beam, sky + ground, _direction(plane.tilt, plane.azimuth, zenith, azimuth)
