"""A log as unbroken stretches of intervals, with the heat measured at each port."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from sunbench_profiles.climates import Series

from ..files.gaps import Gaps
from ..files.rows import Lines, Mask
from ..notices import Notice
from ..system.circulation import Circulation
from .file import Site
from .quantities import Port


@dataclass(frozen=True)
class Device:
    """What the logs are of: a system, store or collector; its size; and what its model needs."""

    kind: str
    size: float | None  # [l] or [m²], if known
    needs: tuple[str, ...]
    tube_direction: str | None = None
    circulation: Circulation | None = None


@dataclass(frozen=True)
class Stretch:
    """Intervals with no long gap between them. Values are means in SI."""

    lines: Lines
    ends_s: Series
    durations_s: Series
    values: dict[str, Series]
    capacity_rates_w_k: dict[str, Series]
    heat_j: dict[str, Series]
    counted: Mask  # the rows at which model and measurement are compared
    sensors_k: list[float]  # at the start


@dataclass(frozen=True)
class Log:
    """A file's stretches, and the ports through which anything flowed."""

    path: Path
    name: str
    has_dates: bool
    ports: tuple[Port, ...]
    stretches: list[Stretch] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    site: Site = field(default_factory=Site)
    # From the log's own times [s] to UTC; None without dates or a known offset.
    to_utc_s: Callable[[Series], Series] | None = None
    gaps: Gaps = field(default_factory=Gaps)
    files: tuple[str, ...] = ()  # the names in a folder, which `name_lines` needs
