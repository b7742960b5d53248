"""Access to the data files that ship with the package."""

import csv
from functools import cache
from pathlib import Path

DATA = Path(__file__).parent / "data"

HOURS_PER_DAY = 24
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
DAYS_PER_YEAR = sum(MONTH_DAYS)
HOURS_PER_YEAR = HOURS_PER_DAY * DAYS_PER_YEAR
MONTH_FIRST_HOURS = tuple(HOURS_PER_DAY * sum(MONTH_DAYS[:month]) for month in range(13))


@cache
def _rows(name: str) -> tuple[dict[str, str], ...]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


def read_rows(name: str) -> list[dict[str, str]]:
    """Read a shipped CSV file."""
    return [dict(row) for row in _rows(name)]
