"""The CollectorLoop FMU."""

import math
from dataclasses import replace

from .. import units
from ..fmi.declaration import (
    FLAG,
    Model,
    advice,
    mean,
    memory,
    only_with,
    output,
    parameter,
    real,
    set_point,
    signal,
    whole,
)
from ..physics import status
from ..physics.collector import step as collector_step
from ..physics.collector.balance import BY_TWO_TABLES, ONE_MODIFIER, TABLE_ANGLES
from ..physics.collector.record import CollectorLoop
from .quantities import (
    AIR_TEMPERATURE,
    ENERGY,
    FLOW,
    FLUID_TEMPERATURE,
    LOCATION,
    LOCATIONS,
    PACE,
    POWER,
    RATED_HEAT_FLOW,
    SPECIFIC_HEAT,
    STREAM,
    TEMPERATURE,
    WATER_SPECIFIC_HEAT,
    celsius,
)
from .thermosiphon import THERMOSIPHON_PORTS, WITHOUT_PUMP, kind_refusals

MODIFIER = real(units.ONE, 0, 2)
DIFFERENCE = real(units.KELVIN_DIFFERENCE, 0, 100)
# Pyranometers read a few W/m² below zero at night. Any daylight lets the pump run.
IRRADIANCE = replace(real(units.IRRADIANCE, 0, 2000, 10), leak=0.05)
ANGLE_NOISE = 0.01  # [rad]
ELECTRIC_POWER = real(units.WATT, 0, 1e6)

# fmt: off
PARAMETERS = (
    parameter("area", real(units.SQUARE_METRE, 0, 1e5), 4,
              "Collector area to which eta0, a1 and a2 refer", "collector.area"),
    parameter("eta0", real(units.ONE, 0, 1), 0.8, "Zero-loss efficiency", "collector.eta0"),
    parameter("a1", real(units.LINEAR_LOSS, 0, 100), 3.5,
              "First-order heat loss coefficient", "collector.a1"),
    parameter("a2", real(units.QUADRATIC_LOSS, 0, 1), 0.015,
              "Second-order heat loss coefficient", "collector.a2"),
    parameter("incidence_modifier", MODIFIER, 0.94,
              "Incidence angle modifier at 50 degrees, applied to all irradiance",
              "collector.incidence_modifier"),
    parameter("optics", whole(ONE_MODIFIER, BY_TWO_TABLES), ONE_MODIFIER,
              "0 incidence_modifier; 1 b0 and diffuse_modifier; 2 beam_modifier_10 to _90 and "
              "diffuse_modifier; 3 the same along tubes, and transversal_modifier_10 to _90",
              "collector.optics"),
    parameter("b0", real(units.ONE, 0, 1), 0.1, "Constant of the beam modifier", "collector.b0"),
    *(
        parameter(f"beam_modifier_{10 * (index + 1)}", MODIFIER, 1,
                  f"Beam modifier at {10 * (index + 1)} degrees",
                  f"collector.beam_modifiers.{index}")
        for index in range(TABLE_ANGLES)
    ),
    parameter("diffuse_modifier", MODIFIER, 0.9, "Modifier of diffuse irradiance, Kd",
              "collector.diffuse_modifier"),
    parameter("heat_capacity", real(units.AREAL_HEAT_CAPACITY, 0, 1e6), 0,
              "Effective heat capacity per area, a5; 0 for the steady model"),
    parameter("pipe_capacity", real(units.HEAT_CAPACITY, 0, 1e10), 0,
              "Further heat capacity in the loop, such as the fluid in its pipes"),
    parameter("stagnation_temperature", real(units.KELVIN, 0, celsius(400)), 0,
              "Dynamic model: the certificate's, at 1000 W/m2 and 30 degC; 0 K if not known"),
    parameter("pipe_loss", real(units.CONDUCTANCE, 0, 1e5), 4,
              "Heat loss coefficient of the loop's pipes", "collector.pipe_loss"),
    parameter("pipe_location", LOCATION, 0, f"Where the pipes run: {LOCATIONS}",
              "collector.pipe_location"),
    parameter("specific_flow", real(units.MASS_FLOW_PER_AREA, 1e-4, 1), 0.02,
              "Flow of the loop's own pump per collector area"),
    parameter("specific_heat", SPECIFIC_HEAT, WATER_SPECIFIC_HEAT,
              "Specific heat of the fluid at 20 degC"),
    parameter("specific_heat_slope", real(units.SPECIFIC_HEAT_SLOPE, -10, 10), 0,
              "Rise of the specific heat with the inlet temperature"),
    parameter("pump_power", ELECTRIC_POWER, 30, "Electric power of the pump while it runs"),
    parameter("controller_power", ELECTRIC_POWER, 2, "Electric power of the controller, always"),
    parameter("minimum_gain_ratio", real(units.ONE, 0, 100), 3,
              "The pump runs when the heat flow reaches this multiple of its power"),
    parameter("differential", FLAG, False,
              "Switch the pump by temperature differences, in place of minimum_gain_ratio"),
    set_point("on_difference", DIFFERENCE, 6,
              "The pump starts with the collector this far above the store"),
    set_point("off_difference", DIFFERENCE, 4, "The pump stops below this difference"),
    set_point("lockout_temperature", FLUID_TEMPERATURE, celsius(400),
              "Dynamic model: the pump does not start with the collector at or above this"),
)

