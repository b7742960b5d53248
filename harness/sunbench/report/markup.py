"""Content as HTML, with all of the user's text escaped."""

import re
from dataclasses import replace
from functools import cache
from itertools import compress

import jinja2
from markupsafe import Markup, escape

from ..notices import texts
from .content import Content, Diagram, KeyFigures, Picture, Sentences, Shown, Table

MOST_ROWS = 200
QUANTITY = re.compile(r"-?\d[\d.]* (?:°C|%|(?:€/kWh|kWh/m²|kWh|kW|m²)(?!\w)|€)")


def _unbroken(text: str) -> Markup:
    """Escape a sentence, and keep each number on one line with its unit."""
    return Markup(QUANTITY.sub(r'<span class="short">\g<0></span>', str(escape(text))))


@cache
def templates() -> jinja2.Environment:
    """Return the templates beside this file."""
    loader = jinja2.PackageLoader(__package__, ".")
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.filters["unbroken"] = _unbroken
    return environment


def for_template(part: Table | Sentences | KeyFigures | Diagram) -> dict[str, object]:
    """Return a part as the macro `show` takes it."""
    if isinstance(part, Sentences):
        return {"title": part.title, "lines": part.lines}
    if isinstance(part, KeyFigures):
        return {"figures": part.figures}
    if isinstance(part, Diagram):
        return {"diagram": part.svg()}
    table = part.written(MOST_ROWS)
    filled = [
        not table.rows or any(row[index] for row in table.rows)
        for index in range(len(table.columns))
    ]
    names = (each.heading.removesuffix(" [-]") for each in table.columns)
    headings = compress(zip(names, table.holds_numbers, strict=True), filled)
    return {
        "title": part.title,
        "headings": list(headings),
        "rows": [list(compress(row, filled)) for row in table.rows],
        "is_cut": table.is_cut,
    }


def opening(content: Content) -> dict[str, object]:
    """Return what the template `opening.html` needs."""
    parts = replace(content, parts=()).at(Shown.PAGE)
    summary = [for_template(part) for part in parts if not isinstance(part, Picture)]
    return {"content": content, "summary": summary, "notices": texts(content.notices)}


def fragment(content: Content) -> str:
    """Return the answer and its notices, to stand in a page of another's, such as a notebook."""
    # Titled sentences are notes, such as a label's, to which the summary may refer.
    notes = (part for part in content.parts if isinstance(part, Sentences) and part.title)
    whole = replace(content, summary=[*content.summary, *notes])
    return templates().get_template("fragment.html").render(opening(whole))
