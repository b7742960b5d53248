"""`sunbench hil`."""

import json as json_module
import logging
import os
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ..report.words import number
from .options import SYSTEM_HELP, Force, Json, Out, Settings, overrides
from .terminal import print_json, show

RigFile = Annotated[Path, typer.Argument(help="The TOML file that describes the rig.")]
System = Annotated[str, typer.Argument(help=SYSTEM_HELP)]
Profile = Annotated[str, typer.Option(help="The tapping profile, 3XS to 4XL.")]
LIVE_VALUES = (
    ("irradiance_w_m2", "Irradiance", "W/m²", 0),
    ("collector_c", "Collector sensor", "°C", 1),
    ("loop_flow_l_min", "Loop flow", "l/min", 2),
    ("loop_inlet_c", "Heater inlet", "°C", 1),
    ("loop_outlet_c", "Heater outlet", "°C", 1),
    ("model_w", "Collector's power", "W", 0),
    ("command_w", "Commanded", "W", 0),
    ("flow_l_min", "Tap", "l/min", 1),
    ("outlet_c", "Hot water", "°C", 1),
    ("lateness_s", "Late by", "s", 4),
)

hil = typer.Typer(
    help="Simulate a collector in real time, on a test rig.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def status_text(values: Mapping[str, float]) -> str:
    """Return a period's values as a few lines."""
    if not values:
        return "Starting"
    minutes, seconds = divmod(int(values["time_s"]), 60)
    clock = f"Day {minutes // 1440 + 1}, {minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}"
    lines = (
        f"{label:18}{number(values[key], decimals):>9} {unit}"
        for key, label, unit, decimals in LIVE_VALUES
        if key in values
    )
    return "\n".join([f"{clock}. Ctrl-C switches off.", *lines])


@contextmanager
def _live_view() -> Iterator[Callable[[Mapping[str, float]], None]]:
    """Show the last period on a terminal. It is drawn in a thread, so no period waits for it."""
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    latest: dict[str, float] = {}
    console = Console(stderr=True)
    if not console.is_terminal:
        yield latest.update
        return
    with Live(
        console=console,
        get_renderable=lambda: Text(status_text(latest)),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ):
        yield latest.update


@hil.command()
def run(
    file: RigFile,
    resume: Annotated[bool, typer.Option("--resume", help="Go on where the log ends.")] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Read, and write nothing.")] = False,
    settings: Settings = None,
    out: Out = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Drive a rig's heater as its collector would heat. The rig needs hardware interlocks too."""
    from ..api.hil import answer_run_rig, default_folder

    if not json:
        logging.getLogger("sunbench.hil").addHandler(logging.StreamHandler())
        logging.getLogger("sunbench.hil").setLevel(logging.INFO)
    with _live_view() as watch:
        answer = answer_run_rig(
            file,
            resume=resume,
            dry_run=dry_run,
            overrides=overrides(settings),
            out=out,
            force=force,
            watch=watch,
        )
    show(answer, json, None if dry_run else out or default_folder(file))


@hil.command()
def check(
    file: RigFile,
    step: Annotated[
        bool, typer.Option("--step", help="Also step each output. This heats, and draws water.")
    ] = False,
    hold: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, max=600, help="How long each step lasts.")
    ] = 5.0,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Show every register, raw and converted, for commissioning."""
    from ..api.hil import answer_check

    show(answer_check(file, hold_s=hold if step else None, overrides=overrides(settings)), json)


@hil.command()
def reset(file: RigFile, json: Json = False) -> None:
    """Clear a trip, once its cause is put right."""
    from ..api.hil import reset_rig

    cause = reset_rig(file)
    if json:
        print_json({"cleared": cause})
    else:
        print(f"Cleared: {cause}" if cause else "The rig was not tripped.")


@hil.command()
def rig(
    system: System = "solar-gas",
    profile: Profile = "M",
    port: Annotated[int, typer.Option(min=0, max=65535, help="On loopback; 0 for any.")] = 5020,
    accelerated: Annotated[
        bool, typer.Option("--accelerated", help="Follow the simulator's clock, in lockstep.")
    ] = False,
    watchdog: Annotated[float, typer.Option(metavar="SECONDS", min=0.01)] = 2.0,
    until_eof: Annotated[bool, typer.Option("--until-eof", hidden=True)] = False,
    settings: Settings = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="For its rig file.")] = Path(
        "virtual-rig"
    ),
    force: Force = False,
    json: Json = False,
) -> None:
    """Serve a virtual rig on loopback, and write the rig file for it."""
    from ..api.hil import serve_virtual_rig

    stop: list[str] = []

    def await_eof() -> None:
        while os.read(sys.stdin.fileno(), 1024):
            pass
        stop.append("EOF")

    def ready(path: Path, chosen: int) -> None:
        text = (
            f"Serving on port {chosen} until Ctrl-C. In another terminal: sunbench hil run {path}"
        )
        print(
            json_module.dumps({"rig_file": str(path), "port": chosen}) if json else text, flush=True
        )

    if until_eof:
        threading.Thread(target=await_eof, daemon=True).start()
    serve_virtual_rig(
        system,
        profile=profile,
        port=port,
        accelerated=accelerated,
        watchdog_s=watchdog,
        overrides=overrides(settings),
        out=out,
        force=force,
        ready=ready,
        stop=stop,
    )


@hil.command()
def demo(
    system: System = "solar-gas",
    profile: Profile = "M",
    settings: Settings = None,
    out: Out = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Run G.3 on a virtual rig, accelerated, as two processes."""
    from ..api.hil import answer_demo

    with _live_view() as watch:
        answer = answer_demo(
            system,
            profile=profile,
            overrides=overrides(settings),
            out=out,
            force=force,
            watch=watch,
        )
    show(answer, json, out)
