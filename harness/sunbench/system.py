"""The keys of a system file, and the FMU variables that they set."""

import math
from typing import Annotated, ClassVar, Literal

import tomli_w
from pydantic import Field

from sunbench_fmu.declaration import Value
from sunbench_fmu.physics import location, tank
from sunbench_fmu.units import CELSIUS, KILOWATT, LITRE, PERCENT, SAME, Scale

from .sections import KeyProblemError, Section, Sets, Table, Text, converted

FORMAT = 1

Location = Literal["HS", "NHS", "OUT"]
Exchanger = Literal["direct", "coil", "external"]
LOCATIONS = {"HS": location.HEATED_SPACE, "NHS": location.UNHEATED_SPACE, "OUT": location.OUTDOORS}
BACKUPS = {"none": tank.NO_BACKUP, "serial": tank.SERIAL_BACKUP, "tank": tank.TANK_BACKUP}
KILOGRAM_PER_HOUR = Scale("kg/h", 1 / 3600)
LITRE_PER_MINUTE = Scale("l/min", 1 / 60)
PerLayer = Annotated[list[float], Field(min_length=1, max_length=tank.MAXIMUM_LAYERS)] | None
# Layer values typed to three or four digits need not add up exactly.
SUM_TOLERANCE = 0.005


class Conditions(Section):
    """What the system runs in, unless a run names something else."""

    prefix: ClassVar = ""
    climate: str | None = None
    load: str | None = None
    room_temperature_c: Annotated[float | None, Sets("room_temperature", CELSIUS)] = None


class Collector(Section):
    """The collector's data sheet."""

    prefix: ClassVar = "collector."
    area_m2: Annotated[float, Sets("area")]
    eta0: Annotated[float, Sets("eta0")]
    a1_w_m2_k: Annotated[float, Sets("a1")]
    a2_w_m2_k2: Annotated[float, Sets("a2")]
    iam_50: Annotated[float, Sets("incidence_modifier")]


class Loop(Section):
    """Pipes, pump and control."""

    prefix: ClassVar = "collector."
    flow_kg_s_m2: Annotated[float, Sets("specific_flow")]
    pipe_loss_w_k: Annotated[float, Sets("pipe_loss")]
    pipe_location: Annotated[Location, Sets("pipe_location", words=LOCATIONS)]
    pump_power_w: Annotated[float, Sets("pump_power")]
    controller_power_w: Annotated[float, Sets("controller_power")]
    specific_heat_j_kg_k: Annotated[float | None, Sets("specific_heat")] = None
    minimum_gain_ratio: Annotated[float | None, Sets("minimum_gain_ratio")] = None


