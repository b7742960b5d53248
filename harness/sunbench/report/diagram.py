"""A schematic of a system, as SVG that can stand in a page. It is not to scale."""

from dataclasses import dataclass

from ..system.connections import Connection, WaterBackup
from ..system.description import System
from ..system.tank import Tank
from . import sketch
from .plots import BACKUP, PALETTE, SOLAR, WATER
from .sketch import box, caption, coil, line, pipe
from .system_words import PLACES, backup_name, backup_size, facing, is_element, size

HOT, HEATING, CIRCULATION, ABSORBER = "#d1495b", PALETTE[2], PALETTE[8], "#1f3b5c"
SHADES = ("#f9cfc4", "#fadfd0", "#f6ece2", "#e3edf3", "#cfe3f3")
WIDTH, HEIGHT = 800, 312
HOT_LEVEL, TOP, BOTTOM, COLD_LEVEL = 28, 76, 246, 264
DEVICE_WIDTH, DEVICE_HEIGHT, DEVICE_SPACING = 136, 40, 47


@dataclass(frozen=True)
class _Vessel:
    """Where a tank stands in the picture."""

    tank: Tank
    left: float
    width: float
    top: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def middle(self) -> float:
        return self.left + self.width / 2

    def level(self, percent: float | None) -> float:
        """Return the y of a height in the tank, clear of its rounded ends."""
        return BOTTOM - 12 - (BOTTOM - self.top - 24) * (percent or 0) / 100

    def drawn(self, name: str) -> str:
        shape = sketch.vessel((self.left, self.top), (self.width, BOTTOM - self.top), SHADES)
        words = f"{name}, {size(self.tank.volume_l, 'l')}"
        place = "lying, " * (self.tank.orientation == "lying") + PLACES[self.tank.location]
        return shape + caption((self.middle, COLD_LEVEL + 23), words, place)


def _vessel(tank: Tank, left: float, devices: int, is_narrow: bool) -> _Vessel:
    if tank.orientation == "lying":
        top = BOTTOM - max(100, DEVICE_SPACING * devices + 24)
        return _Vessel(tank, left, 110 if is_narrow else 150, top)
    return _Vessel(tank, left, 84 if is_narrow else 110, TOP)


def _inside(vessel: _Vessel, kind: str | None, colour: str, side: int, *levels: float) -> str:
    """Draw how a loop that reaches the left (-1) or the right (1) wall passes its heat on."""
    wall = vessel.right if side > 0 else vessel.left
    top, height = min(levels) - 6, abs(levels[0] - levels[1]) + 12
    if kind == "coil":
        near, far = wall - side * 9, wall - side * 0.36 * vessel.width
        stubs = "".join(line(colour, (wall, y), (near, y)) for y in levels)
        return stubs + coil(colour, near, far, *levels)
    if kind == "external":
        return sketch.exchanger(colour, (wall + side * 19 - 8, top), (16, height))
    if kind == "jacket":
        walls = (vessel.left, vessel.right)
        return "".join(box((x - 4, top), (8, height), colour, colour, 3) for x in walls)
    return "".join(sketch.circle((wall, y), 2.5, colour, colour) for y in levels)


