"""How long and how hot a collector stagnates."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models import COLLECTOR_LOOP
from sunbench_fmu.models.pair import split
from sunbench_fmu.physics.collector.balance import set_absorbed_irradiance
from sunbench_fmu.physics.collector.cycling import set_resting_approach
from sunbench_fmu.physics.collector.step import LEAST_A1
from sunbench_fmu.units import CELSIUS, HOUR
from sunbench_profiles.climates import Climate, Series

from ..system.collector import Collector
from .weather_inputs import weather_inputs

STAGNATING_C = 120
# Weaker sun brings hardly any collector to that temperature, so its many hours are skipped.
LEAST_IRRADIANCE = 200  # [W/m²]
LEAST_REST = 1e-6  # [h] more than the rounding of the pump's total


class Stagnation(NamedTuple):
    """The time above `STAGNATING_C`, and the highest temperature."""

    hours: float
    highest_c: float
    is_steady: bool


def dynamic_stagnation(collector_c: Series) -> Stagnation:
    """Count a dynamic collector's temperatures at the end of each hour."""
    return Stagnation(int((collector_c > STAGNATING_C).sum()), collector_c.max(), False)


def steady_stagnation(
    values: Mapping[str, Value], climate: Climate, pump_time: Series, table: Collector | None = None
) -> Stagnation | None:
    """Follow a collector without heat capacity, given the pump's total time [s] at each hour's end.

    It is at its stagnation temperature whenever the pump rests. None if it has no such temperature.
    The collector's `table` says how tubes lie, and what wind and sky it meets.
    """
    if not values["collector.area"] or values["collector.a1"] < LEAST_A1:
        return None
    resting = 1 - np.diff(pump_time, prepend=0) / HOUR.size
    irradiance = climate.irradiance_w_m2
    hours = np.flatnonzero((resting > LEAST_REST) & (irradiance > LEAST_IRRADIANCE))
    if not len(hours):
        return None
    loop = COLLECTOR_LOOP.create(split(values)[0])
    loop.capacity = 1.0  # sets only how fast it gets there
    collector = loop.collector
    weather = {
        "diffuse_irradiance": climate.diffuse_w_m2,
        "incidence_angle": np.radians(climate.incidence_angle_deg),
    } | weather_inputs(table, climate)
    reached = []
    for row in np.column_stack([each[hours] for each in weather.values()]).tolist():
        for name, value in zip(weather, row, strict=True):
            setattr(collector, name, value)
        set_absorbed_irradiance(collector)
        set_resting_approach(loop)
        reached.append(loop.resting.steady)
    reached_c = np.array(reached) - CELSIUS.zero
    return Stagnation(resting[hours][reached_c > STAGNATING_C].sum(), reached_c.max(), True)
