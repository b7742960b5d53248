"""Sunbench: solar collector loop and stratified tank, as FMUs and as annual simulations.

The names in `__all__` are the public interface. Every other name and module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sunbench_fmu import __version__

from .errors import InputError, RunError

if TYPE_CHECKING:
    from .api.annual import Result, run
    from .api.batches import batch
    from .api.bench import bench_test, evaluate_log
    from .api.exchange import build, export
    from .api.hil import reset_rig, run_rig
    from .api.identification import dst_check, dst_schedule, dst_virtual, fit
    from .api.rating import cost, rate, validate
    from .api.variants import compare, size
    from .hil.signals import RigIO
    from .system.description import System
    from .system.loading import load_system

__all__ = [
    "InputError",
    "Result",
    "RigIO",
    "RunError",
    "System",
    "__version__",
    "batch",
    "bench_test",
    "build",
    "compare",
    "cost",
    "dst_check",
    "dst_schedule",
    "dst_virtual",
    "evaluate_log",
    "export",
    "fit",
    "load_system",
    "rate",
    "reset_rig",
    "run",
    "run_rig",
    "size",
    "validate",
]

# Imported on first use, so that `sunbench --help` does not wait for NumPy.
_MODULES = {
    "api.annual": ("Result", "run"),
    "api.batches": ("batch",),
    "api.bench": ("bench_test", "evaluate_log"),
    "api.exchange": ("build", "export"),
    "api.hil": ("reset_rig", "run_rig"),
    "api.identification": ("dst_check", "dst_schedule", "dst_virtual", "fit"),
    "api.rating": ("cost", "rate", "validate"),
    "api.variants": ("compare", "size"),
    "hil.signals": ("RigIO",),
    "system.description": ("System",),
    "system.loading": ("load_system",),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'sunbench' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
