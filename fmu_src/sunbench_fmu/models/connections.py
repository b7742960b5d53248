"""The variables of a tank's five connections."""

from dataclasses import replace

from .. import units
from ..fmi.declaration import (
    FLAG,
    Variable,
    mean,
    memory,
    nested,
    only_with,
    output,
    parameter,
    real,
    set_point,
    signal,
    whole,
)
from ..physics import status
from ..physics.tank.record import NO_BACKUP, TANK_BACKUP
from .quantities import (
    ENERGY,
    FLOW,
    FLUID_TEMPERATURE,
    FORWARD_FLOW,
    POWER,
    RATED_HEAT_FLOW,
    REQUESTED_HEAT_FLOW,
    SHARE,
    SPECIFIC_HEAT,
    STREAM,
    TEMPERATURE,
    TEMPERATURE_NOISE,
    WATER_SPECIFIC_HEAT,
    WATER_TEMPERATURE,
    celsius,
)

# In the order of their numbers in a status code.
CONNECTIONS = ("solar", "water_backup", "heating_backup", "hot_water", "space_heating")

HEIGHT = real(units.SHARE, 0, 1)
EXPONENT = real(units.ONE, 0, 2)
IN_USE = ("inlet.m_flow", "requested_heat_flow")


# fmt: off
def _common(inlet: float, outlet: float, exchanger: float, inflow: float) -> list[Variable]:
    return [
        parameter("inlet_height", HEIGHT, inlet, "Inlet, as a share of the tank's height"),
        parameter("outlet_height", HEIGHT, outlet, "Outlet, as a share of the tank's height"),
        parameter("exchanger", real(units.CONDUCTANCE, -1e8, 1e8), exchanger,
                  "Heat exchange rate: above 0 a coil, below 0 an external exchanger, 0 direct"),
        parameter("mixing_length", HEIGHT, 0,
                  "How much entering water stirs the tank: eddy size, as a share of the height"),
        parameter("flow_exponent", EXPONENT, 0,
                  "The exchange rate is multiplied by the flow in kg/s to this power"),
        parameter("temperature_exponent", EXPONENT, 0,
                  "And by the mean in degC of inlet and tank water to this power"),
        parameter("specific_heat", SPECIFIC_HEAT, WATER_SPECIFIC_HEAT,
                  "Specific heat of the connection's fluid"),
        signal("running_flow", FORWARD_FLOW, 0,
               "With a heat flow: the flow while the pump or tap runs, or 0 if it is not known"),
        signal("inlet.m_flow", STREAM, 0, "A stream, in place of a heat flow", "inlet_flow"),
        only_with(IN_USE, signal(
            "inlet.forward.T", FLUID_TEMPERATURE, celsius(inflow),
            "Temperature of the stream, and a demand's cold water or return", "inlet_temperature")),
        output("outlet.m_flow", FLOW, "The stream that leaves", "outlet_flow"),
        mean("outlet.forward.T", TEMPERATURE,
             "A source's return or a demand's delivery, as a mean over the time it ran",
             "outlet_temperature"),
        output("displaced_mass", real(units.KILOGRAM), "Total tank water moved"),
        memory("idle_temperature", TEMPERATURE, "Water at the connection at the end of the step"),
    ]


def _source(sensor: float) -> list[Variable]:
    return [
        parameter("sensor_height", HEIGHT, sensor, "Thermostat, as a share of the tank's height"),
        signal("offered_heat_flow", RATED_HEAT_FLOW, 0,
               "Heat that the source can give; the thermostat decides how much is taken", "power"),
        mean("heat_flow", POWER, "Heat really taken, as a mean over the step"),
        mean("refused_heat_flow", POWER, "Offered heat that was not taken"),
        output("energy", ENERGY, "Total heat taken"),
        output("sensor_temperature", TEMPERATURE, "What the thermostat reads"),
        output("calling", FLAG, "Whether the thermostat wants heat"),
    ]


def _solar() -> list[Variable]:
    return [
        parameter("connected", FLAG, True, "Whether the tank has this connection"),
        set_point("cutoff_temperature", WATER_TEMPERATURE, celsius(90),
                  "No solar heat is taken at or above this reading", "off_temperature"),
        parameter("follows_path", FLAG, False,
                  "A coil with a known flow hands over heat from inlet to outlet, not evenly"),
        *_source(1.0),
        signal("idle_share", SHARE, 0,
               "Share of the step in which the pump rests; the offered heat flow is a step mean"),
        *_common(0.4, 0.0, 500, 20),
    ]


def _backup(inlet: float, outlet: float, on: float, off: float) -> list[Variable]:
    return [
        parameter("kind", whole(NO_BACKUP, TANK_BACKUP), NO_BACKUP,
                  "0 none, 1 in series after the tank, 2 heats the tank"),
        set_point("on_temperature", WATER_TEMPERATURE, celsius(on),
                  "The thermostat switches on below this reading", "given_on"),
        set_point("off_temperature", WATER_TEMPERATURE, celsius(off),
                  "The thermostat switches off at this reading", "given_off"),
        *_source(outlet),
        *_common(inlet, outlet, 0, 70),
    ]


