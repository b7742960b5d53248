"""A model's dataclasses as one block of memory."""

import dataclasses
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.fmi.declaration import Model, Value

SCALARS: dict[Any, type[np.generic]] = {float: np.float64, int: np.int64, bool: np.bool_}

# A kernel's plan starts with its rows, the steps in each, the stride of their lengths, and the
# numbers of inputs and outputs. The places of those in the record follow.
PLAN_HEAD = 5


@cache
def record_type(declared: type) -> np.dtype[np.void]:
    """Return the NumPy record type of a dataclass, aligned as C would align it."""
    example = declared()
    fields: list[Any] = []
    for field in dataclasses.fields(example):
        value: Any = getattr(example, field.name)
        if isinstance(value, list):
            fields.append((field.name, np.float64, (len(value),)))
        elif dataclasses.is_dataclass(value):
            fields.append((field.name, record_type(cast(type, type(value)))))
        else:
            fields.append((field.name, SCALARS[field.type]))
    return np.dtype(fields, align=True)


def _starts(layout: Any, prefix: str = "", origin: int = 0) -> Iterator[tuple[str, int]]:
    """Yield the dotted path of each number or list in a record, and where it starts [bytes]."""
    for name, (part, start) in layout.fields.items():
        if part.fields:
            yield from _starts(part, f"{prefix}{name}.", origin + start)
        else:
            yield prefix + name, origin + start


@cache
def offsets(model: Model) -> dict[str, int]:
    """Return where in the record each variable lies [bytes]."""
    starts = dict(_starts(record_type(model.record)))
    found = {}
    for variable in model.variables:
        field, _, index = variable.path.rpartition(".")
        is_item = index.isdigit()
        found[variable.name] = starts[field] + 8 * int(index) if is_item else starts[variable.path]
    return found


def store(model: Model, memory: NDArray[np.float64], values: Mapping[str, Value]) -> None:
    """Write variables into a record's memory."""
    views = {kind: memory.view(scalar) for kind, scalar in SCALARS.items()}
    places = offsets(model)
    for name, value in values.items():
        view = views[model.variable(name).quantity.type]
        view[places[name] // view.itemsize] = value


@cache
def start_memory(model: Model) -> NDArray[np.float64]:
    """Return a record with the declared start values, to be copied."""
    memory = np.zeros(record_type(model.record).itemsize // 8)
    store(
        model, memory, {each.name: value for each in model.variables if (value := each.first_value)}
    )
    memory.flags.writeable = False
    return memory
