"""A sensor that has stopped, told from a coarse one on a plateau."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sunbench_profiles.climates import Series

from .rows import Mask

DEAD_ROWS = 30
DEAD_SECONDS = 900.0
NEAR_ROWS = 15


@dataclass(frozen=True)
class Standstill:
    """Rows with one reading, and how the sensor behaves otherwise."""

    rows: slice
    seconds: float
    jump: float  # the larger of the steps into the rows and out of them
    is_abrupt: bool  # that jump is far larger than the sensor's steps nearby
    is_lively: bool  # next to the rows, nearly every reading moves by more than the last digit
    is_noisy: bool  # and on both sides it goes up and down around the one reading
    changing_share: float | None  # of the other rows; None if there are too few


def _is_noise(steps: Series) -> bool:
    return len(steps) == NEAR_ROWS and (steps[1:] * steps[:-1] < 0).mean() > 0.3


def standstills(values: Series, times_s: Series, where: Mask) -> Iterator[Standstill]:
    """Yield each long standstill of a reading, if it is long in the rows `where` it should move."""
    known = np.flatnonzero(~np.isnan(values))
    steps = np.diff(values[known])
    counts = where[known][1:] & where[known][:-1]
    spans = np.minimum(np.diff(times_s[known]), 3600.0)
    edges = np.flatnonzero(np.diff(np.r_[False, steps == 0, False])).reshape(-1, 2)
    moves = abs(steps[steps != 0])
    resolution = float(np.percentile(moves, 2)) if moves.size else 0.0
    all_rows, changes = int(counts.sum()), np.count_nonzero(steps[counts])
    for first, end in edges[edges[:, 1] - edges[:, 0] >= DEAD_ROWS - 1].tolist():
        own = counts[first:end]
        seconds, others = float(spans[first:end] @ own), all_rows - int(own.sum())
        if own.sum() < DEAD_ROWS - 1 or seconds < DEAD_SECONDS:
            continue
        before, after = steps[max(first - 1 - NEAR_ROWS, 0) : max(first - 1, 0)], steps[end + 1 :]
        sides = (before, after[:NEAR_ROWS])
        jumps = abs(np.r_[steps[max(first - 1, 0) : first], steps[end : end + 1], 0])
        nearby = abs(np.concatenate([*sides, [resolution]])).max()
        lively = [
            len(each) == NEAR_ROWS
            and (each != 0).mean() >= 0.8
            and np.median(abs(each)) > 1.5 * resolution
            for each in sides
        ]
        yield Standstill(
            slice(known[first], known[end] + 1),
            seconds,
            float(jumps.max()),
            bool(jumps.max() > 4 * nearby),
            any(lively),
            all(lively) and all(map(_is_noise, sides)) and jumps[0] <= 2 * abs(before).max(),
            changes / others if others >= DEAD_ROWS else None,
        )
