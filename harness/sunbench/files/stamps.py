"""Time stamps: their many spellings, and their places in a year of 365 days."""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from sunbench_profiles.climates import Series
from sunbench_profiles.tables import HOURS_PER_YEAR, MONTH_DAYS, MONTH_FIRST_HOURS

from .sheet import Row, Sheet

YEAR = 3600 * HOURS_PER_YEAR
DAY = 86400
STAMP = re.compile(
    r"(?:(\d{1,4})([-./ ])\s?(\d{1,2}|[a-z]{3,9})[-./ ]\s?(\d{1,4})|(\d{4})(\d\d)(\d\d))"
    r"(?:[t ,:_]*(\d{1,2})[:.]?(\d\d)(?:[:.]?(\d\d(?:[.,]\d+)?))?\s*([ap]m)?)?"
    r"\s*(?:(z|utc)|(?:utc)?([-+])(\d\d):?(\d\d)?)?",
    re.ASCII,
)
SPREADSHEET_ORIGIN = datetime(1899, 12, 30)
MONTH_NAMES = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}


@dataclass(frozen=True)
class Stamps:
    """Dates, and seconds from their midnights, on a clock with a fixed offset from UTC."""

    year: Series
    month: Series
    day: Series
    seconds: Series
    utc_offset_h: float | None = None

    def since_1970(self) -> Series:
        """Return the seconds since 1970 on the stamps' own clock."""
        months = (12 * (self.year - 1970) + self.month - 1).astype(int).astype("datetime64[M]")
        seconds: Series = DAY * (months.astype("datetime64[D]").astype(int) + self.day - 1)
        return seconds + self.seconds

    def only(self, kept: NDArray[np.intp]) -> "Stamps":
        """Return some of the stamps."""
        parts = (self.year[kept], self.month[kept], self.day[kept], self.seconds[kept])
        return Stamps(*parts, self.utc_offset_h)


def stamp_fields(text: str) -> tuple[float, ...]:
    """Return the date's three numbers as written, its order if that shows, seconds and offset."""
    if re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", text):  # a spreadsheet's count of days
        moment = SPREADSHEET_ORIGIN + timedelta(seconds=round(DAY * float(text.replace(",", "."))))
        text = moment.isoformat()
    match = STAMP.fullmatch(text.lower())
    if not match or (match[3] and not match[3].isdigit() and match[3][:3] not in MONTH_NAMES):
        raise ValueError(f"{text[:40]!r} is not a date and time like 2019-01-31 13:00")
    first, second, third = match.group(1, 3, 4) if match[1] else match.group(5, 6, 7)
    if len(first) == 4:
        first, third = third, first
    is_day_first = len(match[1] or match[5]) == 4 or match[2] == "." or not second.isdigit()
    hour = int(match[8] or 0)
    if match[11]:
        hour = hour % 12 + 12 * (match[11] == "pm")
    minute, second_of_minute = int(match[9] or 0), float((match[10] or "0").replace(",", "."))
    seconds = 3600 * hour + 60 * minute + second_of_minute
    if seconds > DAY or minute > 59 or second_of_minute > 60:
        raise ValueError(f"{text!r} has no such time of day")
    offset = 0.0 if match[12] else np.nan
    if match[13]:
        offset = int(match[13] + "1") * (int(match[14]) + int(match[15] or 0) / 60)
    month = int(second) if second.isdigit() else MONTH_NAMES[second[:3]]
    return int(first), month, int(third), is_day_first, seconds, offset


def _fields(sheet: Sheet, text: str, line: int) -> tuple[float, ...]:
    try:
        return stamp_fields(text)
    except ValueError as error:
        raise sheet.error(str(error), line) from None


def parse_stamps(sheet: Sheet, rows: Sequence[Row], texts: Sequence[str]) -> Stamps:
    """Read dates with times. Those with offsets from UTC are put on standard time."""
    table = np.array(
        [_fields(sheet, text, row.line) for text, row in zip(texts, rows, strict=True)]
    )
    day, month, year, is_day_first, seconds, offset = table.T
    if not is_day_first.all() and day.max() <= 12:
        if month.max() <= 12 and (day != month).any():
            raise sheet.error(
                f"{texts[0]!r} may have the day or the month first. Write dates as 2019-01-31",
                rows[0].line,
            )
        day, month = month, day
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    unknown = np.isnan(offset)
    if unknown.all():
        return Stamps(year, month, day, seconds)
    if unknown.any():
        raise sheet.error("has no offset from UTC, unlike other rows", rows[unknown.argmax()].line)
    standard = float(offset.min())
    return Stamps(year, month, day, seconds - 3600 * (offset - standard), standard)


