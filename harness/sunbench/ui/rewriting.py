"""A TOML file with other values in it, and with its author's comments and order kept."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping, MutableMapping
from contextlib import suppress
from typing import Any

import tomli_w
import tomlkit
from tomlkit.exceptions import TOMLKitError

# Strings come first, so that a # inside one starts no comment.
STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(#[^\n]*)''', re.DOTALL
)
ORPHANS = "# Comments on values that were changed or removed:"


def _lowered(table: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key.lower(): _lowered(value) if isinstance(value, dict) else value
        for key, value in table.items()
    }


def _comments(text: str) -> Counter[str]:
    return Counter(each.rstrip() for each in STRING_OR_COMMENT.findall(text) if each)


def _update(
    table: MutableMapping[str, Any], old: Mapping[str, Any], new: Mapping[str, Any]
) -> None:
    spelling = {key.lower(): key for key in table}
    for key in old.keys() - new.keys():
        del table[spelling[key]]
    for key, value in new.items():
        if isinstance(value, dict) and isinstance(old.get(key), dict):
            _update(table[spelling[key]], old[key], value)
        elif repr(old.get(key)) != repr(value):  # 1, 1.0 and true are equal, but not the same
            table[spelling.get(key, key)] = value


def _edited(text: str, data: Mapping[str, Any]) -> str:
    with suppress(TOMLKitError, tomllib.TOMLDecodeError, KeyError, ValueError):
        document = tomlkit.parse(text)
        _update(document, _lowered(tomllib.loads(text)), data)
        edited = document.as_string()
        # An odd layout can put a new key in the wrong table, so the text is read back.
        if _lowered(tomllib.loads(edited)) == data:
            return edited
    return tomli_w.dumps(data)


def rewritten(text: str, data: Mapping[str, Any]) -> str:
    """Return a file's text so that it holds `data`, whose keys are in lower case.

    Comments that lose their place move to the end.
    """
    edited = _edited(text, data)
    if lost := _comments(text) - _comments(edited):
        return "\n".join([edited.rstrip("\n"), "", ORPHANS, *lost.elements(), ""])
    return edited
