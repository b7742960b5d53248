"""The master at work on some FMUs: as Python, or compiled."""

from collections.abc import Mapping
from ctypes import addressof, c_double, c_int, c_int64, c_void_p
from typing import Any

import numpy as np

from sunbench_build import master
from sunbench_build.files import MASTER
from sunbench_build.loading import entry
from sunbench_build.master_calls import Links, Transfer, Unit
from sunbench_build.records import record_type

from .fmu import Fmu
from .job import Matrix
from .wiring import FIRST_FLAG, FLAGS, TRUE, Wire

MOST_TRANSFERS = master.TABLE + 2 * (master.PUMP + 1)


class PythonMaster:
    """The master over FMUs by their numbers. `values` holds what is on the wires."""

    def __init__(self, fmus: Mapping[int, Fmu]) -> None:
        self._fmus = fmus
        self._flags = (c_int * (FIRST_FLAG + len(FLAGS)))()
        self._flags[TRUE] = 1
        self._transfers: dict[int, Any] = {}
        self._make_record()

    def _make_record(self) -> None:
        self._record = master.Master()
        self.values: Any = (c_double * len(self._record.values))()
        actions = ("step", "save", "roll_back")
        by_action = [{n: getattr(fmu, each) for n, fmu in self._fmus.items()} for each in actions]
        self.set(values=self.values, links=[self._transfers, *by_action])

    def set(self, **fields: object) -> None:
        """Set fields of `Master`."""
        for name, value in fields.items():
            setattr(self._record, name, value)

    def _room(self, wire: Wire) -> Any:
        """Return the part of the values, or of the Booleans, that a transfer moves."""
        kind, room = (c_double, self.values) if "Real" in wire.action else (c_int, self._flags)
        size = 8 if kind is c_double else 4
        return (kind * len(wire.names)).from_buffer(room, size * wire.place)

    def connect(self, number: int, wire: Wire) -> None:
        """Say what a transfer is."""
        fmu = self._fmus[wire.unit]
        self._transfers[number] = fmu.transfer(wire.action, wire.names, self._room(wire))

    def run(self, duration: float, inputs: Matrix, outputs: Matrix) -> None:
        """Step [s] through contiguous rows of inputs, and fill those of the outputs."""
        flat = inputs.reshape(-1).data, outputs.reshape(-1).data
        master.run_rows(self._record, len(inputs), duration, *flat)

    def close(self) -> None:
        """Give up what is held of the FMUs."""


class CompiledMaster(PythonMaster):
    """The same as machine code, which calls the functions of native FMUs itself."""

    def _make_record(self) -> None:
        layout = record_type(master.Master)
        self._memory = np.zeros(1, layout)
        self._address = self._memory.ctypes.data
        self.values = np.ctypeslib.as_ctypes(self._memory["values"][0])
        self._units, self._table = (Unit * (master.PUMP + 1))(), (Transfer * MOST_TRANSFERS)()
        for number, fmu in self._fmus.items():
            functions = map(fmu.address, ("DoStep", "GetFMUstate", "SetFMUstate"))
            self._units[number] = Unit(fmu.component, *functions)
        self._links = Links(self._units, self._table)
        self.set(links=addressof(self._links))
        self._run = entry(MASTER, "rows", c_int64, c_double, c_void_p, c_void_p)

    def set(self, **fields: object) -> None:
        """Set fields of `Master`."""
        for name, value in fields.items():
            self._memory[name] = value

    def connect(self, number: int, wire: Wire) -> None:
        """Say what a transfer is."""
        fmu = self._fmus[wire.unit]
        self._transfers[number] = references = fmu.references(wire.names)
        addresses = fmu.address(wire.action), addressof(references), addressof(self._room(wire))
        self._table[number] = Transfer(wire.unit, len(wire.names), *addresses)

    def run(self, duration: float, inputs: Matrix, outputs: Matrix) -> None:
        """Step [s] through contiguous rows of inputs, and fill those of the outputs."""
        self._run(self._address, len(inputs), duration, inputs.ctypes.data, outputs.ctypes.data)
        for number, fmu in self._fmus.items():
            fmu.time = self._units[number].time
        if failed := self._links.failed:
            component = failed.contents.component
            fmu = next(each for each in self._fmus.values() if each.component == component)
            raise fmu.failure("a call failed")

    def close(self) -> None:
        """Free the saved states."""
        for number, fmu in self._fmus.items():
            fmu.free_state(self._units[number].state)
            self._units[number].state = None
