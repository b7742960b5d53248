"""`sunbench run`."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from .options import (
    ENGINE_HELP,
    SYSTEM_HELP,
    Climate,
    Force,
    Heating,
    Json,
    Load,
    Out,
    Settings,
    overrides,
)
from .terminal import progress_bar, show


def run(
    system: Annotated[str | None, typer.Argument(help=SYSTEM_HELP)] = None,
    climate: Climate = None,
    load: Load = None,
    heating: Heating = None,
    step: Annotated[float | None, typer.Option(metavar="SECONDS", help="1 to 3600.")] = None,
    engine: Annotated[str | None, typer.Option(help=ENGINE_HELP)] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Also run finer, and show the difference.")
    ] = False,
    settings: Settings = None,
    out: Out = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The report's title.")] = None,
    client: Annotated[
        str | None, typer.Option(metavar="NAME", help="Whom the report is for.")
    ] = None,
    logo: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For the report: PNG, JPEG or SVG, to 2 MB.")
    ] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Simulate a year, and print its monthly and annual results."""
    from ..api import annual

    cover = None
    if out is not None:
        from ..report.cover import checked_cover

        cover = checked_cover(title, client, logo)
    elif (title, client, logo) != (None, None, None):
        raise InputError("--title, --client and --logo are for the report, so give --out too.")
    annual.check_folder(out, system, climate, load, heating, force=force)
    with progress_bar("Simulating") as progress:
        result = annual.run(
            system,
            climate=climate,
            load=load,
            heating=heating,
            step=step,
            engine=engine,
            check=check,
            overrides=overrides(settings),
            progress=progress,
        )
    if out is not None:
        result.write(out, report=True, force=force, title=title, client=client, logo=logo)
    show(annual.answer_of(result, cover, is_brief=out is None), json, out)
