"""The variables that each of the master's transfers gets or sets."""

from collections.abc import Sequence
from typing import NamedTuple

from sunbench_build import master
from sunbench_build.master import BEHIND, HEATED, LOOP, PUMP
from sunbench_fmu.models import pair

FLAGS = ("water_backup.calling", "water_backup.return_is_highest")
# Places among the Booleans: one that is always true, one that is always false, and the `FLAGS`.
TRUE, FALSE, FIRST_FLAG = range(3)


class Wire(NamedTuple):
    """Variables of one FMU and one type, and where the first lies among the master's values."""

    unit: int
    action: str  # as FMI names it
    names: Sequence[str]
    place: int


def _between(source: int, target: int, wires: dict[str, str], place: int) -> tuple[Wire, Wire]:
    kind = "Boolean" if set(wires) == set(FLAGS) else "Real"
    return (
        Wire(source, f"Get{kind}", list(wires), place),
        Wire(target, f"Set{kind}", list(wires.values()), place),
    )


def wires_of(has_pump: bool, has_preheater: bool, has_heat_pump: bool) -> dict[int, Wire]:
    """Return the transfers of a kind of system by their numbers."""
    to_loop = ("inlet.forward.T", "refused_heat_flow", "store_temperature")
    from_tank = ("solar.outlet.forward.T", "solar.refused_heat_flow", "control_temperature")
    advice = ("pace", "solar.pace", "solar.coldest_return")
    wires = {
        master.TO_LOOP: Wire(LOOP, "SetReal", to_loop, master.INLET),
        master.LOOP_ADVICE: Wire(LOOP, "GetReal", ["pace"], master.LOOP_PACE),
        master.ENABLE: Wire(LOOP, "SetBoolean", ["enabled"], TRUE),
        master.DISABLE: Wire(LOOP, "SetBoolean", ["enabled"], FALSE),
        master.FROM_TANK: Wire(HEATED, "GetReal", from_tank, master.RETURN),
        master.TANK_ADVICE: Wire(HEATED, "GetReal", advice, master.TANK_PACE),
    }
    offers = pair.LOOP_TO_TANK | ({} if has_pump else pair.THERMOSIPHON_TO_TANK)
    pairs = {
        master.GET_OFFER: _between(LOOP, HEATED, offers, master.OFFER),
        master.GET_COLUMNS: _between(HEATED, LOOP, pair.TANK_TO_THERMOSIPHON, master.COLUMNS),
    }
    if has_preheater:
        wires[master.PLAN] = Wire(BEHIND, "SetReal", ["hot_water.planned_step"], master.PLANNED)
        pairs[master.GET_DRAW] = (
            Wire(BEHIND, "GetReal", ["hot_water.planned_flow", "pace"], master.DRAW),
            Wire(HEATED, "SetReal", list(pair.TANK_TO_PREHEATER.values()), master.DRAW),
        )
        pairs[master.GET_FEED] = _between(HEATED, BEHIND, pair.PREHEATER_TO_TANK, master.FEED)
    if has_heat_pump:
        tank, uses = BEHIND if has_preheater else HEATED, dict(pair.TANK_TO_HEAT_PUMP)
        flags = {name: uses.pop(name) for name in FLAGS}
        wires[master.PUMP_ADVICE] = Wire(PUMP, "GetReal", ["pace"], master.PUMP_PACE)
        pairs[master.GET_BACKUP] = _between(PUMP, tank, pair.HEAT_PUMP_TO_TANK, master.BACKUP)
        pairs[master.GET_USE] = _between(tank, PUMP, uses, master.USE)
        pairs[master.GET_FLAGS] = _between(tank, PUMP, flags, FIRST_FLAG)
    for number, (getting, setting) in pairs.items():
        wires[number], wires[number + 1] = getting, setting
    return wires
