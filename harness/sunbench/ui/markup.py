"""A result's content as HTML for the workbench, by the same template as a report's page."""

import base64
from html import escape
from typing import Any

from ..notices import texts
from ..report.content import Content, Part, Picture, Shown, Table
from ..report.markup import for_template, templates


def part_html(part: Part) -> str:
    """Return one part."""
    macros: Any = templates().get_template("parts.html").module
    if not isinstance(part, Picture):
        return str(macros.show(for_template(part)))
    from ..report.page import svg  # and with it matplotlib, which a year does without

    return str(macros.show({"title": part.title, "svg": base64.b64encode(svg(part)).decode()}))


def heading_html(content: Content) -> str:
    """Return the title and the lead."""
    return f'<h2 class="title">{escape(content.title)}</h2><p>{escape(content.lead)}</p>'


def notices_html(content: Content) -> str:
    """Return what the result rests on."""
    items = "".join(f"<li>{escape(text)}</li>" for text in texts(content.notices))
    return items and f"<aside><strong>Before you rely on this</strong><ul>{items}</ul></aside>"


def content_html(content: Content, place: Shown = Shown.PAGE) -> str:
    """Return all that appears in a place. The notices follow its first table or picture."""
    parts = list(content.at(place))
    first = next((at for at, each in enumerate(parts) if isinstance(each, Table | Picture)), 0)
    pieces = list(map(part_html, parts))
    pieces.insert(first + 1, notices_html(content))
    return "".join([heading_html(content), *pieces])
