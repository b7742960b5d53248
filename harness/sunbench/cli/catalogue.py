"""`sunbench list` and `sunbench show`."""

from typing import Annotated

import typer

from .options import SYSTEM_HELP, Json, Settings, overrides
from .terminal import print_json, print_table


def list_names(json: Json = False) -> None:
    """List the built-in systems, climates and loads."""
    from ..catalogue import catalogue

    groups = catalogue()
    if json:
        print_json(groups)
        return
    for title, entries in groups.items():
        print(title.capitalize())
        print_table((["  " + each["name"], each["description"]] for each in entries), 2)
        print()


def show(
    system: Annotated[str, typer.Argument(help=SYSTEM_HELP)],
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Print a system as TOML, to start your own from."""
    from ..system_file import load_system

    loaded = load_system(system, overrides(settings))
    if json:
        print_json(loaded.model_dump(exclude_none=True))
    else:
        print(loaded.to_toml(), end="")
