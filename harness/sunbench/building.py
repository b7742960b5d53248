"""FMUs for other hosts."""

import os
from pathlib import Path

from sunbench_build.archive import write, zipped
from sunbench_build.python_fmu import python_contents
from sunbench_fmu.models import MODELS

from .errors import writing_to


def build(*, out: str | os.PathLike[str] = "fmus") -> list[Path]:
    """Write every model's FMU into the folder `out`, and return their paths."""
    folder = Path(out)
    with writing_to(folder):
        return [
            write(folder / f"{model.name}.fmu", zipped(python_contents(model, {})))
            for model in MODELS.values()
        ]
