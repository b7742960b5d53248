"""Telling steady sensors from frozen ones, on a rig that has no counter.

Only a change of power can do that. So the power dips until a reading moves, and the heat that
was held back is then made up. The method is our own.
"""

import math
from collections.abc import Mapping

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from .file import Limits
from .outages import Tell
from .signals import NEEDED, Trip, TripError

FIRST_WAIT_S, LONGEST_WAIT_S = 25.0, 600.0
DIP = 0.75  # of the power
VISIBLE_K = 1.0  # a fall that even a coarse sensor shows
LEAST_DIP_S = 20.0
REPAYMENT = 0.2  # of the power


class Stillness:
    """Dips the power when the loop's readings stand still, and trips if they go on doing so."""

    def __init__(self, limits: Limits, period_s: float, tell: Tell) -> None:
        self._lag, self._period, self._tell = limits.heater_lag_s, period_s, tell
        self._last: list[float] = []
        self._wait, self._still = FIRST_WAIT_S, 0.0
        self._dip_s = self._fall_k = self._owed_j = self._wanted = 0.0

    def _moved(self) -> None:
        if self._dip_s:
            self._tell(f"The readings stood still, and answered a dip of {self._dip_s:g} s")
            self._wait = min(4 * self._wait, LONGEST_WAIT_S)
        self._still = self._dip_s = self._fall_k = 0.0

    def adjusted(self, wanted_w: float, sent_w: float, readings: Mapping[str, float]) -> float:
        """Return the power [W] to ask for in this period. `sent_w` is that of the last."""
        values = [readings[name] for name in NEEDED]
        if values != self._last:
            self._moved()
        self._last = values
        # The limits may have let less through than was asked for.
        self._owed_j -= min(max(sent_w - self._wanted, 0) * self._period, self._owed_j)
        self._wanted = wanted_w
        self._still += self._period * (sent_w > 0)
        rate = readings["loop_flow"] / 60 * WATER_SPECIFIC_HEAT
        if not (self._dip_s or sent_w > 0) or rate <= 0:
            return wanted_w
        if not self._dip_s and self._still >= self._wait:
            self._fall_k = DIP * min(wanted_w, sent_w) / rate
            self._fall_k *= self._fall_k >= 1.5 * VISIBLE_K
        if not self._fall_k:
            return wanted_w + min(self._owed_j / self._period, REPAYMENT * wanted_w)
        if self._dip_s >= max(-self._lag * math.log1p(-VISIBLE_K / self._fall_k), LEAST_DIP_S):
            raise TripError(
                Trip.STALE,
                f"the readings are stale: unchanged for {self._still:.0f} s, despite a dip",
            )
        self._dip_s += self._period
        full = min(wanted_w, self._fall_k * rate / DIP)
        self._owed_j += DIP * full * self._period
        return (1 - DIP) * full
