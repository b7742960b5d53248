"""A simulated year, summed by hour, month and year."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunbench_fmu.physics import location
from sunbench_fmu.units import CELSIUS, HOUR, KILOWATT_HOUR, LITRE
from sunbench_profiles.climates import Series
from sunbench_profiles.tables import MONTH_FIRST_HOURS

from ..engines.job import Matrix
from ..errors import RunError
from ..notices import Notice
from .held_back import held_back_notices
from .limits import TankExtremes, edge_layers, tank_extremes
from .notices import result_notices
from .preparation import TOTALS, Setup
from .stagnation import Stagnation, dynamic_stagnation, steady_stagnation
from .sums import FURTHER_SUMS, Sums

# The share of a loss that stays in the heated space, by location (EN 15316-4-3).
RECOVERABLE = {location.HEATED_SPACE: 1.0, location.UNHEATED_SPACE: 0.5, location.OUTDOORS: 0.0}


@dataclass(frozen=True, eq=False)
class Year:
    """A setup, and the outputs of its job with a row for the end of each hour."""

    setup: Setup
    outputs: Matrix

    def __post_init__(self) -> None:
        # Totals and temperatures carry a NaN to the end of the year.
        if not np.isfinite(self.outputs[-1]).all():
            raise RunError(f"The simulation of {self.setup.system.name} lost its numbers to NaN.")

    def _layers(self, name: str) -> slice:
        first = self.setup.job.output_names.index(f"{name}.layer[1].temperature")
        return slice(first, first + getattr(self.setup.initial, name).count)

    def _column(self, name: str) -> Series:
        return self.outputs[:, self.setup.job.output_names.index(name)]

    @property
    def tanks(self) -> tuple[str, ...]:
        """The tanks, by the names of their tables, in the order in which the water passes them."""
        return ("preheater", "tank") if self.setup.system.preheater else ("tank",)

    def volumes_of(self, name: str) -> list[float]:
        """Return the volumes [l] of the layers of one of the `tanks`, from the bottom up."""
        tank = getattr(self.setup.initial, name)
        return [LITRE.from_si(volume) for volume in tank.layer_volume[: tank.count]]

    def temperatures_of(self, name: str) -> Matrix:
        """Return those layers' temperatures [°C] at the end of each hour, with a row for each."""
        return self.outputs[:, self._layers(name)].T - CELSIUS.zero

    @property
    def layer_volumes_l(self) -> list[float]:
        """The volumes of the layers of `[tank]`, from the bottom up."""
        return self.volumes_of("tank")

    @property
    def layers_c(self) -> Matrix:
        """Their temperatures at the end of each hour, with a row for each layer."""
        return self.temperatures_of("tank")

    def _stored_kwh(self, changes: Matrix) -> Series:
        """Return the heat that the tanks' water took up, given the changes of all outputs."""
        stored = np.zeros(len(changes))
        for name in self.tanks:
            tank = getattr(self.setup.initial, name)
            rises = changes[:, self._layers(name)].copy()
            rises[0] -= tank.temperature[: tank.count]
            stored += rises @ (np.array(tank.mass[: tank.count]) * tank.specific_heat)
        return stored / KILOWATT_HOUR.size

    def _sums(self, ends: list[int] | slice) -> dict[str, Series]:
        """Return the sums over the periods that end with the given rows."""
        initial = self.setup.initial
        rows = self.outputs[ends]
        changes = rows.copy()
        changes[1:] = rows[1:] - rows[:-1]
        none = np.zeros(len(changes))
        kwh = defaultdict(
            lambda: none,
            zip(self.setup.job.output_names, changes.T / KILOWATT_HOUR.size, strict=True),
        )
        returned = kwh["tank.solar.returned_energy"] + kwh["preheater.solar.returned_energy"]
        solar = kwh["collector.energy"] - returned
        loss = kwh["tank.loss_energy"] + kwh["preheater.loss_energy"]
        circulation = kwh["tank.circulation.energy"]
        pipe_loss = kwh["collector.pipe_loss_energy"]
        heating_backup = kwh["tank.heating_backup.energy"]
        heating_load = kwh["tank.space_heating.requested_energy"]
        heating_unmet = kwh["tank.space_heating.unmet_energy"]
        backup = kwh["tank.water_backup.energy"] + heating_backup
        load = kwh["tank.hot_water.requested_energy"] + heating_load
        unmet = kwh["tank.hot_water.unmet_energy"] + heating_unmet
        stored = self._stored_kwh(changes) + kwh["tank.wall_energy"] + kwh["preheater.wall_energy"]
        recoverable = sum(
            RECOVERABLE[place] * lost
            for place, lost in (
                (initial.tank.location, kwh["tank.loss_energy"]),
                (initial.loop.collector.pipe_location, pipe_loss),
                (initial.preheater.location, kwh["preheater.loss_energy"]),
                (initial.tank.circulation.location, circulation),
            )
        )
        electricity = kwh["collector.electric_energy"] + kwh["tank.circulation.electric_energy"]
        return {
            "irradiation_kwh": kwh["collector.irradiation"],
            "solar_heat_kwh": solar,
            "backup_heat_kwh": backup,
            "load_kwh": load,
            "unmet_kwh": unmet,
            "tank_loss_kwh": loss,
            "auxiliary_electricity_kwh": electricity,
            "pump_hours": changes[:, TOTALS.index("collector.pump_time")] / HOUR.size,
            "heating_load_kwh": heating_load,
            "heating_backup_heat_kwh": heating_backup,
            "heating_unmet_kwh": heating_unmet,
            "heat_pump_electricity_kwh": kwh["heat_pump.electric_energy"],
            "collector_heat_kwh": solar + pipe_loss,
            "pipe_loss_kwh": pipe_loss,
            "recoverable_loss_kwh": recoverable,
            "stored_change_kwh": stored,
            "balance_error_kwh": solar + backup + unmet - load - loss - stored - circulation,
            "returned_heat_kwh": returned,
            "circulation_loss_kwh": circulation,
            "preheated_kwh": kwh["preheater.hot_water.energy"],
            "preheater_loss_kwh": kwh["preheater.loss_energy"],
        }

    def _collector_c(self) -> Series | None:
        """Return a dynamic collector's temperature at the end of each hour."""
        names = self.setup.job.output_names
        if "collector.mean_temperature" not in names:
            return None
        return self.outputs[:, names.index("collector.mean_temperature")] - CELSIUS.zero

    def _periods(self, ends: list[int]) -> list[Sums]:
        sums = {key: values.tolist() for key, values in self._sums(ends).items()}
        periods = [dict(zip(sums, row, strict=True)) for row in zip(*sums.values(), strict=True)]
        for period in periods:
            needed = period["solar_heat_kwh"] + period["backup_heat_kwh"] + period["unmet_kwh"]
            period["solar_fraction"] = period["solar_heat_kwh"] / needed if needed > 0 else 0.0
        return [Sums(**period) for period in periods]

    @cached_property
    def annual(self) -> Sums:
        """The year's sums."""
        return self._periods([-1])[0]

    @cached_property
    def monthly(self) -> list[Sums]:
        """The same sums for each month."""
        return self._periods([hour - 1 for hour in MONTH_FIRST_HOURS[1:]])

    @cached_property
    def hourly(self) -> dict[str, Series]:
        """Columns with a row an hour: its weather, its sums, and the layers at its end."""
        climate = self.setup.climate
        collector = self._collector_c()
        sums = self._sums(slice(None))
        # Columns that only some systems have come last, so that the others keep their places.
        further = {key: sums.pop(key) for key in FURTHER_SUMS}
        further = {key: values for key, values in further.items() if values.any()}
        if self.setup.system.thermosiphon:
            further["loop_flow_kg_h"] = np.diff(
                self._column("collector.circulated_mass"), prepend=0
            )
        if self.setup.system.preheater:
            layers = enumerate(self.temperatures_of("preheater"), start=1)
            further |= {f"preheater_layer_{number}_c": layer for number, layer in layers}
        return {
            "hour": np.arange(len(self.outputs), dtype=float),
            "irradiance_w_m2": climate.irradiance_w_m2,
            "outdoor_temperature_c": climate.air_temperature_c,
            **sums,
            **({} if collector is None else {"collector_c": collector}),
            **{f"layer_{number}_c": layer for number, layer in enumerate(self.layers_c, start=1)},
            **further,
        }

    def _stagnation(self) -> Stagnation | None:
        if (collector_c := self._collector_c()) is not None:
            return dynamic_stagnation(collector_c)
        setup = self.setup
        if setup.system.kind() != "pumped":
            return None  # with no pump to stop, its fluid moves until the tank boils
        pump_time = self._column("collector.pump_time")
        return steady_stagnation(setup.job.values, setup.climate, pump_time, setup.system.collector)

    def notices_with(self, extremes: TankExtremes, stagnation: Stagnation | None) -> list[Notice]:
        """Return what the year met, from its extremes and the last row of its outputs alone."""
        setup = self.setup
        totals = dict(zip(setup.job.output_names, self.outputs[-1].tolist(), strict=True))
        causes = held_back_notices(setup.system, setup.initial.tank, self.annual, totals)
        return result_notices(self.annual, causes, extremes, stagnation)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """Surrogate data, assumed values, unmet demand, and limits of the model that were met."""
        initial = self.setup.initial
        edges = {name: self._column(name) for name in edge_layers(initial)}
        met = self.notices_with(tank_extremes(initial, edges), self._stagnation())
        return (*self.setup.notices, *met)
