"""The tank's side of systems without a pump: a thermosiphon, and an integral collector-store."""

from ...numerics import count_of
from .jacket import rise_through_jacket
from .losses import lose_and_conduct
from .record import Tank
from .sources import record_exchange, switch_thermostat, take_stream
from .stratification import zone_temperature


def column_temperature(tank: Tank) -> float:
    """Return the mean temperature [K] of the water between the solar ports, Σh·T/Σh.

    By the layers' heights h, as their weight drives a thermosiphon (Morrison and Braun, 1985).
    """
    lowest, highest = tank.solar.lowest_layer, tank.solar.highest_layer
    weighted = 0.0
    for index in range(lowest, highest + 1):
        weighted += (tank.boundary[index + 1] - tank.boundary[index]) * tank.temperature[index]
    return weighted / (tank.boundary[highest + 1] - tank.boundary[lowest])


def take_reverse_flow(tank: Tank, duration: float) -> None:
    """Let a thermosiphon's reverse flow pass the solar connection backwards for `duration` s.

    Our own: it is a stream, so the tank gives no more heat than its water holds. It passes in
    pieces of at most half the zone's water.
    """
    reverse = tank.reverse
    pieces = count_of(2.0 * reverse.inlet_flow / reverse.zone_mass, duration)
    for _ in range(pieces):
        if tank.solar.is_jacket:
            tank.step_returned -= rise_through_jacket(tank, duration / pieces)
        else:
            tank.step_returned -= take_stream(tank, reverse, duration / pieces)


def expose_to_the_sky(tank: Tank, duration: float) -> None:
    """Let a collector-store gain the offered heat flow P [W], and lose heat, for `duration` s.

    M·c·dT/dt = P − (A·UL + H)·(T − Ta)
    in each layer, with its shares by mass of P, of the aperture's loss A·UL and of the tank's own
    loss H [W/K]. After Zollner, Klein and Beckman, recalled and unchecked. It is solved exactly, as
    a loss to air that is P/(A·UL + H) warmer. Heat beyond the cut-off is refused.
    """
    solar = tank.solar
    total_loss = tank.aperture_loss + tank.loss
    offered = solar.power * duration
    lost = lose_and_conduct(tank, duration, solar.power / total_loss) + offered
    tank.step_returned += lost * tank.aperture_loss / total_loss
    tank.step_loss += lost * tank.loss / total_loss
    taken = offered
    for index in range(tank.count):
        capacity = tank.mass[index] * tank.specific_heat
        most = offered * tank.layer_loss[index] / total_loss
        refused = min((tank.temperature[index] - solar.off_temperature) * capacity, most)
        if refused > 0.0:
            tank.temperature[index] -= refused / capacity
            tank.spread[index] = 0.0
            taken -= refused
    record_exchange(solar, taken, duration, zone_temperature(tank, 0, tank.count - 1))
    switch_thermostat(tank, solar)