def _demand(
    connected: bool, inlet: float, outlet: float, cold: float, warm: float
) -> list[Variable]:
    return [
        parameter("connected", FLAG, connected, "Whether the tank has this connection"),
        set_point("minimum_temperature", real(units.KELVIN, 0, WATER_TEMPERATURE.maximum), 0,
                  "A requested heat flow bypasses the tank below this; 0 K for no such limit"),
        signal("requested_heat_flow", REQUESTED_HEAT_FLOW, 0,
               "Heat to raise the inlet's water to the demand temperature", "power"),
        only_with(IN_USE, signal(
            "demand_temperature", WATER_TEMPERATURE, celsius(warm),
            "Hotter water is mixed down to this, unless it is a stream; colder is topped up")),
        mean("heat_flow", POWER, "Heat delivered, with a serial backup's, as a step mean"),
        mean("unmet_heat_flow", POWER, "Heat short of the demand temperature"),
        output("energy", ENERGY, "Total heat delivered"),
        output("requested_energy", ENERGY, "Total heat delivered or unmet"),
        output("unmet_energy", ENERGY, "Total heat short of the demand temperature"),
        *_common(inlet, outlet, 0, cold),
    ]


def _backup_limits() -> list[Variable]:
    return [
        set_point("maximum_flow_temperature", real(units.KELVIN, 0, FLUID_TEMPERATURE.maximum), 0,
                  "Hottest flow into its exchanger; 0 K for 80 degC, or 10 K above the off point "
                  "if that is more"),
        parameter("scheduled", FLAG, False,
                  "It offers heat only at some hours, which needs finer layers and substeps"),
        output("held_back_time", real(units.SECOND),
               "Total time in which the exchanger passed less than was offered"),
        signal("highest_return", FLUID_TEMPERATURE, FLUID_TEMPERATURE.maximum,
               "No offered heat is taken once the return is this warm"),
        signal("final_heat_flow", RATED_HEAT_FLOW, 0,
               "What the offer falls to at that return; 0 if it stays", "final_power"),
        signal("booster_heat_flow", RATED_HEAT_FLOW, 0,
               "Heat that it offers instead, from then to the end of the step", "booster_power"),
        output("return_is_highest", FLAG, "Whether that return was reached while still calling"),
        mean("boosted_heat_flow", POWER, "The booster's part of heat_flow"),
    ]


def limit_variables() -> list[Variable]:
    """Declare what stops or holds back the sources, besides their thermostats' off points."""
    return [
        set_point("solar.hysteresis", real(units.KELVIN_DIFFERENCE, 0, 50), 2,
                  "Solar heat is taken again once the reading is this far below the cut-off"),
        *nested("water_backup", "water_backup", _backup_limits()),
        *nested("heating_backup", "heating_backup", _backup_limits()),
    ]
# fmt: on


def thermostat_inputs() -> list[Variable]:
    """Declare the backups' set points as inputs, for hosts that cannot change a parameter."""
    limits = real(units.KELVIN, 0, WATER_TEMPERATURE.maximum, TEMPERATURE_NOISE)
    text = "Takes the place of off_temperature, and on_temperature moves with it; 0 K for none"
    given = signal("set_point", replace(limits, leak=TEMPERATURE_NOISE), 0, text)
    given = given._replace(is_set_point=True)
    return [each for name in CONNECTIONS[1:3] for each in nested(name, name, [given])]


def connection_variables() -> list[Variable]:
    """Declare all five connections."""
    groups = (
        _solar(),
        _backup(0.8, 0.6, on=55, off=60),
        _backup(0.6, 0.4, on=40, off=45),
        _demand(True, 0.0, 1.0, cold=10, warm=45),
        _demand(False, 0.3, 0.6, cold=30, warm=40),
    )
    return [
        variable
        for name, group in zip(CONNECTIONS, groups, strict=True)
        for variable in nested(name, name, group)
    ]


def connection_refusals(prefix: str) -> dict[int, str]:
    """Word each refusal for each connection, with `prefix` before the variables' names."""
    refusals: dict[int, str] = {}
    for number, connection in enumerate(CONNECTIONS, start=1):
        name = prefix + connection
        power = "offered_heat_flow" if number <= 3 else "requested_heat_flow"
        switch = "kind" if connection.endswith("backup") else "connected"
        demand = prefix + ("hot_water" if connection == "water_backup" else "space_heating")
        texts = {
            status.SENSOR_BELOW_CONNECTION: (
                f"{name}.sensor_height is below both {name}.inlet_height and "
                f"{name}.outlet_height, where the heat never arrives"
            ),
            status.ON_ABOVE_OFF: f"{name}.on_temperature is above {name}.off_temperature",
            status.HEAT_FLOW_AND_STREAM: (
                f"{name}.{power} and {name}.inlet.m_flow are both above 0: give a heat flow, "
                f"with its flow as {name}.running_flow, or a stream"
            ),
            status.NOT_CONNECTED: (
                f"{name}.{power} or {name}.inlet.m_flow is above 0, "
                f"but {name}.{switch} does not connect it to the tank"
            ),
            status.SET_POINT_TOO_LOW: f"{name}.set_point is neither 0 nor a temperature in K",
            status.SERIAL_WITHOUT_DEMAND: (
                f"{name}.kind is serial, but {demand}.connected is not set"
            ),
            status.FLOW_NOT_ABOVE_OFF: (
                f"{name}.maximum_flow_temperature is not above {name}.off_temperature, so the "
                "thermostat could never switch off"
            ),
            status.FLOW_NOT_KNOWN: f"{name}.flow_exponent needs {name}.running_flow above 0",
            status.MINIMUM_TOO_LOW: (
                f"{name}.minimum_temperature is neither 0 nor a temperature in K"
            ),
        }
        refusals |= {status.CONNECTION * number + code: text for code, text in texts.items()}
    return refusals
