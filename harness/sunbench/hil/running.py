"""A test on a rig from its file: what is checked before it, how it ends, and what it found."""

import hashlib
import json
import logging
import os
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from statistics import fmean

from sunbench_fmu.models import COLLECTOR_LOOP

from ..engines.pool import borrowed
from ..errors import InputError, suggestion
from ..files.toml import flattened
from ..files.writing import check_writable, writing_to
from ..notices import Kind, Notice, texts
from ..system.description import System
from ..system.loading import load_system
from ..system.names import built_in_name
from ..system.notices import system_notices
from .connecting import connected, first_readings
from .custody import claimed, drive, rehearse
from .delivery import Delivered
from .file import RigFile, read_rig
from .log import LogWriter, logged_rows, measured_columns
from .loop import OWN_COLUMNS, Loop, Watch
from .ranges import check_ranges, check_weather_ranges
from .result import Ending, Energies, Event, Outcome, RigTest
from .signals import FOR_TAPPING, NEEDED, READINGS, RigIO
from .simulator import Simulator, check_suits_a_rig
from .weather import weather_of


def _check_readings(readings: Mapping[str, float], rig: RigFile, file: Path) -> None:
    for name in (each for each in readings if each not in READINGS):
        raise InputError(f"{file}: there is no reading {name}.{suggestion(name, READINGS)}")
    needed = [*NEEDED, *(FOR_TAPPING if rig.cycle.profile else ())]
    needed += ["trigger"] if rig.timing.trigger == "register" else []
    needed += ["fuel"] if rig.cycle.hours is None and "electric" not in readings else []
    if missing := [name for name in needed if name not in readings]:
        raise InputError(f"{file}: this test needs to read {', '.join(missing)}.")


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


def _open_log(
    log: Path, digest: str, columns: list[str], resumed: Simulator | None, notices: list[Notice]
) -> LogWriter:
    """Open the log. A test that is `resumed` gets a notice of its pause."""
    with writing_to(log.parent):
        log.parent.mkdir(parents=True, exist_ok=True)
        remarks = notices
        if resumed is None:
            log.unlink(missing_ok=True)
        else:
            if not resumed.is_over():
                hours, pause = resumed.time / 3600, time.time() - log.stat().st_mtime
                text = f"The test was interrupted at {hours:.3f} h for {pause:.0f} s."
                notices.append(Notice(Kind.LOG, text))
            remarks = [each for each in notices if each.kind is Kind.LOG]
        writer = LogWriter(log, digest, columns)
        for notice in remarks:
            writer.remark(notice.text)
    return writer


def _closing_notices(
    rig: RigFile, ending: Ending, events: Sequence[Event], delivered: Delivered | None
) -> list[Notice]:
    notices = delivered.notices(rig.limits.heat_tolerance) if delivered else []
    if events:
        text = f"Events in the log: {len(events)}. The first: {events[0].text}"
        notices.append(Notice(Kind.LOG, text))
    if ending.switch_off.is_off and ending.switch_off.text:
        notices.append(Notice(Kind.UNMET, ending.switch_off.text))
    return notices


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
    check_outputs: Callable[[], None] = lambda: None,
) -> RigTest:
    """Run the test of a rig file, and append it to `log`. A dry run writes to neither.

    A log that is there is replaced only with `force`, since a measurement cannot be made again.
    `check_outputs` may refuse the test, once a rig that was left on has been switched off.
    """
    with ExitStack() as stack:
        recovery = [] if dry_run else stack.enter_context(claimed(file, overrides, io))
        _, rig = read_rig(file, overrides)
        check_outputs()
        source = built_in_name("system", rig.system) or file.parent / rig.system
        system = load_system(source, flattened(rig.set))
        check_suits_a_rig(system)
        weather = weather_of(rig.cycle, system, file.parent)
        notices = [*recovery, *_input_notices(rig, system), *weather.notices]
        digest = _test_digest(rig, system)
        if not dry_run:
            check_writable(log.parent)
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
        if io is None:
            check_ranges(rig, file)
            check_weather_ranges(rig, file, weather, simulator)
        if resume:
            simulator.replay(logged_rows(log, digest))
        hardware = stack.enter_context(connected(rig, file, io))
        failures: list[str] = []
        readings = first_readings(hardware.io, failures)
        _check_readings(readings, rig, file)
        writer = None
        if not dry_run:
            columns = [*measured_columns(readings), *OWN_COLUMNS, *weather.further]
            writer = _open_log(log, digest, columns, simulator if resume else None, notices)
            stack.callback(_close_log, writer, notices)
        loop = Loop(rig, simulator, hardware, writer)
        with writing_to(log):
            for failure in failures:
                loop.tell(f"The first readings did not come: {failure}")
        for notice in recovery:  # the result may be six days away
            logging.getLogger(__name__).info(notice.text)
        work = partial(loop.run, watch=watch or (lambda values: None))
        ending = rehearse(work) if dry_run else drive(file, hardware, work)
        days = range(len(simulator.days))[simulator.counted or slice(None)]
        delivered = None if dry_run else simulator.delivery.over(days)
        closing = _closing_notices(rig, ending, loop.events, delivered)
        closing += [Notice(Kind.LOG, f"{text}.") for text in hardware.adaptations]
        for text in filter(None, [*texts(closing), ending.cause]):
            with suppress(OSError):  # a full disk may be the cause
                if writer:
                    writer.remark(text)
    energies = _counted_energies(simulator)
    has_kept = delivered is None or delivered.is_within(rig.limits.heat_tolerance)
    return RigTest(
        rig=rig,
        system=system,
        ending=ending,
        dry_run=dry_run,
        days=tuple(Energies(**day) for day in simulator.days),
        settled=bool(simulator.counted),
        energies=energies,
        timekeeping=loop.timekeeping,
        notices=(*notices, *closing, *_limit_notices(energies)),
        events=tuple(loop.events),
        delivered_share=delivered.share if delivered else None,
        is_valid=ending.outcome is Outcome.FINISHED and has_kept,
    )
