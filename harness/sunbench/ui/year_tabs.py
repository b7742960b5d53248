"""The tabs that follow each edit: the year, and its temperatures."""

from datetime import date, timedelta

from nicegui import ui

from .controls import Setting, assign, button, markup, tag
from .desk import Desk
from .fields import Field
from .year_view import Options, temperature_plot

LAST_WEEK = 52
FIRST_OF_JULY = "27"


def _draw(chart: ui.echart, options: Options) -> None:
    chart.props["options"] = options
    chart.update()


class YearTab:
    """The key figures, the diagram, the months, and the rest of the year's content."""

    title = "Year"

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._shown: object = None
        with tag("div", classes="year") as self._year:
            self._answer = markup()
            with tag("div", classes="pictures"):
                self._diagram = markup()
                self._months = ui.echart({}, renderer="svg").classes("months")
                assign(self._months, {"role": "img", "aria-label": "Heat by month"})
            self._details = markup()

    def refresh(self) -> None:
        """Show the last good year."""
        view = self._desk.good.view if self._desk.good else None
        self._year.set_visibility(view is not None)
        assign(self._year, {"data-stale": self._desk.good is not self._desk.latest})
        if view and view is not self._shown:
            self._shown = view
            self._answer.set_content(view.answer)
            self._diagram.set_content(view.diagram)
            self._details.set_content(view.details)
            _draw(self._months, view.months)


def _weeks() -> dict[str, str]:
    firsts = (date(2001, 1, 1) + timedelta(weeks=week) for week in range(LAST_WEEK))
    return {str(at): f"{at}: from {day.day} {day:%B}" for at, day in enumerate(firsts, start=1)}


class TemperaturesTab:
    """The hourly temperatures, zoomed in on any week."""

    title = "Temperatures"

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._shown: object = None
        advice = "Choose a week, drag the window under the plot, or zoom with the mouse wheel."
        tag("p", advice, "introduction")
        with tag("div", classes="actions week"):
            self._week = Setting(desk, Field("week", "Week", choices=_weeks()), FIRST_OF_JULY)
            button(desk, "Earlier", lambda: self._move(-1))
            button(desk, "Later", lambda: self._move(1))
        self._chart = ui.echart({}, renderer="svg").classes("temperatures")
        assign(self._chart, {"role": "img", "aria-label": "Temperatures by the hour"})

    def _number(self) -> int:
        return int(str(self._week.value() or FIRST_OF_JULY))

    def _move(self, weeks: int) -> None:
        self._desk.set("week", str((self._number() - 1 + weeks) % LAST_WEEK + 1))

    def refresh(self) -> None:
        """Show the last good year's chosen week."""
        good, week = self._desk.good, self._number()
        self._week.refresh()
        self._chart.set_visibility(good is not None)
        assign(self._chart, {"data-stale": good is not self._desk.latest})
        if good and good.result and self._shown != (good.result, week):
            self._shown = (good.result, week)
            _draw(self._chart, temperature_plot(good.result, week - 1))
