"""A log's readings, with the cause of each one that is missing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sunbench_profiles.climates import Series

from ..errors import InputError
from .gaps import Cause, Causes, Gap, Gaps
from .log_order import lost_rows
from .log_table import LogTable
from .log_text import Source
from .numbers import Range
from .rows import LINES_PER_FILE, Lines, Mask
from .strays import has_wrong_unit

SPOILT = (Cause.NUL_BYTES, Cause.TORN_ROW, Cause.STAMP_OUT_OF_ORDER)


@dataclass(frozen=True)
class Outside:
    """The rows of a column that lie outside its limits, and their values as written."""

    limits: Range
    rows: NDArray[np.intp]
    written: Series


@dataclass(frozen=True)
class Dropped:
    """The lines that gave no row, in order; their causes; and the row that comes after each."""

    lines: Lines
    causes: Causes
    next_rows: NDArray[np.intp]

    @classmethod
    def of(cls, table: LogTable) -> "Dropped":
        """Place a table's dropped lines among its rows."""
        lines, causes = np.array(sorted(table.dropped), np.int64).reshape(-1, 2).T
        order = np.argsort(table.lines)
        after = np.searchsorted(table.lines[order], lines)
        above, below = order[np.maximum(after - 1, 0)], order[np.minimum(after, len(order) - 1)]
        # In a file with its newest row first, the later neighbour is the one above.
        return cls(lines, causes.astype(np.int8), np.where(above == below + 1, above, below))


def _groups(*labels: NDArray[np.integer]) -> Iterator[tuple[int, int]]:
    """Yield the first and the last index of each run in which no label changes."""
    if len(labels[0]):
        starts = np.r_[0, np.flatnonzero(np.any([np.diff(each) for each in labels], axis=0)) + 1]
        yield from zip(
            starts.tolist(), [*(starts[1:] - 1).tolist(), len(labels[0]) - 1], strict=True
        )


@dataclass(frozen=True)
class Columns:
    """All rows of a log. A missing value is NaN."""

    sheet: Source  # words the errors
    heading_line: int
    lines: Lines
    times_s: Series  # since 1970 on the log's standard time, if it has dates
    has_dates: bool
    utc_offset_h: float | None
    time_zone: str | None  # if the stamps were read in it
    dropped: Dropped
    lost: NDArray[np.int64]  # how many rows are lost before each
    remarks: list[str]  # the notices that the log carries
    notes: list[str]  # on how it was understood
    words: dict[str, tuple[list[str], NDArray[np.intp]]]  # by heading: texts, and each row's
    values: dict[str, Series] = field(default_factory=dict)
    # These are only of the quantities that come from columns.
    headings: dict[str, str] = field(default_factory=dict)
    causes: dict[str, Causes] = field(default_factory=dict)
    outside: dict[str, Outside] = field(default_factory=dict)
    to_si: dict[str, tuple[float, float]] = field(default_factory=dict)  # a factor, then a term

    @classmethod
    def of(cls, table: LogTable, times_s: Series, words: Sequence[str]) -> "Columns":
        """Return a table's rows, with no numbers yet."""
        dropped = Dropped.of(table)
        follows_fault = np.zeros(len(times_s), bool)
        follows_fault[dropped.next_rows[np.isin(dropped.causes, SPOILT)]] = True
        texts = [*table.words, ""]
        return cls(
            table.source,
            table.headings.line,
            table.lines,
            times_s,
            table.count_heading is None,
            table.utc_offset_h,
            table.time_zone,
            dropped,
            np.r_[0, lost_rows(times_s, follows_fault[1:])],
            table.remarks,
            table.notes,
            {
                each: (texts, np.nan_to_num(table.cells[each], nan=len(texts) - 1).astype(np.intp))
                for each in words
                if each in table.cells
            },
        )

    def mark(self, name: str, rows: Mask, cause: Cause) -> None:
        """Make a gap of those readings of a column that are none yet. A constant has no gaps."""
        if name in self.causes:
            self.causes[name][rows & (self.causes[name] == 0)] = cause
            self.values[name][rows] = np.nan

    def objection(self, name: str, row: int) -> InputError:
        """Return the error about a row that lies outside its column's limits."""
        outside = self.outside[name]
        value = float(outside.written[np.searchsorted(outside.rows, row)])
        cause = f"{self.headings[name]} = {value:g} {outside.limits.objection(value)}"
        return self.sheet.error(cause, int(self.lines[row]))

    def check_unit(self, name: str, where: Mask | bool = True) -> None:
        """Refuse a column whose readings, in some rows, lie outside as only a unit explains."""
        if name not in self.outside or not (outside := self.outside[name]).rows.size:
            return
        factor, term = self.to_si[name]
        written = (self.values[name] - term) / factor
        written[outside.rows] = outside.written
        is_outside = np.zeros(len(written), bool)
        is_outside[outside.rows] = True
        rows = ~np.isnan(written) & where
        span = outside.limits.high - outside.limits.low
        if has_wrong_unit(written[rows], is_outside[rows], self.times_s[rows], span):
            raise self.objection(name, int((is_outside & rows).argmax()))

    def _gap(self, cause: int, column: str | None, count: int, lines: Lines, rows: slice) -> Gap:
        (file, first), (_, last) = (self.sheet.locate(int(each)) for each in sorted(lines))
        start_s, end_s = float(self.times_s[rows.start]), float(self.times_s[rows.stop - 1])
        return Gap(Cause(cause), column, count, file.name, first, last, start_s, end_s)

    def _gaps_in_cells(self, chosen: Mask) -> Iterator[Gap]:
        every = np.array(list(self.causes.values()), np.int8).reshape(-1, len(chosen))
        # A row in which every cell has the same fault counts once.
        shared = every[0] * (every == every[0]).all(axis=0) if len(every) > 1 else 0 * chosen
        named = [(self.headings[name], each * (shared == 0)) for name, each in self.causes.items()]
        for column, causes in ((None, shared), *named):
            rows = np.flatnonzero((causes > 0) & chosen)
            files = self.lines[rows] // LINES_PER_FILE
            for first, last in _groups(causes[rows], rows - np.arange(len(rows)), files):
                span, lines = slice(rows[first], rows[last] + 1), self.lines[rows[[first, last]]]
                yield self._gap(causes[span.start], column, last - first + 1, lines, span)

    def _gaps_between_rows(self, chosen: Mask) -> Iterator[Gap]:
        kept = chosen[self.dropped.next_rows]
        lines, causes, rows = (each[kept] for each in vars(self.dropped).values())
        for first, last in _groups(causes, lines - np.arange(len(lines))):
            span = slice(max(rows[first] - 1, 0), rows[first] + 1)
            yield self._gap(causes[first], None, last - first + 1, lines[[first, last]], span)
        unexplained = self.lost - np.bincount(rows[np.isin(causes, SPOILT)], minlength=len(chosen))
        for row in np.flatnonzero((unexplained > 0) & chosen):
            count, span = int(unexplained[row]), slice(row - 1, row + 1)
            yield self._gap(Cause.MISSING_ROWS, None, count, self.lines[[row, row]], span)

    def gaps(self, chosen: Mask | None = None) -> Gaps:
        """Return the gaps in all rows, or in the `chosen` ones."""
        chosen = np.ones(len(self.lines), bool) if chosen is None else chosen
        places = [*self._gaps_in_cells(chosen), *self._gaps_between_rows(chosen)]
        places.sort(key=lambda each: each.start_s)
        start_s, end_s = self.times_s[chosen][[0, -1]].tolist()
        return Gaps(tuple(places), self.has_dates, start_s, end_s)
