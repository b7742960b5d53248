"""A table in a workbook or text, whatever its encoding, separator, decimal mark and titles."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from sunbench_profiles.climates import Series

from ..errors import InputError
from .numbers import NO_GAPS, TWO_FACED, Range, decimal_mark, parse_number
from .text import read_text
from .workbook import Cells, is_workbook, read_workbook

MOST_BYTES = 60_000_000
MOST_ROWS = 600_000  # a year of minutes
SEPARATORS = "\t;|,"
SAMPLE_ROWS = 2000
# Also under a comment or a code fence, so that the error is about those.
JSON_START = re.compile(r'((```|//|#).*\n)?\s*\{\s*"')
SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#NV")
GAPS = (
    "",
    "-",
    "--",
    "---",
    "nan",
    "NaN",
    "NAN",
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "#NV",
    "null",
    "NULL",
)


@dataclass(frozen=True, slots=True)
class Row:
    """The trimmed cells of a line that is not empty."""

    line: int
    cells: list[str]

    @property
    def holds_data(self) -> bool:
        """Tell a row of a table from a title, a heading or a note."""
        numeric = (bool(re.match(r"[-+]?\d", cell)) for cell in self.cells)
        return len(self.cells) > 1 and (next(numeric) or 2 * sum(numeric) > len(self.cells))


def is_comment(row: Row) -> bool:
    """Tell a comment from a row of values, also from one that begins with `#DIV/0!`."""
    return row.cells[0].startswith(("*", "#")) and not SPREADSHEET_ERROR.fullmatch(row.cells[0])


def key(name: str) -> str:
    """Return a heading without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold().replace("²", "2"))


