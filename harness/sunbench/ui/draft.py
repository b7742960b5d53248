"""A system file as it stands in the workbench, with the files that it names."""

import copy
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any

from sunbench_profiles.systems import system_path

from ..errors import InputError
from ..files.keys import KeyProblemError
from ..files.toml import Document, read_toml
from ..system.description import FORMAT, System
from ..system.loading import CONDITIONS, checked_system, load_system
from ..system.names import built_in_name, existing_files, locate
from ..system.starters import STARTERS
from .rewriting import rewritten

LIBRARY = "collector.library"
FILE_KEYS = (*(f"conditions.{kind}" for kind in CONDITIONS), LIBRARY)


@dataclass(frozen=True, eq=False)
class Draft:
    """The values, which may be faulty, and the text into which they will be written.

    `files` are the only ones that it may read, by the names that the values use for them.
    """

    name: str  # of its file
    original: str
    data: dict[str, Any]
    files: Mapping[str, Path] = field(default_factory=dict)
    home: Path | None = None  # where it is saved, if it was named on the command line
    start: str = ""  # the kind or built-in system that it began as

    def get(self, key: str) -> object:
        """Return the value of a dotted key, or None."""
        return Document(self.name, self.data).get(key)

    def text(self) -> str:
        """Return the system file."""
        return rewritten(self.original, self.data)

    def names(self) -> dict[str, str]:
        """Return what it names that is not built in, by key."""
        given = {key: self.get(key) for key in FILE_KEYS}
        return {
            key: name
            for key, name in given.items()
            if isinstance(name, str)
            and (key == LIBRARY or not built_in_name(key.partition(".")[2], name))
        }

    def file_name(self, name: str) -> str | None:
        """Return the one of `files` that a name stands for, with or without a title after a #."""
        return next((each for each in (name, name.rpartition("#")[0]) if each in self.files), None)

    def used_files(self) -> dict[str, Path]:
        """Return those of `files` that the values name."""
        used = filter(None, map(self.file_name, self.names().values()))
        return {name: self.files[name] for name in used}

    def system(self) -> System:
        """Return the checked system. A file that was not chosen is a `KeyProblemError`."""
        document = Document(self.name, copy.deepcopy(self.data))
        document.data.setdefault("name", Path(self.name).stem)
        for key, name in self.names().items():
            if not (file := self.file_name(name)):
                raise KeyProblemError(key, f"{name} is not built in. Upload that file here.")
            table, _, last = key.partition(".")
            document.data[table][last] = str(self.files[file]) + name.removeprefix(file)
        return checked_system(document)


def base_name(name: str) -> str:
    """Return a file's name without its folders, whichever system wrote them."""
    return PureWindowsPath(name).name


def from_kind(kind: str) -> Draft:
    """Return what `sunbench new` writes."""
    text = STARTERS[kind].text()
    return Draft(f"{kind}.toml", text, tomllib.loads(text), start=f"new {kind}")


def from_built_in(name: str) -> Draft:
    """Return a built-in system."""
    document = read_toml(system_path(name), name)
    return Draft(f"{name}.toml", document.text, document.data, start=name)


def from_upload(path: Path) -> Draft:
    """Return an uploaded system file. The files that it names have yet to be uploaded."""
    document = read_toml(path, path.name)
    document.check_format("a system file", FORMAT)
    draft = Draft(path.name, document.text, document.data)
    trial = replace(document, data=copy.deepcopy(document.data))
    trial.data.setdefault("name", path.stem)
    for table, _, last in (key.partition(".") for key in draft.names()):
        del trial.data[table][last]
    if LIBRARY in draft.names():
        # Any collector will do to judge the rest of the file by.
        trial.data["collector"] = from_kind("collector-store").data["collector"] | {"a2_w_m2_k2": 0}
    checked_system(trial)
    return draft


def from_command_line(source: str) -> Draft:
    """Return a built-in system, or a file together with those that it names."""
    if isinstance(found := locate("system", source), str):
        return from_built_in(found)
    load_system(source)
    path = Path(source).absolute()
    if not path.is_file():
        raise InputError(f"{source}: is not a file that could be saved again.")
    document = read_toml(path, source)
    draft = Draft(path.name, document.text, document.data, home=path)
    files = {
        name if file == path.parent / name else name.rpartition("#")[0]: file
        for name in draft.names().values()
        for file in existing_files([path.parent / name])[:1]
    }
    return replace(draft, files=files)