def _collector(system: System, vessel: _Vessel) -> list[str]:
    collector, solar, kind = system.collector, system.solar, system.kind()
    if not (collector and solar):
        return []
    area, rows = size(collector.area_m2, "m²"), system.rows()
    area += f" in {rows.count} rows" if rows and kind != "pumped" else ""
    details = facing(collector) + ([f"in {rows.count} rows"] if rows and kind == "pumped" else [])
    if kind == "integral":
        x, y = vessel.left, (vessel.top + BOTTOM) / 2
        rays = (pipe(SOLAR, (x - 75, y + down - 35), (x - 22, y + down)) for down in (-22, 4, 30))
        glass = box((x - 12, vessel.top + 6), (9, BOTTOM - vessel.top - 12), ABSORBER, ABSORBER, 2)
        words = caption((x - 26, BOTTOM - 6), f"Aperture, {area}", *details, anchor="end")
        return [sketch.sun(SOLAR, (x - 115, y - 62)), *rays, glass, words]
    outlet = vessel.level(solar.outlet_percent)
    inlet = min(vessel.level(solar.inlet_percent), outlet - 24)
    if inlet < vessel.top + 12:
        inlet, outlet = vessel.top + 12, vessel.top + 36
    # A thermosiphon's collector lies below its tank.
    top = 96 if kind == "pumped" else 178
    foot, riser = top + 66, 178
    shapes = [
        sketch.sun(SOLAR, (36, top - 54)),
        pipe(SOLAR, (150, top + 6), (riser, top + 6), (riser, inlet), (vessel.left, inlet)),
        sketch.polygon(ABSORBER, (58, top), (160, top), (122, foot), (20, foot)),
        *(line("#6f93b8", (x, top + 5), (x - 32, foot - 5), width=1) for x in range(72, 150, 17)),
    ]
    if kind == "pumped":
        outlet = max(outlet, foot + 16) if inlet > foot - 20 else outlet
        low = max(outlet, foot + 24)
        way = [(vessel.left, outlet), (190, outlet), (190, low), (40, low), (40, foot)]
        shapes += [line(SOLAR, *way), sketch.head(SOLAR, (120, low), (40, low))]
        shapes += [sketch.pump(SOLAR, (140, low), -1), caption((140, low + 10), "", "pump")]
        place = (70, top - 12 - 15 * len(details))
    else:
        low = max(outlet, foot - 20)
        way = [(vessel.left, outlet), (190, outlet), (190, low), (123 + 0.57 * (foot - low), low)]
        shapes += [pipe(SOLAR, *way)]
        place, details = (20, foot + 17), [*details, "thermosiphon, no pump"]
    shapes.append(caption(place, f"Collector, {area}", *details, anchor="start"))
    return [*shapes, _inside(vessel, solar.exchanger, SOLAR, -1, inlet, outlet)]


def _device(left: float, level: float, colour: str, name: str, detail: str) -> str:
    frame = box((left, level - DEVICE_HEIGHT / 2), (DEVICE_WIDTH, DEVICE_HEIGHT), colour)
    return frame + caption(
        (left + DEVICE_WIDTH / 2, level - 3 if detail else level + 4), name, detail
    )


def _heater(system: System, backup: WaterBackup, left: float, level: float) -> str:
    return _device(left, level, BACKUP, backup_name(system, backup), backup_size(system, backup))


def _beside(system: System) -> list[Connection]:
    """Return the backups and the space heating that meet the tank, from the top down."""
    backups = (system.water_backup, system.heating_backup)
    found: list[Connection] = [each for each in backups if each and each.kind == "tank"]
    found += [system.space_heating] if system.space_heating else []
    return sorted(found, key=lambda each: -_height_percent(each))


def _height_percent(connection: Connection) -> float:
    return ((connection.inlet_percent or 0) + (connection.outlet_percent or 0)) / 2


def _devices(system: System, vessel: _Vessel) -> list[str]:
    """Draw what stands beside the tank, each as near to its own height as the others allow."""
    connections, shapes = _beside(system), []
    wall, left, highest = vessel.right, vessel.right + 56, vessel.top + 26
    for index, each in enumerate(connections):
        lowest = BOTTOM - 24 - DEVICE_SPACING * (len(connections) - 1 - index)
        y = min(max(vessel.level(_height_percent(each)), highest), lowest)
        highest, upper, lower = y + DEVICE_SPACING, y - 12, y + 12
        if isinstance(each, WaterBackup):
            if is_element(each):
                shapes.append(line(BACKUP, (left, y), (wall, y)))
                shapes.append(line(BACKUP, (wall, y), (wall - 0.38 * vessel.width, y), width=6))
            else:
                shapes += [line(BACKUP, (left, upper), (wall, upper))]
                shapes += [sketch.head(BACKUP, (left, upper), (wall, upper), 0.25)]
                shapes += [line(BACKUP, (wall, lower), (left, lower))]
                shapes.append(_inside(vessel, each.exchanger, BACKUP, 1, upper, lower))
            shapes.append(_heater(system, each, left, y))
            continue
        series = system.heating_backup
        series = series if series and series.kind == "serial" else None
        end = left + (DEVICE_WIDTH + 14) * bool(series)
        shapes += [line(HEATING, (wall, level), (end, level)) for level in (upper, lower)]
        shapes.append(sketch.head(HEATING, (wall, upper), (left, upper), 0.75))
        shapes.append(_inside(vessel, each.exchanger, HEATING, 1, upper, lower))
        shapes += [_heater(system, series, left, y)] if series else []
        shapes.append(_device(end, y, HEATING, "Space heating", ""))
    return shapes


