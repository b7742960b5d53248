"""The adapter between pythonfmu's library and an `Instance`.

No exception may reach that library: it would free the instance twice and crash the host. Nor can
any call but a step return a failure. So a refusal is logged at once, and every step fails from
then on, until the host resets the instance or restores a state.
"""

import atexit
import ctypes
import os
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from pythonfmu import Fmi2Slave
from pythonfmu.enums import Fmi2Status

from . import saved_state
from .declaration import Model, Value
from .instance import Instance
from .snapshot import RefusalError, Snapshot, from_saved, to_saved

_libraries: set[str] = set()


@atexit.register
def _release_libraries() -> None:
    """Let pythonfmu's libraries drop a handle that they would otherwise free twice at exit."""
    for path in _libraries:
        with suppress(OSError):  # already unloaded
            ctypes.CDLL(path, mode=os.RTLD_NOLOAD).finalizePythonInterpreter()


class Slave(Fmi2Slave):  # type: ignore[misc]
    """The base of each FMU's entry class."""

    def __init__(self, model: Model, start_values: Mapping[str, Value], **options: Any) -> None:
        super().__init__(**options)
        self._instance = Instance(model, start_values, self._warn)
        self._failure: str | None = None
        # Everything is imported by now, and the entry would otherwise stay for each instance.
        with suppress(ValueError):
            sys.path.remove(self.resources)
        # In a host that is not Python, the library itself ends the interpreter.
        if sys.platform == "linux" and sys.orig_argv and self.resources:
            binaries = Path(self.resources).parent / "binaries" / "linux64"
            _libraries.add(str(binaries / f"{model.name}.so"))

    def _report(self, message: str) -> None:
        # The host's logger takes the message as a printf format.
        self.log(message.replace("%", "%%"), Fmi2Status.error)

    def _warn(self, message: str) -> None:
        self.log(message.replace("%", "%%"), Fmi2Status.warning)

    def _attempt(self, action: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return action(*arguments)
        except (RefusalError, saved_state.DamagedStateError) as refusal:
            message = str(refusal)
        except BaseException as error:  # Ctrl-C among them
            message = f"interrupted by {error!r}"
        self._report(message)
        if self._failure is None:
            self._failure = message
            # With logging off, a host may end early and say nothing at all.
            with suppress(Exception):
                print(f"{self.instance_name}: {message}", file=sys.stderr)
        return None

    def setup_experiment(self, start_time: float, *_: float | None) -> None:
        """Implement fmi2SetupExperiment."""
        self._attempt(self._instance.set_up, start_time)

    def enter_initialization_mode(self) -> None:
        """Implement fmi2EnterInitializationMode."""
        self._attempt(self._instance.enter_initialisation)

    def exit_initialization_mode(self) -> None:
        """Implement fmi2ExitInitializationMode."""
        self._attempt(self._instance.exit_initialisation)

    def do_step(self, current_time: float, step_size: float) -> bool:
        """Implement fmi2DoStep. False becomes fmi2Discard."""
        if self._failure is None:
            self._attempt(self._instance.step, current_time, step_size)
        else:
            self._report(f"no step after an earlier refusal: {self._failure}")
        return self._failure is None

    def terminate(self) -> None:
        """Implement fmi2Terminate."""
        if self._failure is None:
            self._attempt(self._instance.terminate)

    def _get(self, kind: type, references: list[int]) -> list[Any]:
        return self._attempt(self._instance.get, kind, references) or [kind()] * len(references)

    def get_real(self, references: list[int]) -> list[float]:
        """Implement fmi2GetReal."""
        return self._get(float, references)

    def get_integer(self, references: list[int]) -> list[int]:
        """Implement fmi2GetInteger."""
        return self._get(int, references)

    def get_boolean(self, references: list[int]) -> list[bool]:
        """Implement fmi2GetBoolean."""
        return self._get(bool, references)

    def get_string(self, references: list[int]) -> list[str]:
        """Implement fmi2GetString."""
        return self._get(str, references)

    def set_real(self, references: list[int], values: list[float]) -> None:
        """Implement fmi2SetReal."""
        self._attempt(self._instance.set, float, references, values)

    def set_integer(self, references: list[int], values: list[int]) -> None:
        """Implement fmi2SetInteger."""
        self._attempt(self._instance.set, int, references, values)

    def set_boolean(self, references: list[int], values: list[bool]) -> None:
        """Implement fmi2SetBoolean."""
        self._attempt(self._instance.set, bool, references, values)

    def set_string(self, references: list[int], values: list[str]) -> None:
        """Implement fmi2SetString."""
        self._attempt(self._instance.set, str, references, values)

    # A state is a snapshot, or else bytes that are checked when they are restored. Empty bytes
    # stand for the state of an instance that has refused, so that restoring hides no refusal.

    def _get_fmu_state(self) -> Snapshot | bytes:
        if self._failure is not None:
            self._report(f"no state to save after an earlier refusal: {self._failure}")
            return b""
        return self._attempt(self._instance.snapshot) or b""

    def _restore(self, state: Snapshot | bytes) -> None:
        if isinstance(state, bytes):
            state = from_saved(self._instance.model, saved_state.from_bytes(state))
        self._instance.restore(state)
        self._failure = None

    def _set_fmu_state(self, state: Snapshot | bytes) -> None:
        self._attempt(self._restore, state)

    @staticmethod
    def _fmu_state_to_bytes(state: Snapshot | bytes) -> bytes:
        return state if isinstance(state, bytes) else saved_state.to_bytes(to_saved(state))

    @staticmethod
    def _fmu_state_from_bytes(state: bytes) -> bytes:
        return state
