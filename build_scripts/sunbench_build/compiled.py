"""What is compiled from the Python source: found in the wheel or the cache, or else made."""

import logging
import tempfile
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from .compiler import INLINING, compile_c, require_numba, require_zig, run_module
from .files import MASTER, built_file, key_of, write
from .platforms import Target

SHELL = Path(__file__).parent / "shell"
TRANSLATING = {
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NUMBA_DISABLE_JIT": "0",
    "NUMBA_OPT": "0",
    "NUMBA_LOOP_VECTORIZE": "0",
}


def made(path: Path, make: Callable[[Path], None]) -> Path:
    """Return a file, which one process makes in a folder of its own while others wait."""
    if not path.is_file():
        with FileLock(f"{path}.lock"), tempfile.TemporaryDirectory() as workshop:
            if not path.is_file():
                make(Path(workshop) / path.name)
                write(path, (Path(workshop) / path.name).read_bytes())
    return path


def translated(name: str) -> Path:
    """Return the file with the LLVM IR of a model, or of the master."""

    def translate(path: Path) -> None:
        require_numba()
        logging.getLogger("sunbench").warning(
            "Compiling %s, which takes up to a minute. Later runs find it in the cache.", name
        )
        run_module(f"{__package__}.translation", name, path, environment=TRANSLATING)

    return made(built_file(key_of(name), f"{name}.ll"), translate)


def object_file(name: str, target: Target) -> Path:
    """Return the machine code of a model, or of the master, for a platform."""

    def compile_ir(path: Path) -> None:
        require_zig()
        inlining = ("-mllvm", f"-inline-threshold={INLINING}")
        compile_c(target, "-c", "-Wno-override-module", *inlining, translated(name), "-o", path)

    return made(built_file(key_of(name), f"{name}-{target.triple}.o"), compile_ir)


def link(name: str, shell: str, target: Target, path: Path) -> None:
    """Write a library of a C file in `shell/` around that code. Headers may lie beside it."""
    sources = (SHELL / shell, object_file(name, target))
    compile_c(target, "-shared", "-s", "-I", path.parent, *sources, "-lm", "-o", path)


def make_library(name: str, target: Target, path: Path) -> Path:
    """Make the library that Sunbench itself loads: a model's kernel, or the master."""
    shell = "master.c" if name == MASTER else "kernel.c"
    return made(path, lambda new: link(name, shell, target, new))
