"""A model's physics as LLVM IR for any processor, needing only libm.

numba fixes its processor when it is imported, so this runs as `python -m` in a process of its own.
From C, each function is `int sunbench_NAME(int64_t *status, void **exception, void *record)`,
with a `double` after the record for `step`.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sunbench_fmu.fmi.declaration import Model
from sunbench_fmu.models import MODELS

from .archive import write
from .compiler import run_module
from .files import cache_folder, physics_digest
from .records import record_type, register_physics


def _entry_points(model: Model) -> dict[str, Callable[..., int]]:
    configure, start, advance, publish = model.configure, model.start, model.advance, model.publish
    advise = model.advise

    def sunbench_configure(record: Any) -> int:
        return configure(record)

    def sunbench_start(record: Any) -> int:
        start(record)
        return 0

    def sunbench_advise(record: Any) -> int:
        advise(record)
        return 0

    def sunbench_step(record: Any, duration: float) -> int:
        refusal = advance(record, duration)
        if not refusal:
            publish(record)
        return refusal

    entries = (sunbench_configure, sunbench_start, sunbench_advise, sunbench_step)
    return {each.__name__: each for each in entries}


def translate(model: Model) -> str:
    """Return one module in which only the entry points are visible."""
    import numba
    from llvmlite import binding

    register_physics()
    record = numba.from_dtype(record_type(model.record))
    entries = _entry_points(model)
    module = binding.parse_assembly("")
    for name, function in entries.items():
        arguments = (record, numba.float64)[: function.__code__.co_argcount]
        compiled = numba.njit(
            numba.int64(*arguments),
            _nrt=False,
            error_model="numpy",
            no_cpython_wrapper=True,
            no_cfunc_wrapper=True,
        )(function)
        part = binding.parse_assembly(compiled.inspect_llvm(arguments))
        part.get_function(compiled.overloads[arguments].fndesc.mangled_name).name = name
        module.link_in(part)
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in entries:
            value.linkage = "internal"
    text = re.sub(r"(?m)^(target |source_filename).*\n", "", str(module))
    return re.sub(r"(?m)^define (?!internal)", "define hidden ", text)


def physics_ir(model: Model) -> Path:
    """Return the file with a model's IR, from the cache if it is there."""
    path = cache_folder(physics_digest()) / f"{model.name}.ll"
    if not path.is_file():
        generic = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "", "NUMBA_DISABLE_JIT": "0"}
        run_module(__name__, model.name, path, environment=generic)
    return path


if __name__ == "__main__":
    write(Path(sys.argv[2]), translate(MODELS[sys.argv[1]]).encode())
