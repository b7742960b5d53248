"""The wind and the long-wave irradiance of a climate, with what stands in where it has none."""

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series
from sunbench_profiles.tables import HOURS_PER_DAY

STEFAN_BOLTZMANN = 5.670374419e-8  # [W/(m² K⁴)]
ASSUMED_WIND = 3.0  # [m/s] at 10 m; our own choice for an inland site
ASSUMED_CLOUD = 0.5
# No real sky lies outside these, so such a value is in another unit, or a net irradiance.
EMISSIVITIES = (0.4, 1.25)
MAGNUS, MAGNUS_C = 17.625, 243.04  # Alduchov and Eskridge (1996)


def longwave_of_sky(temperature_c: Series) -> Series:
    """Return a black body's irradiance σ·T⁴ [W/m²]."""
    return STEFAN_BOLTZMANN * (temperature_c + CELSIUS.zero) ** 4


def dew_point(air_c: Series, humidity: Series) -> Series:
    """Return the dew point [°C] at a relative humidity of 0 to 1, by the Magnus formula."""
    exponent = np.log(humidity) + MAGNUS * air_c / (MAGNUS_C + air_c)
    return np.asarray(MAGNUS_C * exponent / (MAGNUS - exponent))


def sky_emissivity(dew_point_c: Series, cloud_share: Series) -> Series:
    """Return ε = (0.787 + 0.764·ln(Tdew/273 K))·(1 + 0.0224·N − 0.0035·N² + 0.00028·N³).

    N is the cloud in tenths. Clark and Allen (1978) with Walton's (1983) factor, as in EnergyPlus.
    """
    clear = 0.787 + 0.764 * np.log((dew_point_c + CELSIUS.zero) / 273)
    return np.asarray(clear * np.polyval([0.00028, -0.0035, 0.0224, 1], 10 * cloud_share))


def _given(climate: Climate, values: Series | None) -> Series:
    return np.full(len(climate.air_temperature_c), np.nan) if values is None else values


def _filled(values: Series, otherwise: Series | float) -> Series:
    return np.where(np.isnan(values), otherwise, values)


def _hours(values: Series) -> str:
    """Return words for when a series has gaps, or nothing if it has only gaps."""
    count = int(np.isnan(values).sum())
    return "" if count == len(values) else f" in {count} hour{'s' * (count > 1)}"


def wind(climate: Climate) -> tuple[Series, str]:
    """Return the hourly wind at 10 m [m/s], and a sentence on where it comes from."""
    given = _given(climate, climate.wind_m_s)
    if np.isnan(given).all():
        text = f"{climate.name} has no usable wind, so {ASSUMED_WIND:g} m/s at 10 m is assumed."
        return _filled(given, ASSUMED_WIND), text
    mean = float(np.nanmean(given))
    text = f"The wind is read from {climate.name}, and its mean at 10 m is {mean:.1f} m/s."
    if np.nanmax(given) - np.nanmin(given) < 1e-9:
        text += " It never changes, and may be a filler."
    if np.isnan(given).any():
        text += f" It is missing or unusable{_hours(given)}, where that mean is assumed."
    return _filled(given, mean), text


def _estimated_longwave(climate: Climate, is_needed: NDArray[np.bool_]) -> tuple[Series, str]:
    """Return the sky's irradiance from dew point and cloud, and words for what those rest on."""
    air = climate.air_temperature_c
    dew, cloud = _given(climate, climate.dew_point_c), _given(climate, climate.cloud_share)
    days = np.arange(len(air)) // HOURS_PER_DAY
    # Air is about saturated when it is coldest (FAO paper 56, equation 48).
    lowest = np.minimum.reduceat(air, np.arange(0, len(air), HOURS_PER_DAY))[days]
    emissivity = sky_emissivity(
        np.minimum(_filled(dew, lowest), air), _filled(cloud, ASSUMED_CLOUD)
    )
    assumed = [
        f"{words}{_hours(values[is_needed])}"
        for values, words in (
            (dew, "the dew point is the day's lowest air temperature"),
            (cloud, "the sky is half covered"),
        )
        if np.isnan(values[is_needed]).any()
    ]
    text = "estimated from dew point and cloud"
    text += f", assuming that {' and that '.join(assumed)}" if assumed else ""
    return emissivity * longwave_of_sky(air), text


def net_longwave(climate: Climate, tilt_deg: float) -> tuple[Series, str]:
    """Return the hourly net long-wave irradiance on a plane [W/m²], and a sentence on its source.

    E = (1 + cos β)/2·(L − σ·Ta⁴)
    with the tilt β and the sky's irradiance L on the horizontal. The rest of the view is ground,
    which is taken to be black and as warm as the air Ta.
    """
    black = longwave_of_sky(climate.air_temperature_c)
    sky = _given(climate, climate.longwave_w_m2)
    sky = np.where((sky > EMISSIVITIES[0] * black) & (sky < EMISSIVITIES[1] * black), sky, np.nan)
    text = f"The sky's long-wave irradiance is read from {climate.name}."
    if (is_gap := np.isnan(sky)).any():
        estimate, how = _estimated_longwave(climate, is_gap)
        lack = f"{climate.name} has no usable long-wave irradiance{_hours(sky)}"
        text = f"{lack}, so it is {how}." if is_gap.all() else f"{text} {lack}, where it is {how}."
        sky = _filled(sky, estimate)
    net = (1 + np.cos(np.radians(tilt_deg))) / 2 * (sky - black)
    text += f" At a tilt of {tilt_deg:g}°, the net irradiance averages {net.mean():.0f} W/m²."
    return net, text
