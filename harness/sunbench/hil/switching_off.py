"""Putting every output at its safe value, and finding out which of them got there."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .registers import decode
from .signals import COMMANDS, SAFE, RefusalError, RigIO

if TYPE_CHECKING:
    from .modbus import ModbusRig

LEAST_ROUNDS = 4
PAUSE_S = 0.1
LATE_WRITE_S = 3.0  # the longest wait for a write that went unanswered, and may yet be obeyed
WARMEST_SAFE_C = 20.0  # a device may raise a temperature to the lowest that it takes
HARMLESS = ("collector_sensor", "source")  # these neither heat nor draw water


@dataclass(frozen=True)
class SwitchOff:
    """The outputs that are not confirmed safe, each with the reason."""

    failed: dict[str, str] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)  # taken, by a register that is write-only

    @property
    def unconfirmed(self) -> dict[str, str]:
        """Both kinds."""
        return self.failed | self.unread

    @property
    def is_off(self) -> bool:
        """Whether all that heats or draws has taken its safe value."""
        return all(name in HARMLESS for name in self.failed)

    @property
    def text(self) -> str:
        """What the operator must know; empty if all is confirmed."""
        by_reason: dict[str, list[str]] = {}
        for name, reason in self.unconfirmed.items():
            by_reason.setdefault(reason, []).append(name)
        listed = "; ".join(f"{', '.join(names)} ({reason})" for reason, names in by_reason.items())
        if self.is_off:
            return listed and f"Not confirmed at its safe value: {listed}."
        return (
            f"NOT CONFIRMED OFF: {listed}. Switch the rig off by hand; until then "
            "its watchdog must do that."
        )


def _misreading(rig: "ModbusRig", name: str) -> str | None:
    """Return what an output reads back, unless that is its safe value."""
    register, unit = rig.outputs[name], COMMANDS[name].unit
    found = decode(register, rig.words(name), unit)
    if found == decode(register, rig.encoded(name, rig.safe[name]), unit):
        return None
    if unit == "degC" and register.safe is None and found <= WARMEST_SAFE_C:
        return None
    return f"it reads back {found:g}" + ("" if unit == "1" else f" {unit}")


def _round(rig: "ModbusRig", names: list[str], by_other_function: bool) -> SwitchOff:
    """Write each output alone, whatever became of the others, and only then read them back."""
    errors: dict[str, Exception] = {}
    for name in names:
        try:
            rig.write_alone(name, rig.safe[name], by_other_function)
        except Exception as error:
            errors[name] = error
    found = SwitchOff()
    for name in names:
        refusal = errors.get(name)
        if refusal and not isinstance(refusal, RefusalError):
            found.failed[name] = str(refusal)
            continue
        try:
            if misreading := _misreading(rig, name):
                found.failed[name] = f"{misreading}, as {refusal}" if refusal else misreading
        except Exception as error:
            if not refusal and isinstance(error, RefusalError) and error.is_lasting:
                found.unread[name] = "the rig took it, but does not let it be read back"
            else:
                found.failed[name] = str(refusal or f"written, but then {error}")
    return found


def _rounds(rig: "ModbusRig", patience_s: float) -> SwitchOff:
    start, count = time.monotonic(), 1
    found = _round(rig, list(rig.safe), False)
    while found.failed:
        is_late = time.monotonic() - start >= patience_s
        is_slow = time.monotonic() - start > max(patience_s, rig.link.timeout_s)
        if (count >= LEAST_ROUNDS and (is_late or found.is_off)) or (count > 1 and is_slow):
            break
        time.sleep(PAUSE_S)
        by_other_function = count % 2 == 1
        again = _round(rig, list(found.failed), by_other_function)
        # The reason that is told is the one for the usual function.
        reasons = found.failed if by_other_function else again.failed
        found = SwitchOff({n: reasons[n] for n in again.failed}, found.unread | again.unread)
        count += 1
    return found


def switch_off_registers(rig: "ModbusRig", patience_s: float) -> SwitchOff:
    """Write the safe values, and go on for `patience_s` with those that do not read back."""
    may_be_overtaken = time.monotonic() - rig.link.write_lost_at < patience_s + LATE_WRITE_S
    found = _rounds(rig, patience_s)
    if may_be_overtaken and found.is_off:
        time.sleep(min(2 * rig.link.timeout_s, LATE_WRITE_S))
        return _rounds(rig, patience_s)
    return found


def switch_off_other(io: RigIO) -> SwitchOff:
    """Write the safe values to hardware that cannot be read back: at once, or else each alone."""
    with suppress(Exception):
        io.write(dict(SAFE))
        return SwitchOff()
    found = SwitchOff()
    for name, value in SAFE.items():
        try:
            io.write({name: value})
        except Exception as error:
            found.failed[name] = repr(error)
    with suppress(Exception):
        io.write(dict(SAFE))
        return SwitchOff()
    return found
