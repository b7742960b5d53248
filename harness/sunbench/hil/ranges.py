"""The values that a test will send, held against its registers before it starts."""

from collections.abc import Iterator
from pathlib import Path

from sunbench_profiles.tapping import tapping_profile

from ..bench.bench import DAY
from ..errors import InputError
from .file import RigFile
from .registers import encode, in_our_unit
from .signals import COMMANDS, HEARTBEATS
from .simulator import Simulator
from .weather import COLUMNS, Weather

LONGEST_RULE_S = 6 * DAY  # G.3's stopping rule


def _length_s(rig: RigFile) -> float:
    return 3600 * rig.cycle.hours if rig.cycle.hours else LONGEST_RULE_S


def _values_of_the_file(rig: RigFile) -> Iterator[tuple[str, str, float]]:
    """Yield each command's extremes, after the key or the words that bring them about."""
    limits, timing = rig.limits, rig.timing
    yield "power", "limits.power_w", limits.power_w
    for name in ("power", "enable", "valve", "tap_set_point", "clock"):
        yield name, "its value at rest", 0
    for name in ("enable", "valve"):
        yield name, "its value when on", 1
    for name in ("set_point", "collector_sensor"):
        yield name, "limits.temperature_c", limits.temperature_c
        yield name, "cold water", 20
    for beat in (1, HEARTBEATS):
        yield "heartbeat", "its count", beat
    last_step = 0 if timing.lockstep else timing.period_s * timing.time_scale
    yield "clock", "the end of the test", 3600 * rig.cycle.start_h + _length_s(rig) + last_step
    if rig.cycle.profile:
        flow = max(draw.flow_l_min for draw in tapping_profile(rig.cycle.profile).draws)
        yield "tap_set_point", "the profile's highest flow", flow


def _check(rig: RigFile, file: Path, name: str, origin: str, value: float) -> None:
    register = rig.modbus.write.get(name) if rig.modbus else None
    if register is None or (name == "heartbeat" and register.is_flag):
        return
    try:
        encode(register, value, COMMANDS[name].unit)
    except ValueError as error:
        raise InputError(
            f"{file}: modbus.write.{name}: {origin} = {error}. Change its type, scale or offset."
        ) from None


def check_ranges(rig: RigFile, file: Path) -> None:
    """Refuse a register that a value of the rig file will outgrow."""
    for name, origin, value in _values_of_the_file(rig):
        _check(rig, file, name, origin, value)
    for name, register in rig.modbus.write.items() if rig.modbus else ():
        if register.safe is not None:
            _check(
                rig, file, name, "safe", in_our_unit(register, register.safe, COMMANDS[name].unit)
            )
        if name == "power" and rig.limits.power_w > (register.full_scale or rig.limits.power_w):
            raise InputError(f"{file}: limits.power_w is over 100 % of modbus.write.power.")


def check_weather_ranges(rig: RigFile, file: Path, weather: Weather, simulator: Simulator) -> None:
    """Refuse a register that the test's coldest or warmest air will outgrow."""
    if not (rig.modbus and {"source", "collector_sensor"} & rig.modbus.write.keys()):
        return
    time, airs = 3600 * rig.cycle.start_h, set()
    end = time + _length_s(rig)
    while time < end:
        row, lasts = weather.at(time)
        airs.add(row[COLUMNS.index("outdoor_c")])
        time += max(lasts, 60)
    for air in (min(airs), max(airs)):
        _check(rig, file, "collector_sensor", "the outdoor air", air)
        if (source := simulator.source_c(air)) is not None:
            _check(rig, file, "source", "the heat pump's source", source)
