"""Hourly hot-water loads."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from .climates import UNCHECKED_WORDS, Series
from .tables import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR, read_rows
from .tapping import PROFILE_NAMES, TappingProfile, tapping_profile

COLD_WATER_C = 10.0
PREHEATER_DEMAND_C = 40.0
SUPPLEMENTARY_DEMAND_C = 55.0
# With this value, whole litres reproduce the annual preheater loads of the SolTherm report.
KILOWATT_HOURS_PER_LITRE_KELVIN = 4180 / 3.6e6
SOLAR_SIZES = ("M", "L", "XL", "XXL")
KEYMARK_LITRES = (50, 80, 110, 140, 170, 200, 250, 300, 400, 600)
KEYMARK_DEMAND_C = 45.0
KEYMARK_FLOW_L_MIN = 10.0


@dataclass(frozen=True)
class Season:
    """Cold water that swings by amplitude·sin(2π·(day − shift)/365) (EN 12976-2)."""

    amplitude_k: float
    shift_days: float


@dataclass(frozen=True, eq=False)
class Load:
    """Hourly means of the heat that raises cold water, or a return, to the demand temperature."""

    name: str
    heat_flow_w: Series
    cold_temperature_c: Series
    demand_temperature_c: Series
    flow_kg_s: Series  # while it runs; 0 where it is not known
    notices: tuple[str, ...] = ()
    season: Season | None = None
    profile: str = ""  # the tapping profile that it follows, if any


@dataclass(frozen=True)
class DailyLoad:
    """A built-in load: the same volumes every day, in a tapping profile's hours or in one."""

    description: str
    profile_or_hour: str | int
    energy_kwh: float
    demand_c: float
    cold_c: float = COLD_WATER_C
    flow_l_min: float = 0.0
    season: Season | None = None
    unchecked: str = ""


def repeated(
    name: str, day: tuple[ArrayLike, ...], season: Season | None, notices: tuple[str, ...]
) -> Load:
    """Repeat hours of heat [kWh], cold and demand temperature [°C] and flow [l/min] for a year.

    With a season the volumes stay the same, and the heat follows the cold water.
    """
    columns = np.stack([np.resize(np.asarray(each, float), HOURS_PER_YEAR) for each in day])
    heat, cold, demand, flow = columns
    heat *= 1000.0
    flow /= 60.0
    if season:
        days = np.arange(HOURS_PER_YEAR) // HOURS_PER_DAY + 1
        swing = season.amplitude_k * np.sin(2 * np.pi * (days - season.shift_days) / DAYS_PER_YEAR)
        drawn = heat > 0
        heat[drawn] *= 1 - swing[drawn] / (demand - cold)[drawn]
        cold += swing
    columns.flags.writeable = False
    heat, cold, demand, flow = columns
    return Load(name, heat, cold, demand, flow, notices, season)


def _keymark_load(row: dict[str, str], litres: int) -> DailyLoad:
    cold = float(row["t_cold_mean_c"])
    unchecked = [UNCHECKED_WORDS[key] for key in row["unconfirmed"].split() if "cold" in key]
    return DailyLoad(
        f"Solar Keymark, {litres} l a day",
        int(row["draw_hour"]),
        litres * KILOWATT_HOURS_PER_LITRE_KELVIN * (KEYMARK_DEMAND_C - cold),
        KEYMARK_DEMAND_C,
        cold,
        KEYMARK_FLOW_L_MIN,
        Season(float(row["t_cold_amplitude_k"]), float(row["t_cold_shift_day"])),
        ", ".join([f"{KEYMARK_DEMAND_C:g} °C", f"{KEYMARK_FLOW_L_MIN:g} l/min", *unchecked]),
    )


def solar_load_kwh(profile: TappingProfile) -> float:
    """Return the ErP daily load of a solar water heater, 0.6·(Qref + 1.09) [kWh]."""
    return 0.6 * (profile.reference_energy_kwh + 1.09)


@cache
def daily_loads() -> dict[str, DailyLoad]:
    """Return the built-in loads by name."""
    loads = {}
    per_litre = KILOWATT_HOURS_PER_LITRE_KELVIN * (PREHEATER_DEMAND_C - COLD_WATER_C)
    for size in SOLAR_SIZES:
        litres = round(solar_load_kwh(tapping_profile(size)) / per_litre)
        loads[f"ErP_PH_I_{size}"] = DailyLoad(
            f"ErP load {size} for preheaters", size, litres * per_litre, PREHEATER_DEMAND_C
        )
    for size in SOLAR_SIZES:
        loads[f"ErP_SPS_I_{size}"] = DailyLoad(
            f"ErP load {size} for solar plus supplementary",
            size,
            solar_load_kwh(tapping_profile(size)),
            SUPPLEMENTARY_DEMAND_C,
        )
    # Only its annual sum is published, which is that of ErP_PH_I_L.
    loads["ITW_Preheat_Combi"] = DailyLoad(
        "ITW's load for combi systems", "L", loads["ErP_PH_I_L"].energy_kwh, PREHEATER_DEMAND_C
    )
    for size in PROFILE_NAMES:
        profile = tapping_profile(size)
        hottest = max(
            max(draw.useful_temperature_c, draw.peak_temperature_c or 0) for draw in profile.draws
        )
        loads[size] = DailyLoad(
            f"Tapping profile {size}, in full", size, profile.reference_energy_kwh, hottest
        )
    for row in read_rows("keymark_sites.csv"):
        for litres in KEYMARK_LITRES:
            loads[f"SolKey-{row['site'].capitalize()}-{litres:03}"] = _keymark_load(row, litres)
    loads["None"] = DailyLoad("No hot water", 0, 0.0, PREHEATER_DEMAND_C)
    return loads


@cache
def reference_load(name: str) -> Load:
    """Return the year of the load that `daily_loads` lists under a name."""
    daily = daily_loads()[name]
    shares = np.zeros(HOURS_PER_DAY)
    if isinstance(daily.profile_or_hour, int):
        shares[daily.profile_or_hour] = 1.0
        site = name.rpartition("-")[0]
        notice = f"Not checked against a source in the loads {site}: {daily.unchecked}."
    else:
        profile = tapping_profile(daily.profile_or_hour)
        for draw in profile.draws:
            shares[draw.start_s // 3600] += draw.energy_kwh / profile.reference_energy_kwh
        notice = (
            f"{name} is assumed to be drawn in the hourly shares of tapping profile "
            f"{profile.name}, from {daily.cold_c:g} to {daily.demand_c:g} °C."
        )
    day = (daily.energy_kwh * shares, daily.cold_c, daily.demand_c, daily.flow_l_min)
    load = repeated(name, day, daily.season, (notice,) if daily.energy_kwh else ())
    return replace(load, profile=str(daily.profile_or_hour))
