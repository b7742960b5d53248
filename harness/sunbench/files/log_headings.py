"""The headings of a log, in one row or in two, and the columns that hold its time."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from .log_stamps import is_date, is_time_of_day
from .sheet import Row, key

TOP_ROWS = 200
NUMERIC = re.compile(r"[-+−]?[\d.,:/ -]*\d([eE][-+]?\d+)?|\d{4}-\d\d-\d\dT.*|.*\d:\d\d.*")


def holds_values(cells: Sequence[str]) -> bool:
    """Tell a row of readings from a title, a heading or a row of units."""
    filled = [cell for cell in cells if cell]
    numeric = sum(bool(NUMERIC.fullmatch(cell)) for cell in filled)
    return bool(numeric) and (bool(NUMERIC.fullmatch(filled[0])) or 2 * numeric > len(filled))


@dataclass(frozen=True)
class Headings:
    """The row that names most columns, and the rows of text next to it, from the top down."""

    main: Row
    rows: tuple[Row, ...]

    @property
    def width(self) -> int:
        """The number of columns that have a heading."""
        return max(len(row.cells) for row in self.rows)

    def _spellings(self) -> list[list[str]]:
        """Return the main row, then each other, then each joined to the one above it."""
        found = [self.main.cells, *(row.cells for row in self.rows)]
        for upper, lower in pairwise(self.rows):
            above = upper.cells + [""] * (self.width - len(upper.cells))
            # A heading over several columns stands in the first of them.
            spread = [next(filter(None, above[at::-1]), "") for at in range(len(above))]
            for cells in (above, spread):
                pairs = zip_longest(cells, lower.cells, fillvalue="")
                found.append([f"{first} {second}" for first, second in pairs])
        return found

    def matches(self, name: str) -> list[int]:
        """Return the columns with a heading: one, unless it is missing or ambiguous."""
        wanted = key(name)
        for cells in self._spellings() if wanted else ():
            if found := [index for index, cell in enumerate(cells) if key(cell) == wanted]:
                return found
        return []


def headings_at(rows: Sequence[Row], index: int) -> Headings:
    """Return the headings whose main row is the one at `index`."""
    main = rows[index]
    above = [
        row
        for row in rows[max(index - 1, 0) : index]
        if not holds_values(row.cells)
        and (any(row.cells[1:]) or not main.cells[0])
        and len(row.cells) <= len(main.cells) + 1
    ]
    below = []
    for row in rows[index + 1 : index + 4]:
        if holds_values(row.cells):
            break
        below.append(row)
    return Headings(main, (*above, main, *below))


def find_headings(rows: Sequence[Row], names: Collection[str]) -> Headings | None:
    """Return the headings near the top that hold most of these names, if any holds one."""
    wanted = set(map(key, names)) - {""}
    scores = [len(wanted & set(map(key, row.cells))) for row in rows[:TOP_ROWS]]
    return headings_at(rows, scores.index(max(scores))) if any(scores) else None


def stamp_columns(sample: Sequence[Sequence[str]], named: int) -> tuple[int, ...]:
    """Return the named column; or that of the date and that of the time, if they are two."""
    columns = [[cell for cell in each if cell] for each in zip_longest(*sample, fillvalue="")]
    dates, times = (
        [index for index, cells in enumerate(columns) if sum(map(test, cells)) > 0.8 * len(cells)]
        for test in (is_date, is_time_of_day)
    )
    if named in times and dates:
        return min(dates, key=lambda index: abs(index - named)), named
    if named in dates and times:
        return named, min(times, key=lambda index: abs(index - named - 0.5))
    return (named,)
