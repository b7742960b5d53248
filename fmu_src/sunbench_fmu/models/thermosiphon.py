"""The variables of a collector loop that has no pump."""

from .. import units
from ..fmi.declaration import (
    FLAG,
    memory,
    nested,
    only_with,
    output,
    parameter,
    real,
    signal,
    whole,
)
from ..physics import status
from ..physics.collector.record import INTEGRAL, PUMPED
from .quantities import FLOW, FLUID_TEMPERATURE, POWER, TEMPERATURE, celsius

LEVEL = real(units.METRE, -100, 100)
BORE = real(units.METRE, 0.001, 1)

# fmt: off
_FOUND = (
    memory("flow", FLOW, "The flow last found, from which the next search starts"),
    memory("stiffness", real(units.PRESSURE_PER_KELVIN), "The slope that its search ended with"),
)
_CIRCUIT = (
    parameter("collector_level", real(units.METRE, 0, 100), 1.4,
              "The collector's upper header above its lower one, from which all levels count"),
    parameter("store_inlet_level", LEVEL, 2.1, "Where the hot pipe meets the tank"),
    parameter("store_outlet_level", LEVEL, 1.5, "Where the cold pipe leaves the tank"),
    parameter("store_exchanger", real(units.CONDUCTANCE, 0, 1e8), 0,
              "Heat exchange rate of the tank's jacket or coil; 0 for a direct loop"),
    parameter("riser_count", whole(1, 100_000), 16, "Risers side by side, in all collectors"),
    parameter("riser_bore", BORE, 0.007, "Their inner diameter"),
    parameter("riser_length", real(units.METRE, 0.1, 100), 2, "Their length"),
    parameter("header_bore", BORE, 0.02, "Inner diameter of the headers"),
    parameter("measured_drop", real(units.PRESSURE, 0, 1e6), 0,
              "The collector's pressure drop with water at 20 degC, in place of risers and "
              "headers; 0 if it is not known"),
    parameter("measured_flow", real(units.MASS_FLOW_PER_AREA, 1e-4, 1), 0.02,
              "The flow per collector area at which that was measured"),
    parameter("pipe_bore", BORE, 0.02, "Inner diameter of the two pipes"),
    parameter("pipe_length", real(units.METRE, 0.1, 1000), 4, "Their length together"),
    parameter("hot_pipe_share", real(units.SHARE, 0, 1), 0.3,
              "The hot pipe's share of that length, and of pipe_loss"),
    parameter("bends", whole(0, 1000), 4, "Bends in them, each as long as 30 bores"),
    parameter("local_loss", real(units.ONE, 0, 1e4), 1.5,
              "Sum of the loss coefficients of ports and valves, at the pipes' speed"),
    parameter("check_valve", FLAG, False, "Whether a valve prevents reverse flow"),
    parameter("glycol_share", real(units.SHARE, 0, 0.6), 0,
              "Glycol by mass, for the density and the viscosity", "fluid.glycol_share"),
    parameter("ethylene", FLAG, False, "Whether that is ethylene glycol, and not propylene",
              "fluid.is_ethylene"),
    *nested("forward", "forward", _FOUND),
    *nested("reverse", "reverse", _FOUND),
    memory("last_gain", POWER, "The gain for which the forward flow was found"),
)
WITHOUT_PUMP = (
    parameter("kind", whole(PUMPED, INTEGRAL), PUMPED,
              "0 pumped; 1 thermosiphon; 2 the aperture of an integral collector-store"),
    *nested("thermosiphon", "circuit", _CIRCUIT),
    output("circulated_mass", real(units.KILOGRAM), "Total fluid that has flowed forwards"),
    output("reverse.m_flow", FLOW, "A thermosiphon's flow backwards", "reverse_flow"),
    output("reverse.T", TEMPERATURE, "How warm that flow comes back to the store",
           "reverse_temperature"),
)
THERMOSIPHON_PORTS = (
    only_with(["kind"], signal(
        "column_temperature", FLUID_TEMPERATURE, celsius(20),
        "Thermosiphon: the store's water between its solar ports", "circuit.column_temperature")),
    only_with(["kind"], signal(
        "port_temperature", FLUID_TEMPERATURE, celsius(20),
        "Thermosiphon: the store's water at the upper port", "circuit.port_temperature")),
)
# fmt: on


def kind_refusals(prefix: str) -> dict[int, str]:
    """Word the refusals of a loop without a pump, with `prefix` before the variables' names."""
    circuit = f"{prefix}thermosiphon."
    return {
        status.PUMP_WITHOUT_PUMPED_KIND: (
            f"{prefix}kind has no pump, so it takes no differential controller or external pump"
        ),
        status.INLET_NOT_ABOVE_OUTLET: (
            f"{circuit}store_inlet_level is not above {circuit}store_outlet_level"
        ),
        status.INTEGRAL_NOT_LINEAR: (
            f"{prefix}a1 must be above 0 and hold all of a collector-store's loss: its model has "
            f"no {prefix}a2, {prefix}heat_capacity, or losses to wind and sky"
        ),
    }
