"""Hourly reference years."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .tables import DATA, read_rows

Series = NDArray[np.float64]

SURROGATE_NOTICE = (
    "{name} is a surrogate year: a German test reference year scaled to the published "
    "figures, not the official hourly series."
)
TILT = 45.0
AZIMUTH = 180.0
ALBEDO = 0.2
# The compact form of a year counts its five columns in these parts of their units.
PARTS = np.array([100, 10, 10, 10, 10])
UNCHECKED_WORDS = {
    "irradiation": "irradiation",
    "t_air_mean": "mean air temperature",
    "t_cold_mean": "mean cold water temperature",
    "t_cold_amplitude": "cold water's amplitude",
    "t_cold_shift": "cold water's phase",
}
# No real year of Stockholm was at hand, so Helsinki's stands in.
KEYMARK_SPREADS = {"Athens": "Athens", "Stockholm": "Helsinki"}


@dataclass(frozen=True)
class Site:
    """A shipped year: where it is, and the monthly table, and any annual figures, that it meets."""

    description: str
    latitude: float
    months: str  # a climate of the ErP table, or a file
    file: str
    irradiation_kwh_m2: float | None = None
    air_temperature_c: float | None = None
    unchecked: tuple[str, ...] = ()
    spread: str | None = None  # the real year whose spread the air has; if None, the source's


def _keymark_site(row: dict[str, str]) -> Site:
    name = row["site"].capitalize()
    return Site(
        f"Solar Keymark site {name}, 45° south",
        float(row["latitude"]),
        row["monthly_shape"].removeprefix("erp "),
        f"Imp_{name}",
        float(row["irradiation_45s_kwh_m2"]),
        float(row["t_air_mean_c"]),
        tuple(UNCHECKED_WORDS[key] for key in row["unconfirmed"].split() if "cold" not in key),
        KEYMARK_SPREADS.get(name),
    )


SITES = {
    site.file: site
    for site in (
        Site("ErP average climate (Strasbourg), 45° south", 48.58, "average", "ErP_AVG"),
        Site(
            "ErP colder climate (Helsinki), 45° south",
            60.17,
            "colder",
            "ErP_COLD",
            spread="Helsinki",
        ),
        Site(
            "ErP warmer climate (Athens), 45° south", 37.97, "warmer", "ErP_WARM", spread="Athens"
        ),
        *map(_keymark_site, read_rows("keymark_sites.csv")),
    )
}
SITES["WB_S_45"] = replace(SITES["Imp_Wurzburg"], description="Würzburg for SH_LP, 45° south")
CLIMATE_ALIASES = {
    alias: name
    for name, site in SITES.items()
    for alias in {"ErP": (site.months, f"ErP_{site.months}"), "Imp": (name[4:],)}.get(name[:3], ())
}


@dataclass(frozen=True, eq=False)
class Climate:
    """Hourly means from 1 January, 00:00, with irradiance in the collector plane."""

    name: str
    air_temperature_c: Series
    beam_w_m2: Series
    diffuse_w_m2: Series
    incidence_angle_deg: Series
    notices: tuple[str, ...] = ()
    has_beam: bool = True  # if not, all irradiance is listed as beam at 50°
    # The beam's angle from the normal, seen along tubes that run up the slope.
    transversal_angle_deg: Series | None = None
    tilt_deg: float | None = None
    # What the source states of these, with NaN in its gaps.
    wind_m_s: Series | None = None  # at 10 m
    longwave_w_m2: Series | None = None  # from the sky, on the horizontal
    dew_point_c: Series | None = None
    cloud_share: Series | None = None
    # The sun's zenith angle as seen along a row of collectors; positive in front of it.
    profile_angle_deg: Series | None = None

    @property
    def irradiance_w_m2(self) -> Series:
        """Return the total irradiance."""
        return self.beam_w_m2 + self.diffuse_w_m2


def sideways_share(incidence_deg: Series, zenith_deg: Series, turn_deg: Series) -> Series:
    """Return how much of the beam's slant lies along a plane's level edge: tan²θT/tan²θ.

    That is (sin z·sin Δ/sin θ)², with the sun's zenith angle z and its azimuth Δ from the plane's.
    """
    level = np.sin(np.radians(zenith_deg)) * np.sin(np.radians(turn_deg))
    slant = np.sin(np.radians(incidence_deg))
    return np.asarray(np.minimum(level**2 / np.maximum(slant**2, 1e-12), 1.0))


def transversal_angle(incidence_deg: Series, sideways: Series | float) -> Series:
    """Return θT [°] from the incidence angle θ and the `sideways_share`."""
    angle = np.radians(incidence_deg)
    return np.asarray(np.degrees(np.arctan2(np.sin(angle) * np.sqrt(sideways), np.cos(angle))))


@cache
def reference_climate(name: str) -> Climate:
    """Return the shipped year that `SITES` lists under a name."""
    columns = np.load(DATA / "climates" / f"{SITES[name].file}.npy") / PARTS[:, None]
    columns.flags.writeable = False
    air, beam, diffuse, angle, across = columns
    notice = SURROGATE_NOTICE.format(name=name)
    if SITES[name].spread:
        notice += f" Its air temperature is assumed to vary as in a year of {SITES[name].spread}."
    if SITES[name].unchecked:
        notice += f" Not checked against a source: its {' and '.join(SITES[name].unchecked)}."
    return Climate(
        name, air, beam, diffuse, angle, (notice,), transversal_angle_deg=across, tilt_deg=TILT
    )