def check_dates(sheet: Sheet, rows: Sequence[Row], stamps: Stamps) -> None:
    """Refuse a date that no calendar has."""
    month = np.clip(stamps.month, 1, 12).astype(int)
    longest = np.array(MONTH_DAYS)[month - 1] + (month == 2)
    bad = (month != stamps.month) | (stamps.day < 1) | (stamps.day > longest)
    if bad.any():
        raise sheet.error("has a date that does not exist", rows[bad.argmax()].line)


def clock_seconds(
    sheet: Sheet, rows: Sequence[Row], texts: Sequence[str]
) -> tuple[Series, float | None]:
    """Return each stamp in seconds since 1970 on its own clock, and any offset from UTC [h]."""
    stamps = parse_stamps(sheet, rows, texts)
    check_dates(sheet, rows, stamps)
    return stamps.since_1970(), stamps.utc_offset_h


@dataclass(frozen=True)
class YearGrid:
    """Which rows fill the year, in order; their spacing and their first stamp [s]."""

    order: NDArray[np.intp]
    step: int
    first: int
    has_leap_day: bool


def choose_year(sheet: Sheet, stamps: Stamps, wanted: int | None) -> tuple[NDArray[np.intp], str]:
    """Return the rows of a longer series' wanted or last whole year, and that year in words."""
    times = stamps.since_1970()
    gaps = np.diff(times)
    if not gaps.size or not stamps.year.all() or np.abs(gaps).max() > YEAR / 2:  # a typical year
        return np.arange(len(times)), ""
    step = np.median(np.abs(gaps))
    starts = times - step * (times.min() % DAY == step)
    years = starts.astype("datetime64[s]").astype("datetime64[Y]").astype(int) + 1970
    found, counts = np.unique(years, return_counts=True)
    whole = found[counts * step >= YEAR].tolist()
    if wanted is not None and wanted not in whole:
        listed = ", ".join(map(str, whole)) or "none"
        raise sheet.error(f"does not hold all of {wanted}. Its whole years are: {listed}")
    if whole:
        year = whole[-1] if wanted is None else wanted
        return np.flatnonzero(years == year), f"the year {year}"
    ordinary = np.unique(times[(stamps.month != 2) | (stamps.day != 29)])
    first = ordinary[-round(YEAR / step)] if len(ordinary) * step > YEAR else times.min()
    return np.flatnonzero(times >= first), "the last 365 days"


def fill_year(sheet: Sheet, rows: Sequence[Row], stamps: Stamps) -> YearGrid:
    """Check that the stamps cover one year evenly, from any day on. 29 February is left out."""
    check_dates(sheet, rows, stamps)
    is_leap_day = (stamps.month == 2) & (stamps.day == 29)
    # A lone midnight there only ends the 28th.
    kept = np.flatnonzero(~is_leap_day if is_leap_day.sum() > 1 else np.ones(len(rows)))
    month_starts = 3600 * np.array(MONTH_FIRST_HOURS)[stamps.month.astype(int) - 1]
    times = np.rint(month_starts + DAY * (stamps.day - 1) + stamps.seconds).astype(int)[kept]
    if len(times) < 2:
        raise sheet.error("holds far less than a year")
    gaps = (np.diff(times) + YEAR // 2) % YEAR - YEAR // 2
    signed = int(np.median(gaps))
    step = abs(signed)
    if step == 0 or 3600 % step:
        raise sheet.error(f"has rows {step} s apart; they must divide an hour evenly")
    if (odd := np.flatnonzero(gaps != signed)).size:
        gap = int(gaps[odd[0]]) * signed // step
        cause = "rows are missing" if gap > step else "a stamp is repeated or out of order"
        if abs(gap - step) == 3600:
            cause += ", or the clock changed: use standard time, or stamps with their UTC offset"
        raise sheet.error(
            f"is {gap / 60:g} min after line {rows[kept[odd[0]]].line}, not {step / 60:g}: {cause}",
            rows[kept[odd[0] + 1]].line,
        )
    if len(times) * step != YEAR:
        raise sheet.error(f"holds {len(times) * step / DAY:g} days, not one year of 365")
    earliest = int(times[0 if signed > 0 else -1])
    order = kept[np.argsort(times % YEAR)]
    return YearGrid(order, step, earliest, len(kept) < len(rows))
