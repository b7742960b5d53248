"""The StratifiedTank FMU."""

from .. import units
from ..fmi.declaration import (
    FLAG,
    Model,
    Variable,
    advice,
    derived,
    mean,
    memory,
    only_with,
    output,
    parameter,
    real,
    signal,
    whole,
)
from ..physics import status
from ..physics.tank import layout as tank_layout
from ..physics.tank import outputs as tank_outputs
from ..physics.tank import step as tank_step
from ..physics.tank.layers import THINNEST_GIVEN_LAYER
from ..physics.tank.record import MAXIMUM_LAYERS, Tank
from .connections import (
    HEIGHT,
    connection_refusals,
    connection_variables,
    limit_variables,
    thermostat_inputs,
)
from .quantities import (
    AIR_TEMPERATURE,
    ENERGY,
    FLOW,
    FLUID_TEMPERATURE,
    FORWARD_FLOW,
    LOCATION,
    LOCATIONS,
    PACE,
    POWER,
    SPECIFIC_HEAT,
    STREAM,
    TEMPERATURE,
    WATER_SPECIFIC_HEAT,
    WATER_TEMPERATURE,
    celsius,
)

CONDUCTIVITY = real(units.CONDUCTIVITY, 0, 1e6)
WEIGHT = real(units.ONE, 0, 1e9)

# fmt: off
WHOLE_TANK = (
    parameter("volume", real(units.CUBIC_METRE, 0.001, 1e4), 0.3, "Water volume"),
    parameter("height", real(units.METRE, 0.05, 50), 1.6, "Inner height"),
    parameter("loss", real(units.CONDUCTANCE, 0, 1e5), 2, "Heat loss coefficient"),
    parameter("conductivity", CONDUCTIVITY, 0.5, "Effective vertical conductivity"),
    parameter("coil_conductivity", CONDUCTIVITY, 0.5, "Added conductivity beside a coil"),
    parameter("density", real(units.DENSITY, 500, 2000), 1000, "Density of the tank's water"),
    parameter("specific_heat", SPECIFIC_HEAT, WATER_SPECIFIC_HEAT,
              "Specific heat of the tank's water"),
    parameter("wall_capacity", real(units.HEAT_CAPACITY, 0, 1e10), 0,
              "Heat capacity that follows the water late: wall, insulation and still corners"),
    parameter("wall_lag", real(units.SECOND, 1, 1e6), 3600, "Its time constant"),
    output("wall_energy", ENERGY, "Total heat taken up by it"),
    parameter("initial_temperature", WATER_TEMPERATURE, celsius(20), "Temperature at the start"),
    parameter("layers", whole(0, MAXIMUM_LAYERS), 0,
              "Number of layers; 0 for as many as the connections and accuracy need",
              "requested_layers"),
    derived("layer_count", whole(0, MAXIMUM_LAYERS), "Number of layers in use", "count"),
    parameter("location", LOCATION, 0, f"Where the tank stands: {LOCATIONS}"),
    signal("room_temperature", AIR_TEMPERATURE, celsius(20), "Air in the heated space"),
    signal("outdoor_temperature", AIR_TEMPERATURE, celsius(10),
           "Outdoor air; it matters only outside the heated space"),
    mean("loss_heat_flow", POWER, "Heat lost to the air, as a mean over the step"),
    output("loss_energy", ENERGY, "Total heat lost to the air"),
    output("stored_energy", ENERGY, "The water's heat content above 0 degC, and wall_energy"),
    output("mean_temperature", TEMPERATURE, "Mean of all layers, by mass"),
    output("top_temperature", TEMPERATURE, "Highest layer"),
    output("bottom_temperature", TEMPERATURE, "Lowest layer"),
    parameter("control_height", real(units.SHARE, 0, 1), 0,
              "Sensor of a differential solar controller, as a share of the height"),
    output("control_temperature", TEMPERATURE, "What that sensor reads"),
)


