"""The gaps in a test's log: filled where they cannot much alter a figure, and else refused."""

from collections.abc import Collection

import numpy as np

from sunbench_profiles.climates import Series

from ..errors import InputError
from ..files.dead import standstills
from ..files.gaps import Cause, tally
from ..files.readings import Columns
from ..files.rows import Mask, runs
from ..files.strays import spike_heights
from .cleaning import LARGEST_ZERO
from .log import LEAST_PEAK_POWER

LONGEST_GAP = 10.0  # [s] that is bridged wherever it lies
LONGEST_QUIET_GAP = 120.0  # [s] with the tap shut and the power steady on both sides
MOST_DOUBT = 0.01  # of the logged energy, which such gaps could hide at full power
MOST_BRIDGED = 0.1  # of the time in which a reading matters
SPIKE_POWER = 5.0  # times all other rows; a heat pump's booster stays below this
POWERS = ("electric", "fuel", "solar", "preheated")


def _mark_faults(columns: Columns, counters: Collection[str]) -> None:
    """Make gaps of what lies within its range, and still is no reading."""
    anywhere = np.ones(len(columns.lines), bool)
    for name, values in columns.values.items():
        if name in counters:
            # A count cannot rise and fall again.
            columns.mark(name, spike_heights(values, 0, 3, anywhere) != 0, Cause.SPIKE)
        elif name == "room":
            columns.mark(name, spike_heights(values, 3, 5, anywhere) != 0, Cause.SPIKE)
        elif name in ("electric", "fuel"):
            is_burst = spike_heights(values, LEAST_PEAK_POWER, 5, anywhere, 1) > 0
            usual = np.nan_to_num(values[~is_burst]).max()
            is_spike = is_burst & (values > SPIKE_POWER * usual) & (usual > LEAST_PEAK_POWER)
            if "flow" not in counters:  # a draw of one row may well take that power
                is_spike &= ~(columns.values["flow"] > LARGEST_ZERO) | (
                    values > 2 * SPIKE_POWER * usual
                )
            columns.mark(name, is_spike, Cause.SPIKE)
        if name in ("electric", "fuel", "flow") and name not in counters:
            is_dead = ~anywhere
            is_on = values > (LARGEST_ZERO if name == "flow" else LEAST_PEAK_POWER)
            for each in standstills(values, columns.times_s, is_on):
                is_dead[each.rows] = each.is_noisy
            columns.mark(name, is_dead, Cause.DEAD_SENSOR)


class _Filler:
    """Judges and fills the gaps of one log. `spans_s` are the times that its rows stand for."""

    def __init__(self, columns: Columns, counters: Collection[str], spans_s: Series) -> None:
        self.columns, self.counters, self.spans_s = columns, counters, spans_s
        self.doubt_j = dict.fromkeys(POWERS, 0.0)
        self.is_open = np.zeros(len(spans_s), bool)

    def refusal(self, name: str | None, gap: slice, why: str = "") -> InputError:
        columns = self.columns
        cause = Cause(columns.causes[name][gap].max()) if name else Cause.MISSING_ROWS
        if name and cause is Cause.STRAY_VALUE:
            row = gap.start + int((columns.causes[name][gap] == cause).argmax())
            return columns.objection(name, row)
        what = "rows before it are lost" if name is None else f"{columns.headings[name]} is empty"
        if name and cause is not Cause.EMPTY_CELL:
            what = f"{columns.headings[name]} has a gap ({cause.words})"
        why = why or f"for more than {LONGEST_GAP:g} s"
        return columns.sheet.error(
            f"{what} {why}, which could change the test's figures",
            columns.sheet.name(columns.lines, [gap]),
        )

    def _is_quiet(self, name: str, gap: slice) -> bool:
        """Tell a gap of no great length, on whose two sides nothing is happening."""
        sides = [gap.start - 1, gap.stop]
        if sides[0] < 0 or sides[1] >= len(self.spans_s):
            return False
        if self.is_open[gap.start - 1 : gap.stop + 1].any():
            return False
        values = self.columns.values[name]
        is_steady = name not in POWERS or np.ptp(values[sides]) <= 0.05 * np.nanmax(abs(values))
        return bool(is_steady and self.spans_s[gap].sum() <= LONGEST_QUIET_GAP)

    def admit(self, name: str, gap: slice, is_lost: bool = False) -> None:
        """Refuse a gap that matters, unless it is short, or quiet and of little weight."""
        seconds = float(self.spans_s[gap].sum())
        if seconds <= LONGEST_GAP:
            return
        if not self._is_quiet(name, gap):
            raise self.refusal(None if is_lost else name, gap)
        if name in POWERS:
            values = self.columns.values[name]
            self.doubt_j[name] += seconds * np.nanmax(abs(values))
            if self.doubt_j[name] > MOST_DOUBT * np.nansum(abs(values) * self.spans_s):
                why = "too often or too long"
                raise self.refusal(None if is_lost else name, gap, why)

    def fill(self, name: str, matters: Mask) -> None:
        """Interpolate a column's gaps, if it may be done."""
        values, times = self.columns.values[name], self.columns.times_s
        is_gap = np.isnan(values)
        if is_gap.all():
            raise self.refusal(name, slice(0, len(values)), "in every row")
        for gap in runs(is_gap & matters):
            self.admit(name, gap)
        if self.spans_s @ (is_gap & matters) > MOST_BRIDGED * (self.spans_s @ matters):
            # A logger may read one channel less often than the others.
            for gap in runs(is_gap & matters & (self.columns.causes[name] != Cause.EMPTY_CELL)):
                raise self.refusal(name, gap, "too often")
        values[is_gap] = np.interp(times[is_gap], times[~is_gap], values[~is_gap])


