"""The gaps of logs as JSON and as content: how many of each cause, and where."""

import datetime
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..files.gaps import Gap, Gaps
from .content import Column, Part, Picture, Shown, listed
from .plots import FAULT
from .words import Cell

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_PLACES = 100  # of each cause in a log; the longest are listed, and all are counted
MOST_PICTURES = 24
COUNT_COLUMNS = {
    "log": Column("Log"),
    "cause": Column("Cause"),
    "columns": Column("Columns"),
    "rows": Column("Rows", write=str),
    "places": Column("Places", write=str),
    "longest": Column("The longest"),
}
PLACE_COLUMNS = {
    "file": Column("File"),
    "cause": Column("Cause"),
    "column": Column("Column"),
    "rows": Column("Rows", write=str),
    "first_line": Column("First line", write=str),
    "last_line": Column("Last line", write=str),
    "start": Column("From"),
    "end": Column("To"),
}


def _moment(time_s: float, has_dates: bool) -> str | float:
    if not has_dates:
        return time_s
    moment = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=round(time_s))
    return moment.isoformat(" ")


def _place(gap: Gap, has_dates: bool) -> dict[str, Cell]:
    return {
        "cause": gap.cause.name.lower(),
        "column": gap.column,
        "rows": gap.rows,
        "file": gap.file,
        "first_line": gap.first_line,
        "last_line": gap.last_line,
        "start": _moment(gap.start_s, has_dates),
        "end": _moment(gap.end_s, has_dates),
    }


def _longest(gaps: Gaps) -> list[Gap]:
    ranked = (sorted(each, key=lambda gap: -gap.rows) for each in gaps.by_cause().values())
    return sorted((gap for each in ranked for gap in each[:MOST_PLACES]), key=lambda it: it.start_s)


def document(gaps: Gaps) -> dict[str, object]:
    """Return a log's gaps for JSON. A row counts once for each of its columns that is faulty."""
    counts = {
        cause.name.lower(): {"rows": sum(each.rows for each in places), "places": len(places)}
        for cause, places in gaps.by_cause().items()
    }
    return {"counts": counts, "places": [_place(each, gaps.has_dates) for each in _longest(gaps)]}


def _count_rows(name: str, gaps: Gaps) -> list[dict[str, Cell]]:
    rows: list[dict[str, Cell]] = []
    for cause, places in gaps.by_cause().items():
        longest = max(places, key=lambda each: each.rows)
        where = f"from line {longest.first_line}"
        rows.append(
            {
                "log": name,
                "cause": cause.words,
                "columns": ", ".join(dict.fromkeys(each.column or "all" for each in places)),
                "rows": sum(each.rows for each in places),
                "places": len(places),
                "longest": where if name.startswith(longest.file) else f"{where} of {longest.file}",
            }
        )
    return rows


def _draw(gaps: Gaps, axes: "Axes") -> None:
    by_cause, days = gaps.by_cause(), max(gaps.end_s - gaps.start_s, 1) / 86400
    for level, places in enumerate(by_cause.values()):
        # However short, a gap stays wide enough to be seen.
        bars = {
            (
                round((each.start_s - gaps.start_s) / 86400 / days, 3) * days,
                max(round((each.end_s - each.start_s) / 86400 / days, 3), 0.002) * days,
            )
            for each in places
        }
        axes.broken_barh(sorted(bars), (level - 0.35, 0.7), color=FAULT)
    axes.set_yticks(range(len(by_cause)), [cause.words for cause in by_cause])
    start = _moment(gaps.start_s, gaps.has_dates) if gaps.has_dates else "the first row"
    axes.set(xlim=(0, days), xlabel=f"Days from {start}")


def parts(logs: Sequence[tuple[str, Gaps]]) -> list[Part]:
    """Show the gaps of some logs, each given with its name; nothing if there are none."""
    logs = [(name, gaps) for name, gaps in logs if gaps.places]
    if not logs:
        return []
    counts = [row for name, gaps in logs for row in _count_rows(name, gaps)]
    places = [
        _place(each, gaps.has_dates) | {"cause": each.cause.words, "column": each.column or "all"}
        for _, gaps in logs
        for each in _longest(gaps)
    ]
    pictures = [
        Picture(f"Gaps in {name}", partial(_draw, gaps), 1.0 + 0.25 * len(gaps.by_cause()))
        for name, gaps in logs[:MOST_PICTURES]
    ]
    return [
        listed("Gaps", counts, COUNT_COLUMNS),
        *pictures,
        listed("Places of the gaps", places, PLACE_COLUMNS, Shown.IN_FILES),
    ]
