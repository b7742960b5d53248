"""A batch as JSON and as content."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..batches.result import Batch, Names, Row
from ..notices import texts
from . import plots
from .content import Column, Content, Part, Picture, Sentences, Shown, Table, column, listed
from .documents import stamp
from .words import Cell, heading, is_number, number, words_and_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LISTED = 100  # a batch up to this size has its rows in the JSON and on the terminal too
TEXT_COLUMNS = (*Names._fields, "notices", "error")
CHIEF_FIGURES = {
    "load_kwh": column("load_kwh"),
    "solar_heat_kwh": column("solar_heat_kwh", brief="Solar"),
    "backup_heat_kwh": column("backup_heat_kwh", brief="Backup"),
    "unmet_kwh": column("unmet_kwh"),
    "solar_fraction": Column("Solar fraction", "%", lambda share: number(100 * share, 1)),
}
Cells = Mapping[str, Cell]  # a row by its columns


def _by_column(batch: Batch, rows: Sequence[Row]) -> list[Cells]:
    columns = batch.columns
    return [dict(zip(columns, row.cells(), strict=True)) for row in rows]


def _failures(batch: Batch) -> list[Cells]:
    return [{"case": case, "error": each.text} for case, each in batch.first_failures.items()]


def document(batch: Batch) -> dict[str, object]:
    """Return what `sunbench batch --json` prints."""
    is_listed = batch.cases <= MOST_LISTED
    return {
        **stamp(),
        "name": batch.name,
        "cases": batch.cases,
        **({"results": _by_column(batch, batch.first_rows)} if is_listed else {}),
        "failed": batch.failed,
        "failures": _failures(batch),
        "notices": texts(batch.notices),
        "resumed_after": batch.resumed_after,
    }


def _draw_lines(axes: "Axes", rows: Sequence[Cells], varied: Sequence[str], figure: str) -> None:
    """Draw a figure over the last varied number, or the load, with a line for all else."""
    numeric = (key for key in reversed(varied) if all(is_number(row[key]) for row in rows))
    across = next(numeric, "load_kwh")
    apart = [key for key in varied if key != ("load" if across == "load_kwh" else across)]
    groups = defaultdict(list)
    for row in rows:
        names = (f"{row[key]:g}" if is_number(row[key]) else str(row[key]) for key in apart)
        groups[", ".join(names)].append(row)
    is_crowded = len(groups) > len(plots.PALETTE)
    series = {}
    for name, group in [("", rows)] if is_crowded else groups.items():
        points = np.array(sorted((row[across], row[figure]) for row in group))
        series[name] = (points[:, 0], points[:, 1])
    plots.lines(axes, series, (heading(across), heading(figure)), "." if is_crowded else "o-")
    if len(series) > 1:
        title = f"Lines: {', '.join(heading(key, False) for key in apart)}"
        axes.set_title(title, loc="right", size=8)


def _pictures(batch: Batch, rows: Sequence[Cells], varied: Sequence[str]) -> list[Picture]:
    kept = len(batch.first_rows)
    some = f", in the first {kept} cases" if batch.cases > kept else ""
    draw = partial(_draw_lines, rows=rows, varied=varied)
    return [
        Picture(words_and_unit(figure)[0] + some, partial(draw, figure=figure))
        for figure in ("solar_fraction", "backup_heat_kwh")
    ]


def _column(key: str) -> Column:
    return Column(*words_and_unit(key)) if key in TEXT_COLUMNS else column(key)


def _overview(batch: Batch, varied: Sequence[str], shown: Shown) -> Table:
    """Return the first cases, with what differs between them and their chief figures."""
    columns = {"case": column("case")}
    for key in varied:
        is_parameter = key in batch.parameters
        columns[key] = column(key, "{:.9g}".format, key) if is_parameter else _column(key)
    return listed("Cases", _by_column(batch, batch.first_rows), columns | CHIEF_FIGURES, shown)


def content(batch: Batch) -> Content:
    """Show a batch. Only the workbook reads all of its rows from the disk."""
    done = _by_column(batch, [row for row in batch.first_rows if row.figures])
    inputs = (*Names._fields, *batch.parameters)
    varied = [key for key in inputs if len({row[key] for row in done}) > 1]
    parts: list[Part] = []
    if batch.resumed_after:
        resumed = f"The first {batch.resumed_after} were there already."
        parts.append(Sentences([resumed], Shown.TERMINAL))
    if done:
        parts += _pictures(batch, done, varied)
    if batch.failed:
        parts.append(listed("Failures", _failures(batch)))
    is_listed = done and batch.cases <= MOST_LISTED
    parts.append(_overview(batch, varied, Shown.ON_SCREEN if is_listed else Shown.PAGE))
    columns = list(map(_column, batch.columns))
    parts.append(Table("Cases", columns, lambda: map(Row.cells, batch.rows()), Shown.WORKBOOK))
    lead = f"{batch.cases} cases, of which {batch.failed} failed."
    if shares := [share for row in done if isinstance(share := row["solar_fraction"], float)]:
        low, high = (number(100 * each, 1) for each in (min(shares), max(shares)))
        scope = f" in the first {len(batch.first_rows)}" * (len(batch.first_rows) < batch.cases)
        lead += f" The solar fraction is {low if low == high else f'{low} to {high}'} %{scope}."
    return Content(f"Batch: {batch.name}", lead, batch.notices, parts)
