"""A climate as the inputs that a system's collector needs."""

from collections.abc import Hashable

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series

from ..notices import Kind, Notice
from ..system.collector import Collector


def weather_needs(collector: Collector | None) -> Hashable:
    """Return all that `weather_inputs` reads of a collector, so that variants share a table."""
    return collector and collector.iam_50 is None


def weather_inputs(collector: Collector | None, climate: Climate) -> dict[str, Series]:
    """Return the hourly weather by the names of `SolarSystem`'s inputs, in their units."""
    inputs = {
        "irradiance": climate.irradiance_w_m2,
        "outdoor_temperature": climate.air_temperature_c + CELSIUS.zero,
    }
    if collector and collector.iam_50 is None:
        inputs["diffuse_irradiance"] = climate.diffuse_w_m2
        inputs["incidence_angle"] = np.radians(climate.incidence_angle_deg)
    return inputs


def weather_notices(collector: Collector | None, climate: Climate) -> list[Notice]:
    """Say what stands in for weather that the collector needs and the climate lacks."""
    if collector and collector.iam_50 is None and not climate.has_beam:
        text = f"{climate.name} has no beam share, so the modifier at 50° applies to all."
        return [Notice(Kind.CONDITIONS, text)]
    return []
