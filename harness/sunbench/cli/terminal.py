"""Printing a command's answer, and its progress."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from ..api.answer import Answer, Written

FAILED = 1


def print_json(document: object) -> None:
    """Print a command's one JSON document."""
    print(json.dumps(document, indent=2, allow_nan=False))


def show(answer: "Answer", as_json: bool, out: Path | None = None) -> None:
    """Print a job's findings and where its report is. Exit with 1 if it has not passed."""
    if as_json:
        print_json(answer.document)
    else:
        from ..report.terminal import terminal_text

        print(terminal_text(answer.content()))
        if out is not None:
            print(f"\nWrote {out / 'report.html'}, and beside it the workbook and the results")
    if not answer.passed:
        raise typer.Exit(FAILED)


def show_written(written: "Written", as_json: bool) -> None:
    """Report the end of a command that only writes files."""
    from ..notices import texts
    from ..report.terminal import notice_lines

    if as_json:
        print_json({"files": list(map(str, written.paths)), "notices": texts(written.notices)})
        return
    print(*(f"Wrote {path}" for path in written.paths), sep="\n")
    if written.notices:
        print("", *notice_lines(written.notices), sep="\n")


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on standard error, if that is a terminal, and give the function that moves it."""
    if not (sys.stderr and sys.stderr.isatty()):  # importing rich takes longer than a year
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
