"""Failed and slow exchanges with a rig: borne for a stated time, and then a trip."""

import time
from collections.abc import Callable

from .signals import Trip, TripError

PAUSE_S = 0.2  # before a retry
Tell = Callable[[str], None]


class Outages:
    """An outage lasts from a failed or slow exchange until a period passes without one."""

    def __init__(self, retry_s: float, tell: Tell) -> None:
        self._retry, self._tell = retry_s, tell
        self._since: float | None = None
        self._told: set[str] = set()
        self._failures = 0  # in this period

    @property
    def is_open(self) -> bool:
        """Whether an outage is under way, so that the power must not rise."""
        return self._since is not None

    @property
    def has_struck(self) -> bool:
        """Whether this period met a failure or a delay."""
        return self._failures > 0

    def note(self, cause: str, began: float, kind: Trip = Trip.CONNECTION) -> None:
        """Take in a fault of an exchange that began at a time of `perf_counter`."""
        is_first = self._since is None
        self._since = began if self._since is None else self._since
        self._failures += 1
        if cause not in self._told:
            self._told.add(cause)
            self._tell(cause[0].upper() + cause[1:])
        # However long the timeout, one lost answer gets its retry.
        is_spared = is_first and self._retry > 0
        if time.perf_counter() - self._since >= self._retry and not is_spared:
            raise TripError(kind, f"{cause}, and {self._retry:g} s of retrying did not help")

    def pause(self) -> None:
        """Wait before the next attempt, but not before the first."""
        time.sleep(PAUSE_S if self._failures > 1 else 0)

    def end_period(self) -> None:
        """Close the outage, if this period went well."""
        if self._since is not None and not self._failures:
            self._tell(
                f"The rig answers well again after {time.perf_counter() - self._since:.1f} s"
            )
            self._since = None
            self._told.clear()
        self._failures = 0
