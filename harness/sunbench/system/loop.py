"""The `[loop]` and `[controller]` tables."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT
from sunbench_fmu.physics.collector import record
from sunbench_fmu.units import CELSIUS, LITRE, PERCENT

from ..files.keys import KeyProblemError
from .papers.keys import LoopPapers
from .sections import LOCATIONS, Location, Section, Sets

KINDS = {"pumped": record.PUMPED, "thermosiphon": record.THERMOSIPHON, "integral": record.INTEGRAL}


class Loop(Section):
    """Pipes, pump and fluid."""

    prefix: ClassVar = "collector."
    other_keys: ClassVar = tuple(LoopPapers.model_fields)
    kind: Annotated[
        Literal["pumped", "thermosiphon", "integral"] | None, Sets("kind", words=KINDS)
    ] = None
    flow_kg_s_m2: Annotated[float | None, Sets("specific_flow")] = None
    pipe_loss_w_k: Annotated[float, Sets("pipe_loss")]
    pipe_location: Annotated[Location, Sets("pipe_location", words=LOCATIONS)]
    pump_power_w: Annotated[float, Sets("pump_power")]
    controller_power_w: Annotated[float, Sets("controller_power")]
    specific_heat_j_kg_k: Annotated[float | None, Sets("specific_heat")] = None
    minimum_gain_ratio: Annotated[float | None, Sets("minimum_gain_ratio")] = None
    specific_heat_slope_j_kg_k2: Annotated[float | None, Sets("specific_heat_slope")] = None
    density_kg_m3: Annotated[float, Field(ge=500, le=2000)] | None = None
    fluid_volume_l: Annotated[float, Field(ge=0, le=1e5)] | None = None
    glycol_percent: Annotated[float, Field(ge=0, le=60)] | None = None
    glycol: Literal["propylene", "ethylene"] | None = None

    @property
    def has_pump(self) -> bool:
        """Whether a pump drives the loop."""
        return self.kind in (None, "pumped")

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets."""
        values = super().values()
        for key in () if self.has_pump else ("pump_power_w", "controller_power_w"):
            if getattr(self, key):
                cause = f'must be 0 or left out: kind "{self.kind}" has no pump or controller'
                raise KeyProblemError(key, cause)
        if self.kind == "thermosiphon":
            values["collector.thermosiphon.glycol_share"] = PERCENT.to_si(self.glycol_percent or 0)
            values["collector.thermosiphon.ethylene"] = self.glycol == "ethylene"
        if self.fluid_volume_l:
            mass = LITRE.to_si(self.fluid_volume_l) * (self.density_kg_m3 or 1000)
            specific_heat = self.specific_heat_j_kg_k or WATER_SPECIFIC_HEAT
            values["collector.pipe_capacity"] = mass * specific_heat
        return values


class Controller(Section):
    """A differential controller, in place of ideal control."""

    prefix: ClassVar = ""
    on_k: Annotated[float, Sets("collector.on_difference")]
    off_k: Annotated[float, Sets("collector.off_difference")]
    sensor_percent: Annotated[float, Sets("tank.control_height", PERCENT)]
    lockout_c: Annotated[float | None, Sets("collector.lockout_temperature", CELSIUS)] = None

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets."""
        return super().values() | {"collector.differential": True}
