"""What a heat pump consists of. `models.heat_pump` describes the public fields."""

from dataclasses import dataclass, field

from .performance_map import MOST_POINTS, SIDE, Axis


def _per_point() -> list[float]:
    return [0.0] * MOST_POINTS


def _per_cell() -> list[float]:
    return [0.0] * (SIDE * SIDE)


@dataclass(slots=True)
class HeatPump:
    """The heat pump's parameters, tables, inputs, outputs and totals."""

    point_source: list[float] = field(default_factory=_per_point)
    point_sink: list[float] = field(default_factory=_per_point)
    point_capacity: list[float] = field(default_factory=_per_point)
    point_cop: list[float] = field(default_factory=_per_point)
    maximum_sink_temperature: float = 0.0
    capacity_rate: float = 0.0
    half_load_factor: float = 0.0
    turndown: float = 0.0
    auxiliary_power: float = 0.0
    booster_power: float = 0.0
    maximum_heat_flow: float = 0.0

    sources: Axis = field(default_factory=Axis)
    sinks: Axis = field(default_factory=Axis)
    capacities: list[float] = field(default_factory=_per_cell)
    cops: list[float] = field(default_factory=_per_cell)

    source_temperature: float = 0.0
    inlet_temperature: float = 0.0
    delivered_heat_flow: float = 0.0
    boosted_heat_flow: float = 0.0
    load_ratio: float = 0.0
    calling: bool = False
    return_is_highest: bool = False

    pace: float = 0.0
    heat_flow: float = 0.0
    highest_return: float = 0.0
    final_heat_flow: float = 0.0
    booster_heat_flow: float = 0.0
    sink_temperature: float = 0.0
    cop: float = 0.0
    limited: bool = False
    electric_power: float = 0.0
    energy: float = 0.0
    electric_energy: float = 0.0
    running_time: float = 0.0
