"""`run_rig` and `reset_rig`, `hil check`, and the virtual rig of `hil rig` and `hil demo`."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path

from sunbench_profiles.tapping import PROFILE_NAMES

from ..errors import InputError, RunError, one_of, require_extra
from ..files.writing import Folder, check_writable, write_files
from ..hil.checking import check_rig
from ..hil.demo import virtual_rig_process
from ..hil.latch import clear_trip
from ..hil.loop import Watch
from ..hil.result import RigTest
from ..hil.running import run_test
from ..hil.signals import RigIO
from ..notices import texts
from ..report import hil as report
from ..report import hil_check
from ..report.record import Call
from ..system.loading import SystemSource, load_system
from .answer import REPORT_FILES, Answer, guarding, returning_document, write_answer

File = str | os.PathLike[str]


def default_folder(file: Path) -> Path:
    """Return where a rig's log goes, unless another folder is given."""
    return file.with_name(f"{file.stem}_test")


def _repeating_call(test: RigTest, file: Path, log: Path) -> Call:
    rig = test.rig.model_copy(update={"system": "system.toml", "set": {}})
    texts = {"rig.toml": rig.to_toml(), "system.toml": test.system.to_toml()}
    weather = (file.parent / each for each in (rig.cycle.climate, rig.cycle.measured) if each)
    return Call(["hil", "run", "rig.toml"], {}, texts, [log, *weather])


def answer_run_rig(
    file: File,
    *,
    io: RigIO | None = None,
    resume: bool = False,
    dry_run: bool = False,
    overrides: Mapping[str, object] | None = None,
    out: Folder = None,
    force: bool = False,
    watch: Watch | None = None,
) -> Answer:
    """Run a test on a rig, and return the document that `sunbench hil run --json` prints.

    `io` takes the place of the file's Modbus map. `out` is the folder of the log, by default
    NAME_test beside the file. `watch` is called with each period's values, and must be quick.
    """
    file = Path(file)
    folder = default_folder(file) if out is None else Path(out)
    log = folder / "log.csv"
    guard = guarding(file, force=force)
    test = run_test(
        file,
        log,
        io=io,
        resume=resume,
        dry_run=dry_run,
        force=force,
        overrides=overrides,
        watch=watch,
        check_outputs=lambda: check_writable(None if dry_run else folder, REPORT_FILES, guard),
    )
    answer = Answer(report.document(test), lambda: report.content(test), test.is_valid)
    try:
        call = _repeating_call(test, file, log)
        write_answer(None if dry_run else folder, answer, call, None, guard)
    except (InputError, OSError) as error:
        # How the rig was left matters more than the report.
        told = " ".join([report.lead(test), *texts(test.notices)])
        raise RunError(f"{told}\nThe report could not be written: {error}") from None
    return answer


run_rig = returning_document(answer_run_rig)


def reset_rig(file: File) -> str | None:
    """Clear a rig's trip, and return its cause; None if there was none."""
    return clear_trip(file)


def answer_check(
    file: File, *, hold_s: float | None = None, overrides: Mapping[str, object] | None = None
) -> Answer:
    """Read each register of a rig. With `hold_s`, also step each output for that long."""
    check = check_rig(Path(file), overrides, hold_s)
    return Answer(hil_check.document(check), lambda: hil_check.content(check), check.has_passed)


def answer_demo(
    system: SystemSource,
    *,
    profile: str,
    overrides: Mapping[str, object] | None = None,
    out: Folder = None,
    force: bool = False,
    watch: Watch | None = None,
) -> Answer:
    """Run G.3 on a virtual rig, accelerated; `overrides` replaces keys of its rig file."""
    require_extra("pymodbus", "hil")
    check_writable(out, REPORT_FILES, guarding(system, force=force))
    with virtual_rig_process(load_system(system), profile) as file:
        return answer_run_rig(file, overrides=overrides, out=out, force=force, watch=watch)


def serve_virtual_rig(
    system: SystemSource,
    *,
    profile: str,
    port: int,
    accelerated: bool,
    watchdog_s: float,
    overrides: Mapping[str, object] | None,
    out: Path,
    force: bool = False,
    ready: Callable[[Path, int], None],
    stop: list[str],
) -> None:
    """Serve a virtual rig on loopback, until a signal comes or `stop` has an entry.

    `ready` is called with the rig file, which is written into `out`, and the port.
    """
    require_extra("pymodbus", "hil")
    from ..hil.virtual_rig import SYSTEM_FILE, serve_rig

    guard = guarding(system, force=force)
    check_writable(out, (SYSTEM_FILE, "rig.toml"), guard)
    loaded = load_system(system, overrides)

    def write_rig_file(text: str, chosen_port: int) -> None:
        files = {SYSTEM_FILE: loaded.to_toml().encode(), "rig.toml": text.encode()}
        ready(write_files(out, files, guard)[-1], chosen_port)

    serve_rig(
        loaded,
        profile=one_of("profile", profile, PROFILE_NAMES),
        port=port,
        lockstep=accelerated,
        watchdog_s=watchdog_s,
        ready=write_rig_file,
        stop=stop,
    )
