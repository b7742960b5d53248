"""The two ways in which a job fails, and help in wording them."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from importlib.util import find_spec
from pathlib import Path


class InputError(ValueError):
    """A file, name or value is not usable. The message says which, where and why."""


class RunError(RuntimeError):
    """A simulation could not be carried to its end."""


def suggestion(given: str, known: Iterable[str]) -> str:
    """Return " Did you mean ...?" for the nearest known word, or nothing."""
    by_lower = {word.lower(): word for word in known}
    nearest = get_close_matches(given.lower(), by_lower, n=1, cutoff=0.5)
    return f" Did you mean {by_lower[nearest[0]]}?" if nearest else ""


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn a failure to write into an `InputError` that names the place."""
    try:
        yield
    except FileExistsError:
        raise InputError(f"{path}: cannot write there: it is a file, not a folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot write there: {error.strerror}.") from None


def check_writable(out: str | os.PathLike[str] | None) -> None:
    """Refuse an output folder before a long job rather than after it. Nothing is created."""
    if out is None:
        return
    folder = Path(out)
    with writing_to(folder):
        nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        if not nearest.is_dir():
            raise FileExistsError
        tempfile.TemporaryFile(dir=nearest).close()


@contextmanager
def compiling() -> Iterator[None]:
    """Turn a missing or failing compiler into an error for the user."""
    from sunbench_build.compiler import CompilerError, MissingCompilerError

    try:
        yield
    except MissingCompilerError as error:
        raise InputError(str(error)) from None
    except CompilerError as error:
        raise RunError(str(error)) from None


def require_extra(module: str, extra: str) -> None:
    """Refuse a job whose optional package is not installed."""
    if find_spec(module) is None:
        raise InputError(f'This needs {module}: pip install "sunbench[{extra}]".')
