"""The CollectorLoop FMU."""

from .. import units
from ..declaration import FLAG, Model, output, parameter, real, signal
from ..physics import collector_loop, status
from .quantities import (
    AIR_TEMPERATURE,
    ENERGY,
    FLOW,
    FLUID_TEMPERATURE,
    FORWARD_FLOW,
    LOCATION,
    LOCATIONS,
    POWER,
    RATED_HEAT_FLOW,
    SPECIFIC_HEAT,
    TEMPERATURE,
    WATER_SPECIFIC_HEAT,
    celsius,
)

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
    parameter("incidence_modifier", real(units.ONE, 0, 2), 0.94,
              "Incidence angle modifier at 50 degrees, applied to all irradiance",
              "collector.incidence_modifier"),
    parameter("pipe_loss", real(units.CONDUCTANCE, 0, 1e5), 4,
              "Heat loss coefficient of the loop's pipes", "collector.pipe_loss"),
    parameter("pipe_location", LOCATION, 0, f"Where the pipes run: {LOCATIONS}",
              "collector.pipe_location"),
    parameter("specific_flow", real(units.MASS_FLOW_PER_AREA, 1e-4, 1), 0.02,
              "Flow of the loop's own pump per collector area"),
    parameter("specific_heat", SPECIFIC_HEAT, WATER_SPECIFIC_HEAT, "Specific heat of the fluid"),
    parameter("pump_power", ELECTRIC_POWER, 30, "Electric power of the pump while it runs"),
    parameter("controller_power", ELECTRIC_POWER, 2, "Electric power of the controller, always"),
    parameter("minimum_gain_ratio", real(units.ONE, 0, 100), 3,
              "The pump runs when the heat flow reaches this multiple of its power"),
)

WEATHER = (
    signal("irradiance", real(units.IRRADIANCE, 0, 2000), 0,
           "Total irradiance in the collector plane", "collector.irradiance"),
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
    signal("inlet.m_flow", FORWARD_FLOW, 0, "Flow of an external pump", "inlet_flow"),
    signal("refused_heat_flow", RATED_HEAT_FLOW, 0,
           "Offered heat that the store did not take; it is taken off the totals"),
    signal("enabled", FLAG, True, "False stops the flow, as at the store's cut-off"),
    output("heat_flow", POWER, "Heat offered to the store, after pipe losses"),
    output("outlet.m_flow", FLOW, "Flow in the loop", "flow"),
    output("electric_power", POWER, "Power of pump and controller, as a mean over the step"),
)

RESULTS = (
    output("outlet.forward.T", TEMPERATURE, "Supply to the store", "outlet_temperature"),
    output("mean_temperature", TEMPERATURE,
           "Mean fluid temperature; without flow, that at which the loop gains nothing"),
    output("irradiation", ENERGY, "Total irradiation on the collector area"),
    output("energy", ENERGY, "Total heat delivered to the store"),
    output("electric_energy", ENERGY, "Total electricity of pump and controller"),
    output("pump_time", real(units.SECOND), "Total running time of the pump"),
)
# fmt: on

COLLECTOR_LOOP = Model(
    name="CollectorLoop",
    description="Solar collector, pipes, pump and control after EN 15316-4-3, method 3",
    variables=PARAMETERS + WEATHER + PORTS + RESULTS,
    refusals={
        status.FLOW_WITHOUT_EXTERNAL_PUMP: "inlet.m_flow is above 0, but external_pump is false"
    },
    record=collector_loop.CollectorLoop,
    configure=collector_loop.configure,
    start=collector_loop.start,
    advance=collector_loop.advance,
    publish=collector_loop.publish,
)
