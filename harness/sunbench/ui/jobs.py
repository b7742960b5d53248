"""The long jobs, as they run in a worker: each calls the API, and returns HTML and files."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from ..api.annual import run
from ..api.answer import Answer
from ..engines.job import Progress
from ..errors import InputError
from ..report.content import Picture, Shown
from ..system.description import System
from .evaluation import ENGINE
from .markup import content_html, part_html
from .saving import archive
from .workers import Reporter


@dataclass(frozen=True)
class Findings:
    """A job's content, and the files that it wrote, by name."""

    html: str = ""
    files: dict[str, bytes] = field(default_factory=dict)


def warm_up() -> None:
    """Load what the first job would else wait for."""
    import_module("..api.variants", __package__)
    with suppress(InputError):
        part_html(Picture("", lambda axes: axes.set(title="Sunbench")))


def _written(write: Callable[[Path], object]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder))
        paths = sorted(path for path in Path(folder).rglob("*") if path.is_file())
        return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def answered(
    job: Callable[..., Answer], progress: Reporter, *, tells: bool = False, writes: bool = False
) -> Findings:
    """Run an `answer_` function whose arguments are bound. It `tells` its progress, or not."""
    options = {"progress": progress} if tells else {}
    answers: list[Answer] = []
    files = _written(lambda folder: answers.append(job(out=folder if writes else None, **options)))
    content = answers[0].content()
    if tells and not writes:
        progress.preview(content_html(content, Shown.TERMINAL))
    return Findings(content_html(content), files)


def year_report(system: System, cover: dict[str, Any], progress: Progress) -> Findings:
    """Write a year's page and workbook, headed by any title, client and logo."""
    result = run(system, engine=ENGINE)
    return Findings(files=_written(lambda folder: result.write(folder, report=True, **cover)))


def fmus(system: System, native: bool, progress: Progress) -> Findings:
    """Write the FMUs of a system, as one archive."""
    from ..api.exchange import answer_build

    files = _written(lambda out: answer_build(system, native=native, out=out, progress=progress))
    return Findings(files={"fmus.zip": archive(files)})
