"""A system, as its file describes it."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, PrivateAttr, model_validator

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..files.keys import KeyProblemError, Text, TomlTable
from .appliance import HeatPump, Supply
from .collector import Collector
from .conditions import Conditions
from .connections import HeatingBackup, HotWater, Solar, SpaceHeating, WaterBackup
from .data_report import DataReport
from .loop import Controller, Loop
from .papers.reading import Reading
from .rating import Cost, Rating
from .sections import Section, values_of
from .tank import Tank

FORMAT = 1
NO_SOLAR = {
    "collector.area": 0.0,
    "collector.pipe_loss": 0.0,
    "collector.controller_power": 0.0,
    "tank.solar.inlet_height": 0.0,
    "tank.solar.exchanger": 0.0,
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
    tank: Tank
    solar: Solar | None = None
    water_backup: WaterBackup = WaterBackup(kind="none")
    hot_water: HotWater = HotWater(inlet_percent=0, outlet_percent=100, exchanger="direct")
    heating_backup: HeatingBackup | None = None
    space_heating: SpaceHeating | None = None
    heat_pump: HeatPump | None = None
    supply: Supply | None = None
    cost: Cost | None = None
    _reading: Reading = PrivateAttr(Reading())

    @model_validator(mode="after")
    def _tables_belong_together(self) -> Self:
        solar = {"collector": self.collector, "loop": self.loop, "solar": self.solar}
        if any(solar.values()) or self.controller:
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


def fmu_values(system: System) -> dict[str, Value]:
    """Return the parameters and constant inputs of `SolarSystem` that make it this system."""
    values: dict[str, Value] = {} if system.collector else dict(NO_SOLAR)
    for section in sections(system).values():
        values |= values_of(section)
    if system.heat_pump:
        flow = values.get("tank.water_backup.running_flow", 0)
        values["heat_pump.capacity_rate"] = flow * WATER_SPECIFIC_HEAT
    return values
