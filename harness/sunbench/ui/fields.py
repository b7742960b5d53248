"""The fields of the forms, from the schema of a system file and the words in `labels.toml`."""

import json
import math
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from importlib.resources import files
from typing import Any, get_args, get_origin

from pydantic import BaseModel

from ..files.keys import words_of
from ..files.toml import parse_value
from ..system.description import System
from ..system.papers.keys import TABLES

HEADING = "system"  # stands for the keys before the first table
YES_NO = {"true": "Yes", "false": "No"}


class Holds(Enum):
    """What is typed into a field."""

    TEXT = auto()
    VALUE = auto()  # a number, true or false, or one of some words
    LIST = auto()
    ROWS = auto()  # a list of lists, with one on each line


@dataclass(frozen=True)
class Field:
    """One value that a user can give. With `choices`, it is one of their keys."""

    key: str
    label: str
    unit: str = ""
    help: str = ""
    holds: Holds = Holds.VALUE
    choices: Mapping[str, str] = field(default_factory=dict)
    is_common: bool = True

    def read(self, text: str) -> object:
        """Return what was typed; None for nothing. What makes no sense stays text."""
        text = text.strip()
        if not text or self.holds is Holds.TEXT:
            return text or None
        if self.holds is Holds.ROWS and not text.startswith("["):
            rows = [_list(line) for line in text.splitlines() if line.strip()]
            return rows if all(isinstance(row, list) for row in rows) else text
        if self.holds is not Holds.VALUE:
            return _list(text)
        value = parse_value(text)
        return value if _is_plain(value) else text

    def write(self, value: object) -> str:
        """Return a value as it would be typed."""
        if value is None or isinstance(value, str):
            words = {word.casefold(): word for word in self.choices}
            return words.get((value or "").strip().casefold(), value or "")
        if self.holds in (Holds.LIST, Holds.ROWS) and isinstance(value, list):
            between = "\n" if self.holds is Holds.ROWS else ", "
            return between.join(json.dumps(each, default=str).strip("[]") for each in value)
        return json.dumps(value, default=str)


def _is_plain(value: object) -> bool:
    if isinstance(value, list):
        return all(_is_plain(each) and not isinstance(each, str) for each in value)
    return isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))


def _list(text: str) -> object:
    items = text if "," in text else ",".join(text.split())
    value = parse_value(text if text.startswith("[") else f"[{items}]")
    return value if isinstance(value, list) and _is_plain(value) else text


@dataclass(frozen=True)
class Group:
    """The fields of one table. An optional one is a part that a system may lack."""

    table: str
    title: str
    is_optional: bool
    fields: tuple[Field, ...]


def _types(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for argument in get_args(annotation):
        yield from _types(argument)


def schema_of(table: str) -> dict[str, Any]:
    """Return the type of each key that a table may hold, its data-sheet keys among them."""
    if table == HEADING:
        return {key: System.model_fields[key].annotation for key in System.model_fields}
    kinds = _types(System.model_fields[table].annotation)
    own = next(each for each in kinds if isinstance(each, type) and issubclass(each, BaseModel))
    papers = TABLES[table].model_fields if table in TABLES else {}
    return {key: each.annotation for key, each in (own.model_fields | papers).items()}


def _field(key: str, annotation: Any, entry: list[str], is_common: bool, words: Any) -> Field:
    types = list(_types(annotation))
    lists = types.count(list)
    holds = (Holds.VALUE, Holds.LIST, Holds.ROWS)[lists]
    if str in types and int not in types:
        holds = Holds.TEXT
    choices = (
        {} if float in types else {each: words.get(each, each) for each in words_of(annotation)}
    )
    label, unit, advice = (*entry, "", "")[:3]
    return Field(key, label, unit, advice, holds, YES_NO if bool in types else choices, is_common)


@cache
def groups() -> tuple[Group, ...]:
    """Return the tables in the order of the form, each with its common fields first."""
    labels = tomllib.loads((files(__package__) / "labels.toml").read_text(encoding="utf-8"))
    found = []
    for table, about in labels["tables"].items():
        entries = {key: each for name in about["labels"] for key, each in labels[name].items()}
        schema, common = schema_of(table), about["common"].split()
        fields = tuple(
            _field(
                key if table == HEADING else f"{table}.{key}",
                schema[key],
                [each.replace("{}", about.get("part", "")) for each in entries[key]],
                key in common,
                labels["words"],
            )
            for key in dict.fromkeys([*common, *entries])
        )
        found.append(Group(table, about["title"], about.get("optional", False), fields))
    return tuple(found)


@cache
def fields_by_key() -> dict[str, Field]:
    """Return all fields of a system by their dotted keys."""
    return {each.key: each for group in groups() for each in group.fields}
