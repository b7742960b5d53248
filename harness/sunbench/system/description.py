"""A system, as its file describes it."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..files.keys import KeyProblemError, Text, TomlTable
from .appliance import HeatPump, Supply
from .circulation import Circulation
from .collector import Collector, Rows
from .conditions import Conditions
from .connections import HeatingBackup, HotWater, PreheaterWater, Solar, SpaceHeating, WaterBackup
from .data_report import DataReport
from .glycols import glycol_property
from .loop import Controller, Loop
from .papers.reading import Reading
from .rating import Cost, Rating
from .sections import Section, values_of
from .tank import Preheater, Tank
from .thermosiphon import Thermosiphon

FORMAT = 1
NO_SOLAR = {
    "collector.area": 0.0,
    "collector.pipe_loss": 0.0,
    "collector.controller_power": 0.0,
    "tank.solar.inlet_height": 0.0,
    "tank.solar.exchanger": 0.0,
}
NOT_OF_A_COLLECTOR_STORE = {
    "collector.a1_w_m2_k has to hold all of a collector-store's loss": tuple(
        f"collector.{key}" for key in ("a2_w_m2_k2", "a3_j_m3_k", "a4", "a7_s_m")
    ),
    "a collector-store's heat capacity is that of its tank": (
        "collector.heat_capacity_kj_m2_k",
        "loop.fluid_volume_l",
    ),
}


class Declaration(TomlTable):
    """The heading of a system file, and what it declares for ratings. `rate` needs no more."""

    format: Literal[1]
    name: Annotated[Text, Field(min_length=1, max_length=200)]
    description: Text | None = None
    invented: bool | None = None
    assumed: list[str] | None = None
    rating: Rating | None = None
    data_report: DataReport | None = None

    def named_conditions(self) -> list[str | None]:
        """Return the names or files of its own climate and loads."""
        return []


class System(Declaration):
    """A water heater or combi system. Its attributes are the file's keys and tables."""

    conditions: Conditions = Conditions()
    collector: Collector | None = None
    loop: Loop | None = None
    controller: Controller | None = None
    thermosiphon: Thermosiphon | None = None
    preheater: Preheater | None = None
    preheater_water: PreheaterWater | None = None
    tank: Tank
    solar: Solar | None = None
    water_backup: WaterBackup = WaterBackup(kind="none")
    hot_water: HotWater = HotWater(inlet_percent=0, outlet_percent=100, exchanger="direct")
    heating_backup: HeatingBackup | None = None
    space_heating: SpaceHeating | None = None
    circulation: Circulation | None = None
    heat_pump: HeatPump | None = None
    supply: Supply | None = None
    cost: Cost | None = None
    _reading: Reading = PrivateAttr(Reading())

    @model_validator(mode="after")
    def _tables_belong_together(self) -> Self:
        solar = {"collector": self.collector, "loop": self.loop, "solar": self.solar}
        if any(solar.values()) or self.controller or self.thermosiphon or self.preheater:
            for name in (name for name, table in solar.items() if not table):
                raise KeyProblemError(
                    name, "is missing: a solar part has collector, loop and solar"
                )
        for name in ("water_backup", "heating_backup"):
            backup = getattr(self, name)
            is_heater = (
                backup and backup.kind != "none" and not (name == "water_backup" and self.heat_pump)
            )
            if is_heater and backup.power_kw is None and backup.hourly_power_kw is None:
                raise KeyProblemError(f"{name}.power_kw", "is missing")
        return self

    @model_validator(mode="after")
    def _tables_suit_the_kind(self) -> Self:
        kind = self.kind()
        if self.preheater_water and not self.preheater:
            raise KeyProblemError("preheater", "is missing; [preheater_water] needs it")
        if self.controller and kind != "pumped":
            cause = f'has no pump to switch, since loop.kind is "{kind}"'
            raise KeyProblemError("controller", cause)
        if (self.thermosiphon is None) == (kind == "thermosiphon"):
            cause = "is missing" if self.thermosiphon is None else 'needs loop.kind "thermosiphon"'
            raise KeyProblemError("thermosiphon", cause)
        if kind == "integral":
            _check_collector_store(self)
        _values_of_the_kind(self)
        return self

    def kind(self) -> str | None:
        """Return how solar heat reaches the tank, as `loop.kind` says it; None without any."""
        return (self.loop.kind or "pumped") if self.loop else None

    def solar_tank(self) -> Tank:
        """Return the tank that the collector heats: the preheater, if there is one."""
        return self.preheater or self.tank

    def freezing_point_c(self) -> float | None:
        """Return where the collector's fluid freezes [°C]; None if the fluid is not known."""
        if not (self.loop and self.solar):
            return None
        if self.solar.exchanger == "direct" or self.kind() == "integral":
            return 0.0
        if self.loop.glycol_percent is None:
            return None
        glycol = self.loop.glycol or "propylene"
        return glycol_property("freezing_c", glycol, self.loop.glycol_percent)

    def rows(self) -> Rows | None:
        """Return the collector's rows, if they shade each other."""
        return self.collector.shading_rows() if self.collector else None

    def facing(self) -> tuple[float | None, float | None]:
        """Return the collector's tilt and azimuth [°], as far as they are given."""
        collector = self.collector
        return (collector.tilt_deg, collector.azimuth_deg) if collector else (None, None)

    def named_conditions(self) -> list[str | None]:
        """Return the names or files of its own climate and loads, and any collector library."""
        named = [self.conditions.climate, self.conditions.load, self.conditions.heating]
        library = reading_of(self).stated.get("collector.library")
        return [*named, str(library)] if library else named


