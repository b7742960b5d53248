"""One open page: the form on the left, and the tabs of results on the right."""

from collections.abc import Callable
from importlib.resources import files
from typing import Protocol

from nicegui import ui

from .controls import assign, button, tag
from .desk import Desk
from .fields import fields_by_key
from .fit_tab import FitTab
from .form import Form
from .job_tabs import CompareTab, DirectTestTab, LabelTab, SizeTab
from .toolbar import Toolbar
from .year_tabs import TemperaturesTab, YearTab

TABS = (YearTab, TemperaturesTab, CompareTab, SizeTab, LabelTab, DirectTestTab, FitTab)


class Tab(Protocol):
    """What stands under a tab's title."""

    def refresh(self) -> None:
        """Show what the desk holds."""


class Results:
    """The tabs, under a banner that says when they do not show the form's values."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        with tag("section", classes="results", aria_label="Results") as self._section:
            with tag("div", classes="bar"):
                with ui.tabs() as self._titles:
                    for each in TABS:
                        ui.tab(each.title)
                self._titles.value = desk.settings.get("tab", YearTab.title)
                self._titles.props("dense no-caps align=left")
                button(desk, "Pin variant", self._pin)
            self._banner = tag("p", classes="banner", role="status")
            self._panels = {
                each.title: tag("div", classes="panel", role="tabpanel", aria_label=each.title)
                for each in TABS
            }
        self._kinds: dict[str, Callable[[Desk], Tab]] = {each.title: each for each in TABS}
        self._tabs: dict[str, Tab] = {}
        self._titles.on_value_change(self._switch)

    async def _pin(self) -> None:
        await self._desk.pin(self._desk.settings.pop("variant", "").strip())

    def _switch(self) -> None:
        self._desk.settings["tab"] = str(self._titles.value)  # for a reload
        self.refresh()

    def _warning(self) -> str:
        desk, fields = self._desk, fields_by_key()
        if desk.latest is None or desk.latest.draft is not desk.draft:
            return "Simulating…" + " The first year ever takes half a minute." * (not desk.latest)
        problems = desk.latest.problems
        labels = ", ".join(fields[key].label for key in problems if key in fields)
        causes = [f"See the error at {labels}."] * bool(labels)
        causes += [text for key, text in problems.items() if key not in fields]
        kept = ["The year shown is the last good one, not that of the form."] * bool(desk.good)
        return " ".join([*causes, *kept]) if problems else ""

    def refresh(self) -> None:
        """Show the open tab, which is built when it is first opened."""
        desk, chosen = self._desk, str(self._titles.value)
        is_busy = desk.latest is None or desk.latest.draft is not desk.draft
        assign(self._section, {"aria-busy": is_busy})
        self._banner.set_text(self._warning())
        self._banner.set_visibility(bool(self._banner.text))
        for title, panel in self._panels.items():
            panel.set_visibility(title == chosen)
        if chosen not in self._tabs:
            with self._panels[chosen]:
                self._tabs[chosen] = self._kinds[chosen](desk)
        self._tabs[chosen].refresh()


def build_page(desk: Desk) -> None:
    """Fill the page of a browser's tab, which mirrors the desk until it is closed."""
    ui.add_css((files(__package__) / "assets" / "workbench.css").read_text(encoding="utf-8"))
    with tag("div", classes="workbench"):
        parts: list[Tab] = [Toolbar(desk), Form(desk), Results(desk)]

    def refresh() -> None:
        for each in parts:
            each.refresh()

    refresh()
    desk.listeners.append(refresh)
    ui.context.client.on_delete(lambda: desk.listeners.remove(refresh))
