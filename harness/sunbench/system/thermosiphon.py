"""The `[thermosiphon]` table: the heights and bores of a loop without a pump."""

import math
from typing import Annotated, ClassVar

from pydantic import Field

from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.physics.tank.exchanger import exchange_rate
from sunbench_fmu.physics.tank.record import Connection
from sunbench_fmu.units import CELSIUS, PERCENT, Scale
from sunbench_profiles.climates import TILT

from ..files.keys import KeyProblemError
from .collector import Collector
from .connections import Solar
from .sections import Section, Sets, converted
from .tank import Tank

MILLIMETRE = Scale("mm", 0.001)
RISER_KEYS = ("risers", "riser_bore_mm", "header_bore_mm")
# Where an exchanger whose rate varies is rated, for the weight of the fluid in it alone.
USUAL_FLOW_KG_S_M2 = 0.007
USUAL_TEMPERATURE = CELSIUS.to_si(40)


class Thermosiphon(Section):
    """What sets the flow: how high the tank lies, and what the fluid has to pass."""

    prefix: ClassVar = "collector.thermosiphon."
    tank_above_m: Annotated[float, Field(ge=-20, le=20)]
    collector_length_m: Annotated[float, Sets("riser_length")]
    risers: Annotated[int | None, Sets("riser_count")] = None
    riser_bore_mm: Annotated[float | None, Sets("riser_bore", MILLIMETRE)] = None
    header_bore_mm: Annotated[float | None, Sets("header_bore", MILLIMETRE)] = None
    pressure_drop_pa: Annotated[float | None, Field(gt=0), Sets("measured_drop")] = None
    pressure_drop_flow_kg_s_m2: Annotated[float | None, Sets("measured_flow")] = None
    pipe_bore_mm: Annotated[float, Sets("pipe_bore", MILLIMETRE)]
    pipe_length_m: Annotated[float, Sets("pipe_length")]
    hot_pipe_percent: Annotated[float, Sets("hot_pipe_share", PERCENT)]
    bends: Annotated[int, Sets("bends")]
    local_loss: Annotated[float, Sets("local_loss")]
    check_valve: Annotated[bool, Sets("check_valve")]

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets by itself."""
        if self.pressure_drop_pa is None:
            self.require(*RISER_KEYS, reason="; or give pressure_drop_pa")
        else:
            self.require("pressure_drop_flow_kg_s_m2", reason="; pressure_drop_pa needs it")
        return super().values()

    def levels(self, collector: Collector, tank: Tank, solar: Solar) -> dict[str, Value]:
        """Return the variables that follow from the collector's tilt and the tank's ports."""
        if solar.exchanger == "external":
            raise KeyProblemError(
                "solar.exchanger",
                'cannot be "external" in a thermosiphon: the tank\'s side of it would need a pump',
            )
        inlet, outlet = solar.inlet_percent or 0, solar.outlet_percent or 0
        if inlet <= outlet:
            raise KeyProblemError(
                "solar.inlet_percent",
                "must be above solar.outlet_percent: a thermosiphon's hot pipe enters higher "
                "than its cold pipe leaves",
            )
        tilt = TILT if collector.tilt_deg is None else collector.tilt_deg
        top = self.collector_length_m * math.sin(math.radians(tilt))
        bottom = top + self.tank_above_m
        exchanger = Connection(
            exchanger=0.0 if solar.exchanger == "direct" else solar.exchanger_w_k or 0.0,
            flow_exponent=solar.exchanger_flow_exponent or 0.0,
            temperature_exponent=solar.exchanger_temperature_exponent or 0.0,
        )
        flow = USUAL_FLOW_KG_S_M2 * collector.area_m2
        values = {
            "collector_level": top,
            "store_inlet_level": bottom + PERCENT.to_si(inlet) * tank.height_m,
            "store_outlet_level": bottom + PERCENT.to_si(outlet) * tank.height_m,
            "store_exchanger": exchange_rate(exchanger, flow, USUAL_TEMPERATURE, USUAL_TEMPERATURE),
        }
        key = "thermosiphon.tank_above_m"
        return {
            self.prefix + name: converted(key, value, self.prefix + name)
            for name, value in values.items()
        }