def reading_of(system: Declaration) -> Reading:
    """Return how a system came from its papers; an empty reading if it was given in full."""
    if isinstance(system, System) and (reading := system._reading).written:
        return reading if reading.result == system.model_dump_json() else Reading()
    return Reading()


def with_reading(system: System, reading: Reading) -> System:
    """Return a new system, after giving it the reading that it came from."""
    if reading.written:
        system._reading = replace(reading, result=system.model_dump_json())
    return system


def sections(system: System) -> dict[str, Section]:
    """Return the tables that set FMU variables, by name."""
    return {name: table for name, table in system if isinstance(table, Section)}


def variable_of(system: System, name: str) -> str:
    """Return the variable that a section's own stands for: the sun's move to any preheater."""
    if system.preheater and name.startswith(("tank.solar.", "tank.control_")):
        return f"preheater{name.removeprefix('tank')}"
    return name


def _check_collector_store(system: System) -> None:
    if system.solar_tank().location != "OUT":
        cause = 'must be "OUT": a collector-store loses its heat to the outdoor air'
        raise KeyProblemError(f"{system.solar_tank().prefix}location", cause)
    for cause, keys in NOT_OF_A_COLLECTOR_STORE.items():
        for table, _, key in (each.partition(".") for each in keys):
            if getattr(getattr(system, table), key):
                raise KeyProblemError(f"{table}.{key}", f"must be 0 or left out: {cause}")


def _values_of_the_kind(system: System) -> dict[str, Value]:
    """Return what a system without a pump sets beyond its tables' own values."""
    collector, solar = system.collector, system.solar
    if not (collector and solar) or system.kind() == "pumped":
        return {}
    # The cut-off stands for a relief valve, which has no hysteresis of its own.
    values: dict[str, Value] = {"tank.solar.hysteresis": solar.cutoff_hysteresis_k or 0.0}
    if system.thermosiphon:
        return values | system.thermosiphon.levels(collector, system.solar_tank(), solar)
    values["collector.pipe_loss"] = 0.0
    unused = ("inlet_height", "outlet_height", "exchanger", "mixing_length")
    return values | {f"tank.solar.{name}": 0.0 for name in unused} | {"tank.solar.jacket": False}


def fmu_values(system: System) -> dict[str, Value]:
    """Return the parameters and constant inputs of `SolarSystem` that make it this system."""
    values: dict[str, Value] = {} if system.collector else dict(NO_SOLAR)
    for section in sections(system).values():
        values |= values_of(section)
    values |= _values_of_the_kind(system)
    if system.preheater:
        values = {variable_of(system, name): value for name, value in values.items()}
        values["has_preheater"] = True
    if system.heat_pump:
        flow = values.get("tank.water_backup.running_flow", 0)
        values["heat_pump.capacity_rate"] = flow * WATER_SPECIFIC_HEAT
    return values
