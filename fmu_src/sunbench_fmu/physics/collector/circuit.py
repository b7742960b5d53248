"""The heights and bores of a thermosiphon: its buoyancy and its friction.

After Morrison and Braun, 1985, whose method is recalled and unchecked.
"""

import math
from dataclasses import dataclass, field

from .fluid import Fluid, density, set_fluid, viscosity

GRAVITY = 9.80665  # [m/s²]
TURBULENT_FRICTION = 0.032  # which 64/Re meets at Re = 2000, so the law has no jump
BEND_DIAMETERS = 30.0
GAUSS_POINT = 1.0 / math.sqrt(12.0)  # of an interval, from its middle
MEASURED_VISCOSITY = 1.0034e-6  # [m²/s] a data sheet's drop is taken to be for water at 20 °C


@dataclass(slots=True)
class Tube:
    """The laminar and the turbulent factor of `tube_friction`."""

    laminar: float = 0.0
    turbulent: float = 0.0


@dataclass(slots=True)
class FlowFound:
    """Where the last search for a flow ended, and so where the next one starts."""

    flow: float = 0.0  # [kg/s]
    stiffness: float = 0.0  # [Pa/K]


@dataclass(slots=True)
class Circuit:
    """Levels are metres above the collector's lower header."""

    collector_level: float = 0.0
    store_inlet_level: float = 0.0
    store_outlet_level: float = 0.0
    store_exchanger: float = 0.0
    riser_count: int = 0
    riser_bore: float = 0.0
    riser_length: float = 0.0
    header_bore: float = 0.0
    measured_drop: float = 0.0
    measured_flow: float = 0.0
    pipe_bore: float = 0.0
    pipe_length: float = 0.0
    hot_pipe_share: float = 0.0
    bends: int = 0
    local_loss: float = 0.0
    check_valve: bool = False
    fluid: Fluid = field(default_factory=Fluid)

    # Derived by `set_circuit`.
    risers: Tube = field(default_factory=Tube)
    headers: Tube = field(default_factory=Tube)
    pipes: Tube = field(default_factory=Tube)
    local_factor: float = 0.0

    # The tank's water: the mean between the ports, and that at the upper one [K].
    column_temperature: float = 0.0
    port_temperature: float = 0.0

    forward: FlowFound = field(default_factory=FlowFound)
    reverse: FlowFound = field(default_factory=FlowFound)
    last_gain: float = 0.0  # [W] at the inlet's temperature, when the forward flow was found

    # What `natural.follow_flow` found: the mean of each leg [K], and the heat flows [W].
    cold_pipe_temperature: float = 0.0
    collector_temperature: float = 0.0
    collector_rise: float = 0.0
    hot_pipe_temperature: float = 0.0
    store_temperature: float = 0.0
    end_temperature: float = 0.0
    heat_flow: float = 0.0
    pipe_heat_flow: float = 0.0
    swing: float = 0.0
    flow_sensitivity: float = 0.0


def set_tube(tube: Tube, length: float, bore: float, count: int) -> None:
    """Set the factors of `count` equal tubes side by side, of a length L and a bore d [m].

    laminar = 32·L/(d²·S),  turbulent = 0.032·L/(2·d·S²)
    with their cross-section S [m²]. Darcy and Weisbach's law, with f = 64/Re or 0.032.
    """
    section = count * 0.25 * math.pi * bore * bore
    tube.laminar = 32.0 * length / (bore * bore * section)
    tube.turbulent = 0.5 * TURBULENT_FRICTION * length / (bore * section * section)


def set_circuit(circuit: Circuit, area: float) -> None:
    """Derive the friction's factors for a collector of an area [m²].

    Our own: two headers, in which the flow falls evenly, resist like one with the whole flow. A
    measured drop takes the place of risers and headers, and is scaled as a laminar one.
    """
    set_fluid(circuit.fluid)
    set_tube(circuit.risers, circuit.riser_length, circuit.riser_bore, circuit.riser_count)
    set_tube(circuit.headers, area / circuit.riser_length, circuit.header_bore, 1)
    if circuit.measured_drop > 0.0 and area > 0.0:
        flow = circuit.measured_flow * area
        circuit.risers.laminar = circuit.measured_drop / (flow * MEASURED_VISCOSITY)
        circuit.risers.turbulent = circuit.headers.laminar = circuit.headers.turbulent = 0.0
    length = circuit.pipe_length + circuit.bends * BEND_DIAMETERS * circuit.pipe_bore
    set_tube(circuit.pipes, length, circuit.pipe_bore, 1)
    section = 0.25 * math.pi * circuit.pipe_bore * circuit.pipe_bore
    circuit.local_factor = 0.5 * circuit.local_loss / (section * section)


def tube_friction(tube: Tube, flow: float, dynamic_viscosity: float) -> float:
    """Return the pressure drop over m/ρ [Pa s/m³] of a flow m [kg/s] with a viscosity μ [Pa s].

    Δp·ρ/m = max(laminar·μ, turbulent·m)
    Darcy and Weisbach's law, with the factors of `set_tube`.
    """
    return max(tube.laminar * dynamic_viscosity, tube.turbulent * flow)


def friction(circuit: Circuit, flow: float) -> float:
    """Return the pressure drop Δp [Pa] of a flow m [kg/s] round the circuit.

    Δp = Σ(f·L/d + K)·ρ·v²/2
    over risers, headers and pipes, with the fluid at their mean temperatures. Morrison and Braun,
    1985. The tank or its jacket adds only the losses K of leaving and entering it.
    """
    in_collector = viscosity(circuit.fluid, circuit.collector_temperature)
    pipes = circuit.cold_pipe_temperature + circuit.hot_pipe_share * (
        circuit.hot_pipe_temperature - circuit.cold_pipe_temperature
    )
    resistance = (
        tube_friction(circuit.risers, flow, in_collector)
        + tube_friction(circuit.headers, flow, in_collector)
        + tube_friction(circuit.pipes, flow, viscosity(circuit.fluid, pipes))
        + circuit.local_factor * flow
    )
    return resistance * flow / density(circuit.fluid, circuit.collector_temperature)


def buoyancy(circuit: Circuit) -> float:
    """Return the pressure Δp [Pa] that drives the fluid up the collector; negative for down.

    Δp = −g·Σρ·Δz
    round the cold pipe, the collector, the hot pipe and the tank, each with its mean density ρ
    [kg/m³] and its rise Δz [m]. Morrison and Braun, 1985. Our own: the collector's mean is Gauss's
    rule of two points, since the density is not linear in the temperature.
    """
    fluid = circuit.fluid
    mean = circuit.collector_temperature
    apart = circuit.collector_rise * GAUSS_POINT
    in_collector = 0.5 * (density(fluid, mean - apart) + density(fluid, mean + apart))
    inlet, outlet = circuit.store_inlet_level, circuit.store_outlet_level
    return GRAVITY * (
        density(fluid, circuit.cold_pipe_temperature) * outlet
        - in_collector * circuit.collector_level
        - density(fluid, circuit.hot_pipe_temperature) * (inlet - circuit.collector_level)
        + density(fluid, circuit.store_temperature) * (inlet - outlet)
    )
