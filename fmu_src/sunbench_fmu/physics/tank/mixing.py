"""The stirring that an inflow causes. The standards leave it out."""

import math

from ..profile import approached_share
from .record import Connection, Tank

REACH = 0.25  # as a share of the tank's height


def set_stirring(tank: Tank, connection: Connection) -> None:
    """Set what each pair of layers exchanges for each kg that enters, over their reduced mass.

    D = v·L·exp(−d/REACH)
    is the eddy diffusivity, with the plug's speed v, the mixing length L and the distance d from
    the inlet, all in tank heights. Our own: the standards have none, and a measured store shows it.
    """
    for index in range(1, tank.count):
        distance = abs(tank.boundary[index] - connection.inlet_height)
        spacing = 0.5 * (tank.boundary[index + 1] - tank.boundary[index - 1])
        length = connection.mixing_length * math.exp(-distance / REACH)
        inverse_masses = tank.inverse_mass[index - 1] + tank.inverse_mass[index]
        tank.stirring[index] = length / spacing * inverse_masses
    tank.stirred_height = connection.inlet_height
    tank.stirred_length = connection.mixing_length


def sweep(tank: Tank, first: int, direction: int) -> None:
    """Let each layer from the `first` on mix with the next, up for a direction of 1, down for -1.

    `tank.scratch` holds the mass [kg] whose heat crosses the boundary under each layer. Our own.
    """
    carried = tank.temperature[first]
    index = first
    for _ in range(tank.count - 1):
        following = index + direction
        exchanged = tank.scratch[max(index, following)]
        difference = tank.temperature[following] - carried
        tank.temperature[index] = carried + difference * (exchanged * tank.inverse_mass[index])
        carried = tank.temperature[following] - difference * (
            exchanged * tank.inverse_mass[following]
        )
        index = following
    tank.temperature[index] = carried


def mix_at_inlet(tank: Tank, connection: Connection, mass: float) -> None:
    """Mix around the inlet as `mass` kg enter: up the tank and down again, to favour neither way.

    ΔT' = ΔT·exp(−m·(1/M1 + 1/M2))
    for two stirred layers of masses M [kg] and a difference ΔT [K] that exchange m kg each way. Our
    own: exact, so that it never overshoots.
    """
    if (connection.inlet_height, connection.mixing_length) != (
        tank.stirred_height,
        tank.stirred_length,
    ):
        set_stirring(tank, connection)
    exchanged = tank.scratch
    for index in range(1, tank.count):
        share = approached_share(0.5 * mass * tank.stirring[index])
        exchanged[index] = share / (tank.inverse_mass[index - 1] + tank.inverse_mass[index])
    sweep(tank, 0, 1)
    sweep(tank, tank.count - 1, -1)
