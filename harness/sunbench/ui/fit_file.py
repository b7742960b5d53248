"""The fit file that the tab Fit stands for: its fields, and the headings that a log offers."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import mode
from typing import Any

import tomli_w

from ..api.answer import Answer
from ..api.identification import answer_fit
from ..engines.job import Progress
from ..errors import InputError
from ..files.columns import TIME_HEADINGS
from ..files.log_cells import trimmed_rows
from ..files.log_headings import TOP_ROWS, holds_values
from ..files.log_text import blocks_of
from ..files.quantities import TIME, Quantity
from ..files.sheet import key, separator_of
from ..files.toml import Document
from ..identification.quantities import quantities_of
from ..system.description import System
from .evaluation import ENGINE
from .fields import Field, Holds, fields_by_key

MODELS = {
    "dst": "A whole system, as a black box",
    "collector": "A collector",
    "store": "A store, with the connections in the form",
}
QUANTITY_WORDS = {
    "flow": "Draw flow",
    "inlet": "Cold water",
    "outlet": "Hot water",
    "backup": "Backup heat",
    "diffuse": "Diffuse irradiance",
    "outdoor": "Outdoor air",
    "room": "Room air",
    "longwave": "Long-wave irradiance",
    "exclude": "Excluded rows",
}
DECLARED = {
    "dst": ("collector.area_m2", "tank.volume_l", "loop.kind", "tank.location"),
    "collector": ("collector.area_m2",),
    "store": (),
}
STAMPS = {"end": "The end of its row", "start": "The start of its row"}
ORDERS = {"day_first": "Day first", "month_first": "Month first"}
ON_THE_LOG = (
    Field("stamps", "A stamp marks", choices=STAMPS),
    Field("date_order", "Order of the dates", choices=ORDERS),
    Field("site.utc_offset_h", "Log's offset from UTC", "h"),
    Field("site.latitude_deg", "Test site, north", "°", "The site gives the sun's angles."),
    Field("site.longitude_deg", "Test site, east", "°"),
    Field("site.tilt_deg", "Slope as tested", "°"),
    Field("site.azimuth_deg", "Facing as tested", "°", "180 is south."),
    Field("starts", "Starts of the search", help="By default 4."),
)
PAIRS = "On each line, °C and the value. Leave both empty for water."
FLUID = (
    Field("fluid.density_kg_m3", "Density of the tested fluid", "kg/m³", PAIRS, Holds.ROWS),
    Field("fluid.specific_heat_j_kg_k", "Specific heat of that fluid", "J/(kg K)", "", Holds.ROWS),
)


def declared_fields(model: str) -> list[Field]:
    """Return the fields of what a model must be told about the tested product."""
    own = (fields_by_key()[name] for name in DECLARED[model])
    return [
        Field(f"set.{each.key}", f"Tested {each.label.lower()}", each.unit, choices=each.choices)
        for each in own
    ]


def quantities(model: str) -> dict[str, Quantity]:
    """Return what a log for a model can hold."""
    return {"time": TIME, **quantities_of("system" if model == "dst" else model)}


def headings_of(log: Path) -> list[str]:
    """Return the fullest row of text among those just above a log's readings."""
    lines = next(blocks_of(log), [])
    rows = [row.cells for row in trimmed_rows(lines[: 5 * TOP_ROWS], separator_of(lines), 1)]
    if widths := [len(cells) for cells in rows if holds_values(cells) and len(cells) > 1]:
        first = next(
            index
            for index, cells in enumerate(rows)
            if holds_values(cells) and len(cells) >= mode(widths) - 1
        )
        if above := [cells for cells in rows[max(first - 3, 0) : first] if not holds_values(cells)]:
            return max((list(dict.fromkeys(filter(None, each))) for each in above), key=len)
    raise InputError(f"{log.name}: is no log, which has a row of headings above rows of numbers.")


def own_heading(name: str, quantity: Quantity, headings: Sequence[str]) -> str:
    """Return the heading under which a fit finds a quantity untold, if the log has it."""
    usual = TIME_HEADINGS if name == "time" else (name + quantity.suffix,)
    return next((each for own in usual for each in headings if key(each) == key(own)), "")


def answer_logs(
    values: Mapping[str, object],
    logs: Sequence[Path],
    system: System | None,
    *,
    out: Path | None,
    progress: Progress,
) -> Answer:
    """Fit logs as a fit file with these dotted keys says, starting from any `system`."""
    data: dict[str, Any] = {"format": 1, "name": logs[0].stem}
    Document("", data).override(values)
    with tempfile.TemporaryDirectory() as folder:
        if system:
            data["system"] = "start.toml"
            Path(folder, "start.toml").write_text(system.to_toml(), encoding="utf-8")
        file = Path(folder, "fit.toml")
        file.write_text(tomli_w.dumps(data), encoding="utf-8")
        try:
            return answer_fit(file, logs=logs, engine=ENGINE, out=out, progress=progress)
        except InputError as error:
            lines = str(error).splitlines()
            causes = (each.partition(": ")[2] if str(file) in each else each for each in lines)
            raise InputError("\n".join(causes)) from None
