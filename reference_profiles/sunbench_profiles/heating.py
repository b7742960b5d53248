"""Hourly space-heating loads."""

from functools import cache

import numpy as np

from .climates import Series, reference_climate
from .loads import Load
from .tables import HOURS_PER_YEAR

WATER_SPECIFIC_HEAT = 4186.0
HEATING_LOADS = {
    "SH_LP": "A house in WB_S_45: 9090 kWh a year; surrogate series",
    "None": "No space heating",
}

# Of SH_LP only the annual sum is published. The Task 54 sheet has the same house, whose boiler pump
# runs 3999 h, of which 3002 kWh at 19 kW are for hot water.
ANNUAL_KWH = 9090.0
HEATING_HOURS = 3841
# The rest is assumed. 37 °C is the most that the SolTherm combi systems' thermostats guarantee.
ROOM_C = 20.0
INTERNAL_GAINS_K = 3.0
TIME_CONSTANT_H = 12.0
DESIGN_SUPPLY_C = 37.0
DESIGN_RETURN_C = 30.0


def heating_load(
    name: str, supply_c: Series, return_c: Series, flow_kg_h: Series, notices: tuple[str, ...] = ()
) -> Load:
    """Return the load that a heating circuit's temperatures and flow amount to."""
    flow = flow_kg_h / 3600
    heat_flow = flow * WATER_SPECIFIC_HEAT * (supply_c - return_c)
    return Load(name, heat_flow + 0.0, return_c, supply_c, flow, notices)


def _smoothed(values: Series) -> Series:
    """Return a year as the house feels it, through its heat capacity."""
    memory = np.exp(-np.arange(HOURS_PER_YEAR) / TIME_CONSTANT_H)
    return np.fft.irfft(np.fft.rfft(values) * np.fft.rfft(memory / memory.sum()))


@cache
def reference_heating() -> Load:
    """Return SH_LP: heat in proportion to what outdoor air, occupants and sun leave to be done."""
    climate = reference_climate("WB_S_45")
    cold = _smoothed(ROOM_C - INTERNAL_GAINS_K - climate.air_temperature_c)
    sun = _smoothed(climate.irradiance_w_m2)
    # The windows' gain [K per W/m²] is that which leaves the published hours of heating.
    windows = np.sort(cold / sun)[-HEATING_HOURS - 1]
    shortfall = cold - windows * sun
    share = shortfall / shortfall.max()
    # The last trace of demand is left out, so that supply and return differ under flow.
    share[share < 1e-6] = 0.0
    design_w = 1000 * ANNUAL_KWH / share.sum()
    flow_kg_h = 3600 * design_w / (WATER_SPECIFIC_HEAT * (DESIGN_SUPPLY_C - DESIGN_RETURN_C))
    notice = (
        f"SH_LP is a surrogate: {ANNUAL_KWH:g} kWh shared over the hours of WB_S_45 by an assumed "
        f"house, with floor heating at up to {DESIGN_SUPPLY_C:g}/{DESIGN_RETURN_C:g} °C."
    )
    return heating_load(
        "SH_LP",
        ROOM_C + (DESIGN_SUPPLY_C - ROOM_C) * share,
        ROOM_C + (DESIGN_RETURN_C - ROOM_C) * share,
        flow_kg_h * (share > 0),
        (notice,),
    )
