"""An unpacked FMI 2.0 co-simulation FMU, driven through fmpy by the names of its variables."""

import sys
from collections.abc import Callable, Mapping, Sequence
from ctypes import CFUNCTYPE, byref, c_double, c_int, c_size_t, c_uint, c_void_p, cast
from pathlib import Path
from typing import Any

import fmpy
from fmpy import fmi2
from fmpy.fmi1 import FMICallException

from sunbench_fmu.fmi.declaration import Value

from ..errors import RunError


def resource_location(folder: Path) -> str:
    """Return the URI of an FMU's resources in the only form that pythonfmu can read.

    It decodes %20 and nothing else, and crashes on a path that it cannot find.
    """
    path = (folder / "resources").absolute().as_posix()
    if "%20" in path:
        raise RunError(f"{folder}: an FMU cannot load from a path with %20. Set SUNBENCH_CACHE.")
    return ("file:///" if sys.platform == "win32" else "file://") + path


class Fmu:
    """One instance. A failed call raises `RunError` with what the FMU logged."""

    def __init__(self, folder: Path) -> None:
        description = fmpy.read_model_description(folder, validate=False)
        self.name: str = description.modelName
        self.time = 0.0
        self._variables = {variable.name: variable for variable in description.modelVariables}
        self._messages: list[str] = []
        self._saved: Any = None
        self._saved_time = 0.0
        self._slave = slave = fmi2.FMU2Slave(
            guid=description.guid,
            unzipDirectory=str(folder),
            modelIdentifier=description.coSimulation.modelIdentifier,
        )
        self._callbacks = fmi2.fmi2CallbackFunctions(
            logger=fmi2.fmi2CallbackLoggerTYPE(self._log),
            allocateMemory=fmi2.defaultCallbacks.allocateMemory,
            freeMemory=fmi2.defaultCallbacks.freeMemory,
        )
        slave.component = slave.fmi2Instantiate(
            self.name.encode(),
            fmi2.fmi2CoSimulation,
            description.guid.encode(),
            resource_location(folder).encode(),
            byref(self._callbacks),
            False,
            True,  # pythonfmu drops even errors unless logging is on
        )
        if slave.component is None:
            raise self.failure("could not be instantiated")
        self.component: int = slave.component

    def _log(self, _: object, name: bytes, status: int, category: bytes, message: bytes) -> None:
        if status > fmi2.fmi2Warning:
            self._messages.append(message.decode(errors="replace").replace("%%", "%"))

    def failure(self, fallback: str) -> RunError:
        """Return the error of a failed call, with what the FMU has logged of it."""
        cause = self._messages[0] if self._messages else fallback
        self._messages.clear()
        return RunError(f"{self.name} at {self.time:g} s: {cause}")

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            result = function(*arguments)
        except FMICallException as error:
            raise self.failure(str(error)) from None
        # A Python FMU can only log its refusal of anything but a step.
        if self._messages:
            raise self.failure("")
        return result

    def references(self, names: Sequence[str]) -> Any:
        """Return some variables' value references as a ctypes array."""
        return (c_uint * len(names))(*(self._variables[name].valueReference for name in names))

    def maximum(self, name: str) -> float:
        """Return the upper limit that a real variable declares."""
        return float(self._variables[name].max)

    def set(self, values: Mapping[str, Value]) -> None:
        """Set variables of any type."""
        for name, value in values.items():
            variable = self._variables[name]
            setter = getattr(self._slave, f"set{variable.type}")
            self._call(setter, [variable.valueReference], [value])

    def get(self, name: str) -> Any:
        """Read a variable of any type."""
        variable = self._variables[name]
        return self._call(getattr(self._slave, f"get{variable.type}"), [variable.valueReference])[0]

    def address(self, action: str) -> int:
        """Return the address of an FMI function, such as `DoStep`."""
        return cast(self._slave.dll[f"fmi2{action}"], c_void_p).value or 0

    def transfer(self, action: str, names: Sequence[str], values: Any) -> Callable[[], None]:
        """Return a function that gets or sets variables in one call, to or from a ctypes array."""
        # fmpy's wrapper and its conversions would cost more than the call.
        function, messages = CFUNCTYPE(c_int)(self.address(action)), self._messages
        function.argtypes = None  # type: ignore[assignment]
        arguments = c_void_p(self.component), self.references(names), c_size_t(len(names)), values

        def transfer() -> None:
            if function(*arguments) > fmi2.fmi2Warning or messages:
                raise self.failure(f"fmi2{action} failed")

        return transfer

    def _exchange(self, verb: str, names: Sequence[str]) -> tuple[Callable[[], None], Any]:
        """Return a transfer of variables that share a type, and the room for their values."""
        kind = self._variables[names[0]].type
        values = ((c_double if kind == "Real" else c_int) * len(names))()
        return self.transfer(verb + kind, names, values), values

    def writer(self, names: Sequence[str]) -> Callable[[Sequence[float]], None]:
        """Return a function that sets these variables, all of one type, in one call."""
        transfer, values = self._exchange("Set", names)

        def write(given: Sequence[float]) -> None:
            values[:] = list(given)
            transfer()

        return write

    def reader(self, names: Sequence[str]) -> Callable[[], list[float]]:
        """Return a function that reads these variables, all of one type, in one call."""
        transfer, values = self._exchange("Get", names)

        def read() -> list[float]:
            transfer()
            found: list[float] = values[:]
            return found

        return read

    def initialise(self, values: Mapping[str, Value]) -> None:
        """Set parameters and first inputs, and initialise at time 0."""
        self.set(values)
        self._call(self._slave.setupExperiment)
        self._call(self._slave.enterInitializationMode)
        self._call(self._slave.exitInitializationMode)

    def step(self, duration: float) -> None:
        """Take a step [s]. A discarded step is an error, never a short result."""
        slave = self._slave
        self._call(slave.fmi2DoStep, slave.component, self.time, duration, False)
        self.time += duration

    def free_state(self, address: int | None) -> None:
        """Free a state that compiled code has saved."""
        if address:
            self._slave.freeFMUstate(c_void_p(address))

    def _forget(self) -> None:
        if self._saved is not None:
            self._slave.freeFMUstate(self._saved)
            self._saved = None

    def save(self) -> None:
        """Remember the state for `roll_back`."""
        self._forget()
        self._saved = self._call(self._slave.getFMUstate)
        self._saved_time = self.time

    def roll_back(self) -> None:
        """Return to the saved state, inputs included."""
        self._call(self._slave.setFMUstate, self._saved)
        self.time = self._saved_time

    def reset(self) -> None:
        """Return to the start values."""
        self._forget()
        self._messages.clear()
        self._call(self._slave.reset)
        self.time = 0.0

    def free(self) -> None:
        """End the instance. Its library stays loaded, since some cannot be unloaded safely."""
        self._forget()
        self._slave.fmi2FreeInstance(self._slave.component)
