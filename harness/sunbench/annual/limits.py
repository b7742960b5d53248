"""The hours in which water would not stay liquid, which the models leave out."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sunbench_fmu.units import CELSIUS
from sunbench_profiles.climates import Climate, Series

from ..notices import Kind, Notice
from ..system.description import System

# An hour's losses come after its solar heat, so a tank held at 100 °C ends it a little cooler.
BOILING_C = 99.0
# Our own round figures: under a clear night sky an absorber falls about this far below the air.
SKY_COOLING_K = 3.0
DARK_W_M2 = 50.0


class TankExtremes(NamedTuple):
    """The coldest and the hottest water of any tank [°C], and the hours beyond its limits."""

    coldest_c: float
    hottest_c: float
    frozen_hours: int
    boiling_hours: int


def edge_layers(initial: Any) -> list[str]:
    """Return the variables of the lowest and the highest layer of each tank of a started record."""
    tanks = ("tank", "preheater") if initial.has_preheater else ("tank",)
    return [
        f"{name}.layer[{number}].temperature"
        for name in tanks
        for number in (1, getattr(initial, name).count)
    ]


def tank_extremes(initial: Any, hourly: Mapping[str, Series]) -> TankExtremes:
    """Find the extremes in the hourly values [K] of the `edge_layers`."""
    bottom, top, *preheater = (hourly[name] for name in edge_layers(initial))
    if preheater:
        bottom, top = np.minimum(bottom, preheater[0]), np.maximum(top, preheater[1])
    coldest, hottest = CELSIUS.from_si(bottom.min()), CELSIUS.from_si(top.max())
    frozen = np.count_nonzero(bottom < CELSIUS.zero) if coldest < 0 else 0
    boiling = np.count_nonzero(top >= CELSIUS.to_si(BOILING_C)) if hottest >= BOILING_C else 0
    return TankExtremes(coldest, hottest, int(frozen), int(boiling))


def extreme_notices(extremes: TankExtremes) -> list[Notice]:
    """Count the hours in which a tank would freeze or boil."""
    texts = []
    if extremes.frozen_hours:
        texts.append(
            f"The tank fell to {extremes.coldest_c:.1f} °C, and would freeze in "
            f"{extremes.frozen_hours} h of the year. Freezing is not modelled."
        )
    if extremes.boiling_hours:
        texts.append(
            f"The tank rose to {extremes.hottest_c:.1f} °C, and would boil at atmospheric pressure "
            f"in {extremes.boiling_hours} h of the year. Boiling is not modelled: solar heat "
            "beyond solar.cutoff_c is thrown away."
        )
    return [Notice(Kind.NOT_MODELLED, text) for text in texts]


def frost_notices(system: System, climate: Climate) -> list[Notice]:
    """Count the hours in which the collector or its pipes could freeze, if the fluid is known."""
    freezing_c = system.freezing_point_c()
    if freezing_c is None or not (system.loop and system.collector and system.collector.area_m2):
        return []
    air = climate.air_temperature_c
    is_cold = (air < freezing_c + SKY_COOLING_K) & (climate.irradiance_w_m2 < DARK_W_M2)
    if system.loop.pipe_location == "OUT":
        is_cold |= air < freezing_c
    if not (hours := np.count_nonzero(is_cold)):
        return []
    text = (
        f"The collector or its pipes could freeze in {hours} h of the year: their fluid freezes at "
        f"{freezing_c:.0f} °C, and a clear night sky is taken to cool them {SKY_COOLING_K:g} K "
        "below the air. Frost and any protection against it are not modelled."
    )
    return [Notice(Kind.NOT_MODELLED, text)]
