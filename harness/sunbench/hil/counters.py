"""Meters that count energy or volume, read as the power or the flow between two readings."""

from collections.abc import Mapping

from .outages import Tell
from .registers import Register, span, value_of
from .signals import READINGS, Trip, TripError

MOST_RATE = {"W": 1e6, "l/min": 500.0}
SECONDS = {"W": 1.0, "l/min": 60.0}  # in the unit's own time
WRAP_SHARE = 0.1  # of its range: the most that a counter is taken to advance while it wraps


class Counter:
    """The rates add up to the rise of the count, whatever its resolution."""

    def __init__(self, name: str, register: Register, tell: Tell) -> None:
        self._name, self._tell, self._unit = name, tell, READINGS[name].unit
        self._step = abs(value_of(register, 1, self._unit) - value_of(register, 0, self._unit))
        low, high = span(register, self._unit)
        self._range = high - low + self._step
        self._count: float | None = None
        self._lower: float | None = None  # a count under the last: a reset, or one bad reading

    def _rise(self, count: float) -> float:
        before = count if self._count is None else self._count
        if count < before and count - before + self._range < WRAP_SHARE * self._range:
            before -= self._range
        if count < before and self._lower is None:
            self._lower = count
            self._tell(f"The counter {self._name} went backwards")
            return 0.0
        if count < before and self._lower is not None:
            before = min(self._lower, count)
            self._tell(f"The counter {self._name} is taken to have been reset")
        self._count, self._lower = count, None
        return count - before

    def rate(self, count: float, duration: float) -> float:
        """Return the mean [W or l/min] over the last `duration` s, from a count in J or l."""
        rise, time = self._rise(count), duration / SECONDS[self._unit]
        # A meter may renew its count only once a minute.
        most = MOST_RATE[self._unit] * max(duration, 60) / SECONDS[self._unit] + 2 * self._step
        if not rise <= most:
            raise TripError(
                Trip.IMPLAUSIBLE, f"the jump of the counter {self._name} is implausible"
            )
        return rise / time


def counters_of(registers: Mapping[str, Register], tell: Tell) -> dict[str, Counter]:
    """Return a counter for each of these registers."""
    return {name: Counter(name, register, tell) for name, register in registers.items()}
