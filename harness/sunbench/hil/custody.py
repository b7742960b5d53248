"""Taking charge of a rig's outputs, and leaving them safe however the work ends."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, RunError
from ..notices import Kind, Notice
from .connecting import Hardware, modbus_rig
from .file import RETRY_S, read_modbus
from .latch import (
    keep_mark,
    latch_trip,
    locked,
    mark_ended,
    mark_running,
    may_be_on,
    refuse_if_tripped,
)
from .log import now_text
from .result import Ending, Outcome
from .signals import RigIO, Trip, TripError
from .stops import stop_requests
from .switching_off import switch_off_other, switch_off_registers

Work = Callable[[list[str]], None]  # it is given the requests to stop
UNCLEAN = "The last run did not end cleanly"


def _recover(file: Path, overrides: Mapping[str, object] | None, io: RigIO | None) -> str:
    """Write the safe values, and return what came of it."""
    with stop_requests():
        if io is not None:
            found = switch_off_other(io)
        elif settings := read_modbus(file, overrides):
            with modbus_rig(settings, 0) as registers:
                found = switch_off_registers(registers, RETRY_S / 5)
        else:
            raise InputError(
                f"{file}: {UNCLEAN}, and without a usable [modbus] the safe values cannot be "
                "written. The heater may be on: switch it off by hand."
            )
    if not found.is_off:
        raise RunError(f"{file}: {UNCLEAN}, so the safe values were tried first. {found.text}")
    return f"{UNCLEAN}, so the safe values were written first. {found.text}".strip()


@contextmanager
def claimed(
    file: Path, overrides: Mapping[str, object] | None, io: RigIO | None = None
) -> Iterator[list[Notice]]:
    """Hold a rig that is not tripped. After an unclean end, switch it off before all else.

    That is told in the notices that are given, and in any refusal that follows.
    """
    if not file.is_file():
        raise InputError(f"{file}: there is no such rig file.")
    with locked(file):
        told = ""
        try:
            if may_be_on(file):
                told = _recover(file, overrides, io)
        except (InputError, RunError) as error:
            try:
                refuse_if_tripped(file)
            except RunError as tripped:
                raise RunError(f"{error}\n{tripped}") from None
            raise
        try:
            refuse_if_tripped(file)
            mark_ended(file)
            yield [Notice(Kind.LOG, told)] if told else []
        except (InputError, RunError) as error:
            error.args = (f"{error}\n{told}".strip(),)
            raise


def _tripped(kind: Trip, cause: str) -> Ending:
    return Ending(Outcome.TRIPPED, f"Tripped at {now_text()}: {cause}.", kind)


def _ending_of(work: Work, asked: list[str]) -> Ending:
    try:
        work(asked)
    except TripError as error:
        return _tripped(error.kind, str(error))
    except Exception as error:
        return _tripped(Trip.EXCEPTION, f"an exception, {error!r}")
    return Ending(Outcome.STOPPED, f"Stopped by {asked[0]}.") if asked else Ending(Outcome.FINISHED)


def rehearse(work: Work) -> Ending:
    """Do work that writes nothing."""
    with stop_requests() as asked:
        return _ending_of(work, asked)


def _leave_safe(file: Path, hardware: Hardware, ending: Ending) -> Ending:
    # Neither waits for the other: the disk may hang, and so may the rig, until we are killed.
    latching = threading.Thread(target=latch_trip, args=(file, ending.cause))
    try:
        if ending.trip:
            latching.start()
    finally:
        found = hardware.switch_off()
    if ending.trip:
        latching.join()
    ending = replace(ending, switch_off=found)
    if not found.is_off:
        cause = f"{ending.cause or f'Tripped at {now_text()}.'} {found.text}"
        ending = Ending(Outcome.TRIPPED, cause, ending.trip or Trip.NOT_SWITCHED_OFF, found)
    if ending.trip is Trip.HEATER_STUCK:
        advice = "It may still be heating: cut its supply by hand."
        ending = replace(ending, cause=f"{ending.cause} {advice}")
    if not ending.trip:
        mark_ended(file)
        return ending
    if not latch_trip(file, str(ending.cause)):
        ending = replace(ending, cause=f"{ending.cause} The trip could not be latched on the disk.")
    if not found.is_off:
        keep_mark(file)
    return ending


def drive(file: Path, hardware: Hardware, work: Work) -> Ending:
    """Do work that sets outputs. Then switch off, and latch any trip."""
    mark_running(file)
    with stop_requests() as asked:
        ending = Ending(Outcome.STOPPED)
        try:
            ending = _ending_of(work, asked)
        finally:
            ending = _leave_safe(file, hardware, ending)
    return ending
