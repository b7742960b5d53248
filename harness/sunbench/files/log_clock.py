"""A log's local time across the changes of the clock, put on standard time."""

import datetime
from typing import Annotated
from zoneinfo import ZoneInfo

import numpy as np
from pydantic import AfterValidator

from sunbench_profiles.climates import Series

from .keys import Text
from .rows import Mask, runs
from .stamps import DAY

HOUR = 3600.0
CHANGING_MONTHS = (3, 4, 9, 10, 11)


def _known_zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError('should be a time zone like "Europe/Vienna" or "UTC"') from None
    return name


TimeZone = Annotated[Text, AfterValidator(_known_zone)]


def standard_offset_h(zone: str, time_s: float) -> float:
    """Return a zone's offset from UTC outside summer time, in the year of a moment."""
    year = (datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=time_s)).year
    offsets = (ZoneInfo(zone).utcoffset(datetime.datetime(year, month, 1)) for month in (1, 7))
    return min(each.total_seconds() if each else 0.0 for each in offsets) / HOUR


def local_to_utc_s(times_s: Series, zone: str) -> Series:
    """Return local times, in their rows' order, in UTC; NaN for one that the zone's clock skips."""
    import pandas as pd

    whole = np.floor(times_s)
    local = pd.DatetimeIndex(whole.astype("datetime64[s]"))
    earlier, later = np.sort(
        [
            local.tz_localize(ZoneInfo(zone), np.full(len(local), is_summer), "NaT")
            .tz_convert(None)
            .to_numpy()
            for is_summer in (True, False)
        ],
        axis=0,
    )
    # Of the hour that comes twice, the second pass begins where the stamps go back.
    for twice in runs(earlier < later):
        steps = np.diff(times_s[twice])
        if steps.size and (steps.min() < 0 or steps.max() == 0):
            second = slice(twice.start + int(steps.argmin()) + 1, twice.stop)
            earlier[second] = later[second]
    utc_s: Series = (earlier - np.datetime64(0, "s")) / np.timedelta64(1, "s") + times_s - whole
    return utc_s


def hour_jumps(times_s: Series) -> Mask:
    """Tell the steps that are an hour longer or shorter than those around them."""
    steps = np.diff(times_s)
    before, after = np.r_[steps[1:2], steps[:-1]], np.r_[steps[1:], steps[-2:-1]]
    around = np.maximum(before, after) if len(steps) > 1 else 0 * steps
    is_off = abs(abs(steps - around) - HOUR) <= 0.9 * around
    jumps: Mask = is_off & (around > 0) & (around <= HOUR / 2)
    return jumps


def clock_changes(times_s: Series) -> Mask:
    """Tell the jumps of an hour that come when clocks change: early on a Sunday, in season."""
    changes = hour_jumps(times_s)
    before = times_s[:-1][changes]
    months = before.astype("datetime64[s]").astype("datetime64[M]").astype(int) % 12 + 1
    is_sunday = (before // DAY) % 7 == 3
    changes[changes] = is_sunday & (before % DAY <= 4 * HOUR) & np.isin(months, CHANGING_MONTHS)
    return changes


def without_summer_time(times_s: Series, changes: Mask) -> Series:
    """Return the times less an hour wherever the clock's `changes` show summer time."""
    ahead = np.r_[0, np.cumsum(changes * np.sign(np.diff(times_s)))]
    standard: Series = times_s - HOUR * (ahead - ahead.min())
    return standard
