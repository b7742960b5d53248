"""The light on a field of rows that shade each other, from that on an open plane."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from pvlib import shading
from pvlib.bifacial import utils

from sunbench_profiles.climates import Climate, Series

from ..errors import InputError
from ..system.collector import Rows

SOLAR_CONSTANT = 1366.1  # [W/m²]
LEAST_COSINE = 0.02  # of the sun's angles, which bounds the ratios at the horizon


def shaded_share(rows: Rows, tilt_deg: float, profile_deg: Series) -> Series:
    """Return the share of an inner row's height that lies in the shadow of the one before it."""
    share = shading.shaded_fraction1d(
        np.clip(profile_deg, 0, 90),
        180,
        90,
        tilt_deg,
        collector_width=rows.slant_height_m,
        pitch=rows.spacing_m,
    )
    return np.asarray(share)


def shaded_light(
    rows: Rows,
    tilt_deg: float,
    albedo: float,
    light: tuple[Series, Series],
    incidence_deg: Series,
    profile_deg: Series,
) -> tuple[Series, Series]:
    """Return a field's mean beam and diffuse irradiance [W/m²], given those on an open plane.

    The first row is open. The others lose the `shaded_share` of the beam. Their diffuse light is
    split by Hay and Davies' sky, with the beam's share A of what lies above the atmosphere:

        Gd = Dh·(A·Rb + (1 − A)·Fsky) + ρ·(Dh + Gb/Rb)·Fground

    Dh is the horizontal diffuse irradiance, Rb the beam's ratio of plane to ground, and F the open
    plane's view factors. The first part is shaded like the beam, and the others shrink with an
    inner row's view factors. We assume that the ground in sight is lit between the shadows alone.
    """
    beam, diffuse = light
    tilt, profile = np.radians(tilt_deg), np.radians(profile_deg)
    cover = rows.slant_height_m / rows.spacing_m
    sky, ground = (1 + np.cos(tilt)) / 2, (1 - np.cos(tilt)) / 2
    cosine = np.maximum(np.cos(np.radians(incidence_deg)), LEAST_COSINE)
    clear = np.minimum(beam / cosine / SOLAR_CONSTANT, 1.0)
    ratio = np.maximum(np.cos(profile - tilt), LEAST_COSINE)
    ratio /= np.maximum(np.cos(profile), LEAST_COSINE)
    of_beam = np.minimum(albedo * ground * beam / ratio, diffuse)
    level = (diffuse - of_beam) / (clear * ratio + (1 - clear) * sky + albedo * ground)

    lit = 1 - shaded_share(rows, tilt_deg, profile_deg)
    sky_seen = float(utils.vf_row_sky_2d_integ(tilt_deg, cover))
    ground_seen = float(utils.vf_row_ground_2d_integ(tilt_deg, cover))
    on_ground = (beam / ratio + level) * np.maximum(1 - cover * ratio, 0)
    inner = level * (clear * ratio * lit + (1 - clear) * sky_seen)
    inner = np.minimum(inner + albedo * ground_seen * on_ground, diffuse)
    behind = 1 - 1 / rows.count
    return beam * (1 - behind * (1 - lit)), diffuse - behind * (diffuse - inner)


@lru_cache(maxsize=16)
def in_rows(climate: Climate, rows: Rows, albedo: float) -> Climate:
    """Return a year with the mean light on a field's rows."""
    if climate.profile_angle_deg is None or climate.tilt_deg is None:
        raise InputError(
            f"{climate.name} does not say where the sun stands, so the shade of collector.rows "
            "cannot be worked out. Use a built-in climate, or a file with horizontal irradiance."
        )
    rows.check_room(climate.tilt_deg)
    beam, diffuse = shaded_light(
        rows,
        climate.tilt_deg,
        albedo,
        (climate.beam_w_m2, climate.diffuse_w_m2),
        climate.incidence_angle_deg,
        climate.profile_angle_deg,
    )
    lost = 1 - (beam + diffuse).sum() / max(climate.irradiance_w_m2.sum(), 1e-9)
    notice = (
        f"The {rows.count} rows shade each other, which takes {100 * lost:.1f} % of the "
        "irradiation. They are taken to be long, and to stand on level ground."
    )
    return replace(
        climate, beam_w_m2=beam, diffuse_w_m2=diffuse, notices=(*climate.notices, notice)
    )
