"""`sunbench build`."""

from pathlib import Path
from typing import Annotated

import typer

from .options import Force, Json, Settings, overrides
from .terminal import progress_bar, show_written

SYSTEM_HELP = "A system whose values the FMUs start with. Adds its SSP package and its inputs."
NATIVE_HELP = "Compile FMUs that need no Python. The first build takes some minutes."
HOST_HELP = "openmodelica or energyplus: native FMUs in the form that this host takes."


def build(
    system: Annotated[str | None, typer.Argument(help=SYSTEM_HELP)] = None,
    native: Annotated[bool, typer.Option("--native", help=NATIVE_HELP)] = False,
    host: Annotated[str | None, typer.Option("--for", metavar="HOST", help=HOST_HELP)] = None,
    settings: Settings = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("fmus"),
    force: Force = False,
    json: Json = False,
) -> None:
    """Write the FMUs, for use in other tools."""
    from ..api.exchange import answer_build

    changes = overrides(settings)
    with progress_bar("Building") as progress:
        written = answer_build(
            system,
            native=native,
            host=host,
            out=out,
            force=force,
            overrides=changes,
            progress=progress,
        )
    show_written(written, json)
