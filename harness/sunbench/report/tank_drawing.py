"""A drawing of a system's tanks, with their layers, ports, exchangers and sensors."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from sunbench_profiles.climates import Series

from ..system.circulation import Circulation
from ..system.connections import Connection
from ..system.description import System
from ..system.tank import Tank
from ..system.thermosiphon import Thermosiphon
from .plots import BACKUP, PALETTE, SOLAR, WATER

# Each connection's side, its place from the wall inwards, and its colour.
PLACES = {
    "solar": (-1, 0, SOLAR),
    "water_backup": (-1, 1, BACKUP),
    "heating_backup": (-1, 2, PALETTE[4]),
    "hot_water": (1, 0, WATER),
    "space_heating": (1, 1, PALETTE[2]),
}
PREHEATER_AT = -5.0
JACKET = 0.07  # its width, where a tank's is 2
# The edges of a tank's layers as shares of its height, and the layers' mean temperatures [°C].
Layers = tuple[Series, Series]


@dataclass(frozen=True)
class _Vessel:
    """A tank on the drawing: 2 wide around `middle`, and 100 high. A lying one shows its end."""

    axes: Axes
    tank: Tank
    middle: float

    @property
    def is_lying(self) -> bool:
        return self.tank.orientation == "lying"

    def half_width(self, heights: Series) -> Series:
        if not self.is_lying:
            return np.ones_like(heights)
        return np.asarray(np.sqrt(np.maximum(1 - (heights / 50 - 1) ** 2, 0)))

    def wall(self, side: int, height: float) -> float:
        return self.middle + side * float(self.half_width(np.array(float(height))))

    def outline(self, bottom: float, top: float) -> tuple[Series, Series, Series]:
        """Return heights, and the left and the right wall at them."""
        heights = bottom + (top - bottom) * (1 - np.cos(np.linspace(0, np.pi, 40))) / 2
        half = self.half_width(heights)
        return heights, self.middle - half, self.middle + half


def _arrow(axes: Axes, colour: str, *points: tuple[float, float]) -> None:
    """Draw a pipe through some points, with a head at the last."""
    axes.plot(*zip(*points[:-1], strict=True), color=colour, lw=1.6)
    arrow = {"arrowstyle": "-|>", "color": colour, "lw": 1.6, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", points[-1], points[-2], arrowprops=arrow)


def _note(axes: Axes, words: str, colour: str | None = None) -> None:
    axes.plot([], [], "-" if colour else " ", color=colour, lw=3, label=words)


def _layers(vessel: _Vessel, layers: Layers, all_means_c: Series, spacing: float) -> None:
    """Draw the layers, and write their temperatures at least `spacing` apart."""
    written = -spacing / 2
    axes, (boundaries, means_c) = vessel.axes, layers
    shades = 0.2 + 0.6 * (means_c - all_means_c.min()) / max(np.ptp(all_means_c), 1)
    for bottom, top, shade, mean in zip(
        100 * boundaries[:-1], 100 * boundaries[1:], shades, means_c, strict=True
    ):
        colour = colormaps["RdYlBu_r"](shade)
        axes.fill_betweenx(*vessel.outline(bottom, top), fc=colour, ec="white", lw=0.8, alpha=0.6)
        if written + spacing <= (bottom + top) / 2 <= 100 - spacing / 2:
            written = (bottom + top) / 2
            place = vessel.middle + (-0.35 if vessel.is_lying else 0.3)
            axes.text(place, written, f"{mean:.0f} °C", va="center", size=7, zorder=5)
    axes.fill_betweenx(*vessel.outline(0, 100), fc="none", ec="black", lw=1.5)


def _jacket(vessel: _Vessel, inlet: float, outlet: float) -> None:
    heights, left, right = vessel.outline(min(inlet, outlet), max(inlet, outlet))
    # Round a lying tank it grows along the radius.
    outer = 50 + (heights - 50) * (1 + JACKET * vessel.is_lying)
    for wall in (left, right):
        grown = vessel.middle + (wall - vessel.middle) * (1 + JACKET)
        vessel.axes.fill(np.r_[wall, grown[::-1]], np.r_[heights, outer[::-1]], fc=SOLAR, lw=0)


def _connection(vessel: _Vessel, name: str, connection: Connection, title: str = "") -> None:
    axes, (side, rank, colour) = vessel.axes, PLACES[name]
    inlet, outlet = connection.inlet_percent or 0, connection.outlet_percent or 0
    inside = side * (0.82 - 0.27 * rank)
    outside = vessel.middle + side * (1.5 + 0.55 * rank)
    kind = str(connection.exchanger)
    heights = np.linspace(inlet, outlet, 200)
    half = vessel.half_width(heights)
    if kind == "direct" and inlet == outlet and name.endswith("backup"):
        kind = "heating element"
        tip = vessel.middle + (inside - 0.5 * side) * half[0]
        axes.plot([outside, tip], [inlet] * 2, color=colour, lw=4)
    else:
        ends = vessel.middle + (inside if kind == "coil" else side) * half
        _arrow(axes, colour, (outside, inlet), (ends[0], inlet))
        _arrow(axes, colour, (ends[-1], outlet), (outside, outlet))
    if kind == "coil":
        turns = np.linspace(0, max(round(abs(inlet - outlet) / 5), 2), len(heights))
        across = (inside + 0.1 * np.sin(2 * np.pi * turns)) * half
        axes.plot(vessel.middle + across, heights, color=colour, lw=1.6)
    elif kind == "jacket":
        _jacket(vessel, inlet, outlet)
    elif kind == "external":
        box = Rectangle((outside, min(inlet, outlet)), 0.18 * side, abs(inlet - outlet) or 2)
        box.set(facecolor="white", edgecolor=colour, hatch="xxx")
        axes.add_patch(box)
    title = title or name.replace("_", " ").capitalize()
    words = f"{title}: {kind}\nin at {inlet:g} %, out at {outlet:g} %"
    if (sensor := getattr(connection, "sensor_percent", None)) is not None:
        place = vessel.middle + 0.1 * rank + 0.1
        axes.plot(place, sensor, "o", color=colour, mec="black", clip_on=False)
        words += f", sensor at {sensor:g} %"
    _note(axes, words, colour)


def _thermosiphon(vessel: _Vessel, circuit: Thermosiphon, solar: Connection) -> None:
    """Draw the collector beside the tank, with its top above or below the tank's bottom."""
    axes, above = vessel.axes, circuit.tank_above_m
    top = float(np.clip(-100 * above / vessel.tank.height_m, -30, 120))
    port = vessel.middle - 1.5
    head, foot = (port - 0.4, top), (port - 1.7, min(top, 40) - 55)
    inlet, outlet = solar.inlet_percent or 0, solar.outlet_percent or 0
    axes.plot([head[0], head[0], port], [top, inlet, inlet], color=SOLAR, lw=1.6)
    _arrow(axes, SOLAR, (port, outlet), (port, foot[1]), (foot[0] + 0.15, foot[1]))
    valve = "with a" if circuit.check_valve else "no"
    words = (
        f"Collector, not to scale: its top is\n{abs(above):g} m "
        f"{'below' if above >= 0 else 'above'} the tank's bottom;\nno pump, {valve} check valve"
    )
    axes.plot(*zip(foot, head, strict=True), color=PALETTE[6], lw=6, label=words)


