"""The sky behind the shipped years, and its light on any plane."""

from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from pvlib import atmosphere, clearsky, irradiance, shading, solarposition
from scipy.optimize import brentq

from .climates import (
    ALBEDO,
    AZIMUTH,
    SITES,
    TILT,
    Climate,
    Series,
    Site,
    reference_climate,
    sideways_share,
    transversal_angle,
)
from .tables import DATA, HOURS_PER_DAY, HOURS_PER_YEAR, MONTH_FIRST_HOURS, read_rows

ERP_MONTH_HOURS = 732
SAMPLES_PER_HOUR = 6
CLEANEST_AIR = 2.0  # Linke turbidity; no hour may be brighter than such a sky
MONTHS = [slice(*bounds) for bounds in pairwise(MONTH_FIRST_HOURS)]
SKY_FILE = "sky.csv"

# Tilt and azimuth [°].
Facing = tuple[float, float]
OFFICIAL = (TILT, AZIMUTH)


@dataclass(frozen=True)
class Sun:
    """The sun in true solar time: one row an hour, one column a sample. Degrees and W/m²."""

    zenith: Series
    azimuth: Series
    normal: Series

    @property
    def horizontal(self) -> Series:
        """Return the irradiance on a horizontal plane above the atmosphere."""
        return self.normal * np.maximum(np.cos(np.radians(self.zenith)), 0.0)

    def during(self, hours: slice) -> "Sun":
        """Return a part of the year."""
        return Sun(self.zenith[hours], self.azimuth[hours], self.normal[hours])


def sun_at(latitude: float) -> Sun:
    """Follow the sun through the year at a latitude [°]."""
    hours = np.arange(HOURS_PER_YEAR)[:, None]
    times = hours + (np.arange(SAMPLES_PER_HOUR) + 0.5) / SAMPLES_PER_HOUR
    day = np.floor(times / HOURS_PER_DAY) + 1
    hour_angle = np.radians(15.0 * (times % HOURS_PER_DAY - 12.0))
    declination = solarposition.declination_spencer71(day)
    north = np.radians(latitude)
    zenith = solarposition.solar_zenith_analytical(north, hour_angle, declination)
    azimuth = solarposition.solar_azimuth_analytical(north, hour_angle, declination, zenith)
    normal = irradiance.get_extra_radiation(day.ravel()).reshape(day.shape)
    return Sun(np.degrees(zenith), np.degrees(azimuth), normal)


def typical_diffuse_share(clearness: Series) -> Series:
    """Return the diffuse share that Erbs' correlation gives at a clearness."""
    overhead = clearness * irradiance.get_extra_radiation(1)
    share: Series = irradiance.erbs(overhead, np.zeros_like(clearness), 1)["dhi"] / overhead
    return share


def on_plane(
    sun: Sun, clearness: Series, diffuse_share: Series, factor: float, facing: Facing
) -> tuple[Series, Series]:
    """Return hourly beam and diffuse irradiance [W/m²] with the clearness scaled by a factor."""
    air_mass = atmosphere.get_relative_airmass(sun.zenith)
    with np.errstate(divide="ignore"):  # the night's air mass
        clear = clearsky.ineichen(sun.zenith, air_mass, CLEANEST_AIR, dni_extra=sun.normal)
    total = np.minimum(factor * clearness[:, None] * sun.horizontal, np.nan_to_num(clear["ghi"]))
    scaled = np.minimum(factor * clearness, 1.0)
    share = diffuse_share + typical_diffuse_share(scaled) - typical_diffuse_share(clearness)
    cosine = np.maximum(np.cos(np.radians(sun.zenith)), 1e-6)
    direct = np.minimum(
        total * (1.0 - np.clip(share, 0.1, 1.0))[:, None] / cosine, np.nan_to_num(clear["dni"])
    )
    plane = irradiance.get_total_irradiance(
        *facing,
        sun.zenith,
        sun.azimuth,
        direct,
        total,
        total - direct * cosine,
        dni_extra=sun.normal,
        airmass=air_mass,
        albedo=ALBEDO,
        model="perez",
    )
    beam, diffuse = (
        np.nan_to_num(plane[key]).mean(axis=1) for key in ("poa_direct", "poa_diffuse")
    )
    return beam, diffuse


def month_factor(sun: Sun, clearness: Series, diffuse_share: Series, irradiation: float) -> float:
    """Return the factor on the clearness that gives 45° south an irradiation [Wh/m²]."""

    def miss(factor: float) -> float:
        return (
            float(np.sum(on_plane(sun, clearness, diffuse_share, factor, OFFICIAL))) - irradiation
        )

    return float(brentq(miss, 0.1, 10.0))


def incidence_angle(sun: Sun, facing: Facing) -> Series:
    """Return each hour's incidence angle [°] over the time in which the sun is up; else 90."""
    cosine = irradiance.aoi_projection(*facing, sun.zenith, sun.azimuth)
    lit = (sun.zenith < 90.0) & (cosine > 0.0)
    mean = np.sum(cosine * lit, axis=1) / np.maximum(lit.sum(axis=1), 1)
    angle: Series = np.where(mean > 0.0, np.minimum(np.degrees(np.arccos(mean)), 89.9), 90.0)
    return angle


