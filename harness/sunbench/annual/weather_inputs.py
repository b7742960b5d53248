"""A climate as the inputs that a system's collector needs."""

from collections.abc import Hashable

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import TILT, Climate, Series, transversal_angle

from ..conditions.weather_sky import net_longwave, wind
from ..notices import Kind, Notice
from ..system.collector import Collector
from ..system.papers.wind import USUAL_WIND_SHARE


def weather_needs(collector: Collector | None) -> Hashable:
    """Return all that `weather_inputs` reads of a collector, so that variants share a table."""
    return collector and (
        collector.iam_50 is None,
        collector.tube_direction,
        collector.feels_wind() and (_wind_share(collector),),
        collector.feels_sky() and (collector.tilt_deg,),
    )


def _wind_share(collector: Collector) -> float:
    return USUAL_WIND_SHARE if collector.wind_share is None else collector.wind_share


def _tilt(collector: Collector, climate: Climate) -> float:
    return next(each for each in (climate.tilt_deg, collector.tilt_deg, TILT) if each is not None)


def _across_tubes(collector: Collector, climate: Climate) -> Series:
    """Return the beam's angle across the tubes [rad]; tan²θ is shared between the two axes."""
    if climate.transversal_angle_deg is None:
        return np.radians(transversal_angle(climate.incidence_angle_deg, 0.5))
    sideways = np.radians(climate.transversal_angle_deg)
    if collector.tube_direction == "vertical":
        return sideways
    rest = np.tan(np.radians(climate.incidence_angle_deg)) ** 2 - np.tan(sideways) ** 2
    return np.asarray(np.arctan(np.sqrt(np.maximum(rest, 0.0))))


def weather_inputs(collector: Collector | None, climate: Climate) -> dict[str, Series]:
    """Return the hourly weather by the names of `SolarSystem`'s inputs, in their units."""
    inputs = {
        "irradiance": climate.irradiance_w_m2,
        "outdoor_temperature": climate.air_temperature_c + CELSIUS.zero,
    }
    if not collector:
        return inputs
    if collector.iam_50 is None:
        inputs["diffuse_irradiance"] = climate.diffuse_w_m2
        inputs["incidence_angle"] = np.radians(climate.incidence_angle_deg)
    if collector.tube_direction:
        inputs["transversal_angle"] = _across_tubes(collector, climate)
    if collector.feels_wind():
        inputs["wind_speed"] = _wind_share(collector) * wind(climate)[0]
    if collector.feels_sky():
        inputs["net_longwave"] = net_longwave(climate, _tilt(collector, climate))[0]
    return inputs


def weather_notices(collector: Collector | None, climate: Climate) -> list[Notice]:
    """Say where the weather that the collector needs comes from, and what stands in for it."""
    if not collector:
        return []
    texts = []
    if collector.iam_50 is None and not climate.has_beam:
        texts.append(f"{climate.name} has no beam share, so the modifier at 50° applies to all.")
    if collector.tube_direction and climate.transversal_angle_deg is None:
        texts.append(
            f"{climate.name} does not say from which side the sun shines, so the beam is assumed "
            "to slant as much along the tubes as across them."
        )
    if collector.feels_wind():
        share = f"The collector meets {100 * _wind_share(collector):g} % of it"
        texts.append(f"{wind(climate)[1]} {share} (collector.wind_share).")
    if collector.feels_sky():
        texts.append(net_longwave(climate, _tilt(collector, climate))[1])
    return [Notice(Kind.CONDITIONS, text) for text in texts]
