"""FMUs, and a system's SSP package, for other hosts."""

import io
import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sunbench_build.archive import zipped
from sunbench_build.native_fmu import native_contents
from sunbench_build.python_fmu import python_contents
from sunbench_build.ssp import Boundary, file_name, package, start_values
from sunbench_fmu.fmi.declaration import Value
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.models.pair import COMPONENTS

from ..engines.compiling import compiling
from ..engines.job import HOUR, Job, Matrix, Progress
from ..errors import InputError
from ..notices import Notice, texts
from ..system.loading import SystemSource
from .preparation import set_up

# What a building exchanges with the system, besides the inputs and the totals of its year.
STREAM_AND_HEAT = (
    "requested_heat_flow",
    "demand_temperature",
    "inlet.m_flow",
    "inlet.forward.T",
    "heat_flow",
    "outlet.forward.T",
)
WITH_A_BUILDING = ("room_temperature", "tank.loss_heat_flow", "tank.top_temperature")


@dataclass(frozen=True)
class HostFiles:
    """The contents of some files by their names, and what a reader must know about them."""

    files: dict[str, bytes]
    notices: tuple[Notice, ...] = ()


def _fmus(values: Mapping[str, Value], native: bool, progress: Progress | None) -> dict[str, bytes]:
    """Return the FMUs by their files' names. A heat pump is among them in any case."""
    parts = start_values(values)
    parts.setdefault("heat_pump", {})
    wanted = {file_name(name): (COMPONENTS[name], given) for name, given in parts.items()}
    wanted[f"{SOLAR_SYSTEM.name}.fmu"] = (SOLAR_SYSTEM, dict(values))
    fmus = {}
    for name, (model, given) in wanted.items():
        with compiling():
            contents = native_contents(model, given) if native else python_contents(model, given)
        fmus[name] = zipped(contents)
        if progress:
            progress(len(fmus), len(wanted))
    return fmus


def boundary(job: Job) -> Boundary:
    """Return the variables of `SolarSystem` that its package offers, with the inputs' starts."""
    demands = ["tank.hot_water"]
    if job.values.get("tank.space_heating.connected"):
        demands.append("tank.space_heating")
    names = (
        *job.input_names,
        *(name for name in job.values if SOLAR_SYSTEM.variable(name).causality == "input"),
        *(f"{demand}.{name}" for demand in demands for name in STREAM_AND_HEAT),
        *WITH_A_BUILDING,
        *(name for name in job.output_names if "[" not in name),
    )
    return {name: job.values.get(name, SOLAR_SYSTEM.variable(name).start) for name in names}


def _table(job: Job, hours: Matrix, rows: Matrix) -> bytes:
    text = io.BytesIO()
    header = ",".join(("time", *job.input_names))
    np.savetxt(
        text, np.column_stack([HOUR * hours, rows]), "%.10g", ",", header=header, comments=""
    )
    return text.getvalue()


def inputs_table(job: Job) -> bytes:
    """Return the year as a table of `SolarSystem`'s inputs, for hosts that go by its times [s].

    Each hour has a row at its start and the same row at its end, so interpolating changes nothing.
    """
    edges = np.arange(len(job.inputs) + 1.0)
    return _table(job, np.repeat(edges, 2)[1:-1], np.repeat(job.inputs, 2, axis=0))


def hourly_table(job: Job) -> bytes:
    """Return the same year with one row for each hour, at the time [s] when that starts."""
    return _table(job, np.arange(float(len(job.inputs))), job.inputs)


def host_files(
    system: SystemSource | None,
    overrides: Mapping[str, object] | None,
    native: bool,
    progress: Progress | None,
) -> HostFiles:
    """Return every model's FMU; for a system, with its values, its SSP packages and inputs."""
    if system is None:
        if overrides:
            raise InputError("Values can only be set in a system. Name one, such as swh-3.")
        return HostFiles(_fmus({}, native, progress))
    setup = set_up(system, overrides=overrides)
    fmus = _fmus(setup.job.values, native, progress)
    stem = re.sub(r"[^\w-]+", "_", setup.system.name).strip("_")[:60] or "system"
    description = " ".join((f"{setup.system.name}.", *texts(setup.notices)))
    components = {name: fmus[file_name(name)] for name in start_values(setup.job.values)}
    files = {
        f"{stem}.ssp": package(description, components),
        f"{stem}_system.ssp": package(description, components, boundary(setup.job)),
        f"{stem}_inputs.csv": inputs_table(setup.job),
        f"{stem}_hourly_inputs.csv": hourly_table(setup.job),
    }
    return HostFiles(fmus | files, setup.notices)
