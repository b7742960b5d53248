"""An instance's state in memory, and its way to and from a saved state."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any

from .declaration import Model, Value, Values, Variable, bulk_accessors
from .saved_state import SavedState


class RefusalError(Exception):
    """A call or a value that the model does not accept; the message says why."""


class Phase(IntEnum):
    """The states of an instance. Saved states hold these numbers."""

    INSTANTIATED = 0
    INITIALISING = 1
    STEPPING = 2
    TERMINATED = 3


@dataclass(frozen=True, slots=True)
class Snapshot:
    """A state in memory. Snapshots share their parameters, which makes a rollback cheap."""

    model: Model
    phase: Phase
    time: float
    parameters: Values
    changing: Values
    doubtful: tuple[tuple[int, Value], ...] = ()


def parameters_of(model: Model) -> list[Variable]:
    """Return the variables from which a model is configured."""
    return [each for each in model.variables if each.causality == "parameter" or each.is_set_point]


def changing_of(model: Model) -> list[Variable]:
    """Return the rest of a state."""
    kinds = ("input", "output", "local")
    return [
        each
        for each in model.variables
        if each.causality in kinds and not (each.is_advice or each.is_set_point)
    ]


def means_of(model: Model) -> list[Variable]:
    """Return the outputs that are means over a step."""
    return [each for each in model.variables if each.is_mean]


@cache
def accessors_of(model: Model, choose: Callable[[Model], list[Variable]]) -> tuple[Any, Any]:
    """Return the `bulk_accessors` of one of these choices."""
    return bulk_accessors(choose(model))


def to_saved(snapshot: Snapshot) -> SavedState:
    """Name a snapshot's values."""
    model = snapshot.model
    pairs = zip(
        parameters_of(model) + changing_of(model),
        snapshot.parameters + snapshot.changing,
        strict=True,
    )
    values = {variable.name: float(value) for variable, value in pairs}
    values |= {model.variables[index].name: float(value) for index, value in snapshot.doubtful}
    return SavedState(model.name, snapshot.phase, snapshot.time, values)


def from_saved(model: Model, state: SavedState) -> Snapshot:
    """Check a state that comes from outside, and put its values in order."""
    if state.model != model.name:
        raise RefusalError(f"the saved state belongs to {state.model}, not {model.name}")
    if state.phase > Phase.TERMINATED or not math.isfinite(state.time):
        raise RefusalError("the saved state is malformed")
    usable, doubtful = dict(state.values), []
    for name, value in state.values.items():
        if name not in model.references:
            raise RefusalError(f"the saved state holds {name}, which this release does not know")
        if objection := model.variable(name).objection(value):
            if model.variable(name).causality != "input":
                raise RefusalError(f"in the saved state, {objection}")
            doubtful.append((model.references[name], usable.pop(name)))

    def values(variables: list[Variable]) -> Values:
        return tuple(
            each.quantity.type(usable.get(each.name, each.first_value)) for each in variables
        )

    parameters, changing = values(parameters_of(model)), values(changing_of(model))
    return Snapshot(model, Phase(state.phase), state.time, parameters, changing, tuple(doubtful))
