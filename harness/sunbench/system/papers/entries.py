"""A file's values while they are being turned into a system's own keys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...errors import InputError
from ...files.toml import Document
from ...notices import Notice

IN_FILE = 1.0


def is_number(value: object) -> bool:
    """Tell a number of workable size from anything else that a file may hold."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e99


@dataclass
class Entries:
    """Values by their dotted keys. Where two say the same thing, the one of higher rank counts.

    The file ranks lowest, and each of the `layers` of overridden keys above the one before.
    """

    document: Document
    layers: Sequence[frozenset[str]]
    assumed: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    ranks: dict[str, float] = field(default_factory=dict)
    derived: set[str] = field(default_factory=set)

    def get(self, key: str) -> object:
        """Return a key's value, or None."""
        name, _, last = key.partition(".")
        table = self.document.data.get(name)
        return table.get(last) if isinstance(table, dict) else None

    def has(self, key: str) -> bool:
        """Return whether a key has a value."""
        return self.get(key) is not None

    def number(self, key: str, otherwise: float, low: float = 0, high: float = 1e7) -> float:
        """Return a key's number. An unusable one is passed over, and refused with the system."""
        value = self.get(key)
        is_usable = isinstance(value, int | float) and is_number(value) and low <= value <= high
        return float(str(value)) if is_usable else otherwise

    def word(self, key: str) -> str:
        """Return a key's word in lower case."""
        return str(self.get(key)).strip().lower()

    def numbers(self, key: str) -> list[float]:
        """Return a key's list of numbers."""
        values = self.get(key)
        if not (isinstance(values, list) and all(map(is_number, values))):
            raise self.refusal(key, "should be a list of numbers")
        return values

    def rank(self, *keys: str) -> float:
        """Return the highest rank among those of the keys that have values; 0 if none has."""
        return max((self._rank(key) for key in keys if self.has(key)), default=0)

    def _rank(self, key: str) -> float:
        if key in self.ranks:
            return self.ranks[key]
        names = {key, key.partition(".")[0]}
        numbered = enumerate(self.layers, start=1)
        return IN_FILE + max((number for number, layer in numbered if names & layer), default=0)

    def refusal(self, key: str, cause: str) -> InputError:
        """Return an error that names the key and its line."""
        return InputError(f"{self.document.place(key)}: {key} {cause}.")

    def require(self, needed: str, *keys: str) -> None:
        """Refuse any of the keys if the one that they need is missing."""
        for key in keys:
            if self.has(key) and not self.has(needed):
                raise self.refusal(needed, f"is missing; {key.partition('.')[2]} needs it")

    def drop(self, *keys: str) -> None:
        """Remove those of the keys that are there."""
        for name, _, last in (key.partition(".") for key in keys):
            if isinstance(table := self.document.data.get(name), dict):
                table.pop(last, None)

    def choose(self, *keys: str) -> str | None:
        """Return the one that counts among keys that say the same thing, and drop the others."""
        best = [key for key in keys if self.has(key) and self.rank(key) == self.rank(*keys)]
        if len(best) > 1:
            raise self.refusal(best[1], f"cannot stand beside {best[0].partition('.')[2]}")
        self.drop(*(key for key in keys if key not in best))
        return best[0] if best else None

    def store(self, key: str, value: object, rank: float) -> None:
        """Give a key a value that the file does not hold."""
        name, _, last = key.partition(".")
        if self.document.data.get(name) is None:
            self.document.data[name] = {}
        if isinstance(table := self.document.data[name], dict):
            table[last] = float(f"{value:.9g}") if isinstance(value, float) else value
            self.ranks[key] = rank
            self.derived.add(key)

    def derive(self, key: str, value: object, *sources: str) -> None:
        """Give a key the value that follows from others, unless its own value outranks them."""
        rank = self.rank(*sources)
        if self.rank(key) == rank:
            source = max(sources, key=self.rank)
            raise self.refusal(source, f"cannot stand beside {key.partition('.')[2]}")
        if self.rank(key) < rank:
            self.store(key, value, rank)

    def assume(self, key: str, value: object) -> None:
        """Give a key its default if it has no value, and list it as assumed."""
        if not self.has(key):
            self.store(key, value, 0)
            self.assumed.append(key)

    def assume_all(self, table: str, **values: object) -> None:
        """Assume several keys of one table."""
        for key, value in values.items():
            self.assume(f"{table}.{key}", value)

    def number_or_assume(self, key: str, default: float) -> float:
        """Return a key's number, which is assumed if it is not given."""
        self.assume(key, default)
        return self.number(key, default, -math.inf)
