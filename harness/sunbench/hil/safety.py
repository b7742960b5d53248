"""What keeps the heater within its limits, and what trips it."""

import math
from collections.abc import Mapping

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from .file import Limits
from .outages import Tell
from .signals import NEEDED, READINGS, Trip, TripError

HEADROOM_K = 2.0  # between the hottest outlet that is commanded and the trip
STALE_PERIODS = 2


class Guard:
    """Judges each reading before it is used, and each power before it is sent."""

    def __init__(self, limits: Limits, period_s: float, tell: Tell = lambda text: None) -> None:
        self._tell = tell
        self._below_zero: set[str] = set()
        self._limits = limits
        self._period = period_s
        self._sign_of_life: object = None
        self._still = 0
        self.power_w = 0.0

    def check_fresh(self, readings: Mapping[str, float]) -> None:
        """Raise `TripError` if the readings have stood still for too long. Call once a period."""
        has_counter = "counter" in readings
        sign = readings["counter"] if has_counter else [readings[name] for name in NEEDED]
        is_still = sign == self._sign_of_life and (has_counter or self.power_w > 0)
        self._sign_of_life, self._still = sign, self._still + 1 if is_still else 0
        allowed = self._limits.stale_s or (
            STALE_PERIODS * self._period if has_counter else math.inf
        )
        if self._still * self._period >= allowed - 1e-9:
            raise TripError(
                Trip.STALE, f"the readings are stale: unchanged for {self._still} periods"
            )

    def check(self, readings: Mapping[str, float]) -> None:
        """Raise `TripError` unless a period's readings allow going on."""
        limits = self._limits
        for name, value in readings.items():
            signal = READINGS[name]
            most = limits.most_flow_l_min if name == "loop_flow" else None
            if not signal.low <= value <= (most or signal.high):
                raise TripError(
                    Trip.IMPLAUSIBLE, f"{name} = {value:g} {signal.unit} is implausible"
                )
            if signal.unit == "l/min" and value < 0 and name not in self._below_zero:
                self._below_zero.add(name)
                self._tell(f"{name} reads {value:.2g} l/min, which is taken for its meter's noise")
        for name in ("loop_outlet", "loop_inlet"):
            if readings[name] > limits.temperature_c:
                raise TripError(
                    Trip.OVER_TEMPERATURE, f"over-temperature: {name} is {readings[name]:.1f} °C"
                )
        flow = readings["loop_flow"]
        if flow < limits.least_flow_l_min and self.power_w and not limits.pump_cycles:
            raise TripError(Trip.LOW_FLOW, f"low flow while heating: {flow:.2f} l/min")

    def allow(self, wanted_w: float, readings: Mapping[str, float], duration: float) -> float:
        """Return the power [W] that may be sent for the next `duration` s. It falls at once.

        P ≤ min(Pmax, Pbefore + ramp·Δt, ṁ·c·(Tmax − headroom − Tin)), with the flow ṁ [kg/s] at
        1 kg/l. The last term is our own: by the heater's energy balance, no command can trip it.
        """
        limits, flow = self._limits, readings["loop_flow"]
        if not math.isfinite(wanted_w):
            raise TripError(Trip.MODEL, "the model gave no number for the power")
        room_k = limits.temperature_c - HEADROOM_K - readings["loop_inlet"]
        most = min(limits.power_w, self.power_w + limits.ramp_w_s * duration)
        most = min(most, flow / 60 * WATER_SPECIFIC_HEAT * room_k)
        self.power_w = max(min(wanted_w, most), 0.0) if flow >= limits.least_flow_l_min else 0.0
        return self.power_w
