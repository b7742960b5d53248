"""A result's content as plain text. Users' text is never read as markup."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from ..notices import Notice
from .content import Content, KeyFigures, Sentences, Shown, Table

WIDTH = 100
MOST_ROWS = 1000


def aligned(rows: Sequence[Sequence[str]], to_the_right: Sequence[bool]) -> Iterator[str]:
    """Yield rows in columns. Plain padding keeps every digit, where a fitted table cuts cells."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, to_the_right, strict=True)
        padded = (cell.rjust(size) if right else cell.ljust(size) for cell, size, right in cells)
        yield "  ".join(padded).rstrip()


def _table_lines(table: Table) -> Iterator[str]:
    written = table.written(MOST_ROWS)
    words = [each.brief or each.words for each in written.columns]
    units = [each.unit.strip("-") for each in written.columns]
    headings = [row for row in (words, units) if any(row)]
    yield table.title
    yield from aligned([*headings, *written.rows], [False, *written.holds_numbers[1:]])
    if written.is_cut:
        yield f"These are the first {MOST_ROWS} rows."


def _paragraphs(sentences: Sentences) -> list[str]:
    wrapper = textwrap.TextWrapper(WIDTH, initial_indent="- ", subsequent_indent="  ")
    return [sentences.title, *map(wrapper.fill, sentences.lines)]


def notice_lines(notices: Iterable[Notice]) -> list[str]:
    """Return what a reader must know before relying on a result."""
    wrapper = textwrap.TextWrapper(WIDTH, initial_indent="Note: ", subsequent_indent="      ")
    return [wrapper.fill(each.text) for each in notices]


def terminal_text(content: Content) -> str:
    """Return the title, the parts and the notices, with an empty line between them."""
    lead = (line for text in content.lead.splitlines() for line in textwrap.wrap(text, WIDTH))
    blocks: list[Iterable[str]] = [[content.title, *lead]]
    for part in content.at(Shown.TERMINAL):
        if isinstance(part, Table):
            blocks.append(_table_lines(part))
        elif isinstance(part, Sentences):
            blocks.append(_paragraphs(part) if part.title else part.lines)
        elif isinstance(part, KeyFigures) and part.figures:
            rows = [(each.words, each.text, each.meaning) for each in part.figures]
            blocks.append(aligned(rows, (False, False, False)))
    blocks.append(notice_lines(content.notices))
    return "\n\n".join(filter(None, map("\n".join, blocks)))
