"""Compilers as child processes: numba for the physics, and zig for C and linking."""

import importlib.util
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from .platforms import Target

# A fused multiply-add rounds differently from Python.
FLAGS = ("-O2", "-g0", "-ffp-contract=off", "-fPIC", "-fvisibility=hidden")
INLINING = 1000  # LLVM's threshold: the physics is many small functions


class CompilerError(Exception):
    """A compiler failed; the message holds what it printed."""


class MissingCompilerError(CompilerError):
    """The extra `native`, or numba, is not installed."""


def require_zig() -> None:
    """Raise `MissingCompilerError` unless zig can be run."""
    if importlib.util.find_spec("ziglang") is None:
        raise MissingCompilerError(
            "Native FMUs need the zig compiler. Install Sunbench with its extra `native`, "
            "or run: pip install ziglang"
        )


def require_numba() -> None:
    """Raise `MissingCompilerError` unless numba is there, which a built wheel does not ask for."""
    if importlib.util.find_spec("numba") is None:
        raise MissingCompilerError(
            "This installation holds no compiled code for this platform and these sources. "
            "To let Sunbench compile it, run: pip install numba"
        )


def run_module(
    module: str, *arguments: str | Path, environment: Mapping[str, str] | None = None
) -> None:
    """Run a Python module in a process of its own."""
    done = subprocess.run(
        [sys.executable, "-P", "-m", module, *arguments],
        env={**os.environ, **(environment or {})},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        check=False,
    )
    if done.returncode:
        raise CompilerError(f"{module} failed:\n{done.stderr.decode(errors='replace')[-3000:]}")


def compile_c(target: Target, *arguments: str | Path) -> None:
    """Compile or link for a target, with the FMI headers that fmpy ships on the path."""
    require_zig()
    import fmpy

    headers = Path(fmpy.__file__).parent / "c-code"
    run_module("ziglang", "cc", "-target", target.triple, *FLAGS, "-I", headers, *arguments)
