"""Heat-pump sources and the solar test cycle of the 2008 Ecodesign draft."""

from functools import cache

import numpy as np

from .climates import Series
from .tables import MONTH_DAYS, read_rows

# Annex G.3: irradiance in the hours that end at 01:00 to 24:00 [W/m²].
SOLAR_CYCLE = (0,) * 6 + (100, 180, 250, 320, 370, 415, 460, 500, 540, 480, 230, 50) + (0,) * 6
SOLAR_CYCLE_AIR_C = 9.0
# Annex G.4 [°C]. Exhaust air is mixed with that outdoor air.
TEST_SOURCES_C = {"air": 10.5, "exhaust": 10.5, "brine": 2.5, "water": 11.5}
EXHAUST_C = 20.0
AIR_PER_KILOWATT = 300.0  # [m³/h] hpaf
# Table C6 [m³/h]. It has no 3XS, which takes the smallest listed.
EXHAUST_M3_H = {"3XS": 109, "XXS": 109, "XS": 136, "S": 128, "M": 159, "L": 190}
EXHAUST_M3_H |= {"XL": 870, "XXL": 1021, "3XL": 2943, "4XL": 8830}
# Annex C1: the day period of each hour.
PERIODS = ("night",) * 7 + ("morn",) * 2 + ("mid",) * 7 + ("eve",) * 5 + ("late",) * 2 + ("night",)


@cache
def source_year(column: str) -> Series:
    """Return a column of Table C5, by month and day period, as the hours of a year."""
    rows = read_rows("source_temperatures.csv")
    table = {(int(row["month"]), row["period"]): float(row[column]) for row in rows}
    days = [[table[month, period] for period in PERIODS] for month in range(1, 13)]
    year = np.repeat(days, MONTH_DAYS, axis=0).ravel()
    year.flags.writeable = False
    return year


def mixed_air_c(outdoor_c: Series, exhaust_m3_h: float, nominal_kw: float) -> Series:
    """Return the air [°C] of a heat pump that makes up its exhaust air from outdoors (D108)."""
    share = min(exhaust_m3_h / (AIR_PER_KILOWATT * nominal_kw), 1.0)
    mixed: Series = (1 - share) * outdoor_c + share * np.maximum(outdoor_c, EXHAUST_C)
    return mixed
