"""Steady heat balance of a collector and its pipes (EN 15316-4-3, method 3)."""

import math
from dataclasses import dataclass, field

from ..location import ambient_temperature

# Stands in for the stagnation temperature of a collector given without losses [K above the air].
LARGEST_RISE = 1000.0
NO_LOSS = 1e-9  # [W/K]

ONE_MODIFIER = 0
BY_B0 = 1
BY_TABLE = 2
BY_TWO_TABLES = 3
TABLE_ANGLES = 9  # 10°, 20°, ... 90°


@dataclass(slots=True)
class Collector:
    """Collector, pipes and the weather on them."""

    area: float = 0.0
    eta0: float = 0.0
    a1: float = 0.0
    a2: float = 0.0
    incidence_modifier: float = 0.0
    optics: int = 0
    b0: float = 0.0
    diffuse_modifier: float = 0.0
    beam_modifiers: list[float] = field(default_factory=lambda: [0.0] * TABLE_ANGLES)
    transversal_modifiers: list[float] = field(default_factory=lambda: [0.0] * TABLE_ANGLES)
    a3: float = 0.0
    a4: float = 0.0
    a6: float = 0.0
    a7: float = 0.0
    reference_wind: float = 0.0
    pipe_loss: float = 0.0
    pipe_location: int = 0

    irradiance: float = 0.0
    diffuse_irradiance: float = 0.0
    incidence_angle: float = 0.0
    outdoor_temperature: float = 0.0
    room_temperature: float = 0.0
    transversal_angle: float = 0.0
    wind_speed: float = 0.0
    net_longwave: float = 0.0

    # Set by `set_absorbed_irradiance`.
    absorbed: float = 0.0  # [W/m²]
    wind_loss: float = 0.0  # [W/(m² K)] added to a1


def tabled_modifier(modifiers: list[float], angle: float) -> float:
    """Return the modifier at an angle [rad], linear in a table of every 10°, and 1 at 0°.

    The form of ISO 9806, recalled and unchecked.
    """
    position = angle / (0.5 * math.pi) * TABLE_ANGLES
    index = min(math.floor(position), TABLE_ANGLES - 1)
    before = modifiers[index - 1] if index > 0 else 1.0
    return before + (position - index) * (modifiers[index] - before)


def beam_modifier(collector: Collector) -> float:
    """Return the modifier Kb of beam irradiance at the incidence angle θ; 0 from 90° on.

    Kb = max(1 − b0·(1/cos θ − 1), 0)
    or from a table, or for tubes  Kb = KL(θL)·KT(θT),  tan²θ = tan²θL + tan²θT
    with the beam's angles along and across them. The forms of ISO 9806, recalled and unchecked; the
    Task 54 sheet A08 describes its collector by such a b0.
    """
    angle = collector.incidence_angle
    if angle >= 0.5 * math.pi:
        return 0.0
    if collector.optics == BY_B0:
        return max(1.0 - collector.b0 * (1.0 / math.cos(angle) - 1.0), 0.0)
    if collector.optics == BY_TABLE:
        return tabled_modifier(collector.beam_modifiers, angle)
    across = min(abs(collector.transversal_angle), angle)
    along = math.atan(math.sqrt(max(math.tan(angle) ** 2 - math.tan(across) ** 2, 0.0)))
    return tabled_modifier(collector.beam_modifiers, along) * tabled_modifier(
        collector.transversal_modifiers, across
    )