def _layer(index: int) -> list[Variable]:
    name = f"layer[{index + 1}]"
    return [
        parameter(f"{name}.volume_share", WEIGHT, 0,
                  "Volume relative to the other layers; all 0 for the automatic layout",
                  f"given_volume.{index}"),
        parameter(f"{name}.loss_share", WEIGHT, 0,
                  "Loss relative to the other layers; all 0 to share it by surface",
                  f"given_loss.{index}"),
        parameter(f"{name}.conductivity", real(units.CONDUCTIVITY, -1, CONDUCTIVITY.maximum), -1,
                  "Vertical conductivity; below 0 for the tank's", f"given_conductivity.{index}"),
        parameter(f"{name}.initial_temperature",
                  real(units.KELVIN, 0, WATER_TEMPERATURE.maximum), 0,
                  "Temperature at the start; 0 K for the tank's", f"given_temperature.{index}"),
        derived(f"{name}.volume", real(units.CUBIC_METRE), "Volume; 0 if the layer is not in use",
                f"layer_volume.{index}"),
        output(f"{name}.temperature", TEMPERATURE,
               "Mean temperature; layer 1 is the lowest, and unused layers repeat the highest",
               f"temperature.{index}"),
        memory(f"{name}.spread", real(units.KELVIN_DIFFERENCE),
               "How much warmer the upper edge is than the mean", f"spread.{index}"),
        memory(f"{name}.wall_temperature", TEMPERATURE, "The wall beside it",
               f"wall_temperature.{index}"),
    ]


FOR_MASTERS = (
    advice("pace", PACE, "Steps per second in which other FMUs should meet the tank"),
    advice("solar.pace", PACE, "The same, while solar heat comes in", "sunny_pace"),
    advice("solar.coldest_return", TEMPERATURE, "The coldest return that the next step could give",
           "coldest_return"),
    derived("solar.heat_capacity", real(units.HEAT_CAPACITY), "Of the water that solar heat meets",
            "solar_capacity"),
)
# Value references are positions, so what is newer than the first release comes last.
NEWER = (*FOR_MASTERS, *limit_variables())
FURTHER = (
    parameter("lying", FLAG, False, "Whether the tank lies; its height is then its diameter"),
    parameter("solar.jacket", FLAG, False,
              "The exchanger is a jacket: an offered heat flow with its running_flow spares the "
              "water that is warmer than the fluid", "solar.is_jacket"),
    output("solar.returned_energy", ENERGY,
           "Total heat that left through the collector; solar.energy is net of it",
           "returned_energy"),
    parameter("circulation.connected", FLAG, False,
              "Whether a loop leads from the hot-water outlet past the taps and back",
              "circulation.port.connected"),
    parameter("circulation.return_height", HEIGHT, 0.7, "Where it comes back",
              "circulation.port.inlet_height"),
    parameter("circulation.mixing_length", HEIGHT, 0, "How much its return stirs the tank",
              "circulation.port.mixing_length"),
    parameter("circulation.pipe_loss", real(units.CONDUCTANCE, 0, 1e5), 5,
              "Heat loss coefficient of its pipes"),
    parameter("circulation.location", LOCATION, 0, f"Where they run: {LOCATIONS}"),
    parameter("circulation.pump_power", real(units.WATT, 0, 1e6), 0,
              "Electric power of its pump while it runs"),
    signal("circulation.m_flow", STREAM, 0, "Its flow", "circulation.port.inlet_flow"),
    mean("circulation.heat_flow", POWER, "Heat lost from its pipes, as a mean over the step",
         "circulation.port.heat_flow"),
    output("circulation.energy", ENERGY, "Total heat lost from them", "circulation.port.energy"),
    output("circulation.electric_energy", ENERGY, "Total electricity of its pump"),
    *thermostat_inputs(),
)
# Towards a loop without a pump, and towards a preheater.
FURTHER_PORTS = (
    parameter("solar.aperture_loss", real(units.CONDUCTANCE, 0, 1e7), 0,
              "Above 0, the tank is a collector-store, whose aperture loses this: area times a1",
              "aperture_loss"),
    signal("solar.reverse.m_flow", FORWARD_FLOW, 0, "A stream from the solar outlet to its inlet",
           "reverse.inlet_flow"),
    only_with(["solar.reverse.m_flow"], signal(
        "solar.reverse.T", FLUID_TEMPERATURE, celsius(20), "Temperature of that stream",
        "reverse.inlet_temperature")),
    output("solar.column_temperature", TEMPERATURE, "The water between the solar ports, by height",
           "column_temperature"),
    output("solar.port_temperature", TEMPERATURE, "The water at the solar inlet",
           "port_temperature"),
    parameter("hot_water.preheated", FLAG, False, "Whether its cold water passes a preheater first",
              "is_preheated"),
    signal("hot_water.feed_heat_flow", real(units.WATT, -1e8, 1e8), 0,
           "Heat that the preheater gives that water"),
    mean("hot_water.drawn_flow", FLOW, "Water drawn through the tank, as a mean over the step",
         "drawn_flow"),
    signal("hot_water.planned_step", real(units.SECOND, 0, 1e9, 1), 0,
           "For planned_flow alone: the length of the next step", "planned_step"),
    advice("hot_water.planned_flow", FLOW,
           "If preheated: what drawn_flow will be in that step; with no step, the most",
           "planned_flow"),
)
# fmt: on


