"""What a file said about a loop or a tank of another kind than the one that is now set."""

from collections.abc import Callable, Iterator, Set
from typing import Any

from ..files.toml import Document

# Keys whose change makes others out of date.
SWITCHES = ("loop.kind", "tank.orientation", "preheater.orientation", "solar.exchanger")
NO_PUMP = ("loop.pump_power_w", "loop.controller_power_w")
NO_LOOP = ("loop.pipe_loss_w_k", "loop.pipe_location", "solar.exchanger")
OF_KIND = {
    "pumped": ("controller",),
    "thermosiphon": ("thermosiphon", *NO_PUMP),
    "integral": (*NO_PUMP, *NO_LOOP, "solar.inlet_percent", "solar.outlet_percent"),
}
ANTIFREEZE = ("glycol_percent", "glycol", "specific_heat_j_kg_k", "specific_heat_slope_j_kg_k2")


def switch_words(document: Document) -> dict[str, str]:
    """Return the words of the `SWITCHES`, with their defaults."""
    kind = "pumped" if document.get("thermosiphon") is None else "thermosiphon"
    defaults = zip(SWITCHES, (kind, "upright", "upright", ""), strict=True)
    return {key: str(document.get(key) or word).strip().lower() for key, word in defaults}


def _outdated(before: dict[str, str], after: dict[str, str]) -> Iterator[str]:
    changed = {key for key in SWITCHES if before[key] != after[key]}
    if "loop.kind" in changed:
        yield from OF_KIND.get(before["loop.kind"], ())
    yield from (
        f"{name}.height_m" for name in ("tank", "preheater") if f"{name}.orientation" in changed
    )
    is_direct = after["solar.exchanger"] == "direct"
    if "solar.exchanger" in changed and is_direct and after["loop.kind"] == "thermosiphon":
        yield from (f"loop.{key}" for key in ANTIFREEZE)


def _within(name: str) -> Callable[[Any], bool]:
    return lambda key: f"{key}.".lower().startswith(f"{name}.")


def drop_outdated(document: Document, before: dict[str, str], overridden: Set[str]) -> None:
    """Remove the file's values that went with the words `before`. Overridden ones stay."""
    for name in _outdated(before, switch_words(document)):
        table, _, key = name.rpartition(".")
        holder = document.data.get(table) if table else document.data
        if any(map(_within(name), overridden)) or table in overridden:
            continue
        if isinstance(holder, dict):
            holder.pop(key, None)
        if isinstance(listed := document.data.get("assumed"), list):
            document.data["assumed"] = [each for each in listed if not _within(name)(each)]
