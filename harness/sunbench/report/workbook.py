"""A report as an Excel workbook. Numbers stay numbers, and text never becomes a formula."""

import re
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from .content import Content, KeyFigures, Sentences, Shown, Table, text_table
from .record import Record
from .words import Cell

NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
LONGEST_TITLE = 31
WIDEST = 60


def _cell(sheet: Any, value: Cell) -> Any:
    if not isinstance(value, str):
        return value
    text = NOT_XML.sub("", value)
    if not text.startswith(("=", "#", "+", "-", "@")):
        return text or None
    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.quotePrefix = "s", True
    return cell


def _add(book: Workbook, table: Table) -> None:
    sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\]", "", table.title)[:LONGEST_TITLE])
    sheet.freeze_panes = "A2"
    widths = [14] * len(table.columns)
    for _, row in zip(range(50), table.rows(), strict=False):
        widths = [
            max(w, len(c) + 2) if isinstance(c, str) else w
            for w, c in zip(widths, row, strict=True)
        ]
    headings = []
    for number, (column, width) in enumerate(zip(table.columns, widths, strict=True), start=1):
        sheet.column_dimensions[get_column_letter(number)].width = min(width, WIDEST)
        headings.append(WriteOnlyCell(sheet, column.heading))
        headings[-1].font, headings[-1].alignment = Font(bold=True), Alignment(wrap_text=True)
    sheet.append(headings)
    for row in table.rows():
        sheet.append([_cell(sheet, value) for value in row])


def write_workbook(path: Path, content: Content, record: Record) -> None:
    """Write a sheet for each table, a row at a time."""
    about = [["Report", content.title], ["Finding", content.lead], ["Command", record.command]]
    about += [["Client", content.cover.client]] if content.cover.client else []
    for part in content.summary:
        if isinstance(part, KeyFigures):
            about += ([each.words, f"{each.text} {each.meaning}"] for each in part.figures)
        elif isinstance(part, Sentences) and part.title:
            about += ([part.title, line] for line in part.lines)
    about += (["Notice", notice.text] for notice in content.notices)
    texts = [[name, line] for name, text in record.texts.items() for line in text.splitlines()]
    book = Workbook(write_only=True)
    for table in (
        text_table("About", ["Item", "Text"], about),
        *(part for part in content.at(Shown.WORKBOOK) if isinstance(part, Table)),
        *([text_table("Inputs", ["File", "Line"], texts)] if texts else []),
        *record.tables,
    ):
        _add(book, table)
    book.save(path)
