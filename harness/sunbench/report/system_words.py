"""A system and its parts in plain words."""

from ..system.collector import Collector
from ..system.connections import WaterBackup
from ..system.description import System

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
