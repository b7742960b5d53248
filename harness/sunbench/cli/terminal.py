"""Tables, notes and progress bars. Users' text is never read as markup."""

import json
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

WIDTH = 100


def print_json(document: object) -> None:
    """Print a command's one JSON document."""
    print(json.dumps(document, indent=2, allow_nan=False))


def number(value: float | None, decimals: int = 0) -> str:
    """Write a number for a table, with no minus sign on a zero."""
    return "" if value is None else f"{value:z.{decimals}f}"


def print_table(rows: Iterable[Sequence[str]], text_columns: int = 1) -> None:
    """Print rows in aligned columns, text to the left and numbers to the right.

    Plain padding keeps every digit in a narrow terminal, where a fitted table would cut cells.
    """
    rows = list(rows)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if index < text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def print_notices(notices: Sequence[str]) -> None:
    """Print what a reader must know before relying on a result."""
    if notices:
        print()
    for notice in notices:
        print(textwrap.fill(notice, WIDTH, initial_indent="Note: ", subsequent_indent="      "))


def print_written(paths: Iterable[Path]) -> None:
    """Name the files that a command wrote."""
    for path in paths:
        print(f"Wrote {path}")


def print_files(paths: Sequence[Path], notices: Sequence[str], as_json: bool) -> None:
    """Report the end of a command that only writes files."""
    if as_json:
        print_json({"files": [str(path) for path in paths], "notices": notices})
    else:
        print_written(paths)
        print_notices(notices)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Show a bar on standard error, if that is a terminal, and give the function that moves it."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def print_job(
    document: dict[str, Any],
    as_text: Callable[[dict[str, Any]], None],
    as_json: bool,
    out: Path | None,
) -> None:
    """Print a job's findings, and where its report is."""
    if as_json:
        print_json(document)
        return
    as_text(document)
    if out is not None:
        print(f"\nWrote {out / 'report.html'}, and beside it the workbook and the results")
