"""Reaching a rig: through the registers of its file, or through the user's own object."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, RunError, require_extra
from .file import Modbus, RigFile
from .outages import PAUSE_S
from .registers import Register
from .signals import RefusalError, RigIO
from .switching_off import SwitchOff, switch_off_other, switch_off_registers

if TYPE_CHECKING:
    from .modbus import ModbusRig

LEAST_TIMEOUT_S = 1.0
FIRST_ATTEMPTS = 3


@dataclass(frozen=True)
class Hardware:
    """A rig's inputs and outputs, and what else a test must know of them."""

    io: RigIO
    switch_off: Callable[[], SwitchOff]
    counters: Mapping[str, Register] = field(default_factory=dict)
    adaptations: list[str] = field(default_factory=list)
    is_thermostat: bool = False


def modbus_of(rig: RigFile, file: Path) -> Modbus:
    """Return a rig's registers, which a rig without an object of the user's must have."""
    if rig.modbus is None:
        raise InputError(f"{file}: modbus is missing.")
    return rig.modbus


@contextmanager
def modbus_rig(settings: Modbus, period_s: float) -> Iterator["ModbusRig"]:
    """Give a rig's registers. The first request opens the connection."""
    require_extra("pymodbus", "hil")
    if settings.serial:
        require_extra("serial", "hil")
    from .modbus import ModbusRig

    with closing(ModbusRig(settings, settings.timeout_s or max(period_s, LEAST_TIMEOUT_S))) as io:
        yield io


def hardware_of(registers: "ModbusRig", rig: RigFile) -> Hardware:
    """Return the hardware behind a rig's registers."""
    return Hardware(
        registers,
        partial(switch_off_registers, registers, rig.limits.retry_s),
        {name: each for name, each in registers.inputs.items() if each.is_counter},
        registers.adaptations,
        "power" not in registers.outputs,
    )


@contextmanager
def connected(rig: RigFile, file: Path, io: RigIO | None) -> Iterator[Hardware]:
    """Give the user's object if there is one, and else the registers of the file."""
    if io is not None:
        yield Hardware(io, partial(switch_off_other, io))
        return
    with modbus_rig(modbus_of(rig, file), rig.timing.period_s) as registers:
        yield hardware_of(registers, rig)


def first_readings(io: RigIO, failures: list[str]) -> Mapping[str, float]:
    """Return the readings before a test. Failures that a retry overcame go into `failures`."""
    while True:
        try:
            return io.read()
        except Exception as error:
            failures.append(str(error))
            is_lasting = isinstance(error, RefusalError) and error.is_lasting
            if is_lasting or not isinstance(error, OSError) or len(failures) >= FIRST_ATTEMPTS:
                if isinstance(error, ConnectionRefusedError) and str(error):
                    raise RunError(f"{str(error)[0].upper()}{str(error)[1:]}.") from None
                raise RunError(f"The rig cannot be read: {error}.") from None
        time.sleep(PAUSE_S)
