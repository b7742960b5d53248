"""A log's file or folder as one table of numbers, in order of time."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sunbench_profiles.climates import Series

from . import log_clock, log_order
from .gaps import Cause, counted
from .log_clock import HOUR
from .log_file import FileReader, NoTableError
from .log_harvest import Harvest, Wanted
from .log_stamps import DateOrder
from .log_text import Source, source_of_log
from .rows import LINES_PER_FILE, MOST_NAMED, Lines, Mask, runs
from .sheet import Row

MOST_DISORDER = 0.1  # of the rows; more is no slip of a logger, but another kind of file
YEARS_S = (-2.2e9, 7.2e9)  # 1900 to 2198


@dataclass(frozen=True)
class Clock:
    """What a user has said of a log's stamps. Their own offsets from UTC come first."""

    utc_offset_h: float | None = None
    time_zone: str | None = None
    date_order: DateOrder | None = None
    needs_dates: bool = True  # and not only the time from row to row
    zone_key: str = "site.time_zone"


@dataclass
class LogTable:
    """The rows that were kept, and the lines that were not. `numbers_of` gives the cells."""

    source: Source
    headings: Row
    lines: Lines
    times: Series  # seconds since 1970 on standard time, or a count in its own unit
    count_heading: str | None
    cells: dict[str, Series]
    words: list[str]
    dropped: list[tuple[int, Cause]]
    remarks: list[str]
    notes: list[str] = field(default_factory=list)  # on how the log was understood
    utc_offset_h: float | None = None
    time_zone: str | None = None  # if the stamps were read in it

    def take(self, rows: NDArray[np.intp] | Mask) -> None:
        """Keep only these rows."""
        self.lines, self.times = self.lines[rows], self.times[rows]
        for name in self.cells:
            self.cells[name] = self.cells[name][rows]

    def drop(self, rows: Mask, cause: Cause) -> None:
        """Set some rows aside."""
        if rows.any():
            self.dropped += [(line, cause) for line in self.lines[rows].tolist()]
            self.take(~rows)

    def refuse(self, cause: str, rows: Mask) -> None:
        """Refuse the log if there is any such row."""
        if rows.any():
            raise self.source.error(cause, self.source.name(self.lines, runs(rows)))


def _harvest(source: Source, wanted: Wanted) -> tuple[Harvest, list[str]]:
    """Read all files, and name those of a folder that hold no rows."""
    harvest, passed_over = Harvest(), {}
    for number, path in enumerate(source.files, start=1):
        try:
            FileReader(path, number * LINES_PER_FILE * bool(source.names), wanted, harvest).read()
        except NoTableError as error:
            passed_over[path.name] = error
    if not harvest.lines:
        raise next(iter(passed_over.values()))
    names = ", ".join(list(passed_over)[:MOST_NAMED])
    text = f"{counted(len(passed_over), 'file')} without rows of this log passed over: {names}"
    return harvest, [text] if passed_over else []


def _read_dates(table: LogTable, harvest: Harvest, stamps: Series, clock: Clock) -> None:
    numbers, seconds, offsets = stamps.T
    times = harvest.calendar.seconds(numbers, seconds, clock.date_order, clock.needs_dates)
    if times is None:
        raise table.source.error(
            'its dates may have the day or the month first. Give date_order = "day_first" or '
            '"month_first", or write dates as 2019-01-31',
            int(table.lines[0]),
        )
    is_bare = np.isnan(offsets)
    if not is_bare.all():
        if is_bare.mean() > MOST_DISORDER:
            table.refuse("has no offset from UTC, unlike other rows", is_bare)
        table.utc_offset_h = float(np.nanmin(offsets))
        times = times - HOUR * (offsets - table.utc_offset_h)
    table.times = times
    is_unreal = ~((times > YEARS_S[0]) & (times < YEARS_S[1]))
    if is_unreal.mean() > MOST_DISORDER:
        table.refuse("has a date that does not exist; check date_order", is_unreal)
    table.drop(is_unreal, Cause.TORN_ROW)


