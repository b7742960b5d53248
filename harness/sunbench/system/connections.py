"""The tables of the tank's five connections."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.physics.tank import record as tank
from sunbench_fmu.units import CELSIUS, KILOWATT, PERCENT, Scale

from ..files.keys import KeyProblemError
from .sections import Section, Sets, converted

Exchanger = Literal["direct", "coil", "external"]
BACKUPS = {"none": tank.NO_BACKUP, "serial": tank.SERIAL_BACKUP, "tank": tank.TANK_BACKUP}
KILOGRAM_PER_HOUR = Scale("kg/h", 1 / 3600)
LITRE_PER_MINUTE = Scale("l/min", 1 / 60)
UNCAPPED = 1e8  # [W]
NIGHT = (23, 0, 1, 2, 3, 4, 5)  # SolTherm, VI 3.4


class Connection(Section):
    """Where and how a loop meets the tank."""

    inlet_percent: Annotated[float | None, Sets("inlet_height", PERCENT)] = None
    outlet_percent: Annotated[float | None, Sets("outlet_height", PERCENT)] = None
    mixing_percent: Annotated[float | None, Sets("mixing_length", PERCENT)] = None
    exchanger: Exchanger | None = None
    exchanger_w_k: Annotated[float, Field(ge=0.01)] | None = None
    exchanger_flow_exponent: Annotated[float | None, Sets("flow_exponent")] = None
    exchanger_temperature_exponent: Annotated[float | None, Sets("temperature_exponent")] = None

    def needed(self) -> tuple[str, ...]:
        """Return the keys that the section must have."""
        return ("inlet_percent", "outlet_percent", "exchanger")

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets, with the exchanger in SolTherm's signs."""
        self.require(*self.needed())
        values = super().values()
        name = f"{self.prefix}exchanger"
        values[name] = 0.0
        if self.exchanger not in (None, "direct"):
            self.require("exchanger_w_k", reason=f'; "{self.exchanger}" needs it')
            rate = converted("exchanger_w_k", self.exchanger_w_k, name)
            values[name] = -rate if self.exchanger == "external" else rate
        return values


class Solar(Connection):
    """The collector loop's connection."""

    prefix: ClassVar = "tank.solar."
    exchanger: Literal[Exchanger, "jacket"] | None = None  # type: ignore[assignment]
    sensor_percent: Annotated[float, Sets("sensor_height", PERCENT)]
    cutoff_c: Annotated[float, Sets("cutoff_temperature", CELSIUS)]
    cutoff_hysteresis_k: Annotated[float | None, Sets("hysteresis")] = None
    coil_model: Annotated[
        Literal["even", "path"] | None, Sets("follows_path", words={"even": False, "path": True})
    ] = None

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets."""
        jacket = {f"{self.prefix}jacket": True, f"{self.prefix}follows_path": False}
        return super().values() | (jacket if self.exchanger == "jacket" else {})


class WaterBackup(Connection):
    """The backup heater for hot water."""

    prefix: ClassVar = "tank.water_backup."
    kind: Annotated[Literal["none", "serial", "tank"], Sets("kind", words=BACKUPS)]
    power_kw: Annotated[float | None, Sets("offered_heat_flow", KILOWATT)] = None
    flow_kg_h: Annotated[float | None, Sets("running_flow", KILOGRAM_PER_HOUR)] = None
    sensor_percent: Annotated[float | None, Sets("sensor_height", PERCENT)] = None
    on_c: Annotated[float | None, Sets("on_temperature", CELSIUS)] = None
    off_c: Annotated[float | None, Sets("off_temperature", CELSIUS)] = None
    maximum_flow_c: Annotated[
        float | None, Field(gt=0), Sets("maximum_flow_temperature", CELSIUS)
    ] = None
    schedule: Literal["continuous", "nightly"] | None = None
    hourly_power_kw: list[Annotated[float, Field(ge=0, le=1e5)]] | None = None

    def needed(self) -> tuple[str, ...]:
        """Return the keys that this kind of backup must have."""
        if self.kind != "tank":
            return ()
        flow = ("flow_kg_h",) if self.exchanger_flow_exponent else ()
        return (*super().needed(), "sensor_percent", "on_c", "off_c", *flow)

    def rated_power_w(self) -> float:
        """Return the power [W]. Only a heat pump's may be left out, and is then not capped."""
        return UNCAPPED if self.power_kw is None else KILOWATT.to_si(self.power_kw)

    def hourly_power_w(self) -> list[float] | None:
        """Return the power in each hour of a day or of the year; None if it never changes."""
        if self.kind == "none":
            return None
        if self.schedule == "nightly":
            return [self.rated_power_w() * (hour in NIGHT) for hour in range(24)]
        return self.hourly_power_kw and [KILOWATT.to_si(power) for power in self.hourly_power_kw]

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets. A backup of no kind offers nothing."""
        values = super().values()
        if self.hourly_power_kw is not None:
            self.refuse_together("hourly_power_kw", "schedule")
            if len(self.hourly_power_kw) not in (24, 8760):
                count = len(self.hourly_power_kw)
                raise KeyProblemError("hourly_power_kw", f"has {count} values, not 24 or 8760")
        values[f"{self.prefix}offered_heat_flow"] = self.rated_power_w() * (self.kind != "none")
        if self.kind == "tank" and self.hourly_power_w():
            values[f"{self.prefix}scheduled"] = True
        return values


class HeatingBackup(WaterBackup):
    """The backup heater for space heating."""

    prefix: ClassVar = "tank.heating_backup."


class SpaceHeating(Connection):
    """The space-heating connection."""

    prefix: ClassVar = "tank.space_heating."

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets."""
        return super().values() | {f"{self.prefix}connected": True}


class PreheaterWater(Connection):
    """The cold water's way through a preheater."""

    prefix: ClassVar = "preheater.hot_water."


class HotWater(Connection):
    """The hot-water connection."""

    prefix: ClassVar = "tank.hot_water."
    flow_l_min: Annotated[float | None, Sets("running_flow", LITRE_PER_MINUTE)] = None
    minimum_c: Annotated[float | None, Field(ge=0), Sets("minimum_temperature", CELSIUS)] = None