def separator_of(lines: list[str]) -> str | None:
    """Return the separator of the lines that hold digits; None for spaces."""
    sample = [re.sub(r'"[^"]*"', "0", line) for line in lines[:: len(lines) // 200 + 1]]
    numeric = [line for line in sample if re.match(r"[\s,;|]*[-+]?\d", line)]
    sample = numeric or [line for line in sample if line.strip()]
    for separator in SEPARATORS:
        inner = sum(separator in line.strip() for line in sample)
        if 2 * inner > len(sample):
            return separator
    return None


def split_line(line: str, separator: str | None) -> list[str]:
    """Return a line's cells, untrimmed."""
    if separator is None:
        return line.split()
    if '"' in line:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


class Sheet:
    """A file's rows. Its methods raise `InputError` with the file, the line and the cause."""

    def __init__(
        self,
        path: Path,
        worksheet: str | None = None,
        from_json: Callable[[Path, str], Cells] | None = None,
    ) -> None:
        """Read text or a workbook. `from_json` lays a JSON document's records out as rows."""
        self.path = path
        self.separator: str | None = "\t"
        self._place = "line"
        given: Cells | None = None
        if is_workbook(path):
            self._place = "row"
            given = read_workbook(path, worksheet)
            self.lines = [""] * (given[-1][0] if given else 0)
            for number, cells in given:
                self.lines[number - 1] = "\t".join(cells).rstrip("\t")
            if not any(any(cells[1:]) for _, cells in given):  # text pasted into one column
                given = None
        else:
            text = read_text(path, MOST_BYTES)
            if from_json and JSON_START.match(text):
                self._place, given, text = "record", from_json(path, text), ""
            self.lines = text.split("\n")
        if len(self.lines) > 2 * MOST_ROWS:
            raise self.error(f"has more than the limit of {MOST_ROWS} rows")
        self._is_typed = given is not None
        self.rows: list[Row] = []
        for number, untrimmed in self._split_lines() if given is None else given:
            cells = [cell.strip(" \t\ufeff\u200b") for cell in untrimmed]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                self.rows.append(Row(number, cells))
        if not self.rows:
            raise self.error("is empty")
        # A table that does not start in the first column.
        while not any(row.cells[0] for row in self.rows):
            for row in self.rows:
                del row.cells[0]

    def _split_lines(self) -> Iterator[tuple[int, list[str]]]:
        self.separator = separator_of(self.lines)
        for number, line in enumerate(self.lines, start=1):
            try:
                yield number, split_line(line, self.separator)
            except csv.Error as error:
                raise self.error(f"cannot be split into cells: {error}", number) from None

    def error(self, cause: str, line: int | str | None = None) -> InputError:
        """Return the error to raise, at a line's number or at several lines in words."""
        place = f"{self._place} {line}" if isinstance(line, int) else line
        return InputError(f"{self.path}{f', {place}' if line else ''}: {cause}.")

    def text(self, row: Row) -> str:
        """Return a row as it was written, or its cells if it was no line."""
        line = self.lines[row.line - 1] if 0 < row.line <= len(self.lines) else ""
        return line or " ".join(row.cells)

    def find(self, test: Callable[[Sequence[str]], bool]) -> int | None:
        """Return the index of the first row near the top whose cells, as keys, pass a test."""
        top = enumerate(self.rows[:200])
        return next((index for index, row in top if test(list(map(key, row.cells)))), None)

    @cached_property
    def _mark(self) -> str | None:
        if self._is_typed:  # each cell shows its own
            return None
        rows = self.rows[:: len(self.rows) // SAMPLE_ROWS + 1]
        cells = {cell for row in rows if row.holds_data for cell in row.cells}
        return decimal_mark(cells) or ("." if self.separator in (",", None) else None)

    def number(self, cell: str, name: str, line: int, advice: str = NO_GAPS) -> float:
        """Return the number in a cell."""
        if self._mark is None and TWO_FACED.fullmatch(cell):
            raise self.error(
                f"{name} is {cell}, and nothing in the file tells whether that is a fraction or "
                "thousands. Write it without a thousands separator, or with one more decimal",
                line,
            )
        value = parse_number(
            cell, self._mark or ("," if cell.rfind(",") > cell.rfind(".") else ".")
        )
        if value is None:
            found = f"is {cell[:40]!r}, not a number" if cell else "is empty"
            raise self.error(f"{name} {found}. {advice}", line)
        return value

    def column(
        self, rows: Sequence[Row], index: int, name: str, limits: Range, gaps: bool = False
    ) -> Series:
        """Return a column of numbers within the limits. With `gaps`, a missing one is NaN."""
        known: dict[str, float] = dict.fromkeys(GAPS if gaps else (), np.nan)
        advice = "Put in a value, or empty the cell to mark a gap" if gaps else NO_GAPS
        values = np.empty(len(rows))
        for position, row in enumerate(rows):
            cell = row.cells[index] if index < len(row.cells) else ""
            if cell not in known:
                known[cell] = self.number(cell, name, row.line, advice)
                if not limits.low <= known[cell] <= limits.high:
                    cause = limits.objection(known[cell]).replace(NO_GAPS, advice)
                    raise self.error(f"{name} = {cell} {cause}", row.line)
            values[position] = known[cell]
        return values


class HeadedRows:
    """The rows under a heading. Comments, a row of units, and notes at the foot are left out."""

    def __init__(self, sheet: Sheet, heading: int, end: int | None = None) -> None:
        self.sheet = sheet
        self.heading = sheet.rows[heading]
        rows = [
            row
            for row in sheet.rows[heading + 1 : end]
            if not is_comment(row) and row.cells != self.heading.cells
        ]
        data = [index for index, row in enumerate(rows) if row.holds_data]
        if not data:
            raise sheet.error("has no data under this heading", self.heading.line)
        self.rows = rows[data[0] : data[-1] + 1]
        self.units = rows[0].cells if data[0] else []
        self._check_widths()

    def _check_widths(self) -> None:
        """Refuse a row whose cells may have slipped, as by a decimal comma among commas."""
        usual = Counter(len(row.cells) for row in self.rows).most_common(1)[0][0]
        for row in self.rows:
            if len(row.cells) > len(self.heading.cells):
                raise self.sheet.error(
                    f"has {len(row.cells)} cells under {len(self.heading.cells)} headings"
                    + (", unlike the other rows" if len(row.cells) != usual else "")
                    + ". With commas between cells, a decimal comma needs quotes",
                    row.line,
                )

    def index(self, names: Iterable[str]) -> int | None:
        """Return the column with one of these headings, or None."""
        wanted = set(map(key, names))
        found = [index for index, cell in enumerate(self.heading.cells) if key(cell) in wanted]
        if len(found) > 1:
            both = " and ".join(self.heading.cells[index] for index in found)
            raise self.sheet.error(f"{both} name the same quantity; keep one", self.heading.line)
        return found[0] if found else None

    def optional(self, names: Sequence[str], limits: Range) -> Series | None:
        """Return the numbers under one of these headings, or None if there is no such column."""
        index = self.index(names)
        if index is None:
            return None
        return self.sheet.column(self.rows, index, self.heading.cells[index], limits)

    def numbers(self, names: Sequence[str], limits: Range) -> Series:
        """Return the numbers under one of these headings."""
        values = self.optional(names, limits)
        if values is None:
            raise self.sheet.error(f"has no column {names[0]}", self.heading.line)
        return values

    def texts(self, index: int) -> list[str]:
        """Return a column's cells."""
        return [row.cells[index] if index < len(row.cells) else "" for row in self.rows]
