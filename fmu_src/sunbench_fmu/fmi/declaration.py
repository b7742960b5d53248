"""How a model is declared. Model description, range checks, engines and manual derive from it."""

import math
import pickle
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal, NamedTuple

from ..units import CELSIUS, KELVIN, Unit

Value = float | int | bool
Values = tuple[Value, ...]
Causality = Literal["parameter", "calculatedParameter", "input", "output", "local"]

SHORTEST_STEP = 1e-12  # [s] a shorter one only moves the clock
LONGEST_STEP = 3600.0  # [s] a longer one is divided
LONGEST_DIVIDED_STEP = 1e9  # [s]
# A host's solver may leave a flow at -1e-12 where it means none. Reals this small count as zero.
NEGLIGIBLE = 1e-9
# What a temperature reads that belongs to a part which the system does not have [K].
RESTING_TEMPERATURE = CELSIUS.to_si(20.0)


@dataclass(frozen=True)
class Quantity:
    """The type, unit and limits that several variables share.

    An input up to `noise` beyond a limit counts as that limit. So does one up to `leak` above its
    minimum, where the least thing above it would set something going.
    """

    type: type[float] | type[int] | type[bool]
    unit: Unit | None = None
    minimum: float = -math.inf
    maximum: float = math.inf
    noise: float = 0.0
    leak: float = 0.0

    def without_noise(self, value: float) -> float:
        """Return an input's value, or the limit for which it stands."""
        if self.minimum - self.noise <= value <= self.minimum + self.leak:
            return self.minimum
        return self.maximum if self.maximum <= value <= self.maximum + self.noise else value

    @property
    def suffix(self) -> str:
        """Return what follows a number in a message: a space and the unit, or nothing."""
        return f" {self.unit.name}" if self.unit and self.unit.name != "1" else ""


FLAG = Quantity(bool)


def real(
    unit: Unit, minimum: float = -math.inf, maximum: float = math.inf, noise: float = 0.0
) -> Quantity:
    """Declare a real quantity; its limits are inclusive."""
    return Quantity(float, unit, minimum, maximum, noise)


def whole(minimum: int, maximum: int) -> Quantity:
    """Declare an integer quantity; its limits are inclusive."""
    return Quantity(int, None, minimum, maximum)


class Variable(NamedTuple):
    """One FMU variable. `path` leads to its field in the model's record, as in `tank.mass.3`.

    It is a tuple, since thousands are made at every start.
    """

    causality: Causality
    name: str
    quantity: Quantity
    start: Value | None
    description: str
    path: str
    is_advice: bool = False
    is_set_point: bool = False  # may change in a run, and the model is then configured anew
    is_mean: bool = False  # an output that is a mean over the step
    needed_by: tuple[str, ...] = ()  # if given, it may be left at 0 while all of these are 0

    @property
    def first_value(self) -> Value:
        """Return what a new record holds: the start value, or one that no host stumbles over."""
        if self.start is not None:
            return self.start
        is_temperature = self.causality == "output" and self.quantity.unit == KELVIN
        return RESTING_TEMPERATURE if is_temperature else 0

    @property
    def is_settable(self) -> bool:
        """Tell whether a host may set the variable at some time."""
        return self.causality in ("parameter", "input")

    def objection(self, value: Value) -> str | None:
        """Return why the variable cannot take a value, or None if it can."""
        quantity = self.quantity
        if not math.isfinite(value):
            return f"{self.name} = {value} is not a finite number"
        if quantity.minimum <= value <= quantity.maximum:
            return None
        return (
            f"{self.name} = {value:.9g} is outside its limits, "
            f"{quantity.minimum:.9g} to {quantity.maximum:.9g}{quantity.suffix}"
        )

    def accessors(self, record: object) -> tuple[Callable[[], Any], Callable[[Any], None]]:
        """Return functions that read and write the variable in a record."""
        *owners, last = self.path.split(".")
        owner: Any = record
        for name in owners:
            owner = getattr(owner, name)
        if last.isdigit():
            return partial(owner.__getitem__, int(last)), partial(owner.__setitem__, int(last))
        return partial(getattr, owner, last), partial(setattr, owner, last)


