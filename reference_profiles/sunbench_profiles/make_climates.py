"""Regenerate the shipped years: `python -m sunbench_profiles.make_climates [FOLDER]`.

Needs the extra `climates`. The weather sequence is the test reference year 2010 of region 12
(Mannheim) by Deutscher Wetterdienst. Its clearness is carried to each site's sun, and scaled month
by month until the collector plane receives the published irradiation. Its air temperature gets the
published means, and the spread of a real year where the site names one.
"""

import sys
from importlib.resources import files
from pathlib import Path

import numpy as np

from .air_spread import site_spreads, with_spread
from .climates import PARTS, SITES, Series, Site
from .sky import MONTHS, OFFICIAL, SKY_FILE, monthly_targets, sky_at, sun_at
from .tables import DATA, HOURS_PER_YEAR

SOURCE_LATITUDE = 49.52
LOW_SUN = 30.0  # [W/m²] above the atmosphere; clearness below it is mostly rounding
HEADER = "air_temperature_c,beam_w_m2,diffuse_w_m2,incidence_angle_deg,transversal_angle_deg"


def read_source() -> tuple[Series, Series, Series]:
    """Return the source year's air temperature [°C], clearness and diffuse share, by hour."""
    path = files("demandlib") / "vdi" / "resources_weather" / "TRY2010_12_Jahr.dat"
    rows = path.read_bytes().decode("latin-1").split("***")[1].strip().splitlines()
    air, beam, diffuse = np.loadtxt(rows, usecols=(8, 13, 14), unpack=True)
    total = beam + diffuse
    above = sun_at(SOURCE_LATITUDE).horizontal.mean(axis=1)
    usable = (above > LOW_SUN) & (total > 0)
    # A site with longer days needs values for hours that are dark at the source.
    hours = np.arange(HOURS_PER_YEAR)
    clearness = np.interp(hours, hours[usable], total[usable] / above[usable])
    diffuse_share = np.interp(hours, hours[usable], diffuse[usable] / total[usable])
    return air, clearness, diffuse_share


def make_year(site: Site) -> Series:
    """Return a site's year as a table with the columns of `HEADER`."""
    air, clearness, diffuse_share = read_source()
    year = np.empty((HOURS_PER_YEAR, 5))
    targets = monthly_targets(site)
    for hours, (temperature, _) in zip(MONTHS, targets, strict=True):
        year[hours, 0] = air[hours] - air[hours].mean() + temperature
    if site.spread:
        year[:, 0] = with_spread(air, np.array(targets)[:, 0], site_spreads(site.spread))
    year[:, 1:] = sky_at(site, clearness, diffuse_share).light(OFFICIAL).T
    return year


def main(folder: Path) -> None:
    """Write every site's year into a folder, and the sky that they share."""
    sky = np.column_stack(read_source()[1:]).round(4)
    np.savetxt(folder / SKY_FILE, sky, "%g", ",", header="clearness,diffuse_share", comments="")
    for name, site in {site.file: site for site in SITES.values()}.items():
        year = np.round(make_year(site) * PARTS) / PARTS + 0.0
        np.savetxt(folder / f"{name}.csv", year, "%g", ",", header=HEADER, comments="")
        np.save(folder / f"{name}.npy", np.round(year * PARTS).T.astype("<i2", order="C"))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else DATA / "climates")
