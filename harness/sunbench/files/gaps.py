"""What was left out of a log: the causes, the places and their counts."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

Causes = NDArray[np.int8]  # a `Cause` for each row; 0 where all is well


class Cause(IntEnum):
    """Why a cell or a row is not used. The names, in lower case, are keys in JSON."""

    EMPTY_CELL = auto()
    TEXT = auto()
    ERROR_CODE = auto()
    STRAY_VALUE = auto()
    SPIKE = auto()
    DEAD_SENSOR = auto()
    NUL_BYTES = auto()
    TORN_ROW = auto()
    REPEATED_ROW = auto()
    REPEATED_HEADING = auto()
    STAMP_OUT_OF_ORDER = auto()
    MISSING_ROWS = auto()

    @property
    def words(self) -> str:
        """The cause as people read it."""
        return self.name.lower().replace("_", " ").replace("nul", "NUL")


@dataclass(frozen=True, slots=True)
class Gap:
    """Neighbouring rows with one fault. Times are on the log's clock [s]."""

    cause: Cause
    column: str | None  # None for whole rows
    rows: int
    file: str
    first_line: int
    last_line: int
    start_s: float
    end_s: float


@dataclass(frozen=True)
class Gaps:
    """All gaps of a log that reaches from `start_s` to `end_s`, in order of time."""

    places: tuple[Gap, ...] = ()
    has_dates: bool = False
    start_s: float = 0.0
    end_s: float = 0.0

    def by_cause(self) -> dict[Cause, list[Gap]]:
        """Return the places of each cause that occurs."""
        causes = sorted({each.cause for each in self.places})
        return {cause: [each for each in self.places if each.cause is cause] for cause in causes}


def counted(count: int, noun: str) -> str:
    """Return "1 row" or "2 rows"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def tally(gaps: Iterable[Gap]) -> str:
    """Return the commonest faults in words, as "dead sensor of Tout in 90 rows from line 7"."""
    rows: Counter[tuple[Cause, str | None]] = Counter()
    first: dict[tuple[Cause, str | None], Gap] = {}
    for each in gaps:
        rows[each.cause, each.column] += each.rows
        first.setdefault((each.cause, each.column), each)
    words = [
        f"{cause.words}{f' of {column}' if column else ''} in {counted(count, 'row')} from line "
        f"{first[cause, column].first_line}"
        for (cause, column), count in rows.most_common(5)
    ]
    return "; ".join(words) + ("; and others" if len(rows) > len(words) else "")
