"""The TOML file that describes a fit."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..bench.foreign_device import Parameter
from ..files.columns import Column
from ..files.keys import Date, KeyProblemError, Text, TomlTable
from ..files.log_clock import TimeZone
from ..files.log_stamps import DateOrder
from ..files.units import Unit

FORMAT = 1
MOST_FREE = 20
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Curve = Annotated[list[Pair], Field(min_length=1, max_length=200)]


class Sensor(TomlTable):
    """A temperature inside the store, which gives the profile at the start."""

    column: Text
    height_m: Annotated[float, Field(ge=0, le=50)]
    unit: Literal["degC", "K", "degF"] = "degC"


class LogFile(TomlTable):
    """A log, or the part of it from `start` up to `end`."""

    file: Text
    start: Date | float | None = None
    end: Date | float | None = None


class FreeParameter(TomlTable):
    """A parameter to fit."""

    name: Text
    start: float
    min: float
    max: float

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not (self.min <= self.start <= self.max and self.min < self.max):
            raise KeyProblemError("start", f"of {self.name} must lie from min up to a larger max")
        return self


class Site(TomlTable):
    """Where the collector stands, for the sun's position; and the clock of the logs."""

    latitude_deg: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude_deg: Annotated[float, Field(ge=-180, le=180)] | None = None
    tilt_deg: Annotated[float, Field(ge=0, le=90)] | None = None
    azimuth_deg: Annotated[float, Field(ge=0, le=360)] | None = None
    utc_offset_h: Annotated[float, Field(ge=-12, le=14)] | None = None
    time_zone: TimeZone | None = None

    @model_validator(mode="after")
    def _one_clock(self) -> Self:
        self.refuse_together("utc_offset_h", "time_zone")
        return self


class Fluid(TomlTable):
    """The collector loop's fluid, as pairs of °C and a value."""

    density_kg_m3: Curve
    specific_heat_j_kg_k: Curve

    @model_validator(mode="after")
    def _possible(self) -> Self:
        for key, low, high in (("density_kg_m3", 500, 2000), ("specific_heat_j_kg_k", 1000, 5000)):
            if not all(low <= value <= high for _, value in getattr(self, key)):
                raise KeyProblemError(key, f"must be {low} to {high}")
        return self


class Variable(TomlTable):
    """The variable of a foreign FMU that stands for one of the log's quantities."""

    quantity: Text
    variable: Text
    unit: Unit


class ForeignFmu(TomlTable):
    """Anybody's FMU, in place of Sunbench's model."""

    file: Text
    variables: list[Variable]
    parameters: list[Parameter] = Field(default_factory=list)
    longest_step_s: Annotated[float, Field(ge=0.01, le=3600)] = 10


def _short_for(key: str) -> BeforeValidator:
    return BeforeValidator(lambda given: {key: given} if isinstance(given, str) else given)


Logs = Annotated[list[Annotated[LogFile, _short_for("file")]], Field(max_length=100)]


class FitFile(TomlTable):
    """What is fitted to which logs."""

    format: Literal[1]
    name: Annotated[Text, Field(min_length=1, max_length=200)]
    model: Literal["dst", "system", "store", "collector"]
    system: Text | None = None
    set: dict[str, Any] = Field(default_factory=dict)
    logs: Logs = Field(default_factory=list)
    verify: Logs = Field(default_factory=list)
    free: Annotated[list[FreeParameter], Field(max_length=MOST_FREE)] | None = None
    columns: dict[str, Annotated[Column, _short_for("column")]] = Field(default_factory=dict)
    sensors: list[Sensor] = Field(default_factory=list)
    site: Site = Site()
    fluid: Fluid | None = None
    fmu: ForeignFmu | None = None
    stamps: Literal["start", "end"] = "end"
    date_order: DateOrder | None = None
    longest_row_s: Annotated[float, Field(ge=1, le=3600)] = 900
    filter_h: Annotated[float, Field(ge=0.01, le=48)] | None = None
    starts: Annotated[int, Field(ge=1, le=100)] = 4
    seed: Annotated[int, Field(ge=0)] = 0
    notice: Text | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.fmu:
            self.require("free", reason="; a foreign FMU has no ready parameters")
        elif self.model == "system":
            self.require("system", "free", reason='; the model "system" needs it')
        names = [each.name for each in self.free or ()]
        if twice := [name for name in names if names.count(name) > 1]:
            raise KeyProblemError("free", f"names {twice[0]} twice")
        if self.sensors and (self.model != "store" or self.fmu):
            raise KeyProblemError("sensors", "are only for Sunbench's own model of a store")
        return self