class Tank(Section):
    """The tank's data sheet, and its layers from the bottom up if they are given by hand."""

    prefix: ClassVar = "tank."
    volume_l: Annotated[float, Sets("volume", LITRE)]
    height_m: Annotated[float, Sets("height")]
    loss_w_k: Annotated[float, Sets("loss")]
    location: Annotated[Location, Sets("location", words=LOCATIONS)]
    initial_temperature_c: Annotated[float | None, Sets("initial_temperature", CELSIUS)] = None
    conductivity_w_m_k: Annotated[float | None, Sets("conductivity")] = None
    coil_conductivity_w_m_k: Annotated[float | None, Sets("coil_conductivity")] = None
    density_kg_m3: Annotated[float | None, Sets("density")] = None
    specific_heat_j_kg_k: Annotated[float | None, Sets("specific_heat")] = None
    layers: Annotated[int | None, Sets("layers")] = None
    layer_volumes_l: PerLayer = None
    layer_losses_w_k: PerLayer = None
    layer_conductivities_w_m_k: PerLayer = None
    layer_initial_temperatures_c: PerLayer = None

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets, those of single layers among them."""
        values = super().values()
        count = self.layers or len(self.layer_volumes_l or ())
        for key, variable, scale, total in (
            ("layer_volumes_l", "volume_share", SAME, "volume_l"),
            ("layer_losses_w_k", "loss_share", SAME, "loss_w_k"),
            ("layer_conductivities_w_m_k", "conductivity", SAME, None),
            ("layer_initial_temperatures_c", "initial_temperature", CELSIUS, None),
        ):
            given = getattr(self, key)
            if given is None:
                continue
            self._check_layers(key, given, count, total)
            for number, value in enumerate(given, start=1):
                name = f"tank.layer[{number}].{variable}"
                values[name] = converted(key, value, name, scale)
        return values

    def _check_layers(self, key: str, given: list[float], count: int, total: str | None) -> None:
        if not count:
            raise KeyProblemError(key, "needs tank.layers or tank.layer_volumes_l beside it")
        if len(given) != count:
            raise KeyProblemError(key, f"has {len(given)} values for {count} layers")
        if min(given) < 0 or (key == "layer_volumes_l" and min(given) == 0):
            raise KeyProblemError(key, f"holds {min(given):g}, which is too small")
        if total and not math.isclose(sum(given), getattr(self, total), rel_tol=SUM_TOLERANCE):
            raise KeyProblemError(
                key, f"adds up to {sum(given):g}, but tank.{total} is {getattr(self, total):g}"
            )


class Connection(Section):
    """Where and how a loop meets the tank."""

    inlet_percent: Annotated[float | None, Sets("inlet_height", PERCENT)] = None
    outlet_percent: Annotated[float | None, Sets("outlet_height", PERCENT)] = None
    exchanger: Exchanger | None = None
    exchanger_w_k: Annotated[float, Field(ge=0.01)] | None = None

    def needed(self) -> tuple[str, ...]:
        """Return the keys that the section must have."""
        return ("inlet_percent", "outlet_percent", "exchanger")

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets, with the exchanger in SolTherm's signs."""
        for key in self.needed():
            if getattr(self, key) is None:
                raise KeyProblemError(key, "is missing")
        values = super().values()
        name = f"{self.prefix}exchanger"
        values[name] = 0.0
        if self.exchanger in ("coil", "external"):
            if self.exchanger_w_k is None:
                raise KeyProblemError("exchanger_w_k", f'is missing; "{self.exchanger}" needs it')
            rate = converted("exchanger_w_k", self.exchanger_w_k, name)
            values[name] = rate if self.exchanger == "coil" else -rate
        return values


class Solar(Connection):
    """The collector loop's connection."""

    prefix: ClassVar = "tank.solar."
    sensor_percent: Annotated[float, Sets("sensor_height", PERCENT)]
    cutoff_c: Annotated[float, Sets("cutoff_temperature", CELSIUS)]


class WaterBackup(Connection):
    """The backup heater for hot water."""

    prefix: ClassVar = "tank.water_backup."
    kind: Annotated[Literal["none", "serial", "tank"], Sets("kind", words=BACKUPS)]
    power_kw: Annotated[float | None, Sets("offered_heat_flow", KILOWATT)] = None
    flow_kg_h: Annotated[float | None, Sets("running_flow", KILOGRAM_PER_HOUR)] = None
    sensor_percent: Annotated[float | None, Sets("sensor_height", PERCENT)] = None
    on_c: Annotated[float | None, Sets("on_temperature", CELSIUS)] = None
    off_c: Annotated[float | None, Sets("off_temperature", CELSIUS)] = None

    def needed(self) -> tuple[str, ...]:
        """Return the keys that this kind of backup must have."""
        if self.kind == "tank":
            return ("power_kw", *super().needed(), "sensor_percent", "on_c", "off_c")
        return ("power_kw",) if self.kind == "serial" else ()

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets. A backup of no kind offers nothing."""
        values = super().values()
        if self.kind == "none":
            values[f"{self.prefix}offered_heat_flow"] = 0.0
        return values


class HotWater(Connection):
    """The hot-water connection."""

    prefix: ClassVar = "tank.hot_water."
    flow_l_min: Annotated[float | None, Sets("running_flow", LITRE_PER_MINUTE)] = None
    minimum_c: Annotated[float | None, Field(ge=0), Sets("minimum_temperature", CELSIUS)] = None


class System(Table):
    """A solar water heater. Its attributes are the keys and tables of the system file."""

    format: Literal[1]
    name: Annotated[Text, Field(min_length=1, max_length=200)]
    description: Text | None = None
    assumed: list[str] | None = None
    conditions: Conditions = Conditions()
    collector: Collector
    loop: Loop
    tank: Tank
    solar: Solar
    water_backup: WaterBackup = WaterBackup(kind="none")
    hot_water: HotWater = HotWater(inlet_percent=0, outlet_percent=100, exchanger="direct")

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
