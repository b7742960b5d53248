"""A collector with its pump, control and running totals (EN 15316-4-3, method 3)."""

from .. import status
from .balance import (
    heat_flow,
    loss_slope,
    mean_temperature,
    net_gain,
    pipe_heat_loss,
    set_absorbed_irradiance,
)
from .circuit import set_circuit
from .cycling import STANDARD_AIR, plan_pump_cycles
from .dynamics import integrate_temperature
from .natural import plan_forward_flow, plan_reverse_flow
from .record import INTEGRAL, PUMPED, THERMOSIPHON, CollectorLoop, capacity_rate

# Stands in for none under a differential controller, whose cycling then takes its limit [J/(m² K)].
LEAST_HEAT_CAPACITY = 1.0
LEAST_A1 = 0.01  # [W/(m² K)]
LEAST_RUNNING_SHARE = 1e-9
LEAST_PACE = 1e-9  # [1/s] tells a pump that could run from one that cannot
CONTROL_INTERVAL = 600.0  # [s] the longest that a controller goes by one reading of the tank
HOT_COLLECTOR_EXCESS = 50.0  # [K] above the air


def design_flow(loop: CollectorLoop) -> float:
    """Return the flow [kg/s] of the loop's own pump: the specific flow times the area.

    The flow is given per m², as in SolTherm, VI 6.1.
    """
    return loop.specific_flow * loop.collector.area if loop.kind == PUMPED else 0.0


def controller_power(loop: CollectorLoop) -> float:
    """Return the controller's power [W]. Only a pumped loop has one."""
    return loop.controller_power if loop.kind == PUMPED else 0.0


def is_worth_pumping(loop: CollectorLoop, gain: float) -> bool:
    """Tell whether a gain P [W] is positive and reaches r·Ppump, a multiple of the pump's power.

    EN 15316-4-3, method 3, where r is 3, as restated in docs/methods.md.
    """
    return gain > 0.0 and (gain >= loop.minimum_gain_ratio * loop.pump_power or loop.kind != PUMPED)


def is_pump_permitted(loop: CollectorLoop) -> bool:
    """Tell whether the weather lets the pump run: under ideal control, the sun must shine.

    EN 15316-4-3, method 3, as restated in docs/methods.md, knows no gain from warm night air.
    """
    is_ideal = loop.kind == PUMPED and not (loop.differential or loop.external_pump)
    return loop.collector.irradiance > 0.0 or not is_ideal


def could_lose_heat(loop: CollectorLoop) -> bool:
    """Tell whether heat can leave the tank through the collector, so that it is never idle."""
    return loop.kind == INTEGRAL or (loop.kind == THERMOSIPHON and not loop.circuit.check_valve)


def could_pump_run(loop: CollectorLoop, inlet_temperature: float) -> bool:
    """Tell cheaply whether the pump might run, on water no colder than a temperature [K].

    Our own shortcut past the search: the gain at the inlet bounds that at any warmer mean.
    """
    if not is_pump_permitted(loop):
        return False
    if loop.capacity > 0.0:
        if loop.circuit.forward.flow > 0.0:
            return True  # a thermosiphon stops only when its own search says so
        least = inlet_temperature + (0.5 * loop.off_difference if loop.differential else 0.0)
        return loop.mean_temperature > least or net_gain(loop.collector, least) > 0.0
    return is_worth_pumping(loop, net_gain(loop.collector, inlet_temperature))


def advise(loop: CollectorLoop) -> None:
    """Say in how many steps a second one mean return each will do; 0 if the pump cannot run.

    pace = S/C
    with the loss slope S [W/K] of a hot collector and the heat capacity C [J/K] of the water that
    it heats. A dynamic collector also needs a reading of the tank every `CONTROL_INTERVAL`. Our
    own: a step may last this time constant, which exceeds an hour unless the tank is very small.
    """
    set_absorbed_irradiance(loop.collector)
    loop.pace = 0.0
    if could_lose_heat(loop):
        loop.pace = LEAST_PACE
    if could_pump_run(loop, loop.inlet_temperature):
        least = 1.0 / CONTROL_INTERVAL if loop.capacity > 0.0 else LEAST_PACE
        slope = loss_slope(loop.collector, HOT_COLLECTOR_EXCESS)
        loop.pace = max(slope / loop.store_capacity, least)


