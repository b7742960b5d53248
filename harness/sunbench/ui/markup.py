"""A result's content as HTML for the workbench. All text is escaped here."""

import base64
from collections.abc import Iterable
from html import escape

from ..notices import texts
from ..report.content import Content, Diagram, KeyFigures, Part, Picture, Sentences, Shown, Table

MOST_ROWS = 200


def _tag(name: str, text: str, classes: str = "") -> str:
    return f'<{name} class="{classes}">{escape(text)}</{name}>'


def _table(table: Table) -> str:
    written = table.written(MOST_ROWS)
    kinds = ["number" * each for each in written.holds_numbers]

    def row(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(_tag(tag, *each) for each in zip(cells, kinds, strict=True))}</tr>"

    return (
        f'{_tag("h3", table.title)}<div class="wide"><table aria-label="{escape(table.title)}">'
        f"<thead>{row('th', (each.heading for each in written.columns))}</thead>"
        f"<tbody>{''.join(row('td', cells) for cells in written.rows)}</tbody></table></div>"
        + _tag("p", "These are the first rows. The workbook has all.")
        * written.is_cut
    )


def part_html(part: Part) -> str:
    """Return one part."""
    if isinstance(part, Sentences):
        return "".join(_tag("p", line) for line in part.lines)
    if isinstance(part, KeyFigures):
        cards = (
            f"<div>{_tag('dt', each.words)}{_tag('dd', each.text)}"
            f"{_tag('dd', each.meaning, 'meaning') if each.meaning else ''}</div>"
            for each in part.figures
        )
        return f'<dl class="figures">{"".join(cards)}</dl>'
    if isinstance(part, Diagram):
        return f'<div class="diagram">{part.svg()}</div>'
    if isinstance(part, Picture):
        from ..report.page import svg  # and with it matplotlib, which a year does without

        source = f"data:image/svg+xml;base64,{base64.b64encode(svg(part)).decode()}"
        return f'{_tag("h3", part.title)}<img alt="{escape(part.title)}" src="{source}">'
    return _table(part)


def heading_html(content: Content) -> str:
    """Return the title and the lead."""
    return _tag("h2", content.title) + _tag("p", content.lead, "lead")


def notices_html(content: Content) -> str:
    """Return what the result rests on."""
    items = "".join(_tag("li", text) for text in texts(content.notices))
    return items and f"<aside><strong>Before you rely on this</strong><ul>{items}</ul></aside>"


def content_html(content: Content) -> str:
    """Return all that a report's page would show. The notices follow its first table or picture."""
    parts = list(content.at(Shown.PAGE))
    first = next((at for at, each in enumerate(parts) if isinstance(each, Table | Picture)), 0)
    pieces = list(map(part_html, parts))
    pieces.insert(first + 1, notices_html(content))
    return "".join([heading_html(content), *pieces])
