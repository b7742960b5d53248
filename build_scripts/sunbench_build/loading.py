"""Compiled code as functions that ctypes calls. Nothing here imports numba."""

import ctypes
import importlib.util
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from .compiler import require_numba
from .files import built_file, key_of
from .platforms import Target, this_target

# Gives a function's address by its name.
Addresses = Callable[[str], int]


def library_path(name: str, target: Target) -> Path:
    """Return where the library of a model's kernel, or of the master, is or would be."""
    return built_file(key_of(name), f"{name}-kernel-{target.triple}{target.suffix}")


def _library(name: str) -> ctypes.CDLL | None:
    if not (target := this_target()):
        return None
    path = library_path(name, target)
    if not path.is_file() and importlib.util.find_spec("ziglang"):
        from .compiled import make_library

        make_library(name, target, path)
    try:
        return ctypes.CDLL(str(path))
    except OSError:  # not there, or for another C library than this one's
        return None


@cache
def _addresses(name: str) -> Addresses:
    if library := _library(name):
        return lambda entry: ctypes.cast(library[f"call_{entry}"], ctypes.c_void_p).value or 0
    require_numba()
    from .unlinked import load_unlinked

    return load_unlinked(name)


@cache
def has_library(name: str) -> bool:
    """Tell whether there is a library, which the master needs since a part of it is C."""
    return _library(name) is not None


@cache
def entry(name: str, function: str, *further: Any) -> Callable[..., int]:
    """Return a compiled function of a record's address and `further` arguments, by their types."""
    pointer = ctypes.c_void_p
    signature = ctypes.CFUNCTYPE(ctypes.c_int, pointer, pointer, pointer, *further)
    compiled = signature(_addresses(name)(function))

    def call(*arguments: float) -> int:
        status, exception = ctypes.c_int64(), pointer()
        compiled(ctypes.byref(status), ctypes.byref(exception), *arguments)
        return status.value

    return call
