"""The heater's energy balance, which shows a heater that is stuck or dead, and swapped sensors.

The method is our own. Nobody knows a rig's lag, so each quantity gets a band that holds its
answer for any lag and delay up to a limit. The outlet must stay in the band that these give.
"""

import math
from collections import deque
from collections.abc import Mapping

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from .file import Limits
from .signals import Trip, TripError

SMOOTHING_S = 3.0
PERSISTENCE_S = 8.0
FLUSHING_S = 15.0  # after the pump starts again, while what stood in the heater comes out
DELAY_SHARE = 1 / 6  # of the longest lag
LEAST_GAIN, MOST_GAIN = 0.35, 1.45  # wide enough for glycol and a poor flow meter together
LOSS_W_K, ROOM_C = 1.5, 20.0  # of the heater's casing


def _share(duration: float, lag: float) -> float:
    return -math.expm1(-duration / lag)


class Band:
    """The least and the most that a follower of a quantity can show."""

    def __init__(self, lag_s: float, *start: float) -> None:
        self._lag, self._time = lag_s, 0.0
        self.low, self.high = min(start), max(start)
        self._recent = deque((SMOOTHING_S, each) for each in start)

    def follow(self, value: float, duration: float) -> None:
        """Take in the value of the last `duration` s."""
        while self._recent and self._recent[0][0] < self._time - DELAY_SHARE * self._lag:
            self._recent.popleft()
        self._time += duration
        self._recent.append((self._time, value))
        values = [each for _, each in self._recent]
        least, most, share = min(values), max(values), _share(duration, self._lag)
        self.low = min(least, self.low + (least - self.low) * share)
        self.high = max(most, self.high + (most - self.high) * share)


class Balance:
    """Trips when the measured heat has left the commanded heat's band for some seconds."""

    def __init__(self, limits: Limits, is_thermostat: bool, least_periods: int) -> None:
        self._limits, self._least_periods = limits, least_periods
        # A thermostat has a sensor of its own, and some hysteresis.
        self._error = limits.sensor_error_k * (2 if is_thermostat else 1)
        self._power = Band(limits.heater_lag_s, 0.0)
        self._smooth: list[float] = []  # inlet, outlet, power and its rise; empty without flow
        self._inlet = self._rise = Band(limits.heater_lag_s, 0.0)
        self._zero = 0.0  # what the sensors showed without heat, if that was below zero [K]
        self._flushing_s = 0.0
        self._suspect_s, self._suspect_periods = 0.0, 0

    def allow_for_a_gap(self) -> None:
        """Allow that the heater was off, as a watchdog leaves it when the connection fails."""
        self._power.low = self._rise.low = 0.0

    def _start(self, inlet: float, outlet: float) -> None:
        # Water that stood in the heater may be of any temperature.
        self._inlet = Band(self._limits.heater_lag_s, inlet, outlet)
        self._rise = Band(self._limits.heater_lag_s, 0.0)
        self._smooth = [inlet, outlet, 0.0, 0.0]
        # A heater that is still warm hides the sensors' own difference.
        shown = outlet - inlet if outlet - inlet < self._error else -self._error / 2
        self._zero = min(max(shown, -self._error), self._zero)
        self._suspect_s, self._suspect_periods = 0.0, 0

    def _fault(self, rate: float) -> tuple[Trip, str] | None:
        inlet, outlet, *_ = self._smooth
        least = min(self._rise.low, self._power.low / rate)
        most = max(self._rise.high, self._power.high / rate)
        if most < self._error / 10:
            self._zero = min(max(outlet - inlet, -self._error), 0.0)
        if outlet - self._inlet.high > MOST_GAIN * most + 2 * self._error:
            return Trip.HEATER_STUCK, "the heater is stuck on, or a sensor or a scale is wrong"
        loss = LOSS_W_K * max(outlet - ROOM_C, 0) / rate
        gained = outlet - self._inlet.low - self._zero + loss
        if least < self._error or gained >= LEAST_GAIN * least:
            return None
        if outlet - inlet < -max(self._error, LEAST_GAIN * least):
            return Trip.SENSORS_SWAPPED, "the inlet and outlet sensors seem to be swapped"
        return Trip.HEATER_DEAD, "the heater is dead, or its sensors do not follow it"

    def check(self, readings: Mapping[str, float], power_w: float, duration: float) -> None:
        """Take in the readings after `duration` s at a power. Raise `TripError` for a fault."""
        inlet, outlet = readings["loop_inlet"], readings["loop_outlet"]
        rate = readings["loop_flow"] / 60 * WATER_SPECIFIC_HEAT
        if readings["loop_flow"] < self._limits.least_flow_l_min:
            self._power.follow(power_w, duration)
            self._smooth, self._flushing_s = [], FLUSHING_S
            return
        if not self._smooth:
            self._start(inlet, outlet)
        if self._flushing_s > 0:
            self._flushing_s -= duration
            self._inlet = Band(self._limits.heater_lag_s, self._inlet.low, self._inlet.high, outlet)
        share, given = _share(duration, SMOOTHING_S), (inlet, outlet, power_w, power_w / rate)
        self._smooth = [a + (b - a) * share for a, b in zip(self._smooth, given, strict=True)]
        for band, index in ((self._inlet, 0), (self._power, 2), (self._rise, 3)):
            band.follow(self._smooth[index], duration)
        fault = self._fault(rate)
        # Counting down, and not starting afresh, keeps noise from hiding a fault.
        sign = 1 if fault else -1
        self._suspect_s = max(self._suspect_s + sign * duration, 0.0)
        self._suspect_periods = max(self._suspect_periods + sign, 0)
        is_lasting = self._suspect_s >= PERSISTENCE_S
        if fault and is_lasting and self._suspect_periods >= self._least_periods:
            heat = rate * (self._smooth[1] - self._smooth[0])
            found = f"{heat:z.0f} W are measured for {power_w:.0f} W commanded"
            raise TripError(fault[0], f"{fault[1]}: {found}")
