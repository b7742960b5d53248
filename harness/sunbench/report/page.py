"""A report as one HTML page that needs nothing else."""

import base64
import math
from collections.abc import Sequence
from importlib.resources import files
from itertools import islice
from typing import Any

import jinja2

from .content import Cell, Content, Picture, Table, is_number
from .record import Record

MOST_ROWS = 200


def _decimals(size: float) -> int:
    """Return the decimals that show about four digits."""
    return min(max(3 - math.floor(math.log10(size)), 0), 6) if size > 1e-7 else 0


def _text(cell: Cell, decimals: int | None) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:z.{_decimals(abs(cell)) if decimals is None else decimals}f}"
    return "" if cell is None else str(cell)


def _shown(part: Table | Picture) -> dict[str, Any]:
    if isinstance(part, Picture):
        return {"title": part.title, "svg": base64.b64encode(part.svg).decode()}
    rows = list(islice(part.rows(), MOST_ROWS + 1))
    columns = [
        [abs(cell) for cell in each if isinstance(cell, float)] for each in zip(*rows, strict=True)
    ]
    # A column with one unit has one number of decimals.
    decimals = [
        _decimals(max(sizes)) if sizes and name.endswith("]") else None
        for name, sizes in zip(part.headings, columns, strict=False)
    ]
    return {
        "title": part.title,
        "headings": [
            (name, any(is_number(row[n]) for row in rows)) for n, name in enumerate(part.headings)
        ],
        "rows": [list(map(_text, row, decimals)) for row in rows[:MOST_ROWS]],
        "is_cut": len(rows) > MOST_ROWS,
    }


def page(content: Content, notices: Sequence[str], record: Record) -> bytes:
    """Return the page."""
    source = (files(__package__) / "page.html").read_text(encoding="utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    parts = (part for part in content.parts if isinstance(part, Picture) or part.on_page)
    return template.render(
        content=content,
        notices=notices,
        parts=list(map(_shown, parts)),
        record=record,
        appendix=list(map(_shown, record.tables)),
    ).encode(errors="replace")
