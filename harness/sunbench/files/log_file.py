"""One file of a log, read into numbers. Rows that cannot be trusted are set aside."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from pathlib import Path

import numpy as np

from sunbench_profiles.climates import Series

from ..errors import InputError
from . import log_cells
from .gaps import Cause
from .labview import HEADER_KEYS, X_HEADING, RowClock
from .log_cells import NumberReader, cells_of, trimmed_rows
from .log_harvest import Harvest, Wanted
from .log_headings import (
    TOP_ROWS,
    Headings,
    find_headings,
    headings_at,
    holds_values,
    stamp_columns,
)
from .log_stamps import date_in_name, is_time_of_day
from .log_text import MOST_LOG_ROWS, blocks_of
from .rows import Lines, Mask
from .sheet import Row, is_comment, key, separator_of

REMARK = "# Notice: "  # starts a line that every evaluation of the log repeats
SAMPLE = 200  # rows


class NoTableError(InputError):
    """A file holds no rows of a log."""


class FileReader:
    """Adds a file's rows to a harvest. `base` is added to the numbers of its lines."""

    def __init__(self, path: Path, base: int, wanted: Wanted, harvest: Harvest) -> None:
        self._path, self._base, self._wanted, self._harvest = path, base, wanted, harvest
        self._separator: str | None = None
        self._numbers = NumberReader(path)
        self._row_clock = RowClock()
        self._columns: dict[str, int] = {}
        self._time: tuple[int, ...] = ()  # no column if the rows are counted
        self._is_count = False
        self._width = 0
        self._top: set[str] = set()  # the lines down to the headings
        self._top_cells: list[str] = []  # the wanted headings, as written
        self._unread: list[tuple[int, Cause]] = []  # since the last good row
        self._first_unread: Row | None = None
        self._rows = 0

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self._path}{f', line {line}' if line else ''}: {cause}.")

    def read(self) -> None:
        """Read the file."""
        blocks = blocks_of(self._path)
        block = next(blocks, [])
        self._separator = separator_of(block)
        top = trimmed_rows(block[: 5 * TOP_ROWS], self._separator, 1)
        names = (*self._wanted.time, *self._wanted.numbers, *self._wanted.words)
        if (headings := find_headings(top, names)) is None:
            raise NoTableError(self._no_time() if top else self._error("is empty"))
        self._row_clock.note(row for row in top if row.line < headings.main.line)
        self._adopt(headings, top)
        self._harvest.headings = self._harvest.headings or Row(
            self._base + headings.main.line, headings.main.cells
        )
        skipped, first = headings.main.line, 1
        self._top = set(block[: headings.rows[-1].line])
        self._note_remarks(block[:skipped])
        self._top_cells = [cell for cell in headings.main.cells if key(cell) in map(key, names)]
        for lines, following in pairwise(chain([block], blocks, [None])):
            if lines:
                self._read_block(lines[skipped:], first + skipped, following is None)
                skipped, first = 0, first + len(lines)
        if not self._rows:
            raise self._why_no_rows(headings)

    def _no_time(self) -> InputError:
        names = " or ".join(self._wanted.time[:3])
        return self._error(f"has no column {names}; name it in columns.time")

    def _why_no_rows(self, headings: Headings) -> InputError:
        if (row := self._first_unread) is None:
            return NoTableError(self._error("has no data under this heading", headings.main.line))
        text = " ".join(row.cells[at] for at in self._time if at < len(row.cells))[:40]
        if self._is_count:
            return self._error(f"the time {text!r} is no number; a date takes no unit", row.line)
        cause = f"{text!r} is not a date and time like 2019-01-31 13:00"
        advice = "" if is_time_of_day(text) else ". A count needs its unit in columns.time"
        return self._error(cause + advice, row.line)

    def _adopt(self, headings: Headings, rows: Sequence[Row]) -> None:
        """Find the columns under these headings, which `rows` follow."""

        def index(name: str) -> int | None:
            found = headings.matches(name)
            if len(found) > 1:
                cause = f"columns {found[0] + 1} and {found[1] + 1} are both {name}; keep one"
                raise self._error(cause, headings.main.line)
            return found[0] if found else None

        wanted = self._wanted
        self._width = headings.width
        self._columns = {
            name: at for name in (*wanted.numbers, *wanted.words) if (at := index(name)) is not None
        }
        below = [row.cells for row in rows if row.line > headings.main.line]
        sample = list(islice(filter(_is_reading, below), SAMPLE))
        name = next((each for each in wanted.time if headings.matches(each)), None)
        at = index(name) if name else None
        self._is_count = wanted.is_count or key(name or "") in ("times", key(X_HEADING))
        is_blank = at is None or not any(at < len(cells) and cells[at] for cells in sample)
        if self._row_clock.step_s > 0 and is_blank:
            self._time, self._is_count = (), True
            self._row_clock.begin_segment()
        elif at is None:
            raise self._no_time() if self._columns else NoTableError(self._no_time())
        else:
            self._time = (at,) if self._is_count else stamp_columns(sample, at)
        heading = (name or X_HEADING) if self._is_count else None
        if self._harvest.lines and (heading is None) != (self._harvest.count_heading is None):
            raise self._error("has another kind of time than the rows before", headings.main.line)
        self._harvest.count_heading = heading
        self._harvest.found |= self._columns.keys()

    def _note_remarks(self, lines: Sequence[str]) -> None:
        self._harvest.remarks += [
            line.removeprefix(REMARK).rstrip(",;\t") for line in lines if line.startswith(REMARK)
        ]

    def _later_headings(self, lines: Sequence[str]) -> list[int]:
        """Return where the headings come again, perhaps in another order."""
        text = "\n".join(lines)
        known = [cell for cell in self._top_cells if cell in text and not holds_values([cell])]
        least = min(2, len(self._top_cells))
        return [
            index
            for index, line in enumerate(lines if known else ())
            if sum(cell in line for cell in known) >= least
            and len({*map(str.strip, cells_of(line, self._separator))} & {*known}) >= least
        ]

    def _read_block(self, lines: list[str], first: int, is_last: bool) -> None:
        self._note_remarks(lines)
        start = 0
        for index in self._later_headings(lines):
            self._read_rows(lines[start:index], first + start, False)
            above = max(index - 1, 0)
            rows = trimmed_rows(lines[above : index + 20], self._separator, first + above)
            self._adopt(headings_at(rows, int(rows[0].line < first + index)), rows)
            self._unread.append((self._base + first + index, Cause.REPEATED_HEADING))
            start = index + 1
        self._read_rows(lines[start:], first + start, is_last)

    def _stamps(self, rows: Sequence[Sequence[str]], lines: Lines, is_nul: Mask) -> Series:
        stamps = np.zeros((len(rows), 3))
        if not self._time:
            is_row = np.array([_is_reading(row) for row in rows])
            stamps[:, 1] = np.nan
            stamps[is_row | is_nul, 1] = self._row_clock.times_s(int((is_row | is_nul).sum()))
            stamps[~is_row, 1] = np.nan
            return stamps
        texts = _column(rows, self._time[0])
        if self._is_count:
            stamps[:, 1] = self._numbers.read("the time", texts, lines)
            return stamps
        if self._time[1:]:
            pairs = zip(texts, _column(rows, self._time[1]), strict=True)
            texts = [f"{date.strip()} {time.strip() or '?'}" for date, time in pairs]
        default = date_in_name(self._path.name)
        return self._harvest.calendar.read([text.strip() for text in texts], default)

    def _are_torn(
        self, rows: Sequence[Sequence[str]], lines: Lines, is_dated: Mask, is_last: bool
    ) -> Mask:
        is_long = log_cells.are_overlong(rows, self._width) & is_dated
        if 2 * is_long.sum() > max(is_dated.sum(), 2):
            at = int(is_long.argmax())
            raise self._error(
                f"has {len(rows[at])} cells under {self._width} headings. With commas between "
                "cells, a decimal comma needs quotes",
                int(lines[at]),
            )
        is_torn = is_long | log_cells.are_short(rows, is_dated, self._separator is not None)
        if is_last and is_dated[-1] and len(rows[-1]) - 1 in self._columns.values():
            is_torn[-1] |= log_cells.is_cut_off(rows[-1], rows[-SAMPLE:-1])
        return is_torn

    def _set_aside(
        self, texts: Sequence[str], lines: Lines, where: Mask
    ) -> Iterator[tuple[int, Cause]]:
        """Yield the faults among lines that gave no row. Empty ones and comments are none."""
        for index in np.flatnonzero(where).tolist():
            for row in trimmed_rows([texts[index]], self._separator, int(lines[index])):
                self._row_clock.note([row])
                if is_comment(row) or row.cells[0] in HEADER_KEYS or texts[index] in self._top:
                    continue
                if holds_values(row.cells):
                    self._first_unread = self._first_unread or row
                    self._harvest.dropped.append((self._base + row.line, Cause.TORN_ROW))
                else:
                    yield self._base + row.line, Cause.TORN_ROW

    def _read_rows(self, texts: list[str], first: int, is_last: bool) -> None:
        if not texts:
            return
        harvest, lines = self._harvest, first + np.arange(len(texts))
        is_nul = np.array(["\0" in text for text in texts])
        # A logger that starts again writes its next row straight after the NUL bytes.
        rows = [cells_of(text.rpartition("\0")[2], self._separator) for text in texts]
        self._numbers.settle_mark(rows, self._separator)
        stamps = self._stamps(rows, lines, is_nul)
        is_dated = np.isfinite(stamps[:, :2]).all(axis=1)
        is_dated &= np.array([not text.startswith(("#", "*")) for text in texts])
        is_good = is_dated & ~self._are_torn(rows, lines, is_dated, is_last)
        harvest.dropped += [(self._base + int(line), Cause.NUL_BYTES) for line in lines[is_nul]]
        self._unread += self._set_aside(texts, lines, ~is_good & ~is_nul)
        if not is_good.any():
            return
        # Text above the first row and below the last is a title or a note.
        lines = lines[is_good]
        low, high = self._base + (0 if self._rows else lines[0]), self._base + lines[-1]
        harvest.dropped += [each for each in self._unread if low < each[0] < high]
        self._unread = [each for each in self._unread if each[0] > high]
        self._rows += len(lines)
        harvest.lines.append(self._base + lines)
        harvest.stamps.append(stamps[is_good])
        if sum(map(len, harvest.lines)) + len(harvest.dropped) > MOST_LOG_ROWS:
            raise self._error(f"takes the log past the limit of {MOST_LOG_ROWS} rows")
        self._gather([row for row, good in zip(rows, is_good, strict=True) if good], lines)

    def _gather(self, rows: Sequence[Sequence[str]], lines: Lines) -> None:
        words = self._harvest.words
        for name in (*self._wanted.numbers, *self._wanted.words):
            values: Series
            if name not in self._columns:
                values = np.broadcast_to(np.nan, len(rows))
            elif name in self._wanted.words:
                cells = _column(rows, self._columns[name])
                values = np.array(
                    [words.setdefault(cell[:40], len(words)) for cell in cells], float
                )
            else:
                values = self._numbers.read(name, _column(rows, self._columns[name]), lines)
            self._harvest.cells.setdefault(name, []).append(values)


def _is_reading(cells: Sequence[str]) -> bool:
    return holds_values(cells) and cells[0] not in HEADER_KEYS


def _column(rows: Sequence[Sequence[str]], index: int) -> list[str]:
    return [row[index] if index < len(row) else "" for row in rows]