WEATHER = (
    signal("irradiance", IRRADIANCE, 0,
           "Total irradiance in the collector plane", "collector.irradiance"),
    signal("diffuse_irradiance", IRRADIANCE, 0,
           "The diffuse part of it, with the ground's; used unless optics is 0",
           "collector.diffuse_irradiance"),
    signal("incidence_angle", real(units.RADIAN, 0, math.pi, ANGLE_NOISE), 0,
           "Between the beam and the collector's normal; used unless optics is 0",
           "collector.incidence_angle"),
    signal("outdoor_temperature", AIR_TEMPERATURE, celsius(10), "Outdoor air",
           "collector.outdoor_temperature"),
    signal("room_temperature", AIR_TEMPERATURE, celsius(20), "Air in the heated space",
           "collector.room_temperature"),
)

PORTS = (
    parameter("external_pump", FLAG, False,
              "Take the flow from inlet.m_flow, with no control: the heat flow may be negative"),
    signal("inlet.forward.T", FLUID_TEMPERATURE, celsius(20),
           "Return from the store, as a mean over the step", "inlet_temperature"),
    signal("inlet.m_flow", STREAM, 0, "Flow of an external pump", "inlet_flow"),
    only_with(["differential"], signal(
        "store_temperature", FLUID_TEMPERATURE, celsius(20),
        "What the differential controller's sensor in the store reads")),
    signal("refused_heat_flow", RATED_HEAT_FLOW, 0,
           "Offered heat that the store did not take; it is taken off the totals"),
    signal("enabled", FLAG, True, "False stops the flow, as at the store's cut-off"),
    mean("heat_flow", POWER, "Heat offered to the store, after pipe losses"),
    output("outlet.m_flow", FLOW, "Flow in the loop while the pump runs", "flow"),
    mean("idle_share", real(units.SHARE), "Share of the step in which a cycling pump rested"),
    mean("electric_power", POWER, "Power of pump and controller, as a mean over the step"),
)

