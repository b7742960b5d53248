"""A model's variables as tables: the page inside each FMU, and the manual's reference.

`python -m sunbench_build.documentation > docs/variables.md` renews the latter.
"""

import math
import re
import sys
from collections.abc import Iterator, Mapping
from html import escape

from sunbench_fmu import __version__
from sunbench_fmu.fmi.declaration import LONGEST_STEP, Model, Value, Variable
from sunbench_fmu.models import MODELS, SOLAR_SYSTEM
from sunbench_fmu.models.pair import split
from sunbench_fmu.models.solar_system import WIRED_INSIDE

GROUPS = {
    "Parameters": ("parameter",),
    "Inputs": ("input",),
    "Outputs": ("output",),
    "Derived values and further state": ("calculatedParameter", "local"),
    "Advice for a master, which follows the inputs at once": ("advice",),
}
HEADINGS = ("Name", "Unit", "Start", "Limits", "Meaning")
RULES = (
    "Values are SI. Inputs are held over a step, which may have any length; one over "
    f"{LONGEST_STEP:g} s is divided inside. Only a step changes an output. An input within its "
    "noise of a limit is taken as that limit, with one warning. Any other value outside its limits "
    "is refused by name in the log, an input by the step that needs it. No step succeeds after "
    "that until the instance is reset or a state is restored. A set point may be changed between "
    "steps. What is listed for layer[1] exists up to layer[64], and for point[1] up to point[15]."
)
STYLE = """body { font: 15px/1.4 sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #ccc; padding: .2em .6em; text-align: left }
td:first-child { font-family: monospace }"""


def _number(value: Value | None) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.6g}"


def _cells(variable: Variable, start: Value | None) -> tuple[str, ...]:
    quantity = variable.quantity
    limits = ""
    if variable.is_settable and math.isfinite(quantity.maximum):
        limits = f"{_number(quantity.minimum)} to {_number(quantity.maximum)}"
    if variable.causality == "input" and quantity.noise:
        limits += f", noise {_number(quantity.noise)}"
    if variable.causality == "parameter" and variable.is_set_point:
        limits += ", set point"
    unit = quantity.unit.name if quantity.unit else {int: "integer", bool: "boolean"}[quantity.type]
    return variable.name, unit, _number(start), limits, variable.description


def _groups(
    model: Model, start_values: Mapping[str, Value]
) -> Iterator[tuple[str, list[tuple[str, ...]]]]:
    """Yield titled tables. The first layer stands for all that have no value of their own."""
    for title, causalities in GROUPS.items():
        rows = [
            _cells(each, start_values.get(each.name, each.start))
            for each in model.variables
            if ("advice" if each.is_advice else each.causality) in causalities
            and (each.name in start_values or not re.search(r"\[(?!1\])", each.name))
        ]
        if rows:
            yield title, rows


def documentation_page(model: Model, start_values: Mapping[str, Value]) -> bytes:
    """Return an FMU's `documentation/index.html`."""
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">',
        f"<title>{model.name}</title>\n<style>{STYLE}</style>\n<h1>{model.name}</h1>",
        f"<p>{escape(model.description)}. Sunbench {__version__}, FMI 2.0 co-simulation. The "
        "methods are restated from public sources; no conformance to a standard is claimed.</p>",
        f"<p>{escape(RULES)}</p>",
    ]
    for title, rows in _groups(model, start_values):
        parts.append(f"<h2>{title}</h2>\n<table>")
        for tag, cells in (("th", HEADINGS), *(("td", row) for row in rows)):
            parts.append(f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>")
        parts.append("</table>")
    return "\n".join([*parts, "</html>\n"]).encode()


def _system_in_words() -> str:
    loop, tank = split(SOLAR_SYSTEM.references)
    weather = [name for name in SOLAR_SYSTEM.references if "." not in name and "has_" not in name]
    left_out = [name for name in MODELS["CollectorLoop"].references if name not in loop]
    left_out += [name for name in sorted(WIRED_INSIDE) if name not in tank]
    return (
        "It has the variables of CollectorLoop under `collector.` and those of StratifiedTank "
        f"under `tank.`. The weather has no prefix: `{'`, `'.join(weather)}`. These are wired "
        f"inside, and left out: `{'`, `'.join(left_out)}`. With `has_heat_pump`, HeatPump is the "
        "water backup, under `heat_pump.` and likewise without its wires; "
        "`tank.water_backup.offered_heat_flow` then caps its heat. With `has_preheater`, the "
        "collector heats a second StratifiedTank under `preheater.`, which has only the solar and "
        "the hot-water connection, and through which the cold water of the tank comes."
    )


def manual_page() -> str:
    """Return `docs/variables.md`."""
    lines = [
        "# FMU variables\n",
        "<!-- Generated: python -m sunbench_build.documentation > docs/variables.md -->\n",
        f"{RULES} Python and native FMUs have the same variables and value references.",
    ]
    for model in MODELS.values():
        lines += [f"\n## {model.name}\n", f"{model.description}."]
        if model is SOLAR_SYSTEM:
            lines.append(_system_in_words())
            continue
        for title, rows in _groups(model, {}):
            lines += [f"\n### {title}\n", f"| {' | '.join(HEADINGS)} |", "|---" * 5 + "|"]
            lines += [f"| `{name}` | {' | '.join(others)} |" for name, *others in rows]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.write(manual_page())
