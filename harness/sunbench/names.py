"""Built-in systems, climates and loads by name, in any letter case."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from sunbench_profiles.climates import CLIMATE_ALIASES, SITES, Climate, reference_climate
from sunbench_profiles.loads import Load, daily_loads, reference_load
from sunbench_profiles.systems import SYSTEM_ALIASES, SYSTEM_NAMES

from .errors import InputError, suggestion


@lru_cache(maxsize=1024)
def _key(name: str) -> str:
    return "".join(name.split()).casefold().replace("-", "_")


def _find(given: str, names: Iterable[str], aliases: Mapping[str, str]) -> str | None:
    spellings = {name: name for name in names} | dict(aliases)
    return {_key(spelling): name for spelling, name in spellings.items()}.get(_key(given))


def _require(kind: str, given: str, names: Iterable[str], aliases: Mapping[str, str]) -> str:
    name = _find(given, names, aliases)
    if name is None:
        raise InputError(
            f"There is no {kind} {given!r}.{suggestion(given, names)} "
            "`sunbench list` shows the names."
        )
    return name


def built_in_system(given: str) -> str | None:
    """Return the proper name of a built-in system, or None."""
    return _find(given, SYSTEM_NAMES, SYSTEM_ALIASES)


def find_climate(given: str) -> Climate:
    """Return a built-in climate."""
    return reference_climate(_require("climate", given, SITES, CLIMATE_ALIASES))


def find_load(given: str) -> Load:
    """Return a built-in hot-water load."""
    return reference_load(_require("load", given, daily_loads(), {}))
