"""A test on a rig from its file: what is checked before it, how it ends, and what it found."""

import hashlib
import json
import os
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from statistics import fmean

from sunbench_fmu.models import COLLECTOR_LOOP

from ..engines.pool import borrowed
from ..errors import InputError, RunError, require_extra, suggestion
from ..files.toml import flattened
from ..files.writing import check_writable, writing_to
from ..notices import Kind, Notice
from ..system.description import System
from ..system.loading import load_system
from ..system.names import built_in_name
from ..system.notices import system_notices
from .file import RigFile, read_rig
from .latch import claimed, latch_trip
from .log import LogWriter, logged_rows, now_text
from .loop import Loop, Watch, log_columns, switch_off
from .pacing import stop_requests
from .result import Ending, Energies, Outcome, RigTest
from .signals import FOR_TAPPING, NEEDED, READINGS, RigIO, Trip, TripError
from .simulator import Simulator, check_suits_a_rig
from .weather import weather_of

UNREACHED = " The rig could not be told to switch off: its watchdog must do that."


@contextmanager
def _connected(rig: RigFile, file: Path) -> Iterator[RigIO]:
    if rig.modbus is None:
        raise InputError(f"{file}: modbus is missing.")
    require_extra("pymodbus", "hil")
    from .modbus import ModbusRig, encode

    try:
        encode(rig.modbus.write["power"], rig.limits.power_w, "W")
    except ValueError as error:
        raise InputError(f"{file}: limits.power_w = {error}.") from None
    with closing(ModbusRig(rig.modbus, rig.modbus.timeout_s or rig.timing.period_s)) as io:
        if not io.connect():
            raise RunError(f"No rig answers at {rig.modbus.host}, port {rig.modbus.port}.")
        yield io


def _first_readings(io: RigIO, rig: RigFile, file: Path) -> Mapping[str, float]:
    try:
        readings = io.read()
    except Exception as error:
        raise RunError(f"The rig cannot be read: {error}.") from None
    for name in (each for each in readings if each not in READINGS):
        raise InputError(f"{file}: there is no reading {name}.{suggestion(name, READINGS)}")
    needed = [*NEEDED, *(FOR_TAPPING if rig.cycle.profile else ())]
    needed += ["trigger"] if rig.timing.trigger == "register" else []
    needed += ["fuel"] if rig.cycle.hours is None and "electric" not in readings else []
    if missing := [name for name in needed if name not in readings]:
        raise InputError(f"{file}: this test needs to read {', '.join(missing)}.")
    return readings


def _input_notices(rig: RigFile, system: System) -> list[Notice]:
    notices = [Notice(Kind.QUOTED, rig.notice)] if rig.notice else []
    notices += system_notices(system)
    if system.circulation:
        text = "The circulation loop belongs to the building, and is not simulated on the rig."
        notices.append(Notice(Kind.NOT_MODELLED, text))
    if not rig.timing.lockstep and (rig.timing.time_scale != 1 or rig.timing.trigger):
        text = "Time was scaled or stepped, so the energies are not those of a test."
        notices.append(Notice(Kind.APPROXIMATED, text))
    if rig.modbus and "heartbeat" not in rig.modbus.write:
        text = "No heartbeat is mapped, so the rig cannot tell if the simulator dies."
        notices.append(Notice(Kind.UNMET, text))
    return notices


def _test_digest(rig: RigFile, system: System) -> str:
    """Return a hash of what must not change when a test is resumed."""
    collector = system.collector and system.collector.model_dump(exclude_none=True)
    test = [collector, rig.model, rig.cycle.model_dump(exclude={"hours"}, exclude_none=True)]
    return hashlib.sha256(json.dumps(test, sort_keys=True).encode()).hexdigest()[:16]


def _tripped(kind: Trip, cause: str) -> Ending:
    return Ending(Outcome.TRIPPED, f"Tripped at {now_text()}: {cause}.", kind)


def _run_and_switch_off(loop: Loop, io: RigIO | None, watch: Watch) -> Ending:
    """Run the periods, and then switch off unless `io` is None."""
    with stop_requests() as asked:
        ending = Ending(Outcome.FINISHED)
        try:
            loop.run(asked, watch)
            if asked:
                ending = Ending(Outcome.STOPPED, f"Stopped by {asked[0]}.")
        except TripError as error:
            ending = _tripped(error.kind, str(error))
        except Exception as error:
            ending = _tripped(Trip.EXCEPTION, f"an exception, {error!r}")
        finally:
            is_off = io is None or switch_off(io)
    if is_off:
        return ending
    cause = (ending.cause or f"Tripped at {now_text()}.") + UNREACHED
    return Ending(Outcome.TRIPPED, cause, ending.trip or Trip.NOT_SWITCHED_OFF)


