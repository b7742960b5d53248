"""A model under the rules of FMI 2.0: what may be called when, and with which values."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .declaration import (
    LONGEST_DIVIDED_STEP,
    LONGEST_STEP,
    NEGLIGIBLE,
    SHORTEST_STEP,
    Model,
    Value,
    Values,
)
from .snapshot import (
    Phase,
    RefusalError,
    Snapshot,
    accessors_of,
    changing_of,
    from_saved,
    means_of,
    parameters_of,
    to_saved,
)

# How far a step may start from the end of the last, for a host's rounding [s].
TIME_TOLERANCE = 1e-3
# And as a share of the time: two roundings of a clock in single precision.
CLOCK_PRECISION = 2.0**-22
UNSET = 1.0  # [K] a temperature below this is one that the host has not worked out
TYPE_NAMES = {float: "Real", int: "Integer", bool: "Boolean", str: "String"}


SETTING_PHASES = (Phase.INSTANTIATED, Phase.INITIALISING, Phase.STEPPING)
PHASE_WORDS = {
    Phase.INSTANTIATED: "before initialisation",
    Phase.INITIALISING: "during initialisation",
    Phase.STEPPING: "after initialisation",
    Phase.TERMINATED: "after termination",
}


class Instance:
    """One running copy of a model. A method that refuses raises `RefusalError`.

    An input beyond its limits is kept aside as doubtful, and refused only by a step that needs it.
    `warn` hears once of each input whose noise was taken as its limit.
    """

    def __init__(
        self,
        model: Model,
        start_values: Mapping[str, Value] | None = None,
        warn: Callable[[str], None] = lambda message: None,
    ) -> None:
        self.model = model
        self.phase = Phase.INSTANTIATED
        self.time = 0.0
        self._record = model.create(start_values)
        self._parameters: Values | None = None
        self._started = False
        self._is_retuned = False
        self._doubtful: dict[int, Value] = {}
        self._warn = warn
        self._warned: set[int] = set()

        self._readers: dict[type, dict[int, Any]] = {kind: {} for kind in TYPE_NAMES}
        self._writers: dict[type, dict[int, Any]] = {kind: {} for kind in TYPE_NAMES}
        for reference, variable in enumerate(model.variables):
            read, write = variable.accessors(self._record)
            self._readers[variable.quantity.type][reference] = read
            self._writers[variable.quantity.type][reference] = write
        self._advice = {index for index, each in enumerate(model.variables) if each.is_advice}
        self._read_parameters, self._write_parameters = accessors_of(model, parameters_of)
        self._read_changing, self._write_changing = accessors_of(model, changing_of)

    def _require(self, call: str, *phases: Phase) -> None:
        if self.phase not in phases:
            raise RefusalError(f"{call} is not allowed {PHASE_WORDS[self.phase]}")

    def _unknown(self, kind: type, reference: int) -> RefusalError:
        return RefusalError(f"no {TYPE_NAMES[kind]} variable has value reference {reference}")

    def _start(self) -> int:
        refusal = self.model.configure(self._record)
        if not refusal:
            self.model.start(self._record)
            self._started = True
            self._is_retuned = False
        return refusal

    def _retune(self) -> int:
        """Derive what follows from set points that have changed; return any refusal."""
        refusal = self.model.configure(self._record) if self._is_retuned else 0
        self._is_retuned = bool(refusal)
        return refusal

    def set_up(self, start_time: float) -> None:
        """Set the time [s] at which the first step starts."""
        self._require("fmi2SetupExperiment", Phase.INSTANTIATED)
        if not math.isfinite(start_time):
            raise RefusalError("the start time is not a finite number")
        self.time = start_time

    def enter_initialisation(self) -> None:
        """Begin initialisation."""
        self._require("fmi2EnterInitializationMode", Phase.INSTANTIATED)
        self.phase = Phase.INITIALISING

    def exit_initialisation(self) -> None:
        """Check the parameters against each other, and set the initial state."""
        self._require("fmi2ExitInitializationMode", Phase.INITIALISING)
        if refusal := self._start():
            raise RefusalError(self.model.refusals[refusal])
        self.phase = Phase.STEPPING

    def terminate(self) -> None:
        """End the run. Outputs can still be read."""
        self._require("fmi2Terminate", Phase.STEPPING)
        self.phase = Phase.TERMINATED

    def get(self, kind: type, references: Sequence[int]) -> list[Any]:
        """Read variables of one type."""
        if not self._started and self.phase == Phase.INITIALISING:
            # The host may be half-way through its parameters, so a conflict is no refusal yet.
            self._start()
        if self._started and not self._advice.isdisjoint(references) and not self._retune():
            self.model.advise(self._record)
        readers = self._readers[kind]
        try:
            values = [readers[reference]() for reference in references]
        except KeyError as error:
            raise self._unknown(kind, error.args[0]) from None
        if self._doubtful:
            return list(map(self._doubtful.get, references, values))
        return values

    def _without_noise(self, reference: int, value: float) -> float:
        variable = self.model.variables[reference]
        taken = variable.quantity.without_noise(value)
        if abs(taken - value) > 0 and reference not in self._warned:
            self._warned.add(reference)
            self._warn(
                f"{variable.name} = {value:.9g} is taken as {taken:.9g}{variable.quantity.suffix}, "
                "and later noise on it likewise"
            )
        return taken

    def set(self, kind: type, references: Sequence[int], values: Sequence[Any]) -> None:
        """Write variables of one type."""
        writers = self._writers[kind]
        variables = self.model.variables
        stepping = self.phase == Phase.STEPPING
        for reference, value in zip(references, values, strict=True):
            if reference not in writers:
                raise self._unknown(kind, reference)
            variable = variables[reference]
            if kind is float and -NEGLIGIBLE < value < NEGLIGIBLE:
                value = 0.0
            is_input = variable.causality == "input"
            if is_input:
                quantity = variable.quantity
                if not quantity.minimum + quantity.noise < value <= quantity.maximum:
                    value = self._without_noise(reference, value)
                    if variable.objection(value):
                        self._require(f"setting {variable.name}", *SETTING_PHASES)
                        self._doubtful[reference] = value
                        continue
                if self._doubtful:
                    self._doubtful.pop(reference, None)
                if stepping and not variable.is_set_point:
                    writers[reference](value)
                    continue
            elif not variable.is_settable:
                raise RefusalError(f"{variable.name} is calculated, and cannot be set")
            if stepping and value == self._readers[kind][reference]():
                # Some masters send their parameters again with every step.
                continue
            if not (stepping and variable.is_set_point):
                self._require(f"setting {variable.name}", Phase.INSTANTIATED, Phase.INITIALISING)
            if objection := variable.objection(value):
                raise RefusalError(objection)
            self._parameters = None
            self._is_retuned = self._started = stepping
            writers[reference](value)

    def _judge_inputs(self) -> None:
        """Refuse a doubtful input, unless it is a temperature that is neither set nor needed."""
        variables = self.model.variables
        for reference, value in self._doubtful.items():
            variable = variables[reference]
            users = [variables[each] for each in self.model.users_of(variable)]
            is_idle = users and not any(each.accessors(self._record)[0]() for each in users)
            if not (is_idle and abs(value) < UNSET):
                raise RefusalError(variable.objection(value))

    def _advance(self, duration: float) -> None:
        if refusal := self._retune() or self.model.advance(self._record, duration):
            raise RefusalError(self.model.refusals[refusal])
        self.model.publish(self._record)

    def _advance_in_parts(self, duration: float) -> None:
        """Take a long step [s] in equal parts, and give its means over all of them."""
        count = math.ceil((duration - TIME_TOLERANCE) / LONGEST_STEP)
        read, write = accessors_of(self.model, means_of)
        sums = [0.0] * len(read(self._record))
        for _ in range(count):
            self._advance(duration / count)
            sums = list(map(operator.add, sums, read(self._record)))
        write(self._record, [total / count for total in sums])

    def step(self, time: float, duration: float) -> None:
        """Advance from `time` by `duration` seconds. A step of no length changes nothing."""
        self._require("fmi2DoStep", Phase.STEPPING)
        if not 0 <= duration <= LONGEST_DIVIDED_STEP:
            raise RefusalError(
                f"the step size {duration:.9g} s is outside its limits, "
                f"0 to {LONGEST_DIVIDED_STEP:.9g} s"
            )
        if not abs(time - self.time) <= TIME_TOLERANCE + CLOCK_PRECISION * abs(self.time):
            raise RefusalError(
                f"the step starts at {time:.12g} s, but the model is at {self.time:.12g} s"
            )
        if duration >= SHORTEST_STEP:
            if self._doubtful:
                self._judge_inputs()
            if duration <= LONGEST_STEP + TIME_TOLERANCE:
                self._advance(duration)
            else:
                self._advance_in_parts(duration)
        self.time = time + duration

    def snapshot(self) -> Snapshot:
        """Return the state."""
        if self._parameters is None:
            self._parameters = self._read_parameters(self._record)
        changing = self._read_changing(self._record)
        doubtful = tuple(self._doubtful.items())
        return Snapshot(self.model, self.phase, self.time, self._parameters, changing, doubtful)

    def restore(self, snapshot: Snapshot) -> None:
        """Return to a state."""
        if snapshot.model is not self.model:
            snapshot = from_saved(self.model, to_saved(snapshot))
        running = snapshot.phase >= Phase.STEPPING
        if not (running and self._started and snapshot.parameters is self._parameters):
            self._write_parameters(self._record, snapshot.parameters)
            self._parameters = snapshot.parameters
            self._started = self._is_retuned = False
            if running and (refusal := self.model.configure(self._record)):
                raise RefusalError(f"in the saved state, {self.model.refusals[refusal]}")
        self._write_changing(self._record, snapshot.changing)
        self._doubtful = dict(snapshot.doubtful)
        self._started = running
        self.phase = snapshot.phase
        self.time = snapshot.time
