"""`build` and `export`: files for other programs."""

import os
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from sunbench_fmu.models import MODELS

from ..annual.preparation import set_up
from ..engines.job import Progress
from ..errors import one_of
from ..files.writing import check_writable, write_files
from ..system.loading import SystemSource
from ..system.names import Source
from .answer import Written, guarding, returning_paths

HOSTS = ("openmodelica", "energyplus")


def answer_build(
    system: SystemSource | None = None,
    *,
    native: bool = False,
    host: str | None = None,
    out: str | os.PathLike[str] = "fmus",
    force: bool = False,
    overrides: Mapping[str, object] | None = None,
    progress: Progress | None = None,
) -> Written:
    """Write every model's FMU into the folder `out`, and return the paths of what was written.

    `native` FMUs need no Python in the host. A `system` becomes the FMUs' start values, and adds
    its coupled FMUs as `NAME.ssp` and, with system-level inputs, as `NAME_system.ssp`. The year of
    its own conditions is `NAME_inputs.csv`, with a row at both ends of each hour, and
    `NAME_hourly_inputs.csv`, with one row for each.
    A `host` of "openmodelica" or "energyplus" gets native FMUs in the form that it takes instead.
    `progress` is called with the FMUs done and the FMUs in all.
    """
    from ..annual.for_hosts import host_files

    guard = guarding(system, force=force)
    check_writable(out, [f"{name}.fmu" for name in MODELS], guard)
    if host is None:
        built = host_files(system, overrides, native, progress)
    else:
        job = import_module(f"..annual.for_{one_of('host', host, HOSTS)}", __package__)
        built = job.host_files(system, overrides, progress)
    return Written(write_files(Path(out), built.files, guard), built.notices)


def answer_export(
    system: SystemSource | None = None,
    *,
    climate: Source | None = None,
    load: Source | None = None,
    heating: Source | None = None,
    overrides: Mapping[str, object] | None = None,
    out: str | os.PathLike[str] = "sequences",
    force: bool = False,
) -> Written:
    """Write the conditions that `run` would use into the folder `out`, and return the paths."""
    from ..conditions.exporting import sequence_files

    setup = set_up(system, climate=climate, load=load, heating=heating, overrides=overrides)
    guard = guarding(system, climate, load, heating, *setup.system.named_conditions(), force=force)
    files = sequence_files(setup.climate, setup.load, setup.heating)
    return Written(write_files(Path(out), files, guard))


build = returning_paths(answer_build)
export = returning_paths(answer_export)