def tank_refusals(prefix: str) -> dict[int, str]:
    """Word the tank's refusals, with `prefix` before the variables' names."""
    layer = f"{prefix}layer[i]"
    return connection_refusals(prefix) | {
        status.FEED_NOT_DIRECT: (
            f"{prefix}hot_water.exchanger must be direct behind a preheater, since the same water "
            "passes both tanks"
        ),
        status.JACKET_NOT_DOWNWARDS: (
            f"{prefix}solar.inlet_height must be above {prefix}solar.outlet_height for a jacket, "
            "which also needs an exchange rate above 0"
        ),
        status.FEED_NOT_EXPECTED: (
            f"{prefix}hot_water.feed_heat_flow is not 0, but {prefix}hot_water.preheated is not set"
        ),
        status.CIRCULATION_NOT_CONNECTED: (
            f"{prefix}circulation.m_flow is above 0, but {prefix}circulation.connected is not set"
        ),
        status.INTEGRAL_NOT_OUTDOORS: f"{prefix}location must be outdoors for a collector-store",
        status.INTEGRAL_WITH_A_STREAM: (
            f"{prefix}solar.aperture_loss makes this a collector-store, whose solar connection "
            "takes no stream"
        ),
        status.LAYER_VOLUMES_INCOMPLETE: (
            f"{layer}.volume_share must be above 0 for every layer from 1 to {prefix}layers"
        ),
        status.LAYER_TOO_THIN: (
            f"{layer}.volume_share gives a layer under {THINNEST_GIVEN_LAYER} of the tank"
        ),
        status.LAYER_VALUES_WITHOUT_COUNT: (
            f"values for single layers need {prefix}layers or {layer}.volume_share"
        ),
        status.LAYER_BEYOND_COUNT: f"a value is given for a layer beyond {prefix}layers",
        status.LAYER_TEMPERATURE_TOO_LOW: (
            f"{layer}.initial_temperature is neither 0 nor a temperature in K"
        ),
    }


STRATIFIED_TANK = Model(
    name="StratifiedTank",
    description="Layered hot-water tank with five connections after EN 15316-5 and SolTherm",
    variables=(
        *WHOLE_TANK,
        *connection_variables(),
        *(variable for index in range(MAXIMUM_LAYERS) for variable in _layer(index)),
        *NEWER,
        *FURTHER,
        *FURTHER_PORTS,
    ),
    refusals=tank_refusals(""),
    record=Tank,
    configure=tank_layout.configure,
    start=tank_outputs.start,
    advise=tank_step.advise,
    advance=tank_step.advance,
    publish=tank_outputs.publish,
)