def _shut_where_empty(columns: Columns, spans_s: Series) -> None:
    """Take a long run of empty cells in the flow as a shut tap, as some loggers write it."""
    is_empty = columns.causes["flow"] == Cause.EMPTY_CELL
    for gap in runs(is_empty):
        if spans_s[gap].sum() > LONGEST_GAP:
            columns.values["flow"][gap] = 0.0


def _check_clock(columns: Columns) -> None:
    """Refuse a clock that was set back, since the rows left out would shorten the test."""
    lines = columns.dropped.lines[columns.dropped.causes == Cause.STAMP_OUT_OF_ORDER]
    for line in lines[3:][lines[3:] - lines[:-3] == 3][:1]:
        cause = "the stamps go back for several rows, as if the clock was set; correct them"
        raise columns.sheet.error(cause, int(line) - 3)


def _open_rows(columns: Columns, counters: Collection[str], rows: slice) -> Mask:
    flow, times = columns.values["flow"], columns.times_s
    known = ~np.isnan(flow)
    flow = np.interp(times, times[known], flow[known]) if known.any() else 0 * times
    is_open = np.zeros(len(times), bool)
    is_open[rows] = (
        np.diff(flow) / np.diff(times) if "flow" in counters else flow[rows]
    ) > LARGEST_ZERO
    return is_open


def _sentences(columns: Columns, filler: _Filler, may_omit_flow: bool) -> list[str]:
    sentences = []
    empty = [
        columns.headings[name]
        for name, causes in columns.causes.items()
        if (causes == Cause.EMPTY_CELL).any() and (may_omit_flow or name != "room")
    ]
    if empty:
        shut = f" A flow that is empty for more than {LONGEST_GAP:g} s counts as a shut tap."
        sentences.append(
            f"Empty cells of {', '.join(empty)} were interpolated.{shut * may_omit_flow}"
        )
    if faults := [each for each in columns.gaps().places if each.cause is not Cause.EMPTY_CELL]:
        sentences.append(f"Faults of the log were left out and bridged: {tally(faults)}.")
    if doubt_j := sum(filler.doubt_j.values()):
        sentences.append(
            f"Gaps of over {LONGEST_GAP:g} s were bridged where the tap was shut and the power "
            f"steady. At full power they would hold {doubt_j / 3.6e6:.3f} kWh."
        )
    return sentences


def fill_gaps(
    columns: Columns, counters: Collection[str], rows: slice, is_tested: Mask, may_omit_flow: bool
) -> list[str]:
    """Fill all gaps in the columns' values, and return sentences on what was done.

    `rows` are those that hold means, and `is_tested` those that a figure can depend on.
    """
    _check_clock(columns)
    _mark_faults(columns, counters)
    spans_s = np.zeros(len(is_tested))
    spans_s[rows] = np.diff(columns.times_s)
    is_tested = is_tested & (spans_s > 0)
    if "room" in columns.causes and not may_omit_flow and np.isnan(columns.values["room"]).all():
        del columns.values["room"]
    if may_omit_flow and "flow" in columns.causes and "flow" not in counters:
        _shut_where_empty(columns, spans_s)
    filler = _Filler(columns, counters, spans_s)
    filler.is_open = _open_rows(columns, counters, rows)
    is_lost = np.zeros(len(spans_s), bool)
    is_lost[rows] = columns.lost[1:] > 0
    for name in (each for each in columns.causes if each in columns.values):
        is_gap = np.isnan(columns.values[name])
        if name in counters or name == "stored":
            # A count loses nothing in a gap, unless that reaches the log's start or end.
            is_outer = np.logical_and.accumulate(is_gap)
            is_outer |= np.logical_and.accumulate(is_gap[::-1])[::-1]
            filler.fill(name, is_tested & is_outer & (columns.causes[name] != Cause.EMPTY_CELL))
        elif name == "room":
            filler.fill(name, np.zeros(len(spans_s), bool))
        else:
            matters = is_tested & (filler.is_open if name in ("inlet", "outlet") else True)
            filler.fill(name, matters)
            for gap in runs(is_lost & matters):
                filler.admit(name, gap, is_lost=True)
    return _sentences(columns, filler, may_omit_flow)