def _counted_energies(simulator: Simulator) -> Energies | None:
    # Only G.3's rule makes a day the result. Otherwise it is the whole test.
    days = simulator.days[simulator.counted] if simulator.counted else simulator.days
    if not days:
        return None
    combine = fmean if simulator.counted else sum
    return Energies(**{key: combine(day[key] for day in days) for key in days[0]})


def _limit_notices(energies: Energies | None) -> list[Notice]:
    if energies and energies.commanded_kwh < 0.99 * energies.modelled_kwh:
        short = 1 - energies.commanded_kwh / energies.modelled_kwh
        text = f"The limits held the heater {short:.1%} under the collector's heat."
        return [Notice(Kind.UNMET, text)]
    return []


def _close_log(writer: LogWriter, notices: list[Notice]) -> None:
    try:
        writer.close()
    except OSError as error:
        notices.append(Notice(Kind.LOG, f"The end of the log could not be written: {error}."))


def run_test(
    file: Path,
    log: Path,
    *,
    io: RigIO | None = None,
    resume: bool = False,
    dry_run: bool = False,
    force: bool = False,
    overrides: Mapping[str, object] | None = None,
    watch: Watch | None = None,
) -> RigTest:
    """Run the test of a rig file, and append it to `log`. A dry run writes to neither.

    A log that is there is replaced only with `force`, since a measurement cannot be made again.
    """
    _, rig = read_rig(file, overrides)
    source = built_in_name("system", rig.system) or file.parent / rig.system
    system = load_system(source, flattened(rig.set))
    check_suits_a_rig(system)
    weather = weather_of(rig.cycle, system, file.parent)
    notices = [*_input_notices(rig, system), *weather.notices]
    digest = _test_digest(rig, system)
    with ExitStack() as stack:
        if not dry_run:
            check_writable(log.parent)
            stack.enter_context(claimed(file))
            if os.path.lexists(log) and not (resume or force):
                raise InputError(
                    f"{log}: holds a test. Give --resume, or another --out, or replace it with "
                    "--force (force=True in Python)."
                )
        if resume and not log.exists():
            raise InputError(f"{log}: there is no log to resume.")
        fmu = stack.enter_context(borrowed(COLLECTOR_LOOP, rig.engine == "native"))
        simulator = Simulator(rig, system, weather, fmu)
        simulator.source_c(0)  # what it lacks is an error now, and not a trip later
        if resume:
            simulator.replay(logged_rows(log, digest))
        io = stack.enter_context(_connected(rig, file)) if io is None else io
        columns = [*log_columns(_first_readings(io, rig, file)), *weather.further]
        writer = None
        if not dry_run:
            with writing_to(log.parent):
                log.parent.mkdir(parents=True, exist_ok=True)
                pause = time.time() - log.stat().st_mtime if resume else 0
                if force and not resume:
                    log.unlink(missing_ok=True)
                writer = LogWriter(log, digest, columns)
                stack.callback(_close_log, writer, notices)
                if resume and not simulator.is_over():
                    hours = simulator.time / 3600
                    text = f"The test was interrupted at {hours:.3f} h for {pause:.0f} s."
                    notices.append(Notice(Kind.LOG, text))
                    writer.remark(text)
                for notice in () if resume else notices:
                    writer.remark(notice.text)
        loop = Loop(rig, simulator, io, writer)
        ending = _run_and_switch_off(loop, None if dry_run else io, watch or (lambda values: None))
        if writer and ending.cause:
            if ending.outcome is Outcome.TRIPPED:
                latch_trip(file, ending.cause)
            with suppress(OSError):  # a full disk may be the cause
                writer.remark(ending.cause)
    energies = _counted_energies(simulator)
    return RigTest(
        rig=rig,
        system=system,
        ending=ending,
        dry_run=dry_run,
        days=tuple(Energies(**day) for day in simulator.days),
        settled=bool(simulator.counted),
        energies=energies,
        timekeeping=loop.timekeeping,
        notices=(*notices, *_limit_notices(energies)),
    )
