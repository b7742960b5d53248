"""The one place where data-sheet keys and defaults become a system's own keys."""

import copy
from collections.abc import Callable, Sequence
from dataclasses import replace

from sunbench_fmu.units import KILOWATT

from ...files.toml import Document, flattened
from . import curve, defaults, loop, optics, wind, without_pump
from .entries import IN_FILE, Entries
from .keys import TABLES, Papers
from .reading import Reading

STANDING_DIFFERENCE_K = 45.0  # water at 65 °C in air at 20 °C, as on the label (EN 12897)
# Keys that differ from one of the system's own only by a factor.
MULTIPLES = {
    "collector.heat_capacity_kj_m2_k": {"collector.heat_capacity_j_m2_k": 1 / 1000},
    **{
        f"{tank}.loss_w_k": {
            f"{tank}.standing_loss_w": 1 / STANDING_DIFFERENCE_K,
            f"{tank}.standing_loss_kwh_day": KILOWATT.to_si(1) / 24 / STANDING_DIFFERENCE_K,
        }
        for tank in ("tank", "preheater")
    },
}
KEYS = tuple(f"{name}.{key}" for name, table in TABLES.items() for key in table.model_fields)


def _check_papers(entries: Entries, advice: Callable[[str], str]) -> dict[str, object]:
    """Return the data-sheet keys that are given, checked and with their words in proper form."""
    tables: dict[str, dict[str, object]] = {name: {} for name in TABLES}
    for key in filter(entries.has, KEYS):
        name, _, last = key.partition(".")
        tables[name][last] = entries.get(key)
    if not any(tables.values()):
        return {}
    papers = replace(entries.document, data=tables).parse(Papers, advice)
    stated = papers.model_dump(exclude_none=True)
    for name in filter(tables.get, TABLES):
        entries.document.data[name].update(stated[name])
    return flattened(stated)


def _convert(entries: Entries) -> None:
    curve.field_area(entries)
    curve.inlet_curve(entries)
    optics.modifiers(entries)
    wind.terms(entries)
    loop.pipes(entries)
    without_pump.assume_glycol(entries)
    loop.fluid(entries)
    for own, factors in MULTIPLES.items():
        if (key := entries.choose(own, *factors)) in factors:
            entries.derive(own, entries.number(key, 0) * factors[key], key)


def resolve(
    given: Document, earlier: Sequence[frozenset[str]], advice: Callable[[str], str]
) -> tuple[Document, Reading]:
    """Return a document that holds only a system's own keys, and how it came about.

    `earlier` are the keys that were overridden before the document's own, in their order.
    `advice` adds to the refusal of a key.
    """
    layers = (*earlier, frozenset(given.overridden))
    tables = {name: copy.copy(table) for name, table in given.data.items()}
    document = replace(given, data=tables, overridden=set().union(*layers))
    entries = Entries(document, layers)
    stated = _check_papers(entries, advice)
    looked_up = curve.look_up(entries)
    stated |= {key: entries.get(key) for key in looked_up}
    _convert(entries)
    stated = {key: value for key, value in stated.items() if entries.has(key)}
    defaults.fill_in(entries)
    if not (stated or entries.derived):
        entries.drop(*KEYS)
        return document, Reading()
    defaults.name_the_loop_s_own(entries)
    entries.drop(*KEYS)
    document.overridden |= {key for key, rank in entries.ranks.items() if rank > IN_FILE}
    if entries.assumed and isinstance(listed := tables.get("assumed") or [], list):
        tables["assumed"] = listed + sorted(key for key in entries.assumed if key not in listed)
        document.overridden -= set(entries.assumed)
    notices = tuple(entries.notices)
    return document, Reading(given.data, layers, stated, frozenset(entries.derived), notices)