def beam_angles(sun: Sun, facing: Facing) -> tuple[Series, Series]:
    """Return each hour's incidence angle, and that across tubes which run up the slope [°]."""
    angles = irradiance.aoi(*facing, sun.zenith, sun.azimuth)
    lit = (sun.zenith < 90.0) & (angles < 90.0)
    shares = sideways_share(angles, sun.zenith, sun.azimuth - facing[1])
    sideways = np.sum(shares * lit, axis=1) / np.maximum(lit.sum(axis=1), 1)
    angle = incidence_angle(sun, facing)
    return angle, transversal_angle(angle, sideways)


def profile_angle(zenith_deg: Series, azimuth_deg: Series, facing_deg: float) -> Series:
    """Return the sun's zenith angle [°] as seen along the rows; positive in front of them."""
    angle = shading.projected_solar_zenith_angle(zenith_deg, azimuth_deg, 0, facing_deg - 90)
    return np.asarray(angle)


@lru_cache(maxsize=32)
def with_profile_angle(climate: Climate, facing: Facing) -> Climate:
    """Return a shipped year with the sun's angle along rows, weighted by a clear sky's beam."""
    sun = sun_at(SITES[climate.name].latitude)
    angles = profile_angle(sun.zenith, sun.azimuth, facing[1])
    cosine = irradiance.aoi_projection(*facing, sun.zenith, sun.azimuth)
    air_mass = atmosphere.get_relative_airmass(sun.zenith)
    with np.errstate(divide="ignore"):  # the night's air mass
        clear = clearsky.ineichen(sun.zenith, air_mass, CLEANEST_AIR, dni_extra=sun.normal)
    weights = np.nan_to_num(clear["dni"]) * np.maximum(cosine, 0.0) + 1e-9
    return replace(climate, profile_angle_deg=np.average(angles, axis=1, weights=weights))


def monthly_targets(site: Site) -> list[tuple[float, float]]:
    """Return each month's mean air temperature [°C] and plane irradiation [Wh/m²]."""
    if site.months.endswith(".csv"):
        rows = [(row["t_mean_c"], row["g_45s_w_m2"]) for row in read_rows(site.months)]
    else:
        table = read_rows("erp_climate_monthly.csv")
        rows = [(r["t_daytime_c"], r["g_45s_w_m2"]) for r in table if r["climate"] == site.months]
    air, mean = np.array(rows, dtype=float).T
    irradiation = mean * ERP_MONTH_HOURS
    if site.irradiation_kwh_m2 is not None and site.air_temperature_c is not None:
        # The months give only the shape.
        hours = np.diff(MONTH_FIRST_HOURS)
        irradiation = mean * hours * 1000 * site.irradiation_kwh_m2 / (mean @ hours)
        air += site.air_temperature_c - np.average(air, weights=hours)
    return list(zip(air.tolist(), irradiation.tolist(), strict=True))


@dataclass(frozen=True)
class Sky:
    """A site's sun, the hourly clearness and diffuse share, and each month's factor on them."""

    sun: Sun
    clearness: Series
    diffuse_share: Series
    factors: tuple[float, ...]

    def light(self, facing: Facing) -> Series:
        """Return four rows of hours: beam and diffuse irradiance [W/m²], and the `beam_angles`."""
        months = [
            on_plane(
                self.sun.during(hours),
                self.clearness[hours],
                self.diffuse_share[hours],
                factor,
                facing,
            )
            for hours, factor in zip(MONTHS, self.factors, strict=True)
        ]
        return np.vstack([np.hstack(months), *beam_angles(self.sun, facing)])


def sky_at(site: Site, clearness: Series, diffuse_share: Series) -> Sky:
    """Return the sky that gives a site its published months at 45° south."""
    sun = sun_at(site.latitude)
    factors = (
        month_factor(sun.during(hours), clearness[hours], diffuse_share[hours], irradiation)
        for hours, (_, irradiation) in zip(MONTHS, monthly_targets(site), strict=True)
    )
    return Sky(sun, clearness, diffuse_share, tuple(factors))


@cache
def _shipped_sky(site: Site) -> Sky:
    return sky_at(site, *np.loadtxt(DATA / "climates" / SKY_FILE, delimiter=",", skiprows=1).T)


@lru_cache(maxsize=32)
def climate_facing(name: str, facing: Facing) -> Climate:
    """Return a shipped year on another plane than 45° south."""
    official, light = reference_climate(name), _shipped_sky(SITES[name]).light(facing)
    light.flags.writeable = False
    beam, diffuse, angle, across = light
    notice = (
        f"The official conditions of {name} are for 45° south only. Its sky is carried to a tilt "
        f"of {facing[0]:g}° and an azimuth of {facing[1]:g}° (180 is south) with the Perez model "
        f"and an albedo of {ALBEDO:g}, which gives "
        f"{(beam + diffuse).sum() / official.irradiance_w_m2.sum():.1%} of the irradiation."
    )
    return replace(
        official,
        beam_w_m2=beam,
        diffuse_w_m2=diffuse,
        incidence_angle_deg=angle,
        transversal_angle_deg=across,
        tilt_deg=facing[0],
        notices=(*official.notices, notice),
    )
