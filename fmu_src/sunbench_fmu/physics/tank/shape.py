"""A tank as a cylinder that stands or lies. Heights are shares of its height, or its diameter."""

import math

from .record import Tank

BISECTIONS = 52


def wetted_angle(height: float) -> float:
    """Return the angle φ = 2·acos(1 − 2·h) [rad] of a lying tank's wall below a height h.

    Our own: the geometry of a circular segment.
    """
    return 2.0 * math.acos(min(max(1.0 - 2.0 * height, -1.0), 1.0))


def share_below(tank: Tank, height: float) -> float:
    """Return the share of the water below a height: the height, or lying (φ − sin φ)/(2·π).

    Our own: the area of a circular segment with the `wetted_angle` φ.
    """
    if not tank.lying:
        return height
    angle = wetted_angle(height)
    return (angle - math.sin(angle)) / (2.0 * math.pi)


def wall_below(tank: Tank, height: float) -> float:
    """Return the share of the curved wall below a height: the height, or lying φ/(2·π). Our own."""
    return wetted_angle(height) / (2.0 * math.pi) if tank.lying else height


def height_holding(tank: Tank, share: float) -> float:
    """Return the height below which a share of the water lies. Our own: `share_below`, bisected."""
    if not tank.lying:
        return share
    low, high = 0.0, 1.0
    for _ in range(BISECTIONS):
        middle = 0.5 * (low + high)
        if share_below(tank, middle) < share:
            low = middle
        else:
            high = middle
    return 0.5 * (low + high)


def section_at(tank: Tank, height: float) -> float:
    """Return the horizontal cross-section [m²] at a height h.

    V/H  standing,  V/H·8/π·√(h·(1 − h))  lying
    with the volume V [m³] and the height or diameter H [m]. Our own: a chord times the length.
    """
    mean = tank.volume / tank.height
    if not tank.lying:
        return mean
    return mean * 8.0 / math.pi * math.sqrt(max(height * (1.0 - height), 0.0))


def surface_share(tank: Tank, index: int) -> float:
    """Return a layer's share of the tank's surface.

    standing:  Si = 2·√(π·V/H)·hi, plus V/H at the bottom and at the top
    with the tank's volume V [m³] and height H [m], and the layer's hi [m]. SolTherm, IV.3. Our own
    for a lying tank: the layer's arc of the wall, and its segments of the two ends.
    """
    bottom, top = tank.boundary[index], tank.boundary[index + 1]
    if tank.lying:
        end = 0.25 * math.pi * tank.height * tank.height
        wall = math.pi * tank.height * tank.volume / end
        arc = wall_below(tank, top) - wall_below(tank, bottom)
        segment = share_below(tank, top) - share_below(tank, bottom)
        return (wall * arc + 2.0 * end * segment) / (wall + 2.0 * end)
    lid = tank.volume / tank.height
    wall = 2.0 * math.sqrt(math.pi * lid) * tank.height
    surface = wall * (top - bottom)
    if index == 0:
        surface += lid
    if index == tank.count - 1:
        surface += lid
    return surface / (wall + 2.0 * lid)
