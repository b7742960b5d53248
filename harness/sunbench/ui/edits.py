"""What one edit does to the values of a system file, beyond its own key."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from ..files.toml import Document, flattened
from ..system.description import System
from ..system.switching import NO_PUMP, drop_outdated, switch_words

# Ways of saying one thing. A file may hold only one, so a value takes the place of the others.
TANK_LOSS = ("loss_w_k", "standing_loss_w", "standing_loss_kwh_day")
PIPE_BUILD = "pipe_diameter_mm insulation_mm insulation_w_m_k"
SRCC_CURVE = "inlet_eta0 inlet_a1_w_m2_k inlet_a2_w_m2_k2 test_flow_kg_s test_flow_kg_s_m2"
WAYS: dict[str, list[tuple[str, ...]]] = {
    "collector": [
        ("area_m2", "modules module_area_m2"),
        ("heat_capacity_kj_m2_k", "heat_capacity_j_m2_k"),
        ("eta0", "eta0_hem"),
        ("eta0 eta0_hem a1_w_m2_k a2_w_m2_k2", f"{SRCC_CURVE} test_fluid"),
        ("test_flow_kg_s", "test_flow_kg_s_m2"),
        (
            "iam_50",
            "b0 b1",
            "beam_modifiers",
            "transversal_modifiers longitudinal_modifiers tube_direction",
        ),
    ],
    "loop": [
        ("pipe_loss_w_k", f"pipe_length_m pipe_loss_w_m_k {PIPE_BUILD}"),
        ("pipe_loss_w_m_k", PIPE_BUILD),
    ],
    "tank": [TANK_LOSS],
    "preheater": [TANK_LOSS],
}
# Tables that make no sense without another.
GO_WITH = {
    "collector": ("loop", "solar", "controller", "thermosiphon", "preheater", "preheater_water"),
    "preheater": ("preheater_water",),
}
Data = dict[str, Any]


def _rivals(key: str) -> Iterator[str]:
    table, _, last = key.partition(".")
    for ways in WAYS.get(table, ()):
        if any(last in way.split() for way in ways):
            others = (way.split() for way in ways if last not in way.split())
            yield from (f"{table}.{each}" for way in others for each in way)


def _remove(data: Data, key: str) -> None:
    table, _, last = key.rpartition(".")
    holder = data.get(table, {}) if table else data
    if holder.pop(last, None) is not None and table and not holder:
        del data[table]


def _keep_assumed(data: Data, before: Mapping[str, Any], edited: str) -> Data:
    """Strike what was given or removed off the file's own list of assumptions."""
    if listed := data.get("assumed"):
        gone = {edited, *(flattened(before).keys() - flattened(data).keys())}
        data["assumed"] = [each for each in listed if each.lower() not in gone]
    return data


def with_value(before: Data, key: str, value: object) -> Data:
    """Return the values with one set, or left out if it is None, much as `--set` would do it."""
    document = Document("", copy.deepcopy(before))
    data, words = document.data, switch_words(document)
    if value is None:
        _remove(data, key)
    else:
        if key.startswith("hot_water."):
            usual = System.model_fields["hot_water"].default
            data.setdefault("hot_water", usual.model_dump(exclude_none=True))
        document.override({key: value})
        # A slip of the keyboard is text, and must not cost the other values.
        for rival in () if isinstance(value, str) else _rivals(key):
            _remove(data, rival)
    for idle in NO_PUMP if key == "loop.kind" and value not in (None, "pumped") else ():
        _remove(data, idle)
    drop_outdated(document, words, {key})
    return _keep_assumed(data, before, key)


def with_part(before: Data, table: str, is_there: bool) -> Data:
    """Return the values with an optional table added empty, or removed."""
    data = copy.deepcopy(before)
    if is_there:
        data.setdefault(table, {})
    for name in () if is_there else (table, *GO_WITH.get(table, ())):
        data.pop(name, None)
    return _keep_assumed(data, before, table)
