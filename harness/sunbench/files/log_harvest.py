"""What is wanted of a log's files, and what they have given."""

from dataclasses import dataclass, field

from sunbench_profiles.climates import Series

from .gaps import Cause
from .log_stamps import Calendar
from .rows import Lines
from .sheet import Row


@dataclass(frozen=True)
class Wanted:
    """The headings to read. The first of `time` that a file has gives its time."""

    time: tuple[str, ...]
    is_count: bool  # whatever its heading
    numbers: tuple[str, ...]
    words: tuple[str, ...] = ()


@dataclass
class Harvest:
    """What the files of a log have given so far, in blocks."""

    calendar: Calendar = field(default_factory=Calendar)
    lines: list[Lines] = field(default_factory=list)
    stamps: list[Series] = field(default_factory=list)  # as `Calendar.read` gives them
    cells: dict[str, list[Series]] = field(default_factory=dict)
    words: dict[str, int] = field(default_factory=dict)  # the number that stands for each
    found: set[str] = field(default_factory=set)  # the wanted headings that some file has
    headings: Row | None = None
    count_heading: str | None = None  # of a time that is a number
    dropped: list[tuple[int, Cause]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
