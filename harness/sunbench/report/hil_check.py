"""The check of a rig's registers as JSON and as content."""

from dataclasses import asdict

from ..hil.checking import Found, RigCheck, Step
from ..notices import texts
from .content import Content, Part, Sentences, text_table
from .documents import stamp
from .words import Cell


def document(check: RigCheck) -> dict[str, object]:
    """Return what `sunbench hil check --json` prints."""
    return {
        **stamp(),
        "name": check.name,
        "passed": check.has_passed,
        "cause": check.ending.cause,
        "registers": list(map(asdict, check.registers)),
        "steps": list(map(asdict, check.steps)),
        "not_confirmed_off": check.ending.switch_off.unconfirmed,
        "notices": texts(check.notices),
    }


def _amount(value: float | None, unit: str = "1") -> str:
    return "" if value is None else f"{value:.10g}" + ("" if unit == "1" else f" {unit}")


def _register_row(found: Found) -> list[Cell]:
    place = (found.name, str(found.device_id), found.table, str(found.address))
    words = " ".join(f"{word:04X}" for word in found.words)
    return [*place, words, _amount(found.number), _amount(found.value, found.unit)]


def _step_row(step: Step) -> list[Cell]:
    moved = (f"{name} {by:+.2f}" for name, by in (step.changes or {}).items() if abs(by) >= 0.005)
    amounts = (_amount(each, step.unit) for each in (step.sent, step.read_back))
    return [step.name, *amounts, ", ".join(moved)]


def content(check: RigCheck) -> Content:
    """Show a check."""
    headings = ("Signal", "Device", "Table", "Address", "Words (hex)", "Number", "Value")
    parts: list[Part] = [text_table("Registers", headings, [*map(_register_row, check.registers)])]
    if check.steps:
        rows = list(map(_step_row, check.steps))
        parts.append(text_table("Steps", ("Output", "Sent", "Read back", "Readings moved"), rows))
    checked: list[Found | Step] = [*check.registers, *check.steps]
    parts.append(Sentences([f"{each.name}: {each.problem}." for each in checked if each.problem]))
    verdict = "Nothing is amiss." if check.has_passed else "Something is amiss; see below."
    return Content(f"Rig check: {check.name}", check.ending.cause or verdict, check.notices, parts)
