"""A model's compiled physics, with the time loop inside."""

import copy
from collections.abc import Mapping, Sequence
from ctypes import c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.fmi.declaration import Model, Value

from .loading import entry
from .records import PLAN_HEAD, offsets, record_type, start_memory, store

Matrix = NDArray[np.float64]


class Kernel:
    """One compiled run of a model. It checks no limits, and calls no `publish` after a step."""

    def __init__(
        self,
        model: Model,
        values: Mapping[str, Value],
        input_names: Sequence[str],
        output_names: Sequence[str],
    ) -> None:
        self._name = model.name
        self._drive = entry(model.name, "drive", *[c_void_p] * 5)
        self.memory = start_memory(model).copy()
        store(model, self.memory, values)
        self._places = places = offsets(model)
        slots = [places[name] // 8 for name in (*input_names, *output_names)]
        self._widths = len(input_names), len(output_names)
        self._plan = np.array([0, 0, 0, *self._widths, *slots], np.int64)
        self._is_new = True

    def copy(self) -> "Kernel":
        """Return an independent run in the same state."""
        twin = copy.copy(self)
        twin.memory, twin._plan = self.memory.copy(), self._plan.copy()
        return twin

    def read(self, names: Sequence[str]) -> Matrix:
        """Return the present values of real variables."""
        return self.memory[[self._places[name] // 8 for name in names]]

    def run(self, inputs: Matrix, step: float | Matrix, steps_per_row: int, outputs: Matrix) -> int:
        """Hold each row of real inputs for some steps [s], and fill a row of real outputs.

        `step` is one for all rows, or one for each. Continues from the last call.
        Returns 0, or a key of the model's refusals.
        """
        inputs, steps = np.ascontiguousarray(inputs, float), np.array(step, float, ndmin=1)
        rows, (width, count) = len(inputs), self._widths
        # Compiled code checks no bounds.
        fits = inputs.shape == (rows, width) and outputs.shape == (rows, count)
        if not (
            fits and len(steps) in (1, rows) and outputs.flags.carray and outputs.dtype == float
        ):
            raise ValueError("the tables do not fit the kernel's inputs and outputs")
        record = self.memory.ctypes.data
        if self._is_new and rows:
            self._is_new = False
            self.memory[self._plan[PLAN_HEAD : PLAN_HEAD + width]] = inputs[0]
            if refusal := entry(self._name, "configure")(record):
                return refusal
            entry(self._name, "start")(record)
        self._plan[:3] = rows, steps_per_row, len(steps) > 1
        tables = (self._plan, inputs, steps, outputs)
        return self._drive(record, record, *(each.ctypes.data for each in tables))


class _Fields:
    """A record's fields as attributes. NumPy's own `recarray` takes ten times as long for each."""

    def __init__(self, record: np.void) -> None:
        self._record = record

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # as pickle asks, before there is a record
            raise AttributeError(name)
        value = self._record[name]
        return _Fields(value) if isinstance(value, np.void) else value


def started(model: Model, values: Mapping[str, Value]) -> tuple[int, Any]:
    """Return any refusal, and a record with the dataclass's attributes as it is at the start."""
    kernel = Kernel(model, values, (), ())
    refusal = kernel.run(np.empty((1, 0)), 0.0, 0, np.empty((1, 0)))
    return refusal, _Fields(kernel.memory.view(record_type(model.record))[0])
