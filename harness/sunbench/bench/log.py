"""The log of a test, simulated or measured: a row holds the means since the row before."""

import io
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.units import KILOWATT_HOUR
from sunbench_profiles.climates import Series

from ..files.log_file import REMARK as REMARK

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
