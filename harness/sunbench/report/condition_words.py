"""A year's site and demand in plain words."""

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import HOUR
from sunbench_profiles.climates import AZIMUTH, SITES, TILT
from sunbench_profiles.loads import KEYMARK_DEMAND_C, Load
from sunbench_profiles.tables import DAYS_PER_YEAR

from ..annual.preparation import Setup
from ..annual.sums import Sums
from .system_words import facing
from .words import number

PLACES = {
    "ErP_AVG": "the EU's average climate (Strasbourg)",
    "ErP_COLD": "the EU's colder climate (Helsinki)",
    "ErP_WARM": "the EU's warmer climate (Athens)",
    "Imp_Wurzburg": "Würzburg",
    "WB_S_45": "Würzburg",
}


def place_of(climate: str) -> str:
    """Return words for a climate's name that can follow "in"."""
    if climate not in SITES:
        return f"the weather of {climate}"
    return PLACES.get(climate, climate.removeprefix("Imp_"))


def site_in_words(setup: Setup) -> str:
    """Say where the weather is from, and how warm and sunny it is."""
    climate, collector = setup.climate, setup.system.collector
    is_built_in = climate.name in SITES
    source = f"from the file {climate.name}"
    if is_built_in:
        source = f"a surrogate year for {place_of(climate.name)}"
    air = number(float(climate.air_temperature_c.mean()), 1)
    words = f"The weather is {source}, with a mean air temperature of {air} °C."
    if not collector:
        return words
    plane = "The collector"
    if is_built_in and None in setup.system.facing():
        usual = {"tilt_deg": TILT, "azimuth_deg": AZIMUTH}
        unstated = {key: value for key, value in usual.items() if getattr(collector, key) is None}
        plane += f", taken as {' and '.join(facing(collector.model_copy(update=unstated)))},"
    shade = ", after the shade between its rows" if setup.system.rows() else ""
    sunshine = climate.irradiance_w_m2.sum() / 1000
    return f"{words} {plane} receives {sunshine:.0f} kWh/m² of sunshine a year{shade}."


def _daily_draw(load: Load) -> str:
    """Give the litres at the load's own temperature, or at 45 °C if that changes by the hour."""
    is_drawn = load.heat_flow_w > 0
    hot, cold = load.demand_temperature_c[is_drawn], load.cold_temperature_c[is_drawn]
    is_steady = np.ptp(hot) < 0.5
    hot_c = float(hot.mean()) if is_steady else KEYMARK_DEMAND_C
    if hot_c <= cold.max():
        return ""
    litre_kelvins = load.heat_flow_w[is_drawn] * HOUR.size / WATER_SPECIFIC_HEAT
    litres = float((litre_kelvins / (hot_c - cold)).sum()) / DAYS_PER_YEAR
    # The built-in loads count a litre's heat 0.1 % lower, which must not show as 599 litres.
    litres = litres if litres < 300 else 5 * round(litres / 5)
    low, high = number(cold.min()), number(cold.max())
    return (
        f" That is {'about' if is_steady else 'as much heat as'} {litres:.0f} litres a day at "
        f"{hot_c:.0f} °C, from cold water at {low if low == high else f'{low} to {high}'} °C."
    )


def demand_in_words(setup: Setup, annual: Sums) -> str:
    """Say how much hot water and space heating are asked for."""
    load, words = setup.load, "No hot water is drawn."
    if (load.heat_flow_w > 0).any():
        water = annual.load_kwh - annual.heating_load_kwh
        words = f"Hot water needs {water:.0f} kWh a year (the load {load.name}).{_daily_draw(load)}"
    if setup.heating:
        words += f" Space heating needs {annual.heating_load_kwh:.0f} kWh ({setup.heating.name})."
    return words
