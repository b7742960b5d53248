"""The log of a test on a rig: only ever appended to, a whole row in each write."""

import datetime
import os
import threading
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..bench.log import REMARK
from ..errors import InputError
from .result import Event
from .signals import READINGS

HEADING = "# Sunbench rig log, format 1, of test "
ROW_S = 10.0
DRAW_ROW_S = 1.0
SYNC_S = 1.0
# A temperature's mean is weighted by its flow, so that a row holds the right heat.
WEIGHTS = {"inlet_c": "flow_l_min", "outlet_c": "flow_l_min"}
WEIGHTS |= {"loop_inlet_c": "loop_flow_l_min", "loop_outlet_c": "loop_flow_l_min"}


def now_text() -> str:
    """Return the time in UTC."""
    return datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def measured_columns(readings: Mapping[str, float]) -> list[str]:
    """Return the log's columns for a rig that has these readings."""
    names = (name for name in READINGS if name in readings or name == "solar")
    return [*filter(None, (READINGS[name].column for name in names))]


def as_columns(readings: Mapping[str, float]) -> dict[str, float]:
    """Return readings by their columns in the log.

    Without a heat meter, the solar heat [W] is the loop's energy balance ṁ·c·(Tout − Tin), with
    the flow ṁ [kg/s] at 1 kg/l, and water's specific heat c [J/(kg K)].
    """
    row = {
        READINGS[name].column: value for name, value in readings.items() if READINGS[name].column
    }
    rate = max(row["loop_flow_l_min"], 0) / 60 * WATER_SPECIFIC_HEAT
    row.setdefault("solar_w", rate * (row["loop_outlet_c"] - row["loop_inlet_c"]))
    return row


def logged_rows(path: Path, digest: str) -> Iterator[dict[str, float]]:
    """Yield the whole rows of a log that was started with the same test."""
    with path.open(encoding="utf-8", errors="replace") as file:
        if file.readline().rstrip() != HEADING + digest:
            raise InputError(f"{path}: was started with another system, model or cycle.")
        names: list[str] = []
        for number, line in enumerate(file, start=2):
            if line.startswith("#") or not line.endswith("\n"):
                continue
            cells = line.rstrip().split(",")
            if not names:
                names = cells
                continue
            try:
                row = dict(zip(names[:-1], map(float, cells[:-1]), strict=True))
            except ValueError:
                raise InputError(f"{path}, line {number}: is not a row of this log.") from None
            yield row


class LogWriter:
    """Sums periods into rows, of a second in a draw and ten otherwise."""

    def __init__(self, path: Path, digest: str, columns: list[str]) -> None:
        self._columns = columns
        self._sums = dict.fromkeys(columns, 0.0)
        self._weights = dict.fromkeys(columns, 0.0)
        self._duration = self._end = 0.0
        self._state: object = None
        heading = ",".join(["time_s", *columns, "utc"])
        self.is_new = not path.exists()
        if not self.is_new:
            self._cut_torn_row(path, heading)
        flags = os.O_WRONLY | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
        self._file = os.open(path, flags, 0o666)
        if self.is_new:
            self._append(f"{HEADING}{digest}\n{heading}")
        # The system keeps what a killed process wrote. Against a power cut it goes to the disk
        # as well, from a thread, since that can take longer than a period.
        self._closed = threading.Event()
        self._syncing = threading.Thread(target=self._sync, daemon=True)
        self._syncing.start()

    @staticmethod
    def _cut_torn_row(path: Path, heading: str) -> None:
        """Cut off the part of a row that a power cut or a full disk has left."""
        with path.open("r+b") as file:
            file.readline()
            if file.readline().decode(errors="replace").rstrip() != heading:
                raise InputError(f"{path}: was started with other readings than the rig has now.")
            start = file.seek(max(file.seek(0, os.SEEK_END) - 65536, 0))
            file.truncate(start + file.read().rfind(b"\n") + 1)

    def _sync(self) -> None:
        while not self._closed.wait(SYNC_S):
            with suppress(OSError):  # the next row meets the same fault, and trips
                os.fsync(self._file)

    def _append(self, text: str) -> None:
        data = f"{text}\n".encode()
        if os.write(self._file, data) != len(data):
            raise OSError("the disk of the log is full")

    def remark(self, text: str) -> None:
        """Add a notice, which each evaluation of the log repeats."""
        self.flush()
        self._append(REMARK + " ".join(text.split()))

    def event(self, event: Event) -> None:
        """Add a comment on something that the test went on through."""
        self._append(
            f"# Event at {event.time_s:.3f} s ({event.utc}): {' '.join(event.text.split())}"
        )

    def write_row(self, time: float, values: Mapping[str, float]) -> None:
        """Write a row at once."""
        cells = (f"{values[name]:z.3f}" for name in self._columns)
        self._append(",".join([f"{time:.3f}", *cells, now_text()]))

    def add_period(
        self, end: float, duration: float, values: Mapping[str, float], state: object
    ) -> None:
        """Take in a period. A change of `state`, which is true in a draw, starts a new row."""
        if state != self._state:
            self.flush()
        self._state, self._end = state, end
        self._duration += duration
        for name in self._columns:
            weight = duration * (max(values.get(WEIGHTS.get(name, ""), 1.0), 0) + 1e-9)
            self._sums[name] += weight * values[name]
            self._weights[name] += weight
        if self._duration >= (DRAW_ROW_S if state else ROW_S) - 1e-6:
            self.flush()

    def flush(self) -> None:
        """Write the row that is under way."""
        if self._duration:
            means = {name: self._sums[name] / self._weights[name] for name in self._columns}
            self._duration = 0.0
            self._sums, self._weights = (dict.fromkeys(self._columns, 0.0) for _ in range(2))
            self.write_row(self._end, means)

    def close(self) -> None:
        """Write what is left, to the disk."""
        self._closed.set()
        self._syncing.join()
        try:
            self.flush()
            os.fsync(self._file)
        finally:
            os.close(self._file)
