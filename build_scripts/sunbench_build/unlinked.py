"""A kernel without a linker: llvmlite, which numba brings, makes its code and puts it in memory."""

import platform
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from llvmlite import binding

from .compiled import made, translated
from .compiler import INLINING
from .files import built_file, key_of


def _machine() -> Any:
    target = binding.Target.from_triple(binding.get_process_triple())
    is_intel = target.name.startswith("x86")
    return target.create_target_machine(
        reloc="static" if is_intel else "default", codemodel="jitdefault", jit=True
    )


def load_unlinked(name: str) -> Callable[[str], int]:
    """Return the addresses of a model's functions by their names."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()

    def compile_ir(path: Path) -> None:
        machine = _machine()
        text = translated(name).read_text(encoding="utf-8")
        module = binding.parse_assembly(text.replace("\ndefine hidden ", "\ndefine "))
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        options = binding.create_pipeline_tuning_options(speed_level=2)
        options.inlining_threshold = INLINING
        builder = binding.create_pass_builder(machine, options)
        builder.getModulePassManager().run(module, builder)
        path.write_bytes(machine.emit_object(module))

    path = built_file(key_of(name), f"{name}-{sys.platform}-{platform.machine()}.o")
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _machine())
    engine.add_object_file(str(made(path, compile_ir)))
    engine.finalize_object()
    return lambda entry: int(engine.get_function_address(f"sunbench_{entry}"))
