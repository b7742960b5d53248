"""Hourly reference years."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .tables import DATA

Series = NDArray[np.float64]

SURROGATE_NOTICE = (
    "{name} is a surrogate year: a German test reference year scaled to the published monthly "
    "figures, not the official hourly series."
)


@dataclass(frozen=True)
class Site:
    """A shipped year: where it is, and which rows of the ErP table it is scaled to."""

    description: str
    latitude: float
    erp_climate: str


SITES = {
    "ErP_AVG": Site("ErP average climate (Strasbourg), 45° south", 48.58, "average"),
    "ErP_COLD": Site("ErP colder climate (Helsinki), 45° south", 60.17, "colder"),
    "ErP_WARM": Site("ErP warmer climate (Athens), 45° south", 37.97, "warmer"),
}
CLIMATE_ALIASES = {
    prefix + site.erp_climate: name for name, site in SITES.items() for prefix in ("", "ErP_")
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

    @property
    def irradiance_w_m2(self) -> Series:
        """Return the total irradiance."""
        return self.beam_w_m2 + self.diffuse_w_m2


@cache
def reference_climate(name: str) -> Climate:
    """Return the shipped year that `SITES` lists under a name."""
    table = np.loadtxt(DATA / "climates" / f"{name}.csv", delimiter=",", skiprows=1)
    columns = np.ascontiguousarray(table.T)
    columns.flags.writeable = False
    air, beam, diffuse, angle = columns
    return Climate(name, air, beam, diffuse, angle, (SURROGATE_NOTICE.format(name=name),))