def plan_without_pump(loop: CollectorLoop, is_enabled: bool, duration: float) -> None:
    """Set the flows of a thermosiphon, or a collector-store's gain, for the next `duration` s.

    P = A·q
    for the latter, with the absorbed irradiance q [W/m²]; the tank knows its loss. After Zollner,
    Klein and Beckman, recalled and unchecked.
    """
    loop.flow = loop.heat_flow = loop.reverse_flow = loop.idle_share = 0.0
    if loop.kind == INTEGRAL:
        loop.heat_flow = loop.collector.area * loop.collector.absorbed if is_enabled else 0.0
        return
    if loop.collector.area <= 0.0:
        return
    if loop.capacity > 0.0:
        plan_pump_cycles(loop, 0.0, duration)
    if is_enabled and could_pump_run(loop, loop.inlet_temperature):
        plan_forward_flow(loop, duration)
    else:
        loop.circuit.forward.flow = 0.0
    if loop.circuit.forward.flow <= 0.0 and not loop.circuit.check_valve:
        plan_reverse_flow(loop, duration)


def plan_pumping(loop: CollectorLoop, duration: float) -> None:
    """Set the flow [kg/s] and the mean heat flow [W] of the next `duration` s.

    A steady collector gives its whole gain or, if that is not worth pumping, nothing. EN 15316-4-3,
    method 3, as restated in docs/methods.md.
    """
    if loop.kind != PUMPED:
        plan_without_pump(loop, loop.enabled, duration)
        return
    flow = loop.inlet_flow if loop.external_pump else design_flow(loop)
    if not (loop.enabled and is_pump_permitted(loop)):
        flow = 0.0
    if loop.capacity > 0.0:
        plan_pump_cycles(loop, flow, duration)
        return
    gain = heat_flow(loop.collector, loop.inlet_temperature, capacity_rate(loop, flow))
    running = loop.external_pump or is_worth_pumping(loop, gain)
    loop.flow = flow if running else 0.0
    loop.heat_flow = gain if running else 0.0


def plan_pump_off(loop: CollectorLoop, duration: float) -> None:
    """Keep the pump off for the next `duration` s."""
    loop.flow = 0.0
    loop.heat_flow = 0.0
    loop.reverse_flow = 0.0
    loop.refused_heat_flow = 0.0
    if loop.capacity > 0.0:
        plan_pump_cycles(loop, 0.0, duration)


def temperature_rise(loop: CollectorLoop) -> float:
    """Return how much warmer the outlet is than the inlet [K], while the pump runs.

    ΔT = P/(s·m·c)
    with the step's mean heat flow P [W], the share s of it in which the pump runs, and m·c [W/K].
    Our own: the fluid's heat balance, for a pump that runs part of a step.
    """
    if loop.flow <= 0.0:
        return 0.0
    share = max(1.0 - loop.idle_share, LEAST_RUNNING_SHARE)
    return loop.heat_flow / (share * capacity_rate(loop, loop.flow))


def stop_at_cutoff(loop: CollectorLoop, duration: float) -> None:
    """Let a dynamic collector rest for the last `duration` s of a step, in which the tank was full.

    Our own: a controller stops the pump at the cut-off, and does not throttle it.
    """
    loop.mean_temperature, _ = integrate_temperature(loop.resting, loop.mean_temperature, duration)
    loop.running = False


def add_to_totals(loop: CollectorLoop, duration: float) -> None:
    """Add `duration` s to the totals, and make the planned temperature the state.

    Pel = Pcontroller + s·Ppump  [W],  s = (1 − idle share)·(1 − Prefused/P)
    with the heat flow P [W]. The controller always draws, the pump only while it runs (SolTherm,
    3.1). Our own running share s: heat that the tank refused was never pumped.
    """
    if loop.capacity > 0.0:
        loop.mean_temperature = loop.next_temperature
        loop.running = loop.next_running
    running_share = 0.0
    if loop.flow > 0.0:
        running_share = 1.0 - loop.idle_share
        if loop.refused_heat_flow > 0.0 and loop.heat_flow > 0.0:
            refused_share = min(loop.refused_heat_flow / loop.heat_flow, 1.0)
            running_share *= 1.0 - refused_share
            if loop.capacity > 0.0 and refused_share > LEAST_RUNNING_SHARE:
                stop_at_cutoff(loop, refused_share * duration)
        loop.circulated_mass += loop.flow * running_share * duration
        if loop.kind == PUMPED:
            mean = loop.inlet_temperature + 0.5 * temperature_rise(loop)
            loop.pipe_loss_energy += pipe_heat_loss(loop.collector, mean) * running_share * duration
        else:
            loop.pipe_loss_energy += loop.circuit.pipe_heat_flow * running_share * duration
            running_share = 0.0
    loop.electric_power = controller_power(loop) + running_share * loop.pump_power
    loop.irradiation += loop.collector.area * loop.collector.irradiance * duration
    loop.energy += (loop.heat_flow - loop.refused_heat_flow) * duration
    loop.electric_energy += loop.electric_power * duration
    loop.pump_time += running_share * duration


