"""Standing loss (EN 15316-5, 6.4.3.10), vertical conduction (SolTherm, VI 5.5.2), and the wall."""

import math

from ..location import ambient_temperature
from .record import LossFactors, Tank
from .stratification import restratify


def set_loss_factors(tank: Tank, factors: LossFactors, duration: float) -> None:
    """Work out the decay of each layer, and factorise the conduction, for one step length t [s].

    lost share = 1 − exp(−H·t/(M·c))
    with the layer's loss H [W/K] and heat capacity M·c [J/K]. Our own: the forward sweep of the
    tridiagonal system in `lose_and_conduct` depends only on t, so it is kept.
    """
    link_below = 0.0
    carried = 0.0
    for index in range(tank.count):
        capacity = tank.mass[index] * tank.specific_heat
        factors.lost_share[index] = -math.expm1(-tank.layer_loss[index] * duration / capacity)
        link_above = tank.conductance_above[index] * duration
        # Written without a subtraction, so that a large conductivity costs no precision.
        pivot = capacity + link_below * carried + link_above
        factors.own_weight[index] = capacity / pivot
        factors.below_weight[index] = link_below / pivot
        factors.above_weight[index] = link_above / pivot
        carried = (capacity + link_below * carried) / pivot
        link_below = link_above
    factors.duration = duration


def exchange_heat_with_wall(tank: Tank, duration: float) -> None:
    """Let each layer and its share of the wall approach each other for t = `duration` s, exactly.

    ΔTwall = (T − Twall)·(1 − exp(−(1 + r)·t/τ))/(1 + r),  ΔT = −r·ΔTwall
    with the wall's lag τ [s] and its heat capacity over the water's, r. Our own: the standards have
    no wall, and a measured store shows one.
    """
    ratio = tank.wall_capacity / (tank.volume * tank.density * tank.specific_heat)
    share = -math.expm1(-(1.0 + ratio) * duration / tank.wall_lag) / (1.0 + ratio)
    for index in range(tank.count):
        rise = share * (tank.temperature[index] - tank.wall_temperature[index])
        tank.wall_temperature[index] += rise
        tank.temperature[index] -= ratio * rise
        tank.wall_energy += ratio * rise * tank.mass[index] * tank.specific_heat


def lose_and_conduct(tank: Tank, duration: float, air_excess: float) -> float:
    """Lose heat for t = `duration` s, exponentially, and conduct it; return the loss [J].

    T* = Ta + (T − Ta)·exp(−H·t/(M·c)),  M·c·(T' − T*) = t·ΣG·(T'neighbour − T')
    with the air Ta [K], the layer's heat capacity M·c [J/K], and its loss H and conductances G
    [W/K]. EN 15316-5, 6.4.3.10, as restated in SolTherm, VI 5.4, and the conduction of VI 5.5.2.
    Our own forms, the second an implicit step: both are stable and free of overshoot at any step
    length. The air counts as `air_excess` K warmer than it is.
    """
    if tank.wall_capacity > 0.0:
        exchange_heat_with_wall(tank, duration)
    factors = tank.whole_step if duration == tank.step_duration else tank.part_step
    if duration != factors.duration:
        set_loss_factors(tank, factors, duration)
    temperature = tank.temperature
    swept = tank.scratch
    ambient = ambient_temperature(tank.location, tank.room_temperature, tank.outdoor_temperature)
    ambient += air_excess
    lost = 0.0
    value = 0.0
    for index in range(tank.count):
        excess = temperature[index] - ambient
        share = factors.lost_share[index]
        lost += tank.mass[index] * excess * share
        tank.spread[index] *= 1.0 - share
        value = factors.own_weight[index] * (excess - excess * share) + (
            factors.below_weight[index] * value
        )
        swept[index] = value
    value = 0.0
    for index in range(tank.count - 1, -1, -1):
        value = swept[index] + factors.above_weight[index] * value
        temperature[index] = ambient + value
    restratify(tank)
    return lost * tank.specific_heat
