"""Some systems side by side: their years, their costs, and the keys in which they differ."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..annual.simulation import run_directly
from ..annual.year import Year
from ..errors import InputError
from ..files.toml import flattened
from ..notices import Kind, Notice, distinct
from ..system.loading import SystemSource, load_system
from ..system.names import Source
from .costing import Costing, cost_system

MOST_SYSTEMS = 10
UNCOMPARED = ("format", "name", "description", "assumed", "invented")


@dataclass(frozen=True)
class Entry:
    """A system's year, under a name that no other of the comparison has."""

    name: str
    year: Year
    costing: Costing | None


@dataclass(frozen=True)
class Comparison:
    """`differences` has each key that differs, with a value for each system, or None."""

    entries: list[Entry]
    differences: dict[str, list[object]]
    notices: tuple[Notice, ...]


def _differences(entries: list[Entry]) -> dict[str, list[object]]:
    systems = (each.year.setup.system for each in entries)
    tables = [flattened(each.model_dump(exclude_none=True)) for each in systems]
    keys = dict.fromkeys(key for table in tables for key in table if key not in UNCOMPARED)
    by_key = {key: [table.get(key) for table in tables] for key in keys}
    return {key: found for key, found in by_key.items() if found.count(found[0]) < len(found)}


def _notices(entries: list[Entry]) -> list[Notice]:
    """Return once what holds for all, and the rest under its system's name."""
    years = [each.year for each in entries]
    notices = []
    loads, air = (
        [each.annual.load_kwh for each in years],
        [each.setup.climate.name for each in years],
    )
    if max(loads) > 1.001 * min(loads) or len(set(air)) > 1:
        text = (
            "The systems do not all have the same climate and load, so not every difference is "
            "theirs. Give a climate and a load to compare them on equal terms."
        )
        notices.append(Notice(Kind.CONDITIONS, text))
    told = [(each.costing or each.year).notices for each in entries]
    for entry, own in zip(entries, told, strict=True):
        for each in own:
            is_shared = all(each in others for others in told) or each.text.startswith(entry.name)
            notices.append(each if is_shared else Notice(each.kind, f"{entry.name}: {each.text}"))
    return notices


def compare_systems(
    sources: Sequence[SystemSource],
    climate: Source | None,
    load: Source | None,
    heating: Source | None,
    overrides: Mapping[str, object] | None,
) -> Comparison:
    """Simulate each system, in its own conditions unless others are given."""
    if isinstance(sources, str) or not 2 <= len(sources) <= MOST_SYSTEMS:
        raise InputError(f"Give 2 to {MOST_SYSTEMS} systems to compare.")
    systems = [load_system(each, overrides) for each in sources]
    counts, entries, left_out = Counter(each.name for each in systems), [], []
    for number, system in enumerate(systems, start=1):
        name = system.name if counts[system.name] == 1 else f"{system.name} ({number})"
        year, costing = run_directly(system, climate, load, heating), None
        try:
            if system.cost:
                costing = cost_system(system, climate=climate, load=load, heating=heating)
        except InputError as error:
            left_out.append(Notice(Kind.LEFT_OUT, f"{name} has no cost of heat: {error}"))
        entries.append(Entry(name, year, costing))
    return Comparison(entries, _differences(entries), distinct([*_notices(entries), *left_out]))
