"""The rows of `results.csv` as text."""

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..notices import Notice
from .result import FIGURES, Failure, Figures, Names, Row

# A spreadsheet would take text that starts so for a formula, unless an apostrophe comes first.
FORMULA = ("=", "+", "-", "@", "'")
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]\d+)?")
FIRST_VALUE = 1 + len(Names._fields)


@dataclass(frozen=True)
class Block:
    """Consecutive cases as a worker hands them in."""

    lines: bytes
    notices: tuple[Notice, ...]  # of their systems and conditions
    failures: Mapping[int, Failure]  # by case

    @property
    def count(self) -> int:
        """The number of cases."""
        return self.lines.count(b"\n")


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value if abs(value) > 1e-9 else 0:.9g}"
    if value is None or isinstance(value, int):
        return "" if value is None else json.dumps(value)
    text = " ".join(str(value).split())
    return "'" + text if text.startswith(FORMULA) else text


def line_of(cells: Sequence[object]) -> bytes:
    """Return a row as one line."""
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(map(_cell_text, cells))
    return line.getvalue().encode(errors="replace")


def _unescaped(cell: str) -> str:
    return cell.removeprefix("'")


def row_of(cells: Sequence[str], further: int = 0) -> Row:
    """Return the row that a line's cells stand for, if they hold so many `further` sums."""
    end = -2 - further
    values, figures = cells[FIRST_VALUE : end - len(FIGURES)], cells[end - len(FIGURES) : end]
    return Row(
        int(cells[0]),
        Names(*map(_unescaped, cells[1:FIRST_VALUE])),
        tuple(float(cell) if NUMBER.fullmatch(cell) else _unescaped(cell) for cell in values),
        Figures(*map(float, figures)) if all(figures) else None,
        _unescaped(cells[-2]),
        _unescaped(cells[-1]),
        tuple(float(cell) if cell else None for cell in cells[end:-2]),
    )
