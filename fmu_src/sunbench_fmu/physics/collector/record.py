"""What a collector loop consists of. `models.collector_loop` describes the public fields."""

from dataclasses import dataclass, field

from .balance import Collector
from .circuit import Circuit
from .dynamics import Approach

FLUID_REFERENCE = 293.15  # [K] at which the specific heat is given

PUMPED = 0
THERMOSIPHON = 1
INTEGRAL = 2


@dataclass(slots=True)
class CollectorLoop:
    """The loop's parameters, inputs, outputs and totals."""

    collector: Collector = field(default_factory=Collector)
    kind: int = 0
    specific_flow: float = 0.0
    specific_heat: float = 0.0
    specific_heat_slope: float = 0.0
    pump_power: float = 0.0
    controller_power: float = 0.0
    minimum_gain_ratio: float = 0.0
    external_pump: bool = False
    heat_capacity: float = 0.0
    pipe_capacity: float = 0.0
    stagnation_temperature: float = 0.0
    lockout_temperature: float = 0.0
    differential: bool = False
    on_difference: float = 0.0
    off_difference: float = 0.0

    capacity: float = 0.0  # [J/K] derived; 0 for the steady model

    inlet_temperature: float = 0.0
    inlet_flow: float = 0.0
    store_temperature: float = 0.0
    refused_heat_flow: float = 0.0
    enabled: bool = False
    store_capacity: float = 0.0
    pace: float = 0.0

    # What `plan_pumping` found for the step. `add_to_totals` makes the last two the state.
    heat_flow: float = 0.0
    flow: float = 0.0
    idle_share: float = 0.0
    next_temperature: float = 0.0
    next_running: bool = False
    flowing: Approach = field(default_factory=Approach)
    resting: Approach = field(default_factory=Approach)

    mean_temperature: float = 0.0
    running: bool = False
    outlet_temperature: float = 0.0
    sensor_temperature: float = 0.0
    electric_power: float = 0.0

    irradiation: float = 0.0
    energy: float = 0.0
    pipe_loss_energy: float = 0.0
    electric_energy: float = 0.0
    pump_time: float = 0.0

    circuit: Circuit = field(default_factory=Circuit)
    reverse_flow: float = 0.0
    reverse_temperature: float = 0.0
    circulated_mass: float = 0.0


def capacity_rate(loop: CollectorLoop, flow: float) -> float:
    """Return m·c [W/K] of a flow m [kg/s], with c taken at the inlet temperature Tin.

    c = max(c20 + slope·(Tin − 20 °C), c20/2)  [J/(kg K)]
    Our own: method 3 takes c as constant, while that of a glycol rises with temperature.
    """
    change = loop.specific_heat_slope * (loop.inlet_temperature - FLUID_REFERENCE)
    return flow * max(loop.specific_heat + change, 0.5 * loop.specific_heat)