def _aperture(vessel: _Vessel, area_m2: float) -> None:
    """Draw a collector-store's glazing, and the sunshine on it."""
    heights, left, _ = vessel.outline(0, 100)
    words = f"Aperture of {area_m2:g} m², which\nloses heat day and night"
    vessel.axes.plot(left - 0.1, heights, color=PALETTE[5], lw=4, label=words)
    for height in (20, 45, 70):
        wall = vessel.wall(-1, height) - 0.2
        _arrow(vessel.axes, SOLAR, (wall - 0.7, height + 20), (wall, height))


def _circulation(vessel: _Vessel, circulation: Circulation, outlet: float) -> None:
    far, height = vessel.middle + 2.3, circulation.return_percent
    way = [(vessel.middle + 1.5, outlet), (far, outlet), (far, height)]
    _arrow(vessel.axes, PALETTE[8], *way, (vessel.wall(1, height), height))
    _note(vessel.axes, f"Circulation: returns at {height:g} %", PALETTE[8])


def _solar_part(vessel: _Vessel, system: System) -> None:
    if not (system.solar and system.collector):
        return
    if system.kind() == "integral":
        _aperture(vessel, system.collector.area_m2)
    else:
        _connection(vessel, "solar", system.solar)
    if system.thermosiphon:
        _thermosiphon(vessel, system.thermosiphon, system.solar)
    if system.controller:
        height = system.controller.sensor_percent
        label = f"Controller's sensor at {height:g} %"
        vessel.axes.plot(vessel.middle, height, "s", color=SOLAR, mec="black", label=label)


def _in_series(preheater: _Vessel, system: System) -> None:
    """Draw the cold water's way through the preheater, and on to the tank's inlet."""
    passage = system.preheater_water or System.model_fields["hot_water"].default
    _connection(preheater, "hot_water", passage, "Through the preheater")
    start, outlet = preheater.middle + 1.5, passage.outlet_percent or 0
    across = [start, start + 0.3, start + 0.3, 1.5, 1.5]
    up = [outlet, outlet, -8, -8, system.hot_water.inlet_percent or 0]
    preheater.axes.plot(across, up, color=WATER, lw=1.6)


def tank_drawing(axes: Axes, system: System, layers: Mapping[str, Layers]) -> None:
    """Draw the tanks' layers, coloured by their mean temperatures, and all that is connected."""
    vessels = {
        name: _Vessel(axes, getattr(system, name), PREHEATER_AT * (name == "preheater"))
        for name in layers
    }
    tank = vessels["tank"]
    any_lies = any(each.is_lying for each in vessels.values())
    all_means = np.concatenate([means for _, means in layers.values()])
    spacing = 8 * len(vessels) if any_lies else 5 if system.thermosiphon else 3.5
    for name, vessel in vessels.items():
        _layers(vessel, layers[name], all_means, spacing)
    _solar_part(vessels.get("preheater", tank), system)
    if system.preheater:
        _in_series(vessels["preheater"], system)
    for name in list(PLACES)[1:]:
        connection = getattr(system, name)
        if connection and getattr(connection, "kind", "tank") == "tank":
            _connection(tank, name, connection)
        elif connection and connection.kind == "serial":
            _note(axes, f"{name.replace('_', ' ').capitalize()}: in series")
    if system.circulation:
        _circulation(tank, system.circulation, system.hot_water.outlet_percent or 0)
    for name, vessel in vessels.items():
        words = f"{vessel.tank.volume_l:.4g} l in {len(layers[name][1])} layers"
        words += ", lying" * vessel.is_lying
        _note(axes, f"{name.capitalize()}: {words}" if system.preheater else words)
    left = min(each.middle for each in vessels.values()) - (3.4 if system.thermosiphon else 2.9)
    axes.margins(y=0.04)
    axes.set(xlim=(left, 2.4), xticks=[], yticks=range(0, 101, 20), ylabel="Height [%]")
    if any_lies:
        axes.set_aspect(2 / 100)
    axes.spines["bottom"].set_visible(False)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))
