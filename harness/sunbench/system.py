"""A system, as its file describes it."""

from typing import Annotated, ClassVar, Literal

import tomli_w
from pydantic import Field

from sunbench_fmu.declaration import Value
from sunbench_fmu.units import CELSIUS

from .schema.collector import Collector, Controller, Loop
from .schema.connections import HeatingBackup, HotWater, Solar, SpaceHeating, WaterBackup
from .schema.sections import Section, Sets, Table, Text
from .schema.tank import Tank

FORMAT = 1


class Conditions(Section):
    """What the system runs in, unless a run names something else, and how to read its weather."""

    prefix: ClassVar = ""
    climate: Text | None = None
    load: Text | None = None
    heating: Text | None = None
    room_temperature_c: Annotated[float | None, Sets("room_temperature", CELSIUS)] = None
    latitude_deg: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[float, Field(ge=-180, le=180)] | None = None
    utc_offset_h: Annotated[float, Field(ge=-12, le=14)] | None = None
    stamps: Literal["start", "middle", "end"] | None = None
    albedo: Annotated[float, Field(ge=0, le=1)] | None = None
    sky_model: Literal["perez", "haydavies", "isotropic"] | None = None


class System(Table):
    """A solar water heater or combi system. Its attributes are the file's keys and tables."""

    format: Literal[1]
    name: Annotated[Text, Field(min_length=1, max_length=200)]
    description: Text | None = None
    assumed: list[str] | None = None
    conditions: Conditions = Conditions()
    collector: Collector
    loop: Loop
    controller: Controller | None = None
    tank: Tank
    solar: Solar
    water_backup: WaterBackup = WaterBackup(kind="none")
    hot_water: HotWater = HotWater(inlet_percent=0, outlet_percent=100, exchanger="direct")
    heating_backup: HeatingBackup | None = None
    space_heating: SpaceHeating | None = None

    def to_toml(self) -> str:
        """Return the text of a system file that holds this system."""
        return tomli_w.dumps(self.model_dump(exclude_none=True))


def sections(system: System) -> dict[str, Section]:
    """Return the tables that set FMU variables, by name."""
    return {name: table for name, table in system if isinstance(table, Section)}


def fmu_values(system: System) -> dict[str, Value]:
    """Return the parameters and constant inputs of `SolarSystem` that make it this system."""
    values: dict[str, Value] = {}
    for section in sections(system).values():
        values |= section.values()
    return values
