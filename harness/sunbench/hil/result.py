"""What a test on a rig found, and how it ended."""

from dataclasses import dataclass, field
from enum import Enum

from ..notices import Notice
from ..system.description import System
from .file import RigFile
from .signals import Trip
from .switching_off import SwitchOff


class Outcome(Enum):
    """How a test ended. The values are those of the JSON."""

    FINISHED = "finished"
    STOPPED = "stopped"  # by a signal, such as Ctrl-C
    TRIPPED = "tripped"


@dataclass(frozen=True)
class Ending:
    """An outcome, with its cause in words unless the test finished, and the kind of any trip."""

    outcome: Outcome
    cause: str | None = None
    trip: Trip | None = None
    switch_off: SwitchOff = field(default_factory=SwitchOff)


@dataclass(frozen=True)
class Event:
    """Something that a test went on through, at the test's time."""

    time_s: float
    utc: str
    text: str


@dataclass(frozen=True)
class Energies:
    """The sums over a day or a test. What the rig does not measure is None."""

    hours: float
    solar_heat_kwh: float
    commanded_kwh: float
    modelled_kwh: float
    fuel_kwh: float | None = None
    electric_kwh: float | None = None


@dataclass(frozen=True)
class Timekeeping:
    """How well the periods were kept."""

    periods: int = 0
    worst_lateness_s: float = 0.0
    worst_compute_s: float = 0.0

    def with_period(self, lateness_s: float, compute_s: float) -> "Timekeeping":
        """Return the figures after one more period."""
        return Timekeeping(
            self.periods + 1,
            max(self.worst_lateness_s, lateness_s),
            max(self.worst_compute_s, compute_s),
        )


@dataclass(frozen=True)
class RigTest:
    """A test on a rig, however it ended."""

    rig: RigFile
    system: System
    ending: Ending
    dry_run: bool
    days: tuple[Energies, ...]
    settled: bool  # G.3's stopping rule was met
    # If settled, the mean of the days that count; else the sum of all. None before the first step.
    energies: Energies | None
    timekeeping: Timekeeping
    notices: tuple[Notice, ...]
    events: tuple[Event, ...]
    delivered_share: float | None  # the measured heat over the commanded
    is_valid: bool  # it finished, with a heater that kept to its commands

    @property
    def solar_heat_kwh(self) -> float:
        """The test's result."""
        return self.energies.solar_heat_kwh if self.energies else 0.0