def _passage(vessel: _Vessel, connection: Connection | None) -> str:
    """Draw the exchanger of tap water that does not mix with a tank's own."""
    x, kind = vessel.middle, connection and connection.exchanger
    if kind == "coil":
        ends = ((BOTTOM, BOTTOM - 10), (vessel.top + 10, vessel.top))
        stubs = "".join(line(WATER, (x, start), (x, end)) for start, end in ends)
        return stubs + coil(WATER, x, x + 10, BOTTOM - 10, vessel.top + 10)
    if kind == "external":
        return sketch.exchanger(WATER, (x - 9, vessel.top - 25), (18, 19))
    return ""


def _water(system: System, first: _Vessel, tank: _Vessel, end: float) -> list[str]:
    """Draw the water's way from the mains to the taps."""
    x, tap = tank.middle, end - 34
    shapes = [
        pipe(WATER, (end - 76, COLD_LEVEL), (first.middle, COLD_LEVEL), (first.middle, BOTTOM)),
        caption((end, COLD_LEVEL - 11), "", "cold water", anchor="end"),
        line(HOT, (x, tank.top), (x, HOT_LEVEL), (tap, HOT_LEVEL), (tap, HOT_LEVEL + 10)),
        sketch.head(HOT, (x, HOT_LEVEL), (tank.right + 30, HOT_LEVEL)),
        sketch.shower(HOT, (tap, HOT_LEVEL + 10)),
        caption((tap, HOT_LEVEL - 10), "Hot water"),
    ]
    if first is not tank:
        between, over, low = (first.right + tank.left) / 2, first.top - 32, tank.level(0) - 6
        way = [(first.middle, first.top), (first.middle, over), (between, over), (between, low)]
        shapes += [pipe(WATER, *way, (tank.left, low)), _passage(first, system.preheater_water)]
    if system.circulation:
        turn, level, back = tap - 26, HOT_LEVEL + 33, tank.right - 20
        way = [(turn, HOT_LEVEL), (turn, level), (back, level), (back, tank.top)]
        shapes.append(line(CIRCULATION, *way, dashed=True))
        shapes.append(sketch.pump(CIRCULATION, (tank.right + 26, level), -1))
        shapes.append(caption((turn, level), "", "circulation", anchor="end"))
    if system.water_backup.kind == "serial":
        shapes.append(_heater(system, system.water_backup, tank.right + 56, HOT_LEVEL))
    return [*shapes, _passage(tank, system.hot_water)]


def system_diagram(system: System) -> str:
    """Return an `<svg>` element that shows a system's parts and their sizes."""
    devices, has_two = len(_beside(system)), system.preheater is not None
    first = tank = _vessel(
        system.solar_tank(), 226 if has_two else 270, devices * (not has_two), has_two
    )
    if has_two:
        tank = _vessel(system.tank, first.right + 44, devices, False)
    is_long = system.space_heating and getattr(system.heating_backup, "kind", "") == "serial"
    end = tank.right + (346 if is_long else 286)
    solar_name = "Collector-store" if system.kind() == "integral" else ""
    shapes = [first.drawn(solar_name or ("Preheater" if has_two else "Tank"))]
    shapes += [tank.drawn("Tank")] if has_two else []
    shapes += [
        *_collector(system, first),
        *_water(system, first, tank, end),
        *_devices(system, tank),
    ]
    start = 0.0 if system.collector else first.left - 30
    start = first.left - 180 if solar_name else start
    width = max(WIDTH, end - start + 16)
    title = f"Schematic of {system.name}"
    return sketch.picture(title, (start + end - width) / 2, (width, HEIGHT), shapes)
