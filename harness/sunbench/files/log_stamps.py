"""A long log's stamps, read a block at a time, and the order of day and month in them."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import numpy as np

from sunbench_profiles.climates import Series

from .stamps import DAY, stamp_fields

DateOrder = Literal["day_first", "month_first", "year_first"]
# Where the day, the month and the year stand.
ORDERS: dict[DateOrder, tuple[int, int, int]] = {
    "day_first": (0, 1, 2),
    "month_first": (1, 0, 2),
    "year_first": (2, 1, 0),
}
DATE_AND_TIME = re.compile(r"(?:([^:]*?)[Tt ,_]+)?(\d\d?:\d\d.*)")
DATE = re.compile(r"\d{1,4}[-./ ] ?(\d\d?|[A-Za-z]{3,9})[-./ ] ?\d{1,4}|(19|20)\d{6}")
DATE_IN_NAME = re.compile(r"(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)")
UNREAD = (np.nan, np.nan)


def is_date(cell: str) -> bool:
    """Tell a date that has no time of day."""
    return bool(DATE.fullmatch(cell))


def is_time_of_day(cell: str) -> bool:
    """Tell a time of day that has no date."""
    return bool(re.match(r"\d\d?:\d\d", cell))


def date_in_name(name: str) -> str:
    """Return the one date in a file's name, as 2019-01-31, or nothing."""
    found = DATE_IN_NAME.findall(name)
    return "-".join(found[0]) if len(found) == 1 else ""


@lru_cache(maxsize=100_000)
def _time_of_day(text: str) -> tuple[float, float]:
    """Return the seconds from midnight, and the offset from UTC [h] or NaN."""
    try:
        *_, seconds, offset = stamp_fields(f"2000-01-01 {text}")
    except ValueError:
        return UNREAD
    return seconds, offset


def _day_number(day: int, month: int, year: int) -> float:
    year += 0 if year >= 100 else 2000 if year < 70 else 1900
    try:
        return (datetime.date(year, month, day) - datetime.date(1970, 1, 1)).days
    except ValueError:
        return np.nan


class Calendar:
    """The dates that a log's files hold. Their order is settled once all are read."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[int, int, int, bool], int] = {}
        self._known: dict[str, float] = {}
        self._has_slashes = False  # dates with points have the day first, unless the log disagrees

    def _date(self, text: str) -> tuple[float, float, float]:
        """Return the number of a stamp's date, its seconds from midnight and its offset."""
        try:
            first, second, third, is_day_first, seconds, offset = stamp_fields(text)
        except ValueError:
            return np.nan, *UNREAD
        self._has_slashes |= not is_day_first
        is_settled = bool(is_day_first) and not re.match(r"\d\d?\. ?\d\d?\.", text)
        date = (int(first), int(second), int(third), is_settled)
        return self._numbers.setdefault(date, len(self._numbers)), seconds, offset

    def read(self, texts: Sequence[str], default_date: str = "") -> Series:
        """Return a row for each stamp: its date's number, seconds and offset. NaN if unreadable."""
        found = []
        for text in texts:
            if not (match := DATE_AND_TIME.fullmatch(text)):
                found.append(self._date(text))
                continue
            date = match[1] or default_date
            if date not in self._known:
                self._known[date] = self._date(date)[0]
            found.append((self._known[date], *_time_of_day(match[2])))
        return np.array(found, float).reshape(-1, 3)

    def _days(self, order: DateOrder) -> Series:
        """Return each date in days since 1970; NaN if no calendar has it."""
        return np.array(
            [
                _day_number(*(date[at] for at in ORDERS["day_first" if date[3] else order]))
                for date in self._numbers
            ]
        )

    def seconds(
        self, numbers: Series, seconds: Series, order: DateOrder | None, needs_dates: bool
    ) -> Series | None:
        """Return the stamps in seconds since 1970, or None if nothing settles their order.

        An order is settled by dates that the others cannot read, or by rows that run on across
        midnight only in it.
        """
        index = numbers.astype(np.intp)
        days = {each: self._days(each) for each in ([order] if order else ORDERS)}
        if order is None:
            rows = np.bincount(index, minlength=len(self._numbers))
            early, late = (
                np.bincount(index[near], minlength=len(rows)) > 0
                for near in (seconds <= 3600, seconds >= DAY - 3600)
            )
            valid = {each: rows[~np.isnan(days[each])].sum() for each in days}
            midnights = {
                each: np.isin(days[each][late] + 1, days[each][early]).sum()
                for each in days
                if valid[each] >= 0.99 * max(valid.values()) - 1
            }
            best = [each for each in midnights if midnights[each] == max(midnights.values())]
            order = best[0]
            if best[:2] == ["day_first", "month_first"] and self._has_slashes:
                is_same = np.array_equal(days["day_first"], days["month_first"], equal_nan=True)
                if not is_same and (needs_dates or np.count_nonzero(rows) > 1):
                    return None
        times: Series = DAY * days[order][index] + seconds
        return times