RESULTS = (
    mean("outlet.forward.T", TEMPERATURE, "Supply to the store", "outlet_temperature"),
    output("mean_temperature", TEMPERATURE,
           "Mean fluid temperature at the step's end; steady and at rest, where the gain is 0"),
    output("sensor_temperature", TEMPERATURE, "What a sensor at the collector's outlet reads"),
    memory("running", FLAG, "Dynamic model: whether the pump runs at the step's end"),
    output("irradiation", ENERGY, "Total irradiation on the collector area"),
    output("energy", ENERGY, "Total heat delivered to the store"),
    output("pipe_loss_energy", ENERGY, "Total heat lost from the pipes while the pump ran"),
    output("electric_energy", ENERGY, "Total electricity of pump and controller"),
    output("pump_time", real(units.SECOND), "Total running time of the pump"),
)

FOR_MASTERS = (
    parameter("store_capacity", real(units.HEAT_CAPACITY, 1, 1e12), 1e12,
              "For pace alone: the heat capacity of the water that the loop heats"),
    advice("pace", PACE, "Steps per second that it needs; 0 if it cannot pump from this inlet"),
)

# Value references are positions, so what is newer than the first release comes last.
CERTIFIED_TERMS = (
    *(
        parameter(f"transversal_modifier_{10 * (index + 1)}", real(units.ONE, 0, 3), 1,
                  f"Beam modifier at {10 * (index + 1)} degrees across tubes",
                  f"collector.transversal_modifiers.{index}")
        for index in range(TABLE_ANGLES)
    ),
    parameter("a3", real(units.WIND_LOSS, 0, 50), 0, "Rise of a1 with the wind", "collector.a3"),
    parameter("a4", real(units.ONE, 0, 2), 0, "Share of net_longwave that is gained",
              "collector.a4"),
    parameter("a6", real(units.PER_SPEED, 0, 1), 0, "Fall of eta0 with the wind", "collector.a6"),
    parameter("a7", real(units.PER_SPEED, 0, 1), 0, "Fall of a4 with the wind", "collector.a7"),
    parameter("reference_wind", real(units.SPEED, 0, 10), 3,
              "Wind at which eta0, a1 and a4 hold as they are", "collector.reference_wind"),
)
FURTHER_WEATHER = (
    signal("transversal_angle", real(units.RADIAN, -math.pi, math.pi, ANGLE_NOISE), 0,
           "The beam's angle from the normal, seen along the tubes; used if optics is 3",
           "collector.transversal_angle"),
    signal("wind_speed", real(units.SPEED, 0, 100, 0.5), 3, "Wind at the collector",
           "collector.wind_speed"),
    signal("net_longwave", real(units.IRRADIANCE, -500, 500), 0,
           "Long-wave irradiance on the collector, less that of a black body as warm as the air",
           "collector.net_longwave"),
)
# fmt: on


def loop_refusals(prefix: str) -> dict[int, str]:
    """Word the refusals of the loop's parameters, with `prefix` before the variables' names."""
    return kind_refusals(prefix) | {
        status.CAPACITY_WITHOUT_LOSS: (
            f"{prefix}a1 must be at least {collector_step.LEAST_A1} with a heat capacity or a "
            "differential controller"
        ),
        status.OFF_ABOVE_ON: f"{prefix}off_difference is above {prefix}on_difference",
        status.STAGNATION_TOO_LOW: f"{prefix}stagnation_temperature is not above 30 degC",
    }


COLLECTOR_LOOP = Model(
    name="CollectorLoop",
    description="Solar collector, pipes, pump and control after EN 15316-4-3 or ISO 9806",
    variables=(
        *PARAMETERS,
        *WEATHER,
        *PORTS,
        *RESULTS,
        *FOR_MASTERS,
        *CERTIFIED_TERMS,
        *FURTHER_WEATHER,
        *WITHOUT_PUMP,
        *THERMOSIPHON_PORTS,
    ),
    refusals=loop_refusals("")
    | {status.FLOW_WITHOUT_EXTERNAL_PUMP: "inlet.m_flow is above 0, but external_pump is false"},
    record=CollectorLoop,
    configure=collector_step.configure,
    start=collector_step.start,
    advise=collector_step.advise,
    advance=collector_step.advance,
    publish=collector_step.publish,
)
