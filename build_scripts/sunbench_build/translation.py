"""Python source as LLVM IR for any processor, needing only libm.

numba fixes its processor when it is imported, so this runs as `python -m` in a process of its own.
From C, each function is `int sunbench_NAME(int64_t *status, void **exception, void *record, ...)`.
The IR is not optimised, since one pass over the whole is far quicker than one for each function.
"""

import importlib
import inspect
import pkgutil
import re
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

import numba
from llvmlite import binding
from numba import float64, int64
from numba.extending import overload, register_jitable
from numba.np import arrayobj

from sunbench_fmu import numerics, physics
from sunbench_fmu.fmi.declaration import Model
from sunbench_fmu.models import MODELS

from .files import write
from .records import PLAN_HEAD, record_type

OPTIONS = {"_nrt": False, "error_model": "numpy"}
REALS, INTEGERS = numba.types.CPointer(float64), numba.types.CPointer(int64)
# Each function, with the types of its arguments after the record.
Entries = Mapping[Callable[..., int], tuple[Any, ...]]


def _register(module: ModuleType) -> None:
    """Make a module's public functions callable from compiled code."""
    for name, function in inspect.getmembers(module, inspect.isfunction):
        if function.__module__ == module.__name__ and not name.startswith("_"):
            register_jitable(**OPTIONS)(function)


def _model_entries(model: Model) -> Entries:
    for found in pkgutil.walk_packages(physics.__path__, f"{physics.__name__}."):
        _register(importlib.import_module(found.name))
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

    def sunbench_drive(
        record: Any, memory: Any, plan: Any, inputs: Any, steps: Any, outputs: Any
    ) -> int:
        rows, steps_per_row, step_stride, width, count = plan[0], plan[1], plan[2], plan[3], plan[4]
        for row in range(rows):
            for column in range(width):
                memory[plan[PLAN_HEAD + column]] = inputs[row * width + column]
            for _ in range(steps_per_row):
                refusal = advance(record, steps[row * step_stride])
                if refusal:
                    return refusal
            for column in range(count):
                outputs[row * count + column] = memory[plan[PLAN_HEAD + width + column]]
        return 0

    return {
        sunbench_configure: (),
        sunbench_start: (),
        sunbench_advise: (),
        sunbench_step: (float64,),
        sunbench_drive: (REALS, INTEGERS, REALS, REALS, REALS),
    }


def _master_entries() -> tuple[type, Entries]:
    from . import master, master_calls

    _register(master)
    signature = int64(int64, int64, int64, float64)
    call_fmu = numba.types.ExternalFunction("sunbench_call", signature)

    @overload(master_calls.call, jit_options=OPTIONS)  # type: ignore[untyped-decorator]
    def _(record: Any, action: Any, number: Any, duration: Any) -> Any:
        def call(record: Any, action: Any, number: Any, duration: Any) -> None:
            record.has_failed = call_fmu(record.links, action, number, duration) != 0

        return call

    def sunbench_rows(record: Any, rows: int, duration: float, inputs: Any, outputs: Any) -> int:
        master.run_rows(record, rows, duration, inputs, outputs)
        return 0

    return master.Master, {sunbench_rows: (int64, float64, REALS, REALS)}


def translate(name: str) -> str:
    """Return one module, of a model or of the master, in which only the entries are visible."""
    _register(numerics)
    # No index is ever negative, so numba's test for that at each access can go.
    arrayobj.slicing.fix_index = lambda builder, index, size: index
    model = MODELS.get(name)
    declared, entries = (model.record, _model_entries(model)) if model else _master_entries()
    record = numba.from_dtype(record_type(declared))
    module = binding.parse_assembly("")
    for function, further in entries.items():
        arguments = (record, *further)
        wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
        compiled = numba.njit(int64(*arguments), **OPTIONS, **wrappers)(function)
        part = binding.parse_assembly(compiled.inspect_llvm(arguments))
        entry = part.get_function(compiled.overloads[arguments].fndesc.mangled_name)
        entry.name = function.__name__
        module.link_in(part)
    names = {function.__name__ for function in entries}
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in names:
            value.linkage = "internal"
    text = re.sub(r"(?m)^(target |source_filename).*\n", "", str(module))
    return re.sub(r"(?m)^define (?!internal)", "define hidden ", text)


if __name__ == "__main__":
    # numba finds a C function's address at once, though nothing is run here.
    binding.add_symbol("sunbench_call", 1)
    write(Path(sys.argv[2]), translate(sys.argv[1]).encode())