def set_absorbed_irradiance(collector: Collector) -> None:
    """Set the irradiance q [W/m²] that a collector without losses would gain in this weather.

    q = η0·K·G,  or  q = η0·(Kb·(G − Gd) + Kd·Gd)
    with the plane's irradiance G and its diffuse part Gd [W/m²], the peak efficiency η0 and the
    modifiers K. Wind and sky add (a4 − a7·u)·E − a6·u·G to q, and a3·u to a1, with the wind u [m/s]
    above its reference and the net long-wave irradiance E [W/m²]. EN 15316-4-3, method 3, and
    ISO 9806, both as restated in docs/methods.md. Our own limit: calm air leaves a tenth of a1.
    """
    if collector.optics == ONE_MODIFIER:
        effective = collector.incidence_modifier * collector.irradiance
    else:
        diffuse = min(collector.diffuse_irradiance, collector.irradiance)
        beam = collector.irradiance - diffuse
        effective = beam_modifier(collector) * beam + collector.diffuse_modifier * diffuse
    wind = collector.wind_speed - collector.reference_wind
    sunlight = max(collector.eta0 * effective - collector.a6 * wind * collector.irradiance, 0.0)
    collector.absorbed = sunlight + (collector.a4 - collector.a7 * wind) * collector.net_longwave
    collector.wind_loss = max(collector.a3 * wind, -0.9 * collector.a1)


def pipe_heat_loss(collector: Collector, mean_temperature: float) -> float:
    """Return the pipes' loss [W] at a mean fluid temperature Tm [K].

    H·(Tm − Tpipe)
    with their loss coefficient H [W/K] and the air around them Tpipe [K]. EN 15316-4-3, method 3,
    as restated in docs/methods.md.
    """
    around_pipes = ambient_temperature(
        collector.pipe_location, collector.room_temperature, collector.outdoor_temperature
    )
    return collector.pipe_loss * (mean_temperature - around_pipes)


def net_gain(collector: Collector, mean_temperature: float) -> float:
    """Return the heat flow P [W] that reaches the tank at a mean fluid temperature Tm [K].

    P = A·(q − a1·ΔT − a2·ΔT²) − H·(Tm − Tpipe)
    with the area A [m²], the absorbed irradiance q [W/m²], the excess ΔT [K] over the outdoor air,
    a1 [W/(m² K)], a2 [W/(m² K²)] and the pipes' loss. EN 15316-4-3, method 3, as restated in
    docs/methods.md.
    """
    excess = mean_temperature - collector.outdoor_temperature
    lost = (collector.a1 + collector.wind_loss + collector.a2 * excess) * excess
    return collector.area * (collector.absorbed - lost) - pipe_heat_loss(
        collector, mean_temperature
    )


def loss_slope(collector: Collector, excess: float) -> float:
    """Return how fast the gain falls with temperature [W/K], at an `excess` ΔT [K] over the air.

    −dP/dTm = A·(a1 + 2·a2·ΔT) + H
    Our own: the derivative of `net_gain`, in its symbols, which the closed forms need.
    """
    linear = collector.a1 + collector.wind_loss
    return collector.area * (linear + 2.0 * collector.a2 * excess) + collector.pipe_loss


def mean_temperature(collector: Collector, inlet_temperature: float, capacity_rate: float) -> float:
    """Return the steady mean fluid temperature Tm [K]; without flow, that of stagnation.

    Tm = Tin + P(Tm)/(2·m·c)
    with the inlet Tin [K], the `net_gain` P [W] and the capacity rate m·c [W/K]. EN 15316-4-3,
    method 3, as restated in docs/methods.md. The standard iterates; here the quadratic's root is
    taken, in the form that stays exact as a2 goes to zero.
    """
    outdoor = collector.outdoor_temperature
    constant = net_gain(collector, outdoor) + 2.0 * capacity_rate * (inlet_temperature - outdoor)
    linear = loss_slope(collector, 0.0) + 2.0 * capacity_rate
    discriminant = linear * linear + 4.0 * collector.area * collector.a2 * constant
    divisor = 0.5 * (linear + math.sqrt(max(discriminant, 0.0)))
    if divisor < NO_LOSS:
        return outdoor + LARGEST_RISE if constant > 0.0 else outdoor
    return outdoor + constant / divisor


def heat_flow(collector: Collector, inlet_temperature: float, capacity_rate: float) -> float:
    """Return the steady heat flow P [W] into the fluid; negative if it is cooled.

    P = 2·m·c·(Tm − Tin)
    with the capacity rate m·c [W/K], and the mean Tm and inlet Tin [K]. EN 15316-4-3, method 3, as
    restated in docs/methods.md. Our own limit: the outlet never passes stagnation.
    """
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
