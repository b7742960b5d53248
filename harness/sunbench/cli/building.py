"""`sunbench build`."""

from pathlib import Path
from typing import Annotated

import typer

from .options import Json
from .terminal import print_json, print_written


def build(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("fmus"),
    json: Json = False,
) -> None:
    """Write the FMUs, for use in other tools."""
    from .. import building

    paths = building.build(out=out)
    if json:
        print_json({"files": [str(path) for path in paths]})
    else:
        print_written(paths)
