"""Whether a file is an output of Sunbench, still as it was written."""

from collections.abc import Mapping
from enum import Enum
from fnmatch import fnmatchcase
from pathlib import Path

from .forms import has_our_form, whole
from .seals import SEALED_SUFFIXES, Entry, Seal, checksum, read_seal, resealed, sealed

PAGE = "report.html"
ON_PAGE = ("result.json", "timeseries.csv", "log.csv", "comparison.csv", "system.toml")


class Objection(Enum):
    """Why a file is not replaced unasked."""

    INPUT = "is an input of this command"
    FOREIGN = "was not written by Sunbench, or has been changed since"
    CHANGED = "has been changed since Sunbench wrote it"
    LINK = "is a link, which Sunbench did not make"


def _keepers(name: str) -> tuple[str, ...]:
    """Return the files whose seals may list the checksum of another."""
    if name.endswith("_inputs.csv"):
        return name.removesuffix("_inputs.csv") + ".ssp", "Sunbench.mo"
    if fnmatchcase(name, "S-*.csv"):
        return ("fit.toml",)
    return (PAGE,) if name in ON_PAGE else ()


def _seal(path: Path) -> Seal | None:
    try:
        return read_seal(whole(path)) if path.suffix in SEALED_SUFFIXES else None
    except OSError:
        return None


def objection_to(path: Path) -> Objection | None:
    """Return why an existing file is not ours to replace, or None if it is."""
    if path.is_symlink():
        return Objection.LINK
    if not path.is_file():
        return Objection.FOREIGN
    if seal := _seal(path):
        return None if seal.is_intact else Objection.CHANGED
    seals = filter(None, (_seal(path.with_name(keeper)) for keeper in _keepers(path.name)))
    if listed := {each for seal in seals for name, each in seal.entries if name == path.name}:
        return None if checksum(path) in listed else Objection.CHANGED
    return None if has_our_form(path) else Objection.FOREIGN


def _entries(folder: Path, keeper: str, contents: Mapping[str, bytes]) -> set[Entry]:
    """Return what a seal lists: the new files, and the earlier ones, which a kill would leave."""
    earlier = _seal(folder / keeper)
    entries = {each for each in (earlier.entries if earlier else ()) if each[0] not in contents}
    for name in (each for each in {*contents, *ON_PAGE} if keeper in _keepers(each)):
        if name in contents and not name.endswith(SEALED_SUFFIXES):
            entries.add((name, checksum(contents[name])))
        if not (objection_to(folder / name) or _seal(folder / name)):
            entries.add((name, checksum(folder / name)))
    return entries


def with_seals(folder: Path, contents: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files as they are to be written, in an order that is safe to break off."""
    files = {
        name: sealed(name, content, _entries(folder, name, contents))
        for name, content in contents.items()
    }
    if PAGE not in files and "result.json" in files:
        # An earlier page that stays must not disown the new result.
        seal = _seal(folder / PAGE)
        if seal and not objection_to(folder / PAGE):
            files[PAGE] = resealed(whole(folder / PAGE), _entries(folder, PAGE, contents))
    keepers = {keeper for name in contents for keeper in _keepers(name)}
    return dict(sorted(files.items(), key=lambda file: file[0] not in keepers))
