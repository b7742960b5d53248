"""What is shown of a year. Its plots are drawn by the browser, so that they keep up with edits."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

import numpy as np

from sunbench_profiles.climates import Series

from ..api.annual import Result
from ..report.content import Content, Diagram, KeyFigures, Sentences, Shown, Table
from ..report.plots import BACKUP, FAULT, GREY, MONTHS, PALETTE, SOLAR, WATER
from .markup import heading_html, notices_html, part_html

Options = dict[str, Any]  # of an ECharts plot
HOUR_MS = 3_600_000
WEEK_MS = 7 * 24 * HOUR_MS
NEW_YEAR_MS = 1000 * int(datetime(2001, 1, 1, tzinfo=UTC).timestamp())  # any year of 365 days
PLOT: Options = {"animation": False, "legend": {"top": 0}, "aria": {"enabled": False}}


@dataclass(frozen=True)
class YearView:
    """HTML to stand above and below the plot of the months."""

    answer: str
    diagram: str
    months: Options
    details: str


def _months(result: Result) -> Options:
    def values(key: str) -> list[float]:
        return [round(month[key], 1) for month in result.monthly]

    bars = [
        {"type": "bar", "stack": "heat", "name": name, "color": colour, "data": values(key)}
        for key, name, colour in (
            ("solar_heat_kwh", "Solar", SOLAR),
            ("backup_heat_kwh", "Backup", BACKUP),
            ("unmet_kwh", "Unmet", FAULT),
        )
    ]
    load = {"type": "line", "name": "Load", "color": "#222", "data": values("load_kwh")}
    return PLOT | {
        "grid": {"left": 48, "right": 8, "top": 34, "bottom": 24},
        "tooltip": {"trigger": "axis"},
        "xAxis": {"type": "category", "data": list(MONTHS), "axisLabel": {"interval": 0}},
        "yAxis": {"type": "value", "name": "Heat [kWh]"},
        "series": [*(each for each in bars if any(each["data"])), load],
    }


def year_view(result: Result, content: Content) -> YearView:
    """Return a year's content, with the key figures and the diagram first."""
    parts = list(content.at(Shown.PAGE))

    def html(kinds: Any) -> str:
        return "".join(part_html(each) for each in parts if isinstance(each, kinds))

    answer = heading_html(content) + html(KeyFigures)
    details = notices_html(content) + html(Sentences | Table)
    return YearView(answer, html(Diagram), _months(result), details)


def _temperatures(hourly: Mapping[str, Series]) -> Iterator[tuple[str, str, Series]]:
    for name, prefix, top, bottom in (
        ("Tank", "layer_", FAULT, WATER),
        ("Preheater", "preheater_layer_", PALETTE[4], PALETTE[5]),
    ):
        if layers := [values for key, values in hourly.items() if key.startswith(prefix)]:
            yield f"{name}, top", top, layers[-1]
            yield f"{name}, bottom", bottom, layers[0]
    if "collector_c" in hourly:
        yield "Collector", SOLAR, hourly["collector_c"]
    yield "Outdoors", GREY, hourly["outdoor_temperature_c"]


def temperature_plot(result: Result, week: int) -> Options:
    """Return the plot of all hours, zoomed in on a week, which is counted from 0."""
    ends = NEW_YEAR_MS + HOUR_MS * (result.hourly["hour"].astype(np.int64) + 1)
    lines = list(_temperatures(result.hourly))
    columns = {"time": ends.tolist()} | {name: each.round(1).tolist() for name, _, each in lines}
    start = NEW_YEAR_MS + week * WEEK_MS
    window = {"startValue": start, "endValue": start + WEEK_MS, "minValueSpan": 12 * HOUR_MS}
    days = dict.fromkeys(("year", "month", "day"), "{d} {MMM}")
    # The year is no particular one, so only day and hour are written.
    stamp = "new Date(%s).toUTCString().replace(/^.{5}(.{7}).{5}(.{5}).*/, '$1$2')"
    return PLOT | {
        "useUTC": True,
        "dataset": {"source": columns},
        "grid": {"left": 56, "right": 30, "top": 40, "bottom": 80},
        "tooltip": {"trigger": "axis"},
        "xAxis": {
            "type": "time",
            "axisLabel": {"formatter": days},
            "axisPointer": {"label": {":formatter": f"at => {stamp % 'at.value'}"}},
        },
        "yAxis": {"type": "value", "name": "Temperature [°C]"},
        "dataZoom": [
            {"type": "slider", "showDetail": False, **window},
            {"type": "inside", **window},
        ],
        "series": [
            {"type": "line", "name": name, "color": colour, "showSymbol": False}
            | {"encode": {"x": "time", "y": name}}
            for name, colour, _ in lines
        ],
    }
