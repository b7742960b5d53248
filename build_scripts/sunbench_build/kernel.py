"""A model's physics compiled by numba, with the time loop inside."""

import copy
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from sunbench_fmu.fmi.declaration import Model, Value

from .files import cache_folder, physics_digest
from .records import offsets, record_type, register_physics, start_memory, store

Matrix = NDArray[np.float64]
Slots = NDArray[np.int64]


@cache
def _compiled(model: Model) -> Callable[..., Any]:
    register_physics()
    layout = record_type(model.record)
    configure, start, advance = model.configure, model.start, model.advance

    def drive(
        memory: Matrix,
        is_new: bool,
        input_slots: Slots,
        inputs: Matrix,
        steps: Matrix,
        steps_per_row: int,
        output_slots: Slots,
        outputs: Matrix,
    ) -> int:
        record = memory.view(layout)[0]
        for row in range(len(inputs)):
            for column in range(len(input_slots)):
                memory[input_slots[column]] = inputs[row, column]
            if is_new and row == 0:
                refusal = configure(record)
                if refusal:
                    return refusal
                start(record)
            step = steps[row if len(steps) > 1 else 0]
            for _ in range(steps_per_row):
                refusal = advance(record, step)
                if refusal:
                    return refusal
            for column in range(len(output_slots)):
                outputs[row, column] = memory[output_slots[column]]
        return 0

    drive.__qualname__ = model.name  # names the files in numba's cache
    # numba does not notice edits in called modules, but our folder changes with the sources.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder(physics_digest()))
    try:
        compiled: Callable[..., Any] = numba.njit(cache=True, nogil=True, error_model="numpy")(
            drive
        )
    finally:
        numba.config.CACHE_DIR = usual
    return compiled


class Kernel:
    """One compiled run of a model. It checks no limits, and calls no `publish` after a step."""

    def __init__(
        self,
        model: Model,
        values: Mapping[str, Value],
        input_names: Sequence[str],
        output_names: Sequence[str],
    ) -> None:
        self._drive = _compiled(model)
        self.memory = start_memory(model).copy()
        store(model, self.memory, values)
        self._places = places = offsets(model)
        self._input_slots = np.array([places[name] // 8 for name in input_names], np.int64)
        self._output_slots = np.array([places[name] // 8 for name in output_names], np.int64)
        self._is_new = True

    def copy(self) -> "Kernel":
        """Return an independent run in the same state."""
        twin = copy.copy(self)
        twin.memory = self.memory.copy()
        return twin

    def read(self, names: Sequence[str]) -> Matrix:
        """Return the present values of real variables."""
        return self.memory[[self._places[name] // 8 for name in names]]

    def run(self, inputs: Matrix, step: float | Matrix, steps_per_row: int, outputs: Matrix) -> int:
        """Hold each row of real inputs for some steps [s], and fill a row of real outputs.

        `step` is one for all rows, or one for each. Continues from the last call.
        Returns 0, or a key of the model's refusals.
        """
        is_new, self._is_new = self._is_new, False
        refusal: int = self._drive(
            self.memory,
            is_new,
            self._input_slots,
            inputs,
            np.array(step, float, ndmin=1),
            steps_per_row,
            self._output_slots,
            outputs,
        )
        return refusal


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
