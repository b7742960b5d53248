"""A log's rows in order of time: without those that repeat or stray, and where some are lost."""

from bisect import bisect_left
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from sunbench_profiles.climates import Series

from .rows import LINES_PER_FILE, Lines, Mask

EVEN_SHARE = 0.9
LOST_ROW = 1.75  # times the neighbouring steps


def forward_order(lines: Lines, times_s: Series) -> NDArray[np.intp]:
    """Return the rows with the files in order of time, and any that has its newest first turned."""
    files = np.split(np.arange(len(lines)), np.flatnonzero(np.diff(lines // LINES_PER_FILE)) + 1)
    files = [
        rows[::-1] if len(rows) > 3 and (np.diff(times_s[rows]) < 0).mean() > 0.8 else rows
        for rows in files
    ]
    return np.concatenate(sorted(files, key=lambda rows: np.median(times_s[rows[:5]])))


def repeats(times_s: Series, columns: Iterable[Series]) -> tuple[Mask, Mask]:
    """Tell the rows that repeat an earlier one, and those that share only their stamp."""
    order = np.argsort(times_s, kind="stable")
    same = np.flatnonzero(np.diff(times_s[order]) == 0)
    first, second = order[same], order[same + 1]
    agrees = np.ones(len(same), bool)
    for values in columns:
        agrees &= np.isclose(values[first], values[second], 0, 0, equal_nan=True)
    is_repeat, is_rival = np.zeros((2, len(times_s)), bool)
    is_repeat[second[agrees]] = True
    is_rival[first[~agrees]] = is_rival[second[~agrees]] = True
    return is_repeat, is_rival


def rising(times_s: Series) -> Mask:
    """Tell the largest choice of rows whose stamps rise (by patience sorting)."""
    if (np.diff(times_s) > 0).all():
        return np.ones(len(times_s), bool)
    ends: list[float] = []
    lengths = np.empty(len(times_s), np.intp)
    for row, time in enumerate(times_s.tolist()):
        lengths[row] = length = bisect_left(ends, time)
        ends[length : length + 1] = [time]
    kept, wanted = np.zeros(len(times_s), bool), len(ends) - 1
    for row in range(len(times_s) - 1, -1, -1):
        if lengths[row] == wanted:
            kept[row], wanted = True, wanted - 1
    return kept


def lost_rows(times_s: Series, follows_fault: Mask) -> NDArray[np.int64]:
    """Return how many rows are lost in each step.

    A long step may be a long row. It is a loss where a spoilt row lay in it, or where it stands
    alone in a log of even steps.
    """
    steps = np.diff(times_s)
    if len(steps) < 2:
        return np.zeros(len(steps), np.int64)
    around = np.array([np.r_[steps[1], steps[:-1]], np.r_[steps[1:], steps[-2]]])
    usual = np.median(steps)
    is_even = (abs(steps - usual) < 0.25 * usual).mean() >= EVEN_SHARE
    is_lone = is_even & (steps > LOST_ROW * np.maximum(around.max(axis=0), usual))
    is_lone &= around.max(axis=0) < 3 * usual
    # A slower rate may have begun in the last step, or ended in the first.
    is_lone[[0, -1]] &= steps[[0, -1]] > 5 * usual
    is_lost = is_lone | (follows_fault & (steps > LOST_ROW * around.min(axis=0)))
    return np.where(is_lost, np.rint(steps / around.min(axis=0)) - 1, 0).astype(np.int64)
