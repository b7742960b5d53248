"""`sunbench test`."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from .options import Force, Json, Out, Settings, overrides
from .terminal import progress_bar, show

DEVICE_HELP = "A built-in device, a system file, the TOML map of an FMU, or a log as .csv or .txt."
PROCEDURE_HELP = "F.1, F.2, G.1, G.1-night, G.2, G.3, G.4, EN16147, H or H1. Default: its own."


def bench_test(
    device: Annotated[str, typer.Argument(help=DEVICE_HELP)],
    procedure: Annotated[str | None, typer.Option(help=PROCEDURE_HELP)] = None,
    profile: Annotated[str, typer.Option(help="The tapping profile, 3XS to 4XL.")] = "M",
    step: Annotated[float, typer.Option(metavar="SECONDS", help="In draws: 0.1 to 10.")] = 1.0,
    engine: Annotated[str, typer.Option(help="fmu or native.")] = "fmu",
    seed: Annotated[int | None, typer.Option(help="Shuffles the days of H.")] = None,
    search: Annotated[bool, typer.Option(help="Find the largest profile passed.")] = True,
    columns: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A TOML map of a log's columns.")
    ] = None,
    settings: Settings = None,
    out: Out = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Put a water heater through a direct test, or evaluate a lab's log."""
    from ..api.bench import answer_bench_test, answer_evaluate_log
    from ..files.log_text import SUFFIXES
    from ..system.names import built_in_name

    # A built-in device keeps its name, even beside a folder of its results.
    is_folder = Path(device).is_dir() and not built_in_name("system", device)
    if Path(device).suffix.lower() in SUFFIXES or is_folder:
        if procedure is None or settings:
            raise InputError(f"{device} is a log, which needs --procedure and takes no --set.")
        answer = answer_evaluate_log(
            device, procedure=procedure, profile=profile, columns=columns, out=out, force=force
        )
    elif columns:
        raise InputError(f"--columns is for a log, and {device} is none ({', '.join(SUFFIXES)}).")
    else:
        with progress_bar("Testing") as progress:
            answer = answer_bench_test(
                device,
                procedure=procedure,
                profile=profile,
                step=step,
                engine=engine,
                seed=seed,
                search=search,
                overrides=overrides(settings),
                out=out,
                force=force,
                progress=progress,
            )
    show(answer, json, out)
