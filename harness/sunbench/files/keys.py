"""What the schemas of all TOML files are made of."""

import datetime
import re
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator


class KeyProblemError(ValueError):
    """A problem with one key, found by a check on its whole section."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class KeyLimitError(KeyProblemError):
    """A key's value lies outside its limits."""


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


class TomlTable(BaseModel):
    """A TOML table with no unknown keys, and no text where a number belongs."""

    # A table's schema is built when it is first needed, and most only as a part of another's.
    model_config = ConfigDict(
        extra="forbid", strict=True, frozen=True, allow_inf_nan=False, defer_build=True
    )
    # Further keys that a file may hold, which are converted before the table is checked.
    other_keys: ClassVar[tuple[str, ...]] = ()

    @model_validator(mode="before")
    @classmethod
    def _words_in_any_case(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = dict(given)
        for key, words in cls._words().items():
            if isinstance(value := given.get(key), str):
                given[key] = words.get(value.strip().casefold(), value)
        return given

    @classmethod
    @cache
    def _words(cls) -> dict[str, dict[str, str]]:
        """Return each key's allowed words, by their lower case."""
        found = {key: list(words_of(each.annotation)) for key, each in cls.model_fields.items()}
        return {key: {w.casefold(): w for w in words} for key, words in found.items() if words}

    def to_toml(self) -> str:
        """Return the text of a file that holds this table."""
        import tomli_w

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
