"""Systems from files and by name."""

import copy
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from pydantic import ValidationError

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_profiles.systems import system_path

from ..errors import InputError, suggestion
from ..files.toml import Document, known_keys, read_toml
from .description import (
    FORMAT,
    Declaration,
    System,
    fmu_values,
    reading_of,
    sections,
    variable_of,
    with_reading,
)
from .names import built_in_name, locate
from .papers.resolving import resolve
from .plausible import slip_advice
from .switching import SWITCHES, drop_outdated, switch_words

CONDITIONS = ("climate", "load", "heating")
# Keys of a system from which others follow.
IMPLYING = frozenset((*SWITCHES, "loop.glycol", "loop.glycol_percent"))
SystemSource = System | str | os.PathLike[str]


def _read(path: Path) -> Document:
    document = read_toml(path, str(path))
    document.data.setdefault("name", path.stem)
    # Files that a system names lie beside it.
    conditions = document.data.get("conditions")
    for kind in CONDITIONS if isinstance(conditions, dict) else ():
        given = document.data["conditions"].get(kind)
        if isinstance(given, str) and not built_in_name(kind, given):
            with suppress(InputError):  # reported later, with its line
                locate(kind, given, path.parent)
                document.data["conditions"][kind] = str(path.parent.absolute() / given)
    if isinstance(library := document.get("collector.library"), str) and library:
        document.data["collector"]["library"] = str(path.parent.absolute() / library)
    return document


def _check_together(system: System, document: Document) -> None:
    """Let the model judge the values as a whole, and word its refusal in the file's keys."""
    refusal = SOLAR_SYSTEM.configure(SOLAR_SYSTEM.create(fmu_values(system)))
    if not refusal:
        return
    keys = {
        "tank.layer[i].volume_share": "tank.layer_volumes_l",
        "preheater.layer[i].volume_share": "preheater.layer_volumes_l",
        "heat_pump.point[i": "heat_pump.points",
        "tank.space_heating.connected": "[space_heating]",
    } | {
        variable_of(system, section.prefix + mark.variable): f"{name}.{key}"
        for name, section in sections(system).items()
        for key, mark in section.marks().items()
    }
    message = re.sub(
        r"(tank|preheater|collector|heat_pump)\.[\w.\[\]]*\w",
        lambda word: keys.get(word[0], word[0]),
        SOLAR_SYSTEM.refusals[refusal],
    ).replace("points]", "points")
    raise InputError(f"{document.place(message.split()[0])}: {message}.")


def _check_names(system: System, document: Document) -> None:
    for key in CONDITIONS:
        name = getattr(system.conditions, key)
        try:
            if name is not None:
                locate(key, name)
        except InputError as error:
            raise InputError(f"{document.place(f'conditions.{key}')}: {error}") from None
    for key in system.assumed or ():
        if key.lower() not in (keys := known_keys(System)):
            raise InputError(
                f"{document.place('assumed')}: assumed lists {key}, which is not a known key."
                f"{suggestion(key, keys)}"
            )


def _as_written(system: System) -> tuple[Document, Sequence[frozenset[str]]]:
    """Return a system in the keys that it was given in, and those overridden so far."""
    reading = reading_of(system)
    data = copy.deepcopy(dict(reading.written)) or system.model_dump(exclude_none=True)
    return Document(system.name, data), reading.layers


def _override(
    document: Document, overrides: Mapping[str, object], earlier: Sequence[frozenset[str]]
) -> None:
    if any(key.strip().lower().startswith("hot_water.") for key in overrides):
        usual = System.model_fields["hot_water"].default
        document.data.setdefault("hot_water", usual.model_dump(exclude_none=True))
    before = switch_words(document)
    document.override(overrides)
    drop_outdated(document, before, document.overridden.union(*earlier))


def _parsed(given: Document, earlier: Sequence[frozenset[str]]) -> tuple[System, Document]:
    """Return a system whose tables are checked one by one, and the document of its own keys."""
    document, reading = resolve(given, earlier, partial(slip_advice, given.get))
    system = document.parse(System, partial(slip_advice, document.get))
    return with_reading(_without_assumed(system, document.overridden), reading), document


def load_system(source: SystemSource, overrides: Mapping[str, object] | None = None) -> System:
    """Return a checked system, from a built-in name, a TOML file or another system.

    `overrides` replaces values by their dotted keys, as in `{"collector.area_m2": 6}`.
    Raises `InputError` for anything that could not be simulated.
    """
    earlier: Sequence[frozenset[str]] = ()
    if isinstance(source, System):
        if not overrides:
            return source
        document, earlier = _as_written(source)
    elif isinstance(found := locate("system", source), str):
        if not overrides:
            return built_in(found)
        document = read_toml(system_path(found), found)
    else:
        document = _read(Path(source))
    _override(document, overrides or {}, earlier)
    return checked_system(document, earlier)


def load_declaration(source: SystemSource, overrides: Mapping[str, object] | None) -> Declaration:
    """Return a system, or a file that has declared values and nothing to simulate."""
    if not isinstance(source, System) and not isinstance(locate("system", source), str):
        document = _read(Path(source))
        document.override(overrides or {})
        simulated = System.model_fields.keys() - Declaration.model_fields.keys()
        if {
            "rating",
            "data_report",
        } & document.data.keys() and not simulated & document.data.keys():
            document.check_format("a system file", FORMAT)
            return document.parse(Declaration, partial(slip_advice, document.get))
    return load_system(source, overrides)


@cache
def built_in(name: str) -> System:
    """Return the system that `SYSTEM_NAMES` lists under a name."""
    return checked_system(read_toml(system_path(name), name))


def checked_system(
    document: Document, earlier: Sequence[frozenset[str]] = (), as_a_whole: bool = True
) -> System:
    """Return the system that a document describes, if it could be simulated.

    Without `as_a_whole`, it is left to the engine to refuse values that do not go together.
    """
    document.check_format("a system file", FORMAT)
    system, document = _parsed(document, earlier)
    if as_a_whole:
        _check_names(system, document)
        _check_together(system, document)
    return system


def _without_assumed(system: System, given: set[str]) -> System:
    if not (system.assumed and given):
        return system
    still = [key for key in system.assumed if key.lower() not in given]
    return system.model_copy(update={"assumed": still or None})


def variant(system: System, overrides: Mapping[str, object]) -> System:
    """Return a system with other values in its tables, several times faster than `load_system`.

    The model has yet to judge the values as a whole. A refusal is a `ValueError`.
    """
    if not overrides:
        return system
    if not reading_of(system).written and IMPLYING.isdisjoint(overrides):
        tables = {key.partition(".")[0] for key in overrides}
        document = Document(system.name, system.model_dump(include=tables, exclude_none=True))
        document.override(overrides)
        with suppress(ValidationError):  # the overrides may be data-sheet keys, or need defaults
            changed = System.model_validate(dict(system) | document.data)
            return _without_assumed(changed, document.overridden)
    document, earlier = _as_written(system)
    _override(document, overrides, earlier)
    return _parsed(document, earlier)[0]
