"""Hourly hot-water loads."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .climates import Series
from .tables import DAYS_PER_YEAR, HOURS_PER_DAY, HOURS_PER_YEAR
from .tapping import PROFILE_NAMES, TappingProfile, tapping_profile

COLD_WATER_C = 10.0
PREHEATER_DEMAND_C = 40.0
SUPPLEMENTARY_DEMAND_C = 55.0
# With this value, whole litres reproduce the annual preheater loads of the SolTherm report.
KILOWATT_HOURS_PER_LITRE_KELVIN = 4180 / 3.6e6
SOLAR_SIZES = ("M", "L", "XL", "XXL")


@dataclass(frozen=True, eq=False)
class Load:
    """Hourly means of the heat that raises cold water to the demand temperature."""

    name: str
    heat_flow_w: Series
    cold_temperature_c: Series
    demand_temperature_c: Series
    notices: tuple[str, ...] = ()


@dataclass(frozen=True)
class DailyLoad:
    """A built-in load: the same day all year, shared over the hours as a tapping profile is."""

    description: str
    profile: str
    energy_kwh: float
    demand_c: float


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
    for size in PROFILE_NAMES:
        profile = tapping_profile(size)
        hottest = max(
            max(draw.useful_temperature_c, draw.peak_temperature_c or 0) for draw in profile.draws
        )
        loads[size] = DailyLoad(
            f"Tapping profile {size}, in full", size, profile.reference_energy_kwh, hottest
        )
    loads["None"] = DailyLoad("No hot water", "M", 0.0, PREHEATER_DEMAND_C)
    return loads


@cache
def reference_load(name: str) -> Load:
    """Return the year of the load that `daily_loads` lists under a name."""
    daily = daily_loads()[name]
    profile = tapping_profile(daily.profile)
    shares = np.zeros(HOURS_PER_DAY)
    for draw in profile.draws:
        shares[draw.start_s // 3600] += draw.energy_kwh / profile.reference_energy_kwh
    columns = np.stack(
        [
            np.tile(1000.0 * daily.energy_kwh * shares, DAYS_PER_YEAR),
            np.full(HOURS_PER_YEAR, COLD_WATER_C),
            np.full(HOURS_PER_YEAR, daily.demand_c),
        ]
    )
    columns.flags.writeable = False
    heat_flow, cold, demand = columns
    notice = (
        f"{name} is assumed to be drawn in the hourly shares of tapping profile {daily.profile}, "
        f"from {COLD_WATER_C:g} to {daily.demand_c:g} °C."
    )
    return Load(name, heat_flow, cold, demand, (notice,) if daily.energy_kwh else ())
