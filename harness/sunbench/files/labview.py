"""The times of a LabVIEW file without an X column, which its headers give."""

from collections.abc import Iterable

import numpy as np

from sunbench_profiles.climates import Series

from .log_stamps import Calendar
from .numbers import parse_number
from .sheet import Row

X_HEADING = "X_Value"
HEADER_KEYS = (
    "LabVIEW Measurement", "Writer_Version", "Reader_Version", "Separator", "Decimal_Separator",
    "Multi_Headings", "X_Columns", "Time_Pref", "Operator", "Notes", "Channels", "Samples", "Date",
    "Time", "Y_Unit_Label", "X_Dimension", "X0", "Delta_X",
)  # fmt: skip


class RowClock:
    """Counts rows in steps of `Delta_X`, from the start that each segment's header states."""

    def __init__(self) -> None:
        self._header: dict[str, str] = {}
        self._first_start_s: float | None = None
        self._next_s = 0.0

    def note(self, rows: Iterable[Row]) -> None:
        """Take in the rows of a header."""
        for cells in (row.cells for row in rows):
            if len(cells) > 1 and cells[0] in HEADER_KEYS:
                self._header[cells[0]] = cells[1]

    def _number(self, name: str) -> float:
        return parse_number(self._header.get(name, "").replace(",", "."), ".") or 0.0

    @property
    def step_s(self) -> float:
        """The time from row to row; 0 if no header states it."""
        return self._number("Delta_X")

    def begin_segment(self) -> None:
        """Go on at the start of the last header, if that leaves a pause."""
        calendar = Calendar()
        stamp = calendar.read([f"{self._header.get('Date')} {self._header.get('Time')}"])
        start = self._number("X0")
        if not np.isnan(stamp[0, :2]).any():
            found = calendar.seconds(stamp[:, 0], stamp[:, 1], None, False)
            moment = 0.0 if found is None else float(np.nan_to_num(found[0]))
            if self._first_start_s is None:
                self._first_start_s = moment
            start += moment - self._first_start_s
        self._next_s = max(self._next_s, start)

    def times_s(self, count: int) -> Series:
        """Return the times of the next rows."""
        times: Series = self._next_s + self.step_s * np.arange(count, dtype=float)
        self._next_s += self.step_s * count
        return times
