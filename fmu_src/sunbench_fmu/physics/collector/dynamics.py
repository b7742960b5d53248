"""A collector with heat capacity, as one node (ISO 9806), solved exactly over any time.

C·dTm/dt = P(Tm) − g·(Tm − Tin). With x the distance from the steady temperature this is
C·dx/dt = −b·x − A·a2·x², a Bernoulli equation.
"""

import math
from dataclasses import dataclass

from .balance import Collector, loss_slope, mean_temperature


@dataclass(slots=True)
class Approach:
    """How the temperature approaches its steady value at one flow."""

    conductance: float = 0.0  # g [W/K]
    steady: float = 0.0  # [K]
    rate: float = 0.0  # b/C [1/s]
    curvature: float = 0.0  # A·a2/b [1/K]


def set_approach(
    approach: Approach, collector: Collector, capacity: float, inlet: float, capacity_rate: float
) -> None:
    """Set the approach for a heat capacity C [J/K], an inlet Tin [K] and m·c [W/K].

    C·dTm/dt = P(Tm) − g·(Tm − Tin),  g = 2·m·c,  b = g − dP/dTm at the steady Tm
    with the `net_gain` P [W] and g, b [W/K]. One node after ISO 9806, as restated in
    docs/methods.md. Our own for a trickle, 2·m·c < S = A·a1 + H: g = m·c·S/(S − m·c), which holds
    the outlet at stagnation.
    """
    slope = loss_slope(collector, 0.0)
    conductance = 2.0 * capacity_rate
    if conductance < slope:
        # At a trickle, a linear profile would carry the outlet past stagnation.
        conductance = capacity_rate * slope / (slope - capacity_rate)
    approach_through(approach, collector, capacity, inlet, conductance)


def approach_through(
    approach: Approach, collector: Collector, capacity: float, inlet: float, conductance: float
) -> None:
    """Set the approach for a flow's conductance g [W/K]; the rest is as in `set_approach`.

    One node after ISO 9806, as restated in docs/methods.md.
    """
    slope = loss_slope(collector, 0.0)
    approach.conductance = conductance
    approach.steady = mean_temperature(collector, inlet, 0.5 * approach.conductance)
    excess = approach.steady - collector.outdoor_temperature
    linear = max(loss_slope(collector, excess), 0.5 * slope) + approach.conductance
    approach.rate = linear / capacity
    approach.curvature = collector.area * collector.a2 / linear


def quadratic_loss_ratio(approach: Approach, temperature: float) -> float:
    """Return k = A·a2·x/b, the quadratic loss over the linear one, x [K] from the steady value.

    Our own floor of −0.9 keeps clear of the efficiency curve's false root far below the air.
    """
    return max(approach.curvature * (temperature - approach.steady), -0.9)


def time_until(approach: Approach, temperature: float, level: float) -> float:
    """Return the time t [s] from a temperature to a level [K]; infinite if it is never reached.

    t = C/b · ln(x0·(1 + k1)/(x1·(1 + k0)))
    with their distances x0 and x1 [K] from the steady temperature, each one's
    `quadratic_loss_ratio` k, and the time constant C/b [s]. Our own: the inverse of
    `integrate_temperature`, to find a switching without iteration.
    """
    before = temperature - approach.steady
    after = level - approach.steady
    if before * after <= 0.0 or abs(after) > abs(before):
        return math.inf
    ratio = (
        before
        * (1.0 + quadratic_loss_ratio(approach, level))
        / (after * (1.0 + quadratic_loss_ratio(approach, temperature)))
    )
    return max(math.log(ratio), 0.0) / approach.rate


def integrate_temperature(
    approach: Approach, temperature: float, duration: float
) -> tuple[float, float]:
    """Return the temperature [K] after `duration` s, and its integral over that time [K s].

    x = x0·(1 − u)/(1 + k·u),  ∫x·dt = x0·C/b · ln(1 + k·u)/k,  u = 1 − exp(−t·b/C)
    with the distance x [K] from the steady temperature, the `quadratic_loss_ratio` k at x0, and the
    time constant C/b [s]. Our own: the node's exact solution, which is stable at any step.
    """
    distance = temperature - approach.steady
    covered = -math.expm1(-approach.rate * duration)
    slowed = quadratic_loss_ratio(approach, temperature) * covered
    stretch = math.log1p(slowed) / slowed if slowed != 0.0 else 1.0
    return (
        approach.steady + distance * (1.0 - covered) / (1.0 + slowed),
        approach.steady * duration + distance * covered * stretch / approach.rate,
    )
