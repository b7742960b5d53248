"""The log of a test, simulated or measured: a row holds the means since the row before."""

import io
from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..errors import suggestion
from ..files.numbers import Range
from ..files.sheet import MOST_BYTES, HeadedRows, Sheet, key
from ..files.stamps import clock_seconds
from ..files.text import read_text

STAGES = (
    "preparing",
    "tapping",
    "standing",
    "off",
    "v40",
    "static",
    "start_up",
    "learning",
    "smart",
)
LONGEST_ROW = 900.0  # [s]
REMARK = "# Notice: "  # starts a line that every evaluation of the log repeats
WATER = Range("°C", 0, 110)
ROOM = Range("°C", -50, 60)
POWER = Range("W", -1e4, 1e7)
PREHEATED = Range("W", -1e6, 1e7)  # negative from a tank that is colder than the mains
LEAST_PEAK_POWER = 100.0  # [W] below this, the powers must be in kW


@dataclass(frozen=True)
class Log:
    """Columns with a row for each interval."""

    duration_s: Series
    stage: NDArray[np.str_]
    flow_l_min: Series
    inlet_c: Series
    outlet_c: Series
    electric_w: Series
    fuel_w: Series
    solar_w: Series
    stored_change_kwh: Series
    room_c: Series | None = None
    preheated_w: Series | None = None  # from a solar tank into the store behind it

    def __getitem__(self, rows: NDArray[np.bool_] | slice) -> "Log":
        columns = {name: each[rows] for name, each in vars(self).items() if each is not None}
        return Log(**columns)

    def during(self, stage: str) -> "Log":
        """Return the rows of a stage."""
        return self[self.stage == stage]

    @property
    def hours(self) -> float:
        """Return the time that the rows cover [h]."""
        return float(self.duration_s.sum()) / 3600

    @property
    def starts_s(self) -> Series:
        """Return when each row starts."""
        return np.cumsum(self.duration_s) - self.duration_s

    @property
    def water_w(self) -> Series:
        """Return the heat flow into the drawn water (G.1, equation 6; G2.7)."""
        return self.flow_l_min / 60 * WATER_SPECIFIC_HEAT * (self.outlet_c - self.inlet_c)

    def kwh(self, power_w: Series) -> float:
        """Return the energy of a column of powers."""
        return KILOWATT_HOUR.from_si(float(power_w @ self.duration_s))

    def to_csv(self) -> bytes:
        """Return the file that `read_log` reads."""
        columns = {"time_s": np.cumsum(self.duration_s)}
        columns |= {field.name: getattr(self, field.name) for field in fields(self)[1:-3]}
        columns["stored_kwh"] = np.cumsum(self.stored_change_kwh)
        columns |= {} if self.room_c is None else {"room_c": self.room_c}
        columns |= {} if self.preheated_w is None else {"preheated_w": self.preheated_w}
        text = io.StringIO()
        print(*columns, sep=",", file=text)
        print(0, self.stage[0], *[0] * (len(columns) - 2), sep=",", file=text)
        for row in zip(*(column.tolist() for column in columns.values()), strict=True):
            print(*row, sep=",", file=text)
        return text.getvalue().encode()


def stages_of(table: HeadedRows, heading: str | None = None) -> NDArray[np.str_]:
    """Return each row's stage, from a column that is optional unless its heading is given."""
    index = table.index([heading or "stage"])
    if index is None and heading:
        raise table.sheet.error(f"has no column {heading}", table.heading.line)
    if index is None:
        return np.full(len(table.rows), "tapping")
    by_key = {key(stage): stage for stage in STAGES}
    texts = table.texts(index)
    for row, text in zip(table.rows, texts, strict=True):
        if key(text) not in by_key:
            cause = f"there is no stage {text[:40]!r}.{suggestion(text, STAGES)}"
            raise table.sheet.error(cause.rstrip("?."), row.line)
    return np.array([by_key[key(text)] for text in texts])


def remarks(path: Path) -> list[str]:
    """Return the notices that a log carries."""
    lines = read_text(path, MOST_BYTES).split("\n")
    return [line.removeprefix(REMARK).rstrip(",;\t") for line in lines if line.startswith(REMARK)]


def durations_of(table: HeadedRows, times_s: Series) -> Series:
    """Return the time from each row to the next [s], if they are in order and without a gap."""
    durations = np.diff(times_s)
    if not durations.size:
        raise table.sheet.error("has only one row of data")
    if (bad := np.flatnonzero((durations <= 0) | (durations > LONGEST_ROW))).size:
        raise table.sheet.error(
            f"is {durations[bad[0]]:g} s after the row before. Rows must be in order, and at most "
            f"{LONGEST_ROW:g} s apart",
            table.rows[bad[0] + 1].line,
        )
    return durations


def check_power(sheet: Sheet, electric_w: Series, fuel_w: Series) -> None:
    """Refuse a log without the power of a heater."""
    if (peak := max(electric_w.max(), fuel_w.max())) < LEAST_PEAK_POWER:
        raise sheet.error(f"electric_w and fuel_w peak at {peak:g}. One is needed, in W and not kW")


def _room(table: HeadedRows, times_s: Series) -> Series | None:
    """Return the room's temperature, which may be read less often than the rest."""
    if (index := table.index(["room_c"])) is None:
        return None
    room = table.sheet.column(table.rows, index, "room_c", ROOM, gaps=True)
    is_read = ~np.isnan(room)
    return np.interp(times_s[1:], times_s[is_read], room[is_read]) if is_read.any() else None


def read_log(path: Path) -> Log:
    """Read a log. Its first row only marks the start."""
    sheet = Sheet(path)
    heading = sheet.find(lambda keys: "flowlmin" in keys)
    if heading is None:
        raise sheet.error("has no column flow_l_min; other headings need a map of the columns")
    table = HeadedRows(sheet, heading)
    if (stamps := table.index(["time", "timestamp"])) is not None and table.index(
        ["time_s"]
    ) is None:
        times, _ = clock_seconds(sheet, table.rows, table.texts(stamps))
    else:
        times = table.numbers(["time_s"], Range("s", 0, 1e10))
    durations = durations_of(table, times)
    nothing = np.zeros(len(times))
    electric, fuel, solar, stored = (
        nothing if (values := table.optional([name], limits)) is None else values
        for name, limits in (
            ("electric_w", POWER),
            ("fuel_w", POWER),
            ("solar_w", POWER),
            ("stored_kwh", Range("kWh", -1e5, 1e5)),
        )
    )
    check_power(sheet, electric, fuel)
    flow = table.numbers(["flow_l_min"], Range("l/min", -2, 500))
    inlet, outlet = (table.numbers([name], WATER) for name in ("inlet_c", "outlet_c"))
    rows = (flow, inlet, outlet, electric, fuel, solar)
    flow, inlet, outlet, electric, fuel, solar = (column[1:] for column in rows)
    stages, room = stages_of(table)[1:], _room(table, times)
    log = Log(durations, stages, flow, inlet, outlet, electric, fuel, solar, np.diff(stored), room)
    preheated = table.optional(["preheated_w"], PREHEATED)
    return log if preheated is None else replace(log, preheated_w=preheated[1:])
