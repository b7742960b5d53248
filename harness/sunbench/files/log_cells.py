"""The cells of a block of a log's lines, as numbers."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from sunbench_profiles.climates import Series

from .numbers import decimal_mark, parse_number
from .rows import Mask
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
