"""How much of the commanded heat the heater gave, which decides whether a test is valid."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..bench.findings import SPOILT_MARK
from ..notices import Kind, Notice

# Each pair is tried as two lags in a row [s]. The second stands for a delay or a slow sensor.
LAGS = np.array([(a, b) for a in (1e-3, 1, 2, 4, 7, 12, 20, 30, 45, 60, 90) for b in (1e-3, 4, 12)])
LEAST_HEATING_S = 45.0
LEAST_POWER_W = 5.0
TREND_S = 30.0
NAMED = 0.05


@dataclass(frozen=True)
class Delivered:
    """The measured heat over the commanded, and by how much the lag leaves that in doubt."""

    share: float
    doubt: float

    def is_within(self, tolerance: float) -> bool:
        """Tell whether the heater may have kept to its commands."""
        return abs(self.share - 1) <= tolerance + self.doubt

    def notices(self, tolerance: float) -> list[Notice]:
        """Name a heater that did not keep to its commands."""
        if self.is_within(min(NAMED, tolerance)):
            return []
        fault = "weak" if self.share < 1 else "too strong"
        text = (
            f"The heater gave {self.share:.0%} of the commanded heat: it is {fault}, or the flow "
            "meter, a sensor or the fluid is not as stated."
        )
        if not self.is_within(tolerance):
            text = f"{SPOILT_MARK}{text} The limit is ±{tolerance:.0%}."
        return [Notice(Kind.UNMET, text)]


class Delivery:
    """Compares the measured heat with the commands, through the lag that fits best.

    Without that, heat that is still on its way would count against a short test.
    """

    def __init__(self) -> None:
        self._first, self._second = np.zeros(len(LAGS)), np.zeros(len(LAGS))
        self._commanded_trend, self._measured_trend = np.zeros(len(LAGS)), 0.0
        # For each day and lag: the integrals of 1, x, y, Δx·Δy and Δx², with x commanded.
        self._days: dict[int, np.ndarray] = {}

    def observe(self, day: int, row: Mapping[str, float], duration: float) -> None:
        """Take in a row of the log, which lasted `duration` s for the heater."""
        lagged: np.ndarray | float = row["command_w"]
        for state, lags in ((self._first, LAGS[:, 0]), (self._second, LAGS[:, 1])):
            covered = -np.expm1(-duration / lags)
            mean = lagged + (state - lagged) * covered * lags / duration
            state += (lagged - state) * covered
            lagged = mean
        rate = max(row["loop_flow_l_min"], 0) / 60 * WATER_SPECIFIC_HEAT
        heat = rate * (row["loop_outlet_c"] - row["loop_inlet_c"])
        # The lag is fitted to the changes Δ alone, or a long one would explain a weak spell away.
        asked, given = lagged - self._commanded_trend, heat - self._measured_trend
        self._commanded_trend -= asked * math.expm1(-duration / TREND_S)
        self._measured_trend -= given * math.expm1(-duration / TREND_S)
        if max(row["command_w"], self._first[-1]) < LEAST_POWER_W:
            return
        sums = self._days.setdefault(day, np.zeros((5, len(LAGS))))
        for index, term in enumerate((1.0, lagged, heat, asked * given, asked * asked)):
            sums[index] += term * duration

    def over(self, days: range) -> Delivered | None:
        """Return the share in these days; None if the heater was hardly on."""
        sums = np.zeros((5, len(LAGS)))
        for day in days:
            sums += self._days.get(day, 0.0)
        seconds, commanded, measured, product, square = sums
        if seconds[0] < LEAST_HEATING_S or not commanded.all():
            return None
        best = np.argmax(product**2 / (square + 1e-9))
        doubt = LAGS[best].sum() / seconds[0] / 2
        return Delivered(float(measured[best] / commanded[best]), float(doubt))
