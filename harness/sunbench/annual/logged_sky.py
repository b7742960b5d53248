"""What a log holds of the weather that only tubes and unglazed collectors feel."""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import ArrayLike

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series

from ..conditions.weather_sky import longwave_of_sky
from ..files.quantities import Quantity
from ..files.units import SCALES
from ..system.collector import Collector
from .weather_inputs import weather_inputs

# All as a collector's test measures them: at the collector, and in its plane.
FURTHER_SKY = {
    "transversal_angle": Quantity("angle", "deg", "_deg", -3.1416, 3.1416),
    "wind": Quantity("speed", "m/s", "_m_s", 0, 60),
    # The limits refuse a pyrgeometer's net reading.
    "longwave": Quantity("irradiance", "W/m2", "_w_m2", 50, 750),
}
HEADINGS = {name: name + each.suffix for name, each in FURTHER_SKY.items()}
INPUTS = {
    "transversal_angle": "transversal_angle",
    "wind": "wind_speed",
    "longwave": "net_longwave",
}
TERMS = {"wind": ("a3_j_m3_k", "a6_s_m", "a7_s_m"), "longwave": ("a4", "a7_s_m")}


def felt_by(collector: Collector | None, free: Collection[str] = ()) -> tuple[str, ...]:
    """Return the quantities that a collector needs, if the `free` keys may leave zero too."""
    if collector is None:
        return ()
    felt = ["transversal_angle"] if collector.tube_direction else []
    for name, keys in TERMS.items():
        if any(getattr(collector, key) or f"collector.{key}" in free for key in keys):
            felt.append(name)
    return tuple(felt)


def as_inputs(values: Mapping[str, ArrayLike], outdoor_c: ArrayLike) -> dict[str, Series]:
    """Return those of a log's values, in SI, that are of `FURTHER_SKY`, as the model's inputs."""
    inputs = {own: np.asarray(values[name]) for name, own in INPUTS.items() if name in values}
    if "net_longwave" in inputs:
        inputs["net_longwave"] = inputs["net_longwave"] - longwave_of_sky(np.asarray(outdoor_c))
    if "transversal_angle" in inputs:
        inputs["transversal_angle"] = np.minimum(abs(inputs["transversal_angle"]), np.pi)
    return inputs


def in_si(columns: Mapping[str, ArrayLike]) -> dict[str, Series]:
    """Return those columns that have `HEADINGS`, by their quantities and in SI."""
    return {
        name: np.asarray(columns[heading]) * SCALES[FURTHER_SKY[name].unit].size
        for name, heading in HEADINGS.items()
        if heading in columns
    }


def as_columns(values: Mapping[str, Series]) -> dict[str, Series]:
    """Undo `in_si`."""
    return {
        heading: values[name] / SCALES[FURTHER_SKY[name].unit].size
        for name, heading in HEADINGS.items()
        if name in values
    }


def logged_in(climate: Climate, collector: Collector | None) -> dict[str, Series]:
    """Return the hourly columns that sensors at a collector would give, as far as it feels them."""
    inputs = weather_inputs(collector, climate)
    values = {name: inputs[own] for name, own in INPUTS.items() if own in inputs}
    if "longwave" in values:
        black = longwave_of_sky(inputs["outdoor_temperature"] - CELSIUS.zero)
        values["longwave"] = values["longwave"] + black
    return as_columns(values)
