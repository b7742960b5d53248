"""Steady heat balance of a collector and its pipes (EN 15316-4-3, method 3)."""

import math
from dataclasses import dataclass

from .location import ambient_temperature

# Stands in for the stagnation temperature of a collector given without losses [K above the air].
LARGEST_RISE = 1000.0


@dataclass(slots=True)
class Collector:
    """Collector, pipes and the weather on them."""

    area: float = 0.0
    eta0: float = 0.0
    a1: float = 0.0
    a2: float = 0.0
    incidence_modifier: float = 0.0
    pipe_loss: float = 0.0
    pipe_location: int = 0

    irradiance: float = 0.0
    outdoor_temperature: float = 0.0
    room_temperature: float = 0.0


def net_gain(collector: Collector, mean_temperature: float) -> float:
    """Return P = A·(η0·K·G − a1·ΔT − a2·ΔT²) − H·(Tm − Tpipe) [W] at a mean fluid temperature."""
    excess = mean_temperature - collector.outdoor_temperature
    around_pipes = ambient_temperature(
        collector.pipe_location, collector.room_temperature, collector.outdoor_temperature
    )
    absorbed = collector.eta0 * collector.incidence_modifier * collector.irradiance
    lost = (collector.a1 + collector.a2 * excess) * excess
    return collector.area * (absorbed - lost) - collector.pipe_loss * (
        mean_temperature - around_pipes
    )


def loss_slope(collector: Collector, excess: float) -> float:
    """Return how fast the gain falls with temperature [W/K], at `excess` K above the air."""
    return collector.area * (collector.a1 + 2.0 * collector.a2 * excess) + collector.pipe_loss


def mean_temperature(collector: Collector, inlet_temperature: float, capacity_rate: float) -> float:
    """Solve Tm = Tin + P(Tm) / (2·m·c) for Tm [K], given m·c [W/K].

    With no flow this is the stagnation temperature. The root of the quadratic is taken in the
    form that stays exact as a2 goes to zero.
    """
    outdoor = collector.outdoor_temperature
    constant = net_gain(collector, outdoor) + 2.0 * capacity_rate * (inlet_temperature - outdoor)
    linear = loss_slope(collector, 0.0) + 2.0 * capacity_rate
    discriminant = linear * linear + 4.0 * collector.area * collector.a2 * constant
    divisor = 0.5 * (linear + math.sqrt(max(discriminant, 0.0)))
    if abs(constant) >= LARGEST_RISE * divisor:
        return outdoor + LARGEST_RISE if constant > 0.0 else outdoor
    return outdoor + constant / divisor


def heat_flow(collector: Collector, inlet_temperature: float, capacity_rate: float) -> float:
    """Return the heat flow into the fluid [W], given m·c [W/K]; negative if it is cooled."""
    if capacity_rate <= 0.0:
        return 0.0
    mean = mean_temperature(collector, inlet_temperature, capacity_rate)
    rise = 2.0 * (mean - inlet_temperature)
    if net_gain(collector, inlet_temperature + rise) * rise < 0.0:
        # At a trickle, method 3's linear profile would carry the outlet past stagnation.
        reach = mean_temperature(collector, inlet_temperature, 0.0) - inlet_temperature
        if abs(reach) < abs(rise):
            rise = reach
    return capacity_rate * rise
