"""Instances of our own FMUs: built on first use, cached on disk, and reused in a process."""

import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from sunbench_build.archive import unpacked
from sunbench_build.python_fmu import python_contents
from sunbench_fmu.declaration import Model

from .fmu import Fmu

# pythonfmu never gives back what an instantiation takes, so instances are reset, not freed.
_idle: defaultdict[Model, list[Fmu]] = defaultdict(list)
# fmpy changes the working directory while it loads a library.
_lock = threading.Lock()


@contextmanager
def borrowed(model: Model) -> Iterator[Fmu]:
    """Lend an instance of a model's FMU at its start values."""
    with _lock:
        idle = _idle[model]
        fmu = idle.pop() if idle else Fmu(unpacked(model.name, python_contents(model, {})))
    try:
        yield fmu
    finally:
        fmu.reset()
        idle.append(fmu)
