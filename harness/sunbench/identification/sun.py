"""Where the sun stood during a log, and how much of the logged light was diffuse."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from pvlib import irradiance, solarposition

from sunbench_profiles.climates import ALBEDO, Series

LOWEST_SUN_DEG = 87.0  # zenith angle beyond which all light counts as diffuse
HALVINGS = 12


class Sun(NamedTuple):
    """The sun's apparent zenith angle and azimuth [°], and the day of the year."""

    zenith_deg: Series
    azimuth_deg: Series
    day: Series

    def incidence(self, tilt_deg: float, facing_deg: float) -> Series:
        """Return the beam's angle [°] from a plane's normal."""
        return np.asarray(irradiance.aoi(tilt_deg, facing_deg, self.zenith_deg, self.azimuth_deg))


def sun_position(utc_s: Series, latitude_deg: float, longitude_deg: float) -> Sun:
    """Return the sun at seconds since 1970, by pvlib's quick ephemeris, which is good to 0.01°."""
    moments = pd.to_datetime(utc_s, unit="s", utc=True)
    sun = solarposition.ephemeris(moments, latitude_deg, longitude_deg)
    return Sun(
        sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy(), moments.day_of_year.to_numpy()
    )


def diffuse_in_plane(total: Series, sun: Sun, tilt_deg: float, facing_deg: float) -> Series:
    """Estimate the diffuse part [W/m²] of the irradiance on a plane.

    Bisection finds the horizontal irradiance that gives the plane's, when it is split by Erbs'
    correlation and transposed with Hay and Davies' sky.
    """
    zenith = np.minimum(sun.zenith_deg, LOWEST_SUN_DEG)
    above = irradiance.get_extra_radiation(sun.day)
    low, high = np.zeros(len(total)), above * np.cos(np.radians(zenith))
    for _ in range(HALVINGS):
        level = (low + high) / 2
        parts = irradiance.erbs(level, zenith, sun.day)
        light = (parts["dni"], level, parts["dhi"], above)
        plane = irradiance.get_total_irradiance(
            tilt_deg, facing_deg, zenith, sun.azimuth_deg, *light, albedo=ALBEDO, model="haydavies"
        )
        is_bright = plane["poa_global"] > total
        low, high = np.where(is_bright, low, level), np.where(is_bright, level, high)
    share = plane["poa_diffuse"] / np.maximum(plane["poa_global"], 1e-9)
    return np.asarray(total * np.where(sun.zenith_deg < LOWEST_SUN_DEG, share, 1.0))
