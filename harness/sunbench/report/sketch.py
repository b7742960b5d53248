"""Shapes of a schematic as SVG text. Lengths are in the picture's own units, and y runs down."""

import math
from html import escape
from itertools import pairwise

INK, FAINT = "#22303c", "#5b6770"
Point = tuple[float, float]


def _points(points: tuple[Point, ...]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def line(colour: str, *points: Point, width: float = 2.6, dashed: bool = False) -> str:
    """Return a line through some points."""
    dashes = ' stroke-dasharray="6 5"' * dashed
    return (
        f'<polyline points="{_points(points)}" stroke="{colour}" stroke-width="{width}"{dashes}/>'
    )


def polygon(fill: str, *points: Point) -> str:
    """Return a filled shape."""
    return f'<polygon points="{_points(points)}" fill="{fill}"/>'


def head(colour: str, start: Point, end: Point, share: float = 0.5) -> str:
    """Return an arrow's head, a share of the way along a stretch."""
    (x, y), length = start, math.dist(start, end) or 1
    across, down = (end[0] - x) / length, (end[1] - y) / length
    x, y = x + across * length * share, y + down * length * share
    barbs = ((x - 5 * (across + side * down), y - 5 * (down - side * across)) for side in (-1, 1))
    return polygon(colour, (x + 6 * across, y + 6 * down), *barbs)


def pipe(colour: str, *points: Point, dashed: bool = False) -> str:
    """Return a pipe, with an arrow on its longest stretch."""
    longest = max(pairwise(points), key=lambda ends: math.dist(*ends))
    return line(colour, *points, dashed=dashed) + head(colour, *longest)


def box(corner: Point, size: Point, colour: str, fill: str = "#fff", radius: float = 5) -> str:
    """Return a rectangle from its top left corner."""
    return (
        f'<rect x="{corner[0]:.1f}" y="{corner[1]:.1f}" width="{size[0]:.1f}" '
        f'height="{size[1]:.1f}" rx="{radius}" fill="{fill}" stroke="{colour}" stroke-width="1.8"/>'
    )


def circle(centre: Point, radius: float, colour: str, fill: str = "#fff") -> str:
    """Return a circle."""
    return (
        f'<circle cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius}" fill="{fill}" '
        f'stroke="{colour}" stroke-width="1.8"/>'
    )


def caption(place: Point, name: str, *details: str, anchor: str = "middle") -> str:
    """Return a name in bold, and lines of detail below it. All of it stays text."""
    styles = [f'font-weight="600" fill="{INK}"'] + [f'font-size="12" fill="{FAINT}"'] * len(details)
    return "".join(
        f'<text x="{place[0]:.1f}" y="{place[1] + 15 * row:.1f}" text-anchor="{anchor}" {style}>'
        f"{escape(words)}</text>"
        for row, (words, style) in enumerate(zip((name, *details), styles, strict=True))
        if words
    )


def coil(colour: str, left: float, right: float, start: float, end: float) -> str:
    """Return a coil that winds between two heights, beginning and ending on the `left`."""
    turns = max(round(abs(end - start) / 13), 2)
    heights = (start + (end - start) * index / (2 * turns) for index in range(2 * turns + 1))
    return line(colour, *((right if index % 2 else left, y) for index, y in enumerate(heights)))


def exchanger(colour: str, corner: Point, size: Point) -> str:
    """Return a plate heat exchanger."""
    (x, y), (width, height) = corner, size
    diagonal = line(colour, (x, y + height), (x + width, y), width=1.5)
    return box(corner, size, colour, radius=1) + diagonal


def pump(colour: str, centre: Point, direction: int) -> str:
    """Return a pump that drives to the right for 1, and to the left for -1."""
    x, y = centre
    back = x - 4.5 * direction
    blade = polygon(colour, (x + 8 * direction, y), (back, y - 6.5), (back, y + 6.5))
    return circle(centre, 10, colour) + blade


def sun(colour: str, centre: Point) -> str:
    """Return the sun."""
    x, y = centre
    ways = ((math.cos(index * math.pi / 4), math.sin(index * math.pi / 4)) for index in range(8))
    rays = (
        line(colour, (x + 18 * across, y + 18 * down), (x + 25 * across, y + 25 * down))
        for across, down in ways
    )
    return circle(centre, 12, colour, "#ffd75e") + "".join(rays)


def shower(colour: str, place: Point) -> str:
    """Return a shower head that hangs from a place."""
    x, y = place
    rose = polygon(colour, (x - 4, y), (x + 4, y), (x + 13, y + 9), (x - 13, y + 9))
    jets = (
        line(colour, (x + 8 * jet, y + 14), (x + 11 * jet, y + 24), width=1.6) for jet in (-1, 0, 1)
    )
    return rose + "".join(jets)


def vessel(corner: Point, size: Point, shades: tuple[str, ...]) -> str:
    """Return a tank in bands of colour from the top down. A gradient would need a unique id."""
    (x, y), (width, height), radius = corner, size, 16
    bands = ""
    for index, shade in enumerate(shades[1:], start=1):
        top = radius + (height - 2 * radius) * (index - 0.5) / (len(shades) - 1)
        bands += (
            f'<path d="M{x:.1f} {y + top:.1f}V{y + height - radius:.1f}'
            f"a{radius} {radius} 0 0 0 {radius} {radius}h{width - 2 * radius:.1f}"
            f'a{radius} {radius} 0 0 0 {radius} -{radius}V{y + top:.1f}z" fill="{shade}"/>'
        )
    filled = box(corner, size, "none", shades[0], radius)
    return filled + bands + box(corner, size, INK, "none", radius)


def picture(title: str, left: float, size: Point, shapes: list[str]) -> str:
    """Return shapes as one SVG element, which takes the width of whatever holds it."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:g} 0 {size[0]:g} {size[1]:g}" '
        'role="img" font-family="system-ui, sans-serif" font-size="13" fill="none" '
        f'stroke-linejoin="round" stroke-linecap="round"><title>{escape(title)}</title>'
        f"{''.join(shapes)}</svg>"
    )
