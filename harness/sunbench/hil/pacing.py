"""Periods on the monotonic clock, and the triggers of steps."""

import os
import sys
import threading
import time
from collections.abc import Callable, Mapping

from .signals import Trip, TripError


class Pacer:
    """Each period is due at a multiple of its length from the start, so that no drift builds up.

    In lockstep the rig waits for us, and a late period only moves those after it.
    """

    def __init__(self, period_s: float, overrun_s: float, lockstep: bool) -> None:
        self._period, self._overrun, self._lockstep = period_s, overrun_s, lockstep
        self._start = self._due = time.perf_counter()
        self._count = 0

    def wait(self) -> float:
        """Sleep until the next period is due, and return how late it starts [s]."""
        self._count += 1
        self._due = self._start + self._count * self._period
        time.sleep(max(self._due - time.perf_counter(), 0))
        late = self._late()
        self.check(late)
        if self._lockstep and late > self._period:
            self._start, self._due = self._start + late, self._due + late
        return late

    def _late(self) -> float:
        return time.perf_counter() - self._due

    def check(self, delay_s: float) -> None:
        """Raise `TripError` if a delay of our own making is too long."""
        if delay_s > self._overrun:
            raise TripError(Trip.OVERRUN, f"overrun: a period is {delay_s:.3f} s late")

    def is_overrun(self) -> bool:
        """Tell whether this period has gone on for too long."""
        return self._late() > self._overrun

    def skip(self) -> int:
        """Drop the periods that have passed, and return how many the rig went through."""
        passed = max(int(self._late() / self._period), 0)
        self._count += passed
        self._due = self._start + self._count * self._period
        return 0 if self._lockstep else passed


def trigger_of(kind: str | None) -> Callable[[Mapping[str, float]], bool]:
    """Return a function that tells, from a period's readings, whether the test takes a step."""
    if kind is None:
        return lambda readings: True
    if kind == "enter":
        pressed = threading.Semaphore(0)

        def listen() -> None:
            # Unbuffered, since a thread that holds the lock of stdin would block Python's exit.
            while keys := os.read(sys.stdin.fileno(), 1024):
                for _ in range(keys.count(b"\n")):
                    pressed.release()

        threading.Thread(target=listen, daemon=True).start()
        return lambda readings: pressed.acquire(blocking=False)
    last: list[float] = []

    def has_changed(readings: Mapping[str, float]) -> bool:
        before, last[:] = last[:], [readings["trigger"]]
        return bool(before) and before != last

    return has_changed
