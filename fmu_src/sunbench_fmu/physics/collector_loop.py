"""A collector with its pump, control and running totals (EN 15316-4-3, method 3)."""

from dataclasses import dataclass, field

from . import status
from .collector import Collector, heat_flow, mean_temperature, net_gain


@dataclass(slots=True)
class CollectorLoop:
    """The loop's parameters, inputs, outputs and totals. `models.collector_loop` describes each."""

    collector: Collector = field(default_factory=Collector)
    specific_flow: float = 0.0
    specific_heat: float = 0.0
    pump_power: float = 0.0
    controller_power: float = 0.0
    minimum_gain_ratio: float = 0.0
    external_pump: bool = False

    inlet_temperature: float = 0.0
    inlet_flow: float = 0.0
    refused_heat_flow: float = 0.0
    enabled: bool = False

    heat_flow: float = 0.0
    flow: float = 0.0
    outlet_temperature: float = 0.0
    mean_temperature: float = 0.0
    electric_power: float = 0.0

    irradiation: float = 0.0
    energy: float = 0.0
    electric_energy: float = 0.0
    pump_time: float = 0.0


def design_flow(loop: CollectorLoop) -> float:
    """Return the flow of the loop's own pump [kg/s]."""
    return loop.specific_flow * loop.collector.area


def is_worth_pumping(loop: CollectorLoop, gain: float) -> bool:
    """Tell whether a gain [W] reaches the set multiple of the pump's power.

    Method 3 knows no gain without sun, so warm night air does not start the pump.
    """
    is_lit = loop.enabled and loop.collector.irradiance > 0.0
    return is_lit and gain > 0.0 and gain >= loop.minimum_gain_ratio * loop.pump_power


def could_run(loop: CollectorLoop, inlet_temperature: float) -> bool:
    """Tell cheaply whether the pump might run: the gain at the inlet temperature bounds P."""
    if loop.collector.irradiance <= 0.0:
        return False
    return is_worth_pumping(loop, net_gain(loop.collector, inlet_temperature))


def operate(loop: CollectorLoop) -> None:
    """Set the flow [kg/s] and heat flow [W] that follow from the inputs."""
    flow = loop.inlet_flow if loop.external_pump else design_flow(loop)
    gain = heat_flow(loop.collector, loop.inlet_temperature, flow * loop.specific_heat)
    running = loop.enabled if loop.external_pump else is_worth_pumping(loop, gain)
    loop.flow = flow if running else 0.0
    loop.heat_flow = gain if running else 0.0


def rest(loop: CollectorLoop) -> None:
    """Stop the pump."""
    loop.flow = 0.0
    loop.heat_flow = 0.0
    loop.refused_heat_flow = 0.0


def account(loop: CollectorLoop, duration: float) -> None:
    """Add `duration` seconds to the totals. Heat that the store refused was never pumped."""
    running_share = 1.0 if loop.flow > 0.0 else 0.0
    if loop.refused_heat_flow > 0.0 and loop.heat_flow > 0.0:
        running_share = max(1.0 - loop.refused_heat_flow / loop.heat_flow, 0.0)
    loop.electric_power = loop.controller_power + running_share * loop.pump_power
    loop.irradiation += loop.collector.area * loop.collector.irradiance * duration
    loop.energy += (loop.heat_flow - loop.refused_heat_flow) * duration
    loop.electric_energy += loop.electric_power * duration
    loop.pump_time += running_share * duration


def configure(loop: CollectorLoop) -> int:
    """Accept the parameters: any combination within their limits is a possible loop."""
    return status.OK


def start(loop: CollectorLoop) -> None:
    """Begin with the pump at rest."""
    loop.flow = 0.0
    loop.heat_flow = 0.0
    loop.electric_power = loop.controller_power
    publish(loop)


def advance(loop: CollectorLoop, duration: float) -> int:
    """Run for `duration` seconds on constant inputs."""
    if loop.inlet_flow > 0.0 and not loop.external_pump:
        return status.FLOW_WITHOUT_EXTERNAL_PUMP
    operate(loop)
    account(loop, duration)
    return status.OK


def publish(loop: CollectorLoop) -> None:
    """Work out the temperatures that only a host reads."""
    capacity_rate = loop.flow * loop.specific_heat
    if capacity_rate > 0.0:
        loop.outlet_temperature = loop.inlet_temperature + loop.heat_flow / capacity_rate
    else:
        loop.outlet_temperature = loop.inlet_temperature
    loop.mean_temperature = mean_temperature(loop.collector, loop.inlet_temperature, capacity_rate)
