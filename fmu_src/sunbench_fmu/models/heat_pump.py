"""The HeatPump FMU."""

from .. import units
from ..fmi.declaration import (
    FLAG,
    Model,
    Variable,
    advice,
    mean,
    output,
    parameter,
    real,
    set_point,
    signal,
)
from ..physics import status
from ..physics.heat_pump import step as heat_pump_step
from ..physics.heat_pump.performance_map import MOST_DECLARED, MOST_POINTS
from ..physics.heat_pump.record import HeatPump
from .collector_loop import ELECTRIC_POWER
from .quantities import (
    AIR_TEMPERATURE,
    ENERGY,
    FLUID_TEMPERATURE,
    PACE,
    POWER,
    RATED_HEAT_FLOW,
    SHARE,
    TEMPERATURE,
    WATER_TEMPERATURE,
    celsius,
)

# An invented small air-source unit: source and sink [°C], capacity [W] and COP.
EXAMPLE_POINTS = ((2, 35, 1700, 3.3), (2, 55, 1500, 2.2), (15, 35, 2400, 4.4), (15, 55, 2100, 2.9))


# fmt: off
def _point(index: int) -> list[Variable]:
    name = f"point[{index + 1}]"
    source, sink, capacity, cop = (*EXAMPLE_POINTS, *[(7, 45, 0, 3)] * MOST_POINTS)[index]
    return [
        parameter(f"{name}.source_temperature", AIR_TEMPERATURE, celsius(source),
                  "Source at a test point", f"point_source.{index}"),
        parameter(f"{name}.sink_temperature", WATER_TEMPERATURE, celsius(sink),
                  "Condenser outlet at that point", f"point_sink.{index}"),
        parameter(f"{name}.capacity", RATED_HEAT_FLOW, capacity,
                  "Heat output there; 0 for a point not in use. Points 1 to 4 start as an example",
                  f"point_capacity.{index}"),
        parameter(f"{name}.cop", real(units.ONE, 1, 20), cop, "Coefficient of performance there",
                  f"point_cop.{index}"),
    ]


OWN = (
    *(variable for index in range(MOST_POINTS) for variable in _point(index)),
    set_point("maximum_sink_temperature", WATER_TEMPERATURE, celsius(65),
              "Above this the compressor stops, until the charge ends or the sink is 10 K colder"),
    parameter("capacity_rate", real(units.CONDUCTANCE, 0, 1e7), 0,
              "Flow times specific heat through the condenser; 0 if the sink is the return"),
    parameter("half_load_factor", real(units.ONE, 0.5, 1.5), 1, "COP at half load over full load"),
    parameter("turndown", real(units.SHARE, 0.01, 1), 1, "Least load at which it runs steadily"),
    parameter("auxiliary_power", ELECTRIC_POWER, 0, "Power while it runs, beyond that in the COP"),
    parameter("booster_power", ELECTRIC_POWER, 0, "Resistance heater above the sink limit"),
    signal("source_temperature", AIR_TEMPERATURE, celsius(10.5), "Air, brine or water that enters"),
    signal("load_ratio", SHARE, 1, "Share of its capacity that is wanted"),
    output("heat_flow", POWER, "Heat offered for the next step"),
    output("sink_temperature", TEMPERATURE, "Condenser outlet while it runs"),
    output("cop", real(units.ONE), "Coefficient of performance, with the part-load correction"),
    output("limited", FLAG, "Whether the sink temperature has stopped the compressor"),
    output("energy", ENERGY, "Total heat delivered"),
    output("electric_energy", ENERGY, "Total electricity"),
    output("running_time", real(units.SECOND), "Total running time of the compressor"),
)
PORTS = (
    signal("inlet.forward.T", FLUID_TEMPERATURE, celsius(35), "Return from the store",
           "inlet_temperature"),
    signal("delivered_heat_flow", RATED_HEAT_FLOW, 0, "Heat that the store took of the offer"),
    signal("calling", FLAG, True, "Whether the store's thermostat wants heat"),
    mean("electric_power", POWER, "Electricity for the delivered heat, as a mean over the step"),
)
FOR_MASTERS = (
    advice("pace", PACE, "Steps per second that keep its offer fresh"),
    output("highest_return", TEMPERATURE, "The offer holds until the return is this warm"),
    output("final_heat_flow", POWER, "The heat that it could offer at that return"),
    output("booster_heat_flow", POWER, "The heat that its booster offers beyond that return"),
    signal("boosted_heat_flow", RATED_HEAT_FLOW, 0, "The booster's part of delivered_heat_flow"),
    signal("return_is_highest", FLAG, False, "Whether the store has reached that return"),
    signal("maximum_heat_flow", RATED_HEAT_FLOW, RATED_HEAT_FLOW.maximum,
           "A cap on what it offers next, also with its booster; 0 outside its schedule"),
)
# fmt: on


def heat_pump_refusals(points: str) -> dict[int, str]:
    """Word the refusals of the test points."""
    return {
        status.TOO_FEW_POINTS: (
            f"{points} must cover two source and two sink temperatures, each point sharing a "
            "temperature with another or lying diagonally next to it"
        ),
        status.TOO_MANY_TEMPERATURES: f"{points} have over {MOST_DECLARED} sources or sinks",
        status.POINT_REPEATED: f"{points} hold the same two temperatures twice",
    }


HEAT_PUMP = Model(
    name="HeatPump",
    description="Electric heat pump from its test points, after the 2008 Ecodesign draft",
    variables=OWN + PORTS + FOR_MASTERS,
    refusals=heat_pump_refusals("point[i]"),
    record=HeatPump,
    configure=heat_pump_step.configure,
    start=heat_pump_step.start,
    advise=heat_pump_step.advise,
    advance=heat_pump_step.advance,
    publish=heat_pump_step.publish,
)
