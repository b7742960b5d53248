"""Commissioning: every register raw and converted, and on request a step of each output."""

import time
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from sunbench_fmu.models.quantities import WATER_SPECIFIC_HEAT

from ..notices import Kind, Notice
from .connecting import hardware_of, modbus_of, modbus_rig
from .custody import claimed, drive
from .file import RigFile, read_rig
from .latch import may_be_on
from .ranges import check_ranges
from .registers import LITRES, Register, decode, number_of
from .result import Ending, Outcome
from .safety import Guard
from .signals import COMMANDS, HEARTBEATS, READINGS, RefusalError, Trip, TripError

if TYPE_CHECKING:
    from .modbus import ModbusRig

POWER_SHARE = 0.2  # of the limit
HEATING = ("power", "set_point")
STEPS = {"enable": 1, "collector_sensor": 20, "valve": 1, "tap_set_point": 2, "source": 10}
LONGEST_PERIOD_S = 0.5


@dataclass(frozen=True)
class Found:
    """What a register holds. `value` is in `unit`."""

    name: str
    device_id: int
    table: str
    address: int
    words: list[int]
    number: float | None
    value: float | None
    unit: str
    problem: str | None


@dataclass(frozen=True)
class Step:
    """An output's step, what it read back, and by how much each reading moved meanwhile."""

    name: str
    unit: str
    sent: float | None = None
    read_back: float | None = None
    changes: Mapping[str, float] | None = None
    problem: str | None = None


@dataclass(frozen=True)
class RigCheck:
    """A rig's registers, before any step."""

    name: str
    registers: list[Found]
    steps: list[Step]
    ending: Ending
    notices: list[Notice]

    @property
    def has_passed(self) -> bool:
        """Whether nothing is amiss."""
        problems = [each.problem for each in self.registers] + [each.problem for each in self.steps]
        return self.ending.outcome is Outcome.FINISHED and not any(problems)


def _look(io: "ModbusRig", name: str, register: Register) -> Found:
    signal = (READINGS | COMMANDS)[name]
    is_water = register.unit in LITRES and name != "fuel"
    unit = ("l" if is_water else "J") if register.is_counter else signal.unit
    found = partial(Found, name, io.link.device_of(register), register.table, register.address)
    try:
        words = io.words(name)
    except OSError as error:
        return found([], None, None, unit, str(error))
    value = decode(register, words, signal.unit)
    if not abs(value) < 1e300:
        return found(words, None, None, unit, "it holds no number; check type and word_order")
    problem = None
    if not (register.is_counter or signal.low <= value <= signal.high):
        problem = "implausible; check type, scale and word_order, and that addresses count from 0"
    return found(words, number_of(register, words), value, unit, problem)


class Stepper:
    """Sets each output in turn, within the limits of a test, and then takes it back."""

    def __init__(self, rig: RigFile, io: "ModbusRig", hold_s: float) -> None:
        self._rig, self._io, self._hold = rig, io, hold_s
        self._period = min(rig.timing.period_s, LONGEST_PERIOD_S)
        self._guard = Guard(rig.limits, self._period)
        self._beats = 0
        self.steps: list[Step] = []

    def _read(self) -> dict[str, float]:
        readings = {n: v for n, v in self._io.read().items() if not self._io.inputs[n].is_counter}
        self._guard.check(readings)
        return readings

    def _commands(self, name: str, readings: Mapping[str, float]) -> dict[str, float]:
        self._beats += 1
        commands: dict[str, float] = {"heartbeat": self._beats % HEARTBEATS + 1}
        if name not in HEATING:
            return commands | ({name: STEPS[name]} if name in STEPS else {})
        power = self._guard.allow(POWER_SHARE * self._rig.limits.power_w, readings, self._period)
        rate = readings["loop_flow"] / 60 * WATER_SPECIFIC_HEAT
        set_point = readings["loop_inlet"] + power / rate if power else 0.0
        # A heater that has several of these heats only with all of them.
        return commands | {"power": power, "enable": float(power > 0), "set_point": set_point}

    def _read_back(self, name: str) -> float | None:
        try:
            return decode(self._io.outputs[name], self._io.words(name), COMMANDS[name].unit)
        except RefusalError:
            return None

    def _step(self, name: str, asked: list[str]) -> Step:
        io, unit = self._io, COMMANDS[name].unit
        before = after = self._read()
        if name in (*HEATING, "enable") and before["loop_flow"] < self._rig.limits.least_flow_l_min:
            return Step(name, unit, problem="not stepped, since the loop's flow is too low")
        rest, end = self._read_back(name), time.monotonic() + self._hold
        while True:
            commands = self._commands(name, after)
            io.write(commands)
            time.sleep(self._period)
            after = self._read()
            if asked or not time.monotonic() < end:
                break
        sent = decode(io.outputs[name], io.encoded(name, commands[name]), unit)
        found = self._read_back(name)
        io.write(io.safe | ({} if name != "source" or rest is None else {name: rest}))
        self._guard.power_w = 0.0
        changes = {each: after[each] - before[each] for each in before if READINGS[each].column}
        problem = None if found == sent else "it does not read back what was sent"
        return Step(name, unit, sent, found, changes, problem)

    def run(self, asked: list[str]) -> None:
        """Step all but the clock, which would move a simulated rig on."""
        try:
            self._io.write(self._io.safe)
            for name in (each for each in COMMANDS if each in self._io.outputs and each != "clock"):
                if not asked:
                    self.steps.append(self._step(name, asked))
        except OSError as error:
            raise TripError(Trip.CONNECTION, str(error)) from error


def check_rig(file: Path, overrides: Mapping[str, object] | None, hold_s: float | None) -> RigCheck:
    """Read each register alone. With `hold_s`, also step each output for that long."""
    with ExitStack() as stack:
        notices = [] if hold_s is None else stack.enter_context(claimed(file, overrides))
        _, rig = read_rig(file, overrides)
        check_ranges(rig, file)
        io = stack.enter_context(modbus_rig(modbus_of(rig, file), rig.timing.period_s))
        registers = [_look(io, name, each) for name, each in (io.inputs | io.outputs).items()]
        stepper, ending = Stepper(rig, io, hold_s or 0), Ending(Outcome.FINISHED)
        if hold_s is None:
            if may_be_on(file):
                text = "A test is running, or the last one tripped or did not end cleanly."
                notices.append(Notice(Kind.LOG, text))
        elif any(each.problem for each in registers if each.name in io.inputs):
            notices.append(Notice(Kind.LEFT_OUT, "Nothing was stepped, since a reading is amiss."))
        else:
            ending = drive(file, hardware_of(io, rig), stepper.run)
        notices += [Notice(Kind.LOG, f"{text}.") for text in io.adaptations]
    return RigCheck(rig.name, registers, stepper.steps, ending, notices)