def _to_standard_time(table: LogTable, clock: Clock) -> None:
    if zone := clock.time_zone:
        offset_h = log_clock.standard_offset_h(zone, float(np.median(table.times)))
        table.times = log_clock.local_to_utc_s(table.times, zone) + HOUR * offset_h
        table.utc_offset_h, table.time_zone = offset_h, zone
        is_skipped = np.isnan(table.times)
        if is_skipped.sum() > 2:
            cause = f"has times that the clocks of {zone} skip, so it keeps no summer time"
            table.refuse(f'{cause}; name a fixed zone, as "Etc/GMT-1" for UTC+1', is_skipped)
        table.drop(is_skipped, Cause.STAMP_OUT_OF_ORDER)
        return
    table.utc_offset_h = clock.utc_offset_h
    changes = log_clock.clock_changes(table.times)
    if changes.any():
        if clock.utc_offset_h is not None:
            table.refuse(
                "the clock jumps by an hour, as at a change of summer time, so one offset from UTC "
                f'does not hold. Give {clock.zone_key}, such as "Europe/Vienna". If rows are only '
                'missing, name a fixed zone, as "UTC" or "Etc/GMT-1" for UTC+1',
                np.r_[False, changes],
            )
        table.times = log_clock.without_summer_time(table.times, changes)
        table.notes.append(
            f"The clock jumps by an hour at {table.source.name(table.lines[1:], runs(changes))}. "
            "This was taken as a change of summer time, and the log put on standard time. If rows "
            f"are only missing, give {clock.zone_key}"
        )


def _put_in_order(table: LogTable, clock: Clock) -> None:
    if (np.diff(table.times) > 0).all():
        return
    table.drop(log_order.repeats(table.times, table.cells.values())[0], Cause.REPEATED_ROW)
    steps = np.diff(table.times)
    if table.count_heading is None:
        # Unlike one stray stamp, this leaves it open which part of the log has the right time.
        jumps = log_clock.hour_jumps(table.times)
        is_undone = np.r_[jumps[1:], False] | np.r_[False, jumps[:-1]]
        table.refuse(
            "the clock jumps back by an hour. If that is a change of summer time, give the right "
            f"{clock.zone_key}; or else correct the stamps",
            np.r_[False, jumps & (steps < 0) & ~is_undone],
        )
    is_astray = ~log_order.rising(table.times)
    if is_astray.mean() > MOST_DISORDER:
        cause = "the stamp is earlier than that of the row before; sort the rows by time"
        table.refuse(cause, np.r_[False, steps < 0])
        table.refuse("the stamp of the row before is repeated", np.r_[False, steps == 0])
    is_astray |= log_order.repeats(table.times, table.cells.values())[1]
    table.drop(is_astray, Cause.STAMP_OUT_OF_ORDER)


def read_log_table(path: Path, wanted: Wanted, clock: Clock) -> LogTable:
    """Read the wanted columns of a file, or of all files in a folder."""
    source = source_of_log(path)
    harvest, notes = _harvest(source, wanted)
    stamps = np.concatenate(harvest.stamps)
    harvest.stamps.clear()
    table = LogTable(
        source,
        harvest.headings or Row(1, []),
        np.concatenate(harvest.lines),
        stamps[:, 1].copy(),
        harvest.count_heading,
        {name: np.concatenate(harvest.cells.pop(name)) for name in harvest.found},
        list(harvest.words),
        harvest.dropped,
        harvest.remarks,
        notes,
    )
    if table.count_heading is None:
        _read_dates(table, harvest, stamps, clock)
    table.take(log_order.forward_order(table.lines, table.times))
    if table.count_heading is None and table.utc_offset_h is None:
        _to_standard_time(table, clock)
    _put_in_order(table, clock)
    if len(table.lines) < 2:
        raise source.error("has only one row of data")
    return table
