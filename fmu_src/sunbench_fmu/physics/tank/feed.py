"""A tank behind a preheater, whose heat comes in with the cold water.

All of this is our own. The preheater's heat is handed over as a heat flow, and not as a
temperature, so that two FMUs agree on it under any master.
"""

from .direct import plan_direct_draw
from .record import Tank
from .resolution import demand_flow
from .stratification import restratify


def planned_flow(tank: Tank) -> float:
    """Return the mean flow [kg/s] that the taps will draw through the tank in the planned step.

    Our own: the mixing valve passes less, the hotter the tank. With no step it gives the most.
    """
    demand = tank.hot_water
    if demand.inlet_flow > 0.0:
        return demand.inlet_flow
    most = demand_flow(tank, demand)
    if most <= 0.0 or tank.planned_step <= 0.0:
        return most
    heat = demand.power * tank.planned_step
    mass, _, _ = plan_direct_draw(tank, demand, heat, most * tank.specific_heat)
    return mass / tank.planned_step


def place_late_feed(tank: Tank) -> None:
    """Give the water around the cold inlet the preheater's heat that no inflow has carried in.

    Our own: under a master that does not iterate, the heat comes a step or two after its water.
    """
    demand = tank.hot_water
    last = demand.inlet_layer
    mass = tank.mass[last]
    while mass < tank.piece_mass and last != demand.outlet_layer:
        last += demand.direction
        mass += tank.mass[last]
    for index in range(demand.inlet_layer, last + demand.direction, demand.direction):
        tank.temperature[index] += demand.feed / mass
    demand.feed = 0.0
    restratify(tank)
