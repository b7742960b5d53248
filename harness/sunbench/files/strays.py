"""Readings that no sensor in order gives: error codes, spikes, and columns in a wrong unit."""

import numpy as np

from sunbench_profiles.climates import Series

from .rows import Mask, runs
from .stamps import DAY

# What controllers and loggers write for a sensor that is open, shorted or not yet read.
CODES = (
    888.8, 8888, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999,
    3276.7, 3276.8, 6553.5, 32767, 32768, 65535,
)  # fmt: skip
NEGATIVE_CODES = (-50, -88.8, -99, -99.9, -127, -6999, -7999)
TEMPERATURE_CODES = (85, 99, 99.9, 127, 185, 358.15)  # a 1-wire sensor starts at 85 °C
CODE_JUMP_K = 3.0
LONGEST_CODE = 30  # rows of a possible temperature; more may be a set point
LONGEST_SPIKE = 3  # rows
CALM_ROWS = 3  # on each side of a spike


def are_codes(written: Series, is_temperature: bool) -> Mask:
    """Tell the numbers, as written, that some logger uses as an error code."""
    others = NEGATIVE_CODES + (TEMPERATURE_CODES if is_temperature else ())
    return np.isin(abs(written), CODES) | np.isin(written, others)


def out_of_line(values: Series, suspect: Mask, least_jump: float, share: float = 0.0) -> Mask:
    """Tell the runs of `suspect` rows that the readings jump to and from.

    A jump is at least `least_jump`, and `share` of the suspect value.
    """
    found = np.zeros(len(values), bool)
    known = np.flatnonzero(~np.isnan(values))
    for run in runs(suspect[known]):
        rows = known[run]
        sides = [known[at] for at in (run.start - 1, run.stop) if 0 <= at < len(known)]
        jumps = abs(values[sides] - values[rows[0]])
        if sides and jumps.min() > max(least_jump, share * abs(values[rows[0]])):
            # A reading that moves as fast anyway only passes through the code.
            found[rows] = len(rows) > 1 or jumps.min() > np.ptp(values[sides])
    return found


def codes_in_range(values: Series, is_code: Mask, is_temperature: bool) -> Mask:
    """Tell the error codes that are possible readings too, by their jumps."""
    if not is_temperature:
        return out_of_line(values, is_code, 0.0, 0.2)
    found = out_of_line(values, is_code, CODE_JUMP_K)
    for run in runs(found & (values > 0)):
        found[run] = run.stop - run.start <= LONGEST_CODE
    return found


def spike_heights(
    values: Series, least: float, times: float, alike: Mask, longest: int = LONGEST_SPIKE
) -> Series:
    """Return by how much a few rows stand out from calm ones on both sides, and 0 elsewhere.

    They must do so by `least`, and by so many `times` the movement around them. All these rows
    must agree in `alike`, as in whether the pump runs.
    """
    heights = np.zeros(len(values))
    known = np.flatnonzero(~np.isnan(values))
    read = values[known]
    steps = np.diff(read)
    is_jump = abs(steps) > least
    for width in range(1, longest + 1):
        is_pair = is_jump[:-width] & is_jump[width:] & (steps[:-width] * steps[width:] < 0)
        first = np.flatnonzero(is_pair)[:, None] + 1
        inside = first + np.arange(width)
        before = np.maximum(first - 1 - np.arange(CALM_ROWS), 0)
        after = np.minimum(first + width + np.arange(CALM_ROWS), len(read) - 1)
        movement = np.maximum(
            abs(read[before[:, 0]] - read[after[:, 0]]) / 2,
            abs(np.c_[np.diff(read[before]), np.diff(read[after])]).max(axis=1),
        )
        height = read[inside] - (read[before[:, :1]] + read[after[:, :1]]) / 2
        states = alike[known[np.c_[before[:, 0], inside, after[:, 0]]]]
        is_spike = (abs(height).min(axis=1) > times * movement) & (states == states[:, :1]).all(
            axis=1
        )
        heights[known[inside[is_spike]]] = height[is_spike]
    return heights


def has_wrong_unit(values: Series, is_outside: Mask, times_s: Series, span: float) -> bool:
    """Tell a column in another unit from one with stray values. `span` is its range's width.

    In another unit, many readings lie outside and vary; or they glide out of range day after day.
    """
    if not is_outside.any() or is_outside.all():
        return bool(is_outside.any())
    if len(np.unique(values[is_outside])) < min(5, is_outside.sum() + 1) and len(values) > 10:
        return False
    crossings = abs(np.diff(values))[np.diff(is_outside)]
    is_gliding = np.median(crossings) < 0.1 * span and len(crossings) > np.ptp(times_s) / DAY / 10
    return bool(is_outside.mean() > (0.03 if is_gliding else 0.5))
