"""The cells of a block of a log's lines, as numbers."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from sunbench_profiles.climates import Series

from ..errors import InputError
from .log_text import blocks_of
from .numbers import TWO_FACED, decimal_mark, parse_number
from .rows import Lines, Mask
from .sheet import GAPS, Row, split_line

# A cell of text is held as infinity, and an empty one as NaN.
TEXT = np.inf
EMPTY = frozenset(GAPS) - {"--", "---"}
NOT_PLAIN = {mark: re.compile(rf"[^-+0-9eE \n{mark}]") for mark in ".,"}
RAGGED_SHARE = 0.2  # of rows with one smaller width: their logger leaves out empty last cells


def cells_of(line: str, separator: str | None) -> list[str]:
    """Return a line's cells, or the whole line as one if its quotes make no sense."""
    try:
        return split_line(line, separator)
    except csv.Error:
        return [line]


def trimmed_rows(lines: Sequence[str], separator: str | None, first_line: int) -> list[Row]:
    """Return the lines that are not empty, without their empty last cells."""
    rows = []
    for number, line in enumerate(lines, start=first_line):
        cells = [cell.strip() for cell in cells_of(line.rpartition("\0")[2], separator)]
        while cells and not cells[-1]:
            cells.pop()
        rows += [Row(number, cells)] if cells else []
    return rows


def commonest_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that most cells prove, so that one garbled cell decides nothing."""
    marks = Counter(decimal_mark([cell.strip()]) for cell in set(cells))
    return max(".,", key=marks.__getitem__) if marks["."] or marks[","] else None


def numbers_of(cells: Sequence[str], mark: str) -> Series:
    """Return the numbers in a column's cells."""
    text = "\n".join(cells)
    if cells and not NOT_PLAIN[mark].search(text):
        plain = cells if mark == "." else text.replace(",", ".").split("\n")
        try:
            return np.array([float(cell or "nan") for cell in plain])
        except ValueError:
            pass  # some cell is no number after all
    known = {}
    for cell in set(cells):
        value = np.nan if cell.strip() in EMPTY else parse_number(cell.strip(), mark)
        known[cell] = TEXT if value is None else value
    return np.array([known[cell] for cell in cells], float)


class NumberReader:
    """Reads the numbers of one file, with the decimal mark that it proves."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._mark: str | None = None
        self._is_sought = False  # in the whole file

    def settle_mark(self, rows: Sequence[Sequence[str]], separator: str | None) -> None:
        """Find the decimal mark, in these rows or else anywhere in the file."""
        if self._mark or self._is_sought:
            return
        self._mark = commonest_mark(chain.from_iterable(rows[:: len(rows) // 200 + 1]))
        if self._mark is None and separator not in (",", None):
            self._is_sought = True
            marks = (
                commonest_mark(cell for line in block for cell in cells_of(line, separator))
                for block in blocks_of(self._path)
            )
            self._mark = next(filter(None, marks), None)

    def read(self, name: str, cells: Sequence[str], lines: Lines) -> Series:
        """Return the numbers in a column's cells, unless one can be read in two ways."""
        if self._mark is None and self._is_sought:
            for cell, line in zip(cells, lines, strict=True):
                if TWO_FACED.fullmatch(cell.strip()):
                    raise InputError(
                        f"{self._path}, line {line}: {name} is {cell}, and nothing in the file "
                        "tells whether that is a fraction or thousands. Write it without a "
                        "thousands separator, or with one more decimal."
                    )
        return numbers_of(cells, self._mark or ".")


def are_overlong(rows: Sequence[Sequence[str]], width: int) -> Mask:
    """Tell the rows with values beyond the last heading."""
    return np.array([len(row) > width and any(map(str.strip, row[width:])) for row in rows], bool)


def are_short(rows: Sequence[Sequence[str]], among: Mask, may_be_ragged: bool) -> Mask:
    """Tell the rows that end before the usual one of those that they are `among`."""
    widths = np.array(list(map(len, rows)))
    counts = np.bincount(widths[among], minlength=widths.max() + 1)
    usual = len(counts) - 1 - counts[::-1].argmax()
    is_common = (counts >= max(3, RAGGED_SHARE * among.sum())) & may_be_ragged
    short: Mask = (widths < usual) & ~is_common[widths]
    return short


def is_cut_off(last: Sequence[str], before: Sequence[Sequence[str]]) -> bool:
    """Tell a file's last row, which has no line end, if its last number has lost decimals."""
    *others, own = (len(re.sub(r"^[^.,]*", "", row[-1].strip())) for row in (*before, last) if row)
    return len(others) >= 10 and own < min(others)
