"""The `sunbench` command. Commands only parse, call the Python API and print.

Each imports what it needs when it runs, so that `--help` answers at once.
"""

import gc
import os
import sys
from typing import Annotated

import typer

from sunbench_fmu import __version__

from ..errors import InputError, RunError
from . import (
    batching,
    building,
    catalogue,
    fitting,
    rating,
    rigs,
    simulating,
    testing,
    variants,
    workbench,
)
from .grouping import ByTask
from .terminal import FAILED

BAD_INPUT = 2

app = typer.Typer(
    cls=ByTask,
    help="Simulate, test and rate solar water heaters, and write their models as FMUs.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command("ui")(workbench.workbench)
app.command("new")(catalogue.new)
app.command("run")(simulating.run)
app.command("compare")(variants.compare)
app.command("size")(variants.size)
app.command("batch")(batching.batch)
app.command("test")(testing.bench_test)
app.command("rate")(rating.rate)
app.command("cost")(rating.cost)
app.command("fit")(fitting.fit)
app.add_typer(fitting.dst, name="dst")
app.add_typer(rigs.hil, name="hil")
app.command("list")(catalogue.list_names)
app.command("show")(catalogue.show)
app.command("export")(catalogue.export)
app.command("build")(building.build)
app.command("validate")(rating.validate)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"sunbench {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version)
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line. Exit status: 0 done, 1 a failed run or verdict, 2 bad input."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a console that lacks ° or ²
    # Nearly all that a command makes lives to its end, so looking for garbage seldom pays.
    gc.set_threshold(200_000)
    # Starting BLAS's threads takes longer than a year does, and no matrix here is large.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search all installed packages
    try:
        app(prog_name="sunbench")
    except (InputError, RunError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else FAILED)
    finally:
        gc.freeze()
        try:
            sys.stdout.flush()
        except BrokenPipeError:  # as in `sunbench list | head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
