"""A system and its parts in plain words."""

from ..system.collector import Collector
from ..system.connections import WaterBackup
from ..system.description import System
from ..system.tank import Tank

COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
PLACES = {"HS": "in a heated room", "NHS": "in an unheated room", "OUT": "outdoors"}
SOURCES = {"air": "outdoor air", "exhaust": "exhaust air", "brine": "brine", "water": "water"}


def size(value: float, unit: str) -> str:
    """Write a size with up to four digits, and never with an exponent."""
    digits = f"{value:.0f}" if value >= 1000 else f"{value:.4g}" if value >= 0.001 else "0"
    return f"{digits} {unit}"


def facing(collector: Collector) -> list[str]:
    """Say how a collector faces, as far as its table does."""
    words = []
    if (tilt := collector.tilt_deg) is not None:
        words.append(f"tilted {tilt:.3g}°" if tilt else "lying flat")
    if (azimuth := collector.azimuth_deg) is not None and tilt != 0:
        point = COMPASS[round(azimuth / 45) % 8]
        words.append(f"facing {point}" + f" ({azimuth:.0f}°)" * bool(azimuth % 45))
    return words


def is_element(backup: WaterBackup) -> bool:
    """Tell whether a backup heats the tank at one height, with no loop."""
    is_direct = backup.kind == "tank" and backup.exchanger == "direct"
    return is_direct and backup.inlet_percent == backup.outlet_percent


def backup_name(system: System, backup: WaterBackup) -> str:
    """Return what a backup is called."""
    if backup is system.heating_backup:
        return "Heating backup"
    if system.heat_pump:
        return "Heat pump"
    return "Heating element" if is_element(backup) else "Backup heater"


def backup_size(system: System, backup: WaterBackup) -> str:
    """Return a backup's power, or a heat pump's source."""
    if system.heat_pump and backup is system.water_backup:
        return f"from {SOURCES[system.heat_pump.source]}"
    if backup.hourly_power_kw:
        return f"up to {size(max(backup.hourly_power_kw), 'kW')}"
    return size(backup.power_kw or 0, "kW")


def _tank_words(name: str, tank: Tank) -> str:
    lying = "lying " * (tank.orientation == "lying")
    return f"a {lying}{name} of {size(tank.volume_l, 'litres')} {PLACES[tank.location]}"


def _solar_sentence(system: System) -> str:
    collector, store = system.collector, system.solar_tank()
    if not (collector and system.solar):
        return f"The system has {_tank_words('tank', store)}, and no collector."
    area, rows = size(collector.area_m2, "m²"), system.rows()
    field = area + (f" of {collector.area_basis} area" if collector.area_basis else "")
    field += f" in {rows.count} rows" if rows else ""
    if faces := facing(collector):
        field += f", {' and '.join(faces)},"
    if system.kind() == "integral":
        holds = size(store.volume_l, "litres")
        return f"A collector-store of {field} holds {holds}, which the sun heats where they stand."
    drive = "by a pumped loop" if system.kind() == "pumped" else "by thermosiphon, with no pump"
    tank = _tank_words("preheater tank" if system.preheater else "tank", store)
    return f"A collector field of {field} heats {tank}, {drive}."


def _backup_sentence(system: System, backup: WaterBackup) -> str:
    is_for_water = backup is system.water_backup
    if backup.kind == "none":
        return "There is no backup heater for the hot water." if is_for_water else ""
    power = backup_size(system, backup)
    if is_for_water and system.heat_pump:
        heater = f"A heat pump that takes its heat {power}"
    else:
        heater = f"A {'heating element' if is_element(backup) else 'backup heater'} of {power}"
    if backup.kind == "serial":
        way = "the water on its way to the taps" if is_for_water else "the flow to the rooms"
        return f"{heater} tops up {way}."
    use = "" if is_for_water else " for space heating"
    hours = " in set hours" if backup.schedule == "nightly" or backup.hourly_power_kw else ""
    return f"{heater} heats the tank{use}{hours}, up to {backup.off_c:g} °C."


def system_in_words(system: System) -> str:
    """Describe a system in a few sentences."""
    sentences = [_solar_sentence(system)]
    if system.preheater:
        sentences.append(f"From there the water goes on to {_tank_words('tank', system.tank)}.")
    sentences.append(_backup_sentence(system, system.water_backup))
    if system.space_heating:
        sentences.append("The tank is also connected to the space heating.")
    if system.heating_backup:
        sentences.append(_backup_sentence(system, system.heating_backup))
    if system.circulation:
        sentences.append("A circulation loop keeps the pipes to the taps warm.")
    return " ".join(filter(None, sentences))