def bulk_accessors(
    variables: Iterable[Variable],
) -> tuple[Callable[[Any], Values], Callable[[Any, Values], None]]:
    """Return functions that read and write many variables of a record at once.

    They are generated, because an iterating master saves and restores the state at every step.
    """
    fields = "".join(re.sub(r"\.(\d+)", r"[\1]", f"record.{each.path}, ") for each in variables)
    scope: dict[str, Any] = {}
    exec(f"def read(record): return ({fields})\ndef write(record, new): ({fields}) = new", scope)
    return scope["read"], scope["write"]


def parameter(name: str, quantity: Quantity, start: Value, text: str, path: str = "") -> Variable:
    """Declare a value that is fixed once the model is initialised."""
    return Variable("parameter", name, quantity, quantity.type(start), text, path or name)


def signal(name: str, quantity: Quantity, start: Value, text: str, path: str = "") -> Variable:
    """Declare an input, which is held over each step."""
    return Variable("input", name, quantity, quantity.type(start), text, path or name)


def set_point(name: str, quantity: Quantity, start: Value, text: str, path: str = "") -> Variable:
    """Declare a parameter that a host may change between steps."""
    return parameter(name, quantity, start, text, path)._replace(is_set_point=True)


def only_with(others: Iterable[str], variable: Variable) -> Variable:
    """Say that an input is used only while one of some other variables is not 0."""
    return variable._replace(needed_by=tuple(others))


def mean(name: str, quantity: Quantity, text: str, path: str = "") -> Variable:
    """Declare an output that is a mean over the step, and so over all parts of a long one."""
    return output(name, quantity, text, path)._replace(is_mean=True)


def output(name: str, quantity: Quantity, text: str, path: str = "") -> Variable:
    """Declare an output."""
    return Variable("output", name, quantity, None, text, path or name)


def advice(name: str, quantity: Quantity, text: str, path: str = "") -> Variable:
    """Declare what a master may ask about the next step.

    It follows the inputs at once. So it is no output, on which hosts would find algebraic loops.
    """
    return Variable("local", name, quantity, None, text, path or name, is_advice=True)


def derived(name: str, quantity: Quantity, text: str, path: str = "") -> Variable:
    """Declare a value that follows from the parameters."""
    return Variable("calculatedParameter", name, quantity, None, text, path or name)


def memory(name: str, quantity: Quantity, text: str, path: str = "") -> Variable:
    """Declare state that is no output, but has to be saved."""
    return Variable("local", name, quantity, None, text, path or name)


def nested(name: str, path: str, variables: Iterable[Variable]) -> list[Variable]:
    """Put variables under a prefix, in their names and in the record."""
    return [
        variable._replace(
            name=f"{name}.{variable.name}",
            path=f"{path}.{variable.path}",
            needed_by=tuple([f"{name}.{each}" for each in variable.needed_by]),
        )
        for variable in variables
    ]


@dataclass(frozen=True, eq=False)
class Model:
    """An FMU: its variables, and five functions of the physics over its record.

    `configure` derives what follows from the parameters, `start` sets the initial state,
    `advise` works out the advice on the next step, `advance` takes that step, and `publish` works
    out the outputs that only a host reads. A status other than 0 is a key of `refusals`, and the
    state is then unchanged. A variable's value reference is its position, so a new one goes last.
    """

    name: str
    description: str
    variables: tuple[Variable, ...]
    refusals: Mapping[int, str]
    record: type
    configure: Callable[[Any], int]
    start: Callable[[Any], None]
    advise: Callable[[Any], None]
    advance: Callable[[Any, float], int]
    publish: Callable[[Any], None]

    @cached_property
    def references(self) -> dict[str, int]:
        """Map each variable's name to its value reference."""
        return {variable.name: index for index, variable in enumerate(self.variables)}

    def variable(self, name: str) -> Variable:
        """Return the variable of that name."""
        return self.variables[self.references[name]]

    def users_of(self, variable: Variable) -> list[int]:
        """Return the references of those of an input's `needed_by` that this model has."""
        return [self.references[name] for name in variable.needed_by if name in self.references]

    @cached_property
    def _prototype(self) -> bytes:
        record = self.record()
        for variable in self.variables:
            if variable.first_value:
                variable.accessors(record)[1](variable.first_value)
        return pickle.dumps(record)

    def create(self, values: Mapping[str, Value] | None = None) -> Any:
        """Return a new record that holds the start values, and then `values`, unchecked."""
        record = pickle.loads(self._prototype)
        for name, value in (values or {}).items():
            self.variable(name).accessors(record)[1](value)
        return record
