"""A simulated year, summed by hour, month and year."""

import json
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from sunbench_build.files import replacing
from sunbench_fmu import __version__
from sunbench_fmu.physics.tank import Tank
from sunbench_fmu.units import CELSIUS, HOUR, KILOWATT_HOUR, LITRE
from sunbench_profiles.climates import Climate, Series
from sunbench_profiles.loads import Load
from sunbench_profiles.tables import MONTH_FIRST_HOURS

from .cosim.job import Table
from .errors import RunError, writing_to
from .notices import result_notices
from .system import System

FORMAT = 1
# The running totals that an engine records, before the layers' temperatures.
TOTALS = {
    "collector.irradiation": "irradiation_kwh",
    "collector.energy": "solar_heat_kwh",
    "tank.water_backup.energy": "backup_heat_kwh",
    "tank.hot_water.requested_energy": "load_kwh",
    "tank.hot_water.unmet_energy": "unmet_kwh",
    "tank.loss_energy": "tank_loss_kwh",
    "collector.electric_energy": "auxiliary_electricity_kwh",
    "collector.pump_time": "pump_hours",
}


@dataclass(frozen=True)
class Setup:
    """What was run. `defaults` names the options that the user left out."""

    system: System
    climate: Climate
    load: Load
    step_s: float
    engine: str
    defaults: tuple[str, ...]
    notices: tuple[str, ...]


class Result:
    """What `run` returns. `annual`, `monthly`, `hourly` and `notices` hold the findings."""

    def __init__(self, setup: Setup, initial: Tank, outputs: Table) -> None:
        self._setup = setup
        self._volumes = initial.layer_volume[: initial.count]
        self._capacities = np.array(initial.mass[: initial.count]) * initial.specific_heat
        self._first_row = np.array([0.0] * len(TOTALS) + initial.temperature[: initial.count])
        self._outputs = outputs
        # Totals and temperatures carry a NaN to the end of the year.
        if not np.isfinite(outputs[-1]).all():
            raise RunError(f"The simulation of {setup.system.name} lost its numbers to NaN.")

    def _sums(self, ends: list[int] | slice) -> dict[str, Series]:
        """Return the sums over the periods that end with the given rows."""
        changes = np.diff(self._outputs[ends], axis=0, prepend=[self._first_row])
        sums = {
            key: changes[:, column] / (HOUR if key == "pump_hours" else KILOWATT_HOUR).size
            for column, key in enumerate(TOTALS.values())
        }
        stored = changes[:, len(TOTALS) :] @ self._capacities / KILOWATT_HOUR.size
        delivered = sums["load_kwh"] - sums["unmet_kwh"]
        supplied = sums["solar_heat_kwh"] + sums["backup_heat_kwh"]
        sums["stored_change_kwh"] = stored
        sums["balance_error_kwh"] = supplied - delivered - sums["tank_loss_kwh"] - stored
        return sums

    def _periods(self, ends: list[int]) -> list[dict[str, float]]:
        sums = {key: values.tolist() for key, values in self._sums(ends).items()}
        periods = [dict(zip(sums, row, strict=True)) for row in zip(*sums.values(), strict=True)]
        for period in periods:
            needed = period["solar_heat_kwh"] + period["backup_heat_kwh"] + period["unmet_kwh"]
            period["solar_fraction"] = period["solar_heat_kwh"] / needed if needed > 0 else 0.0
        return periods

    @cached_property
    def annual(self) -> dict[str, float]:
        """The year's sums; each key ends in its unit."""
        return self._periods([-1])[0]

    @cached_property
    def monthly(self) -> list[dict[str, float]]:
        """The same sums for each month, with its number as `month`."""
        periods = self._periods([hour - 1 for hour in MONTH_FIRST_HOURS[1:]])
        return [{"month": number, **period} for number, period in enumerate(periods, start=1)]

    @cached_property
    def hourly(self) -> dict[str, Series]:
        """Columns with a row an hour: its weather, its sums, and the layers at its end."""
        climate = self._setup.climate
        layers = self._outputs[:, len(TOTALS) :].T - CELSIUS.zero
        return {
            "hour": np.arange(len(self._outputs), dtype=float),
            "irradiance_w_m2": climate.irradiance_w_m2,
            "outdoor_temperature_c": climate.air_temperature_c,
            **self._sums(slice(None)),
            **{f"layer_{number}_c": layer for number, layer in enumerate(layers, start=1)},
        }

    @cached_property
    def notices(self) -> list[str]:
        """Surrogate data, assumed values, unmet demand, and limits of the model that were met."""
        coldest = CELSIUS.from_si(self._outputs[:, len(TOTALS)].min())
        hottest = CELSIUS.from_si(self._outputs[:, -1].max())
        return [*self._setup.notices, *result_notices(self.annual, coldest, hottest)]

    def to_dict(self) -> dict[str, Any]:
        """Return the document that `sunbench run --json` prints."""
        setup = self._setup
        return {
            "format": FORMAT,
            "sunbench": __version__,
            "system": setup.system.name,
            "climate": setup.climate.name,
            "load": setup.load.name,
            "step_s": setup.step_s,
            "engine": setup.engine,
            "defaults": list(setup.defaults),
            "notices": self.notices,
            "annual": self.annual,
            "monthly": self.monthly,
            "layer_volumes_l": [LITRE.from_si(volume) for volume in self._volumes],
            "system_file": setup.system.model_dump(exclude_none=True),
        }

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write `timeseries.csv` and `result.json` into a folder, and return their paths."""
        folder = Path(folder)
        paths = [folder / "timeseries.csv", folder / "result.json"]
        # Rounded, so that a spreadsheet shows 0 where the sums leave 1e-16.
        table = np.round(np.column_stack(list(self.hourly.values())), 9) + 0.0
        with writing_to(folder), replacing(paths[0]) as series, replacing(paths[1]) as summary:
            np.savetxt(series, table, "%.9g", ",", header=",".join(self.hourly), comments="")
            summary.write_text(json.dumps(self.to_dict(), indent=2) + "\n", encoding="utf-8")
        return paths