def check_loop_kind(loop: CollectorLoop) -> int:
    """Refuse what a loop without a pump cannot have."""
    collector, circuit = loop.collector, loop.circuit
    if loop.differential or loop.external_pump:
        return status.PUMP_WITHOUT_PUMPED_KIND
    if loop.kind == THERMOSIPHON and circuit.store_inlet_level <= circuit.store_outlet_level:
        return status.INLET_NOT_ABOVE_OUTLET
    further = collector.a2 + collector.a3 + collector.a4 + collector.a7 + loop.capacity
    if loop.kind == INTEGRAL and (further > 0.0 or collector.a1 < LEAST_A1):
        return status.INTEGRAL_NOT_LINEAR
    return status.OK


def configure(loop: CollectorLoop) -> int:
    """Choose the steady or the dynamic model, and refuse what the latter cannot follow.

    C = A·ceff + Cpipes  [J/K]
    with the area A [m²] and ceff [J/(m² K)]. Our own: the pipes' fluid joins the one node.
    """
    area = loop.collector.area
    specific = max(loop.heat_capacity, LEAST_HEAT_CAPACITY if loop.differential else 0.0)
    loop.capacity = area * specific + loop.pipe_capacity if area > 0.0 else 0.0
    if loop.capacity > 0.0 and loop.collector.a1 < LEAST_A1:
        return status.CAPACITY_WITHOUT_LOSS
    if loop.differential and loop.off_difference > loop.on_difference:
        return status.OFF_ABOVE_ON
    if 0.0 < loop.stagnation_temperature <= STANDARD_AIR:
        return status.STAGNATION_TOO_LOW
    if loop.kind == THERMOSIPHON:
        set_circuit(loop.circuit, area)
    return status.OK if loop.kind == PUMPED else check_loop_kind(loop)


def start(loop: CollectorLoop) -> None:
    """Begin with the pump at rest, and the collector as warm as the air."""
    loop.flow = 0.0
    loop.heat_flow = 0.0
    loop.running = False
    loop.mean_temperature = loop.reverse_temperature = loop.collector.outdoor_temperature
    loop.electric_power = controller_power(loop)
    set_absorbed_irradiance(loop.collector)
    publish(loop)


def advance(loop: CollectorLoop, duration: float) -> int:
    """Run for `duration` seconds on constant inputs."""
    if loop.inlet_flow > 0.0 and not loop.external_pump:
        return status.FLOW_WITHOUT_EXTERNAL_PUMP
    set_absorbed_irradiance(loop.collector)
    plan_pumping(loop, duration)
    add_to_totals(loop, duration)
    return status.OK


def publish(loop: CollectorLoop) -> None:
    """Work out the temperatures that only a host reads.

    Tsensor = Tin + g/(m·c)·(Tm − Tin)  under flow,  Tm at rest
    with the inlet Tin and mean Tm [K], and g and m·c [W/K]. Our own: the sensor sits at the outlet.
    """
    inlet = loop.inlet_temperature
    rate = capacity_rate(loop, loop.flow)
    loop.outlet_temperature = inlet + temperature_rise(loop)
    if loop.kind == INTEGRAL:
        loop.mean_temperature = loop.sensor_temperature = inlet
    elif loop.kind == THERMOSIPHON and (loop.flow > 0.0 or loop.reverse_flow > 0.0):
        loop.mean_temperature = loop.circuit.end_temperature
        loop.sensor_temperature = loop.circuit.hot_pipe_temperature
    elif loop.capacity > 0.0:
        loop.sensor_temperature = loop.mean_temperature
        if loop.running and rate > 0.0:
            ratio = loop.flowing.conductance / rate
            loop.sensor_temperature = inlet + ratio * (loop.mean_temperature - inlet)
    else:
        loop.mean_temperature = mean_temperature(loop.collector, inlet, rate)
        loop.sensor_temperature = loop.outlet_temperature if rate > 0.0 else loop.mean_temperature
