"""Model Exchange FMUs for OpenModelica, and the Modelica package that gives them ports."""

import re
from collections.abc import Mapping

from sunbench_build.archive import zipped
from sunbench_build.model_exchange import exchange_contents
from sunbench_build.modelica_package import FILE_NAME, modelica_package
from sunbench_fmu.fmi.declaration import Model, Value
from sunbench_fmu.models import MODELS, SOLAR_SYSTEM
from sunbench_fmu.models.pair import COMPONENTS, component_values

from ..engines.compiling import compiling
from ..engines.job import Job, Progress
from ..errors import InputError
from ..system.loading import SystemSource
from .for_hosts import HostFiles, inputs_table
from .preparation import set_up


def _start_values(values: Mapping[str, Value]) -> dict[Model, Mapping[str, Value]]:
    """Return each model's values. The importer names a class after the model, so each is once."""
    parts = component_values(values)
    parts.pop("preheater", None)
    given = {COMPONENTS[name]: part for name, part in parts.items()} | {SOLAR_SYSTEM: values}
    return {model: given.get(model, {}) for model in MODELS.values()}


def _steady_inputs(job: Job) -> dict[str, Value]:
    """Return the inputs that stay the same all year, such as the tap's temperature."""
    columns = zip(job.input_names, job.inputs.T, strict=True)
    return {name: float(column[0]) for name, column in columns if (column == column[0]).all()}


def host_files(
    system: SystemSource | None, overrides: Mapping[str, object] | None, progress: Progress | None
) -> HostFiles:
    """Return every model's FMU and the package; for a system, with its values and its inputs."""
    if system is None and overrides:
        raise InputError("Values can only be set in a system. Name one, such as swh-3.")
    setup = None if system is None else set_up(system, overrides=overrides)
    values = {**setup.job.values, **_steady_inputs(setup.job)} if setup else {}
    models = _start_values(values)
    files = {}
    for model, given in models.items():
        with compiling():
            files[f"{model.name}.fmu"] = zipped(exchange_contents(model, given))
        if progress:
            progress(len(files), len(models))
    files[FILE_NAME] = modelica_package(models)
    if setup is None:
        return HostFiles(files)
    stem = re.sub(r"[^\w-]+", "_", setup.system.name).strip("_")[:60] or "system"
    return HostFiles(files | {f"{stem}_inputs.csv": inputs_table(setup.job)}, setup.notices)
