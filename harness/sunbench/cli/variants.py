"""`sunbench compare` and `sunbench size`."""

from typing import Annotated

import typer

from ..errors import InputError
from .options import SYSTEM_HELP, Climate, Force, Heating, Json, Load, Out, Settings, overrides
from .terminal import progress_bar, show

SIZES_HELP = "One size, or FIRST:LAST:COUNT. May be repeated. By default ten around the system's."
Sizes = Annotated[list[str] | None, typer.Option(metavar="SIZE", help=SIZES_HELP)]
MOST_COUNT = 1000  # the job has its own, lower limit


def _sizes(option: str, given: list[str] | None) -> list[float] | None:
    sizes = []
    for text in given or ():
        try:
            numbers = [float(each) for each in text.split(":")]
            first, last, count = numbers if len(numbers) > 1 else (*numbers, *numbers, 1.0)
            if not (count.is_integer() and 1 <= count <= MOST_COUNT):
                raise ValueError(text)
        except ValueError:
            cause = "write a number such as 4.5, or FIRST:LAST:COUNT such as 2:8:7"
            raise InputError(f"--{option} {text}: {cause}.") from None
        step = (last - first) / max(count - 1, 1)
        sizes += [round(first + step * place, 6) for place in range(int(count))]
    return sizes or None


def compare(
    systems: Annotated[
        list[str], typer.Argument(help="Two to ten system files or built-in names.")
    ],
    climate: Climate = None,
    load: Load = None,
    heating: Heating = None,
    settings: Settings = None,
    out: Out = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Set the years of some systems side by side."""
    from ..api.variants import answer_compare

    answer = answer_compare(
        systems,
        climate=climate,
        load=load,
        heating=heating,
        overrides=overrides(settings),
        out=out,
        force=force,
    )
    show(answer, json, out)


def size(
    system: Annotated[str, typer.Argument(help=SYSTEM_HELP)],
    area: Sizes = None,
    volume: Sizes = None,
    climate: Climate = None,
    load: Load = None,
    heating: Heating = None,
    settings: Settings = None,
    out: Out = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Find the collector area [m²] and tank volume [l] whose heat costs least."""
    from ..api.variants import answer_size

    with progress_bar("Sizing") as progress:
        answer = answer_size(
            system,
            areas=_sizes("area", area),
            volumes=_sizes("volume", volume),
            climate=climate,
            load=load,
            heating=heating,
            overrides=overrides(settings),
            out=out,
            force=force,
            progress=progress,
        )
    show(answer, json, out)
