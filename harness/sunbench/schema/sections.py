"""How a key of a system file stands for an FMU variable, whose limits it inherits."""

import datetime
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self

import tomli_w
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from sunbench_fmu.declaration import NEGLIGIBLE, Value
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.physics import location
from sunbench_fmu.units import SAME, Scale

Location = Literal["HS", "NHS", "OUT"]
LOCATIONS = {"HS": location.HEATED_SPACE, "NHS": location.UNHEATED_SPACE, "OUT": location.OUTDOORS}


class KeyProblemError(ValueError):
    """A problem with one key, found by a check on its whole section."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Sets:
    """Marks a key as the value of a variable, in a data-sheet unit or as one of some words."""

    variable: str
    scale: Scale = SAME
    words: Mapping[str, int] = field(default_factory=dict, compare=False)


def converted(key: str, value: Any, variable: str, scale: Scale = SAME) -> Value:
    """Return a key's number in its variable's unit, if it is within the limits."""
    quantity = SOLAR_SYSTEM.variable(variable).quantity
    low, high = (float(f"{scale.from_si(x):.12g}") for x in (quantity.minimum, quantity.maximum))
    if not low <= value <= high:
        raise KeyProblemError(key, f"{value:g} is outside the limits, {low:g} to {high:g}")
    if quantity.type is not float:
        return quantity.type(value)
    number = min(max(scale.to_si(value), quantity.minimum), quantity.maximum)
    return number if abs(number) >= NEGLIGIBLE else 0.0


def _printable(text: str) -> str:
    if re.search(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
        raise ValueError("should hold no control characters")
    return text


# Text that terminals, XML and spreadsheets can all hold.
Text = Annotated[str, Field(max_length=10_000), AfterValidator(_printable)]
# TOML's own dates count as their text.
Date = Annotated[
    Text, BeforeValidator(lambda it: it.isoformat() if isinstance(it, datetime.date) else it)
]


class Table(BaseModel):
    """A TOML table with no unknown keys, and no text where a number belongs."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _words_in_any_case(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = dict(given)
        for key, declared in cls.model_fields.items():
            value = given.get(key)
            for word in words_of(declared.annotation):
                if isinstance(value, str) and value.strip().casefold() == word.casefold():
                    given[key] = word
        return given

    def to_toml(self) -> str:
        """Return the text of a file that holds this table."""
        return tomli_w.dumps(self.model_dump(exclude_none=True))

    def require(self, *keys: str, reason: str = "") -> None:
        """Refuse the table unless it has these keys."""
        for key in keys:
            if getattr(self, key) is None:
                raise KeyProblemError(key, f"is missing{reason}")

    def refuse_together(self, first: str, second: str) -> None:
        """Refuse the table if it has both keys."""
        if getattr(self, first) is not None and getattr(self, second) is not None:
            raise KeyProblemError(second, f"cannot stand beside {first}")


def words_of(annotation: Any) -> Iterator[str]:
    """Yield the words that a `Literal`, optional or not, allows."""
    for argument in getattr(annotation, "__args__", ()):
        yield from [argument] if isinstance(argument, str) else words_of(argument)


class Section(Table):
    """A table whose keys set variables of `SolarSystem` under one prefix."""

    prefix: ClassVar[str]

    @classmethod
    @cache
    def marks(cls) -> dict[str, Sets]:
        """Return the keys that set one variable each."""
        return {
            key: mark
            for key, declared in cls.model_fields.items()
            for mark in declared.metadata
            if isinstance(mark, Sets)
        }

    def values(self) -> dict[str, Value]:
        """Return the variables that the section sets. Those left out keep their start values."""
        values: dict[str, Value] = {}
        for key, mark in self.marks().items():
            given = getattr(self, key)
            name = self.prefix + mark.variable
            if given is not None:
                values[name] = (
                    mark.words[given] if mark.words else converted(key, given, name, mark.scale)
                )
        return values

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        self.values()
        return self
