"""How the master reaches its FMUs: by Python functions, or compiled by `shell/master.c`."""

from ctypes import POINTER, Structure, c_double, c_int64, c_void_p
from typing import Any

TRANSFER, STEP, SAVE, ROLL_BACK = range(4)


def call(record: Any, action: int, number: int, duration: float) -> None:
    """Make a numbered transfer, or act on a numbered FMU. Compiled, this is C."""
    if action == STEP:
        record.links[action][number](duration)
    else:
        record.links[action][number]()


class Unit(Structure):
    """An FMU's instance, its functions, and its saved state."""

    _fields_ = (
        *((name, c_void_p) for name in ("component", "step", "get_state", "set_state", "state")),
        ("time", c_double),
        ("saved_time", c_double),
    )


class Transfer(Structure):
    """One call that gets or sets some of an FMU's variables."""

    _fields_ = (
        ("unit", c_int64),
        ("count", c_int64),
        *((name, c_void_p) for name in ("function", "references", "values")),
    )


class Links(Structure):
    """All that the compiled master calls, and the FMU whose call has failed."""

    _fields_ = (
        ("units", POINTER(Unit)),
        ("transfers", POINTER(Transfer)),
        ("failed", POINTER(Unit)),
    )
