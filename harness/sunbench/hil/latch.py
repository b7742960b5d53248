"""The files beside a rig file: a lock, a mark that the outputs may be on, and a latched trip."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from sunbench_build.files import write

from ..errors import InputError, RunError
from ..files.writing import writing_to

# The mark becomes the latch by a change of name, which needs no room on the disk.
MARK_TEXT = "Tripped, but the cause could not be written down; the disk may have been full.\n"


def _latch(file: Path) -> Path:
    return file.with_name(f"{file.name}.trip")


def _mark(file: Path) -> Path:
    return file.with_name(f".{file.name}.running")


def mark_running(file: Path) -> None:
    """Record on the disk that outputs are about to be set."""
    with writing_to(_mark(file)):
        write(_mark(file), MARK_TEXT.encode())
        with _mark(file).open("r+b") as written:
            os.fsync(written.fileno())


def mark_ended(file: Path) -> None:
    """Record that the outputs are safe."""
    with suppress(OSError):  # the next run then only switches off once more
        _mark(file).unlink()


def keep_mark(file: Path) -> None:
    """Record that outputs may still be on, which clearing a trip does not change."""
    if not _mark(file).exists():
        with suppress(InputError):
            mark_running(file)


def may_be_on(file: Path) -> bool:
    """Tell whether the last run failed to end cleanly."""
    return os.path.lexists(_mark(file)) or os.path.lexists(_latch(file))


def latch_trip(file: Path, cause: str) -> bool:
    """Keep a trip beside the rig file until it is cleared; tell whether that worked."""
    if not _latch(file).exists():
        try:
            _mark(file).replace(_latch(file))
        except OSError:
            with suppress(OSError):  # not even a name fits: an empty mark counts as a latch
                os.truncate(_mark(file), 0)
    with suppress(OSError):
        write(_latch(file), f"{cause}\n".encode())
    return latched_cause(file) is not None


def _is_mark_latched(file: Path) -> bool:
    return _mark(file).exists() and not _mark(file).stat().st_size


def latched_cause(file: Path) -> str | None:
    """Return the cause of a trip that nobody has cleared."""
    if _latch(file).exists():
        return _latch(file).read_text(encoding="utf-8", errors="replace").strip() or "Tripped."
    return MARK_TEXT.strip() if _is_mark_latched(file) else None


def clear_trip(file: str | os.PathLike[str]) -> str | None:
    """Clear a rig's trip, and return its cause; None if there was none."""
    file = Path(file)
    if not file.is_file():
        raise InputError(f"{file}: there is no such rig file.")
    with writing_to(_latch(file)):
        cause = latched_cause(file)
        _latch(file).unlink(missing_ok=True)
        if _is_mark_latched(file):
            _mark(file).unlink()
    return cause


def refuse_if_tripped(file: Path) -> None:
    """Keep a simulator off a rig that is tripped."""
    if cause := latched_cause(file):
        raise RunError(f"{file}: {cause} Look at the rig, then run `sunbench hil reset {file}`.")


@contextmanager
def locked(file: Path) -> Iterator[None]:
    """Keep a second simulator off the rig."""
    lock = FileLock(file.with_name(f".{file.name}.lock"), timeout=0)
    try:
        with writing_to(file.parent), suppress(Timeout):
            lock.acquire()
        if not lock.is_locked:
            raise RunError(f"{file}: another simulator is running on this rig.")
        yield
    finally:
        lock.release()
