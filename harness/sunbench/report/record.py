"""What a report keeps so that its job can be repeated: inputs, versions and the data's sources."""

import hashlib
import platform
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sunbench_build.files import source_digest
from sunbench_fmu import __version__
from sunbench_profiles.tables import DATA

from ..system.description import Declaration
from ..system.names import existing_files
from .content import Table, text_table

PACKAGES = ("numpy", "numba", "scipy", "pvlib", "fmpy", "pythonfmu")


@dataclass(frozen=True)
class Call:
    """A command that would repeat a job, the files that it needs as text, and others that it read.

    An option is left out if it is None or False, and repeated if it is a list.
    """

    command: Sequence[str]
    options: Mapping[str, object] = field(default_factory=dict)
    texts: Mapping[str, str] = field(default_factory=dict)
    read: Iterable[object] = ()

    @classmethod
    def on(cls, command: str, system: Declaration, options: Mapping[str, object]) -> "Call":
        """Return a command on a system, which is given as the text of its file."""
        texts = {"system.toml": system.to_toml()}
        return cls([command, *texts], options, texts, system.named_conditions())

    def words(self) -> list[str]:
        """Return the command line."""
        words = ["sunbench", *self.command]
        for name, given in self.options.items():
            for value in given if isinstance(given, list) else [given]:
                if value is not None and value is not False:
                    words += [f"--{name}"] if value is True else [f"--{name}", str(value)]
        return words


@dataclass(frozen=True)
class Record:
    """A command, the text of the files that it needs, and tables on all else."""

    command: str
    texts: dict[str, str]
    tables: list[Table]


def file_digest(path: Path) -> str:
    """Return a file's SHA-256."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _provenance() -> list[list[str]]:
    lines = (DATA / "README.md").read_text(encoding="utf-8").splitlines()
    rows = (line.replace("`", "").replace("**", "") for line in lines if line.startswith("| `"))
    return [row.strip("| ").split(" | ") for row in rows]


def record_of(call: Call) -> Record:
    """Return the record of a job."""
    from importlib.metadata import version
    from importlib.util import find_spec

    read = existing_files([*call.options.values(), *call.read])
    versions = [["Sunbench", f"{__version__}, models {source_digest()}"]]
    versions += [
        ["Python", f"{platform.python_version()} on {platform.system()} {platform.machine()}"]
    ]
    versions += ([name, version(name)] for name in PACKAGES if find_spec(name))
    tables = [text_table("Versions", ["Program", "Version"], versions)]
    if files := [[str(path), file_digest(path)] for path in read]:
        tables.insert(0, text_table("Files read", ["File", "SHA-256"], files))
    tables.append(text_table("Sources of the built-in data", ["Data", "Source"], _provenance()))
    return Record(shlex.join(call.words()), dict(call.texts), tables)
