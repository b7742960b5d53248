"""What is shown of a result. The terminal, the page and the workbook all render this."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..files.toml import flattened
from ..notices import Notice
from .words import Cell, cell_text, decimals_for, is_number, words_and_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Shown(Flag):
    """Where a part or a column appears."""

    TERMINAL = auto()
    PAGE = auto()
    WORKBOOK = auto()
    ON_SCREEN = TERMINAL | PAGE
    IN_FILES = PAGE | WORKBOOK
    EVERYWHERE = TERMINAL | PAGE | WORKBOOK


@dataclass(frozen=True)
class Column:
    """A heading, and how to write the cells for people. The workbook keeps them as they are."""

    words: str
    unit: str = ""  # "-" for a pure number; empty for text, or where the unit differs by row
    write: Callable[[Any], str] | None = None  # by default, numbers get about four digits
    brief: str = ""  # in place of the words, on the terminal
    shown: Shown = Shown.EVERYWHERE

    @property
    def heading(self) -> str:
        """The words, with the unit if there is one."""
        return f"{self.words} [{self.unit}]" if self.unit else self.words


def column(
    key: str,
    write: Callable[[Any], str] | None = None,
    brief: str = "",
    shown: Shown = Shown.EVERYWHERE,
) -> Column:
    """Return the column of the numbers under a JSON key, which ends in their unit."""
    words, unit = words_and_unit(key)
    return Column(words, unit or "-", write, brief, shown)


@dataclass(frozen=True)
class WrittenTable:
    """A table's cells as text, and for each column whether it holds numbers."""

    columns: Sequence[Column]
    holds_numbers: list[bool]
    rows: list[list[str]]
    is_cut: bool


@dataclass(frozen=True)
class Table:
    """A table on screen, and a sheet of the workbook. `rows` may be called more than once."""

    title: str
    columns: Sequence[Column]
    rows: Callable[[], Iterable[Sequence[Cell]]]
    shown: Shown = Shown.EVERYWHERE
    total: Sequence[Cell] = ()  # a last row, which the workbook leaves to the user's own sums

    def at(self, place: Shown) -> "Table":
        """Return the table with only those columns that appear in a place."""
        kept = [index for index, each in enumerate(self.columns) if place in each.shown]
        if len(kept) == len(self.columns):
            return self
        return replace(
            self,
            columns=[self.columns[index] for index in kept],
            rows=lambda: ([row[index] for index in kept] for row in self.rows()),
            total=self.total and [self.total[index] for index in kept],
        )

    def written(self, most_rows: int) -> WrittenTable:
        """Return the first rows and the total as people read them."""
        rows = list(islice(self.rows(), most_rows + 1))
        is_cut = len(rows) > most_rows
        rows = rows[:most_rows] + ([self.total] if self.total else [])
        cells = [[row[index] for row in rows] for index in range(len(self.columns))]
        texts = map(_column_text, self.columns, cells)
        holds_numbers = [any(map(is_number, each)) for each in cells]
        text_rows = list(map(list, zip(*texts, strict=True)))
        return WrittenTable(self.columns, holds_numbers, text_rows, is_cut)


def _column_text(column: Column, cells: Sequence[Cell]) -> list[str]:
    if write := column.write:
        return [write(cell) if is_number(cell) else cell_text(cell) for cell in cells]
    sizes = [abs(cell) for cell in cells if isinstance(cell, float)]
    # A column with one unit has one number of decimals.
    decimals = decimals_for(max(sizes)) if sizes and column.unit else None
    return [cell_text(cell, decimals) for cell in cells]


@dataclass(frozen=True)
class Picture:
    """A plot or drawing. Only the page draws it, so that nothing else waits for matplotlib."""

    title: str
    draw: Callable[["Axes"], object]
    height: float = 3.0  # [inch]
    shown: Shown = Shown.PAGE


@dataclass(frozen=True)
class Sentences:
    """Findings in words, a line each."""

    lines: Sequence[str]
    shown: Shown = Shown.ON_SCREEN
    title: str = ""


@dataclass(frozen=True)
class Diagram:
    """A schematic. `svg` returns an element in which all of the user's text is escaped."""

    title: str
    svg: Callable[[], str]
    shown: Shown = Shown.PAGE


@dataclass(frozen=True)
class KeyFigure:
    """One answer: what it is, its value as people read it with its unit, and what it means."""

    words: str
    text: str
    meaning: str = ""


@dataclass(frozen=True)
class KeyFigures:
    """The few figures that a reader came for."""

    figures: Sequence[KeyFigure]
    shown: Shown = Shown.ON_SCREEN


Part = Table | Picture | Sentences | Diagram | KeyFigures


@dataclass(frozen=True)
class Cover:
    """A report's head. `logo_address` holds the picture itself, for an `<img>` element."""

    title: str | None = None
    client: str | None = None
    logo: Path | None = None
    logo_address: str | None = None


@dataclass(frozen=True)
class Content:
    """A result's findings, in the order in which they are read.

    The `summary` is the answer. It stands before the notices on a page, and holds no `Picture`, so
    that a notebook shows it at once. With a heading for the `detail`,
    the other parts begin a new sheet of paper.
    """

    title: str
    lead: str
    notices: Sequence[Notice]
    parts: Sequence[Part] = field(default_factory=tuple)
    cover: Cover = field(default_factory=Cover)
    summary: Sequence[Part] = ()
    detail: str = ""

    def at(self, place: Shown) -> Iterator[Part]:
        """Yield the parts that appear in a place, the summary first."""
        for part in (*self.summary, *self.parts):
            if place in part.shown:
                yield part.at(place) if isinstance(part, Table) else part


def text_table(
    title: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    shown: Shown = Shown.EVERYWHERE,
) -> Table:
    """Return a table whose columns have no units of their own."""
    return Table(title, [Column(words) for words in headings], lambda: rows, shown)


def listed(
    title: str,
    rows: Sequence[Mapping[str, Cell]],
    columns: Mapping[str, Column] | None = None,
    shown: Shown = Shown.EVERYWHERE,
    total: Mapping[str, Cell] | None = None,
) -> Table:
    """Return a table of rows by their keys: with these `columns`, or else with one for each key."""

    def column_of(key: str) -> Column:
        has_numbers = any(is_number(row.get(key)) for row in rows)
        return column(key) if has_numbers else Column(*words_and_unit(key))

    chosen = columns or {key: column_of(key) for key in {key: 0 for row in rows for key in row}}
    return Table(
        title,
        list(chosen.values()),
        lambda: ([row.get(key) for key in chosen] for row in rows),
        shown,
        [total.get(key) for key in chosen] if total else (),
    )


def figures(
    title: str,
    values: Mapping[str, object],
    sources: Mapping[str, str] | None = None,
    shown: Shown = Shown.EVERYWHERE,
) -> Table:
    """Return a table with a row for each value, and perhaps the equation that it comes from."""
    rows: list[list[Cell]] = []
    for key, value in flattened(values).items():
        words, unit = words_and_unit(key)
        if value is not None:
            source = [] if sources is None else [sources.get(key, "")]
            cell = value if isinstance(value, str | int | float) else str(value)
            rows.append([words, cell, unit, *source])
    headings = ["Quantity", "Value", "Unit", *([] if sources is None else ["From"])]
    return text_table(title, headings, rows, shown)
