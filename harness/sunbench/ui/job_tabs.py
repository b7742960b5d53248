"""The tabs that compare, size, label and test the system."""

from functools import partial
from typing import Any

from nicegui import background_tasks

from sunbench_profiles.tapping import PROFILE_NAMES

from ..api.bench import answer_bench_test
from ..api.rating import answer_rate
from ..api.variants import answer_compare, answer_size
from ..bench.procedures import PROCEDURES
from ..errors import InputError
from ..system.description import System
from ..system.loading import load_system
from .controls import Setting, button, tag
from .desk import Variant
from .fields import YES_NO, Field, Holds
from .jobs import answered
from .task_view import JobTab
from .tasks import Job

PROFILES = {name: name for name in PROFILE_NAMES}
METHODS = {
    "label": "Energy label, by SOLCAL",
    "label-hourly": "Energy label, by the hourly simulation",
    "package": "Package label",
    "all": "All methods side by side",
}
UNPINNED = "Current system"


class CompareTab(JobTab):
    """The pinned variants, and the system as it is now if that is none of them."""

    title, verb, doing = "Compare", "Compare variants", "Comparing"
    introduction = (
        "Press “Pin variant”, change the system, and see the two side by side. "
        "The system in the form is compared too, as long as it differs from every variant."
    )

    def add_controls(self) -> None:
        """Add the name of the next variant, and the list of those pinned."""
        self._listed: list[Variant] = []
        self._tried: object = None
        self.settings = [Setting(self.desk, Field("variant", "Variant name", holds=Holds.TEXT))]
        self._list = tag("ul", classes="variants", aria_label="Pinned variants")

    def _systems(self) -> list[tuple[str, System]]:
        pinned = [(each.name, each.system) for each in self.desk.variants]
        now = self.desk.latest.system if self.desk.latest else None
        is_new = now is not None and all(now != system for _, system in pinned)
        return [*pinned, (UNPINNED, now)] if now and is_new else pinned

    def basis(self) -> object:
        """Return the systems with their names."""
        return self._systems()

    async def job(self) -> Job:
        """Return the comparison."""
        await self.desk.settled()
        if len(named := self._systems()) < 2:
            raise InputError("There is only one system so far. Pin it, and then change a value.")
        systems = [load_system(system, {"name": name}) for name, system in named]
        return partial(answered, partial(answer_compare, systems))

    def _remove(self, variant: Variant) -> None:
        self.desk.variants = [each for each in self.desk.variants if each is not variant]
        self.desk.changed()

    def refresh_controls(self) -> None:
        """List the variants, and compare them anew if they have changed."""
        desk = self.desk
        self.settings[0].refresh(instead="Optional, for the next that you pin")
        if self._listed != desk.variants:
            self._listed = list(desk.variants)
            self._list.clear()
            for variant in desk.variants:
                with self._list, tag("li"):
                    tag("span", variant.name)
                    for text, action in (
                        ("Restore", partial(desk.open, variant.draft)),
                        ("Unpin", partial(self._remove, variant)),
                    ):
                        button(desk, text, action, "quiet", aria_label=f"{text} {variant.name}")
        basis = self._systems()
        is_due = len(basis) > 1 and basis not in (self._tried, self.task.basis)
        if is_due and not self.task.is_running:
            self._tried = basis
            background_tasks.create(self.start())


class SizeTab(JobTab):
    """The system at other areas and volumes."""

    title, verb, doing = "Size", "Size the system", "Sizing"
    introduction = (
        "Simulate the system with other collector areas and tank volumes. "
        "With the prices under Cost in the form, each size also gets its cost of heat."
    )

    def add_controls(self) -> None:
        """Add the lists of sizes."""
        with tag("div", classes="settings"):
            self.settings = [
                Setting(self.desk, Field(key, label, unit, "Put commas between them.", Holds.LIST))
                for key, label, unit in (("areas", "Areas", "m²"), ("volumes", "Volumes", "l"))
            ]

    def refresh_controls(self) -> None:
        """Show the lists."""
        for each in self.settings:
            each.refresh(instead="Ten around the system's own")

    async def job(self) -> Job:
        """Return the grid of sizes."""
        sizes: dict[str, Any] = {each.field.key: each.value() for each in self.settings}
        for each in self.settings:
            given = each.value()
            is_list = isinstance(given, list) and {type(size) for size in given} <= {int, float}
            if given is not None and not is_list:
                raise InputError(f"{each.field.label}: write numbers, such as 4, 6.5, 8.")
        sized = partial(answer_size, await self.desk.system(), **sizes)
        return partial(answered, sized, tells=True)


class LabelTab(JobTab):
    """The energy label, and the other ratings."""

    title, verb, doing = "Label", "Rate the system", "Rating"
    introduction = (
        "Work out the energy label. It needs a profile and the backup's own efficiency, under "
        "“Declared for the label” in the form. A “Supply for the direct test” can stand in for "
        "that efficiency."
    )

    def add_controls(self) -> None:
        """Add the method and the profile."""
        with tag("div", classes="settings"):
            self.settings = [
                Setting(self.desk, Field("method", "Rating method", choices=METHODS), "label"),
                Setting(self.desk, Field("rated", "Profile of the label", choices=PROFILES)),
            ]

    def refresh_controls(self) -> None:
        """Show the choices."""
        for each, instead in zip(self.settings, ("label", "The system's own"), strict=True):
            each.refresh(instead)

    async def job(self) -> Job:
        """Return the rating."""
        method, profile = (each.value() for each in self.settings)
        options: dict[str, Any] = {"method": method or "label", "profile": profile}
        rated = partial(answer_rate, await self.desk.system(), **options)
        return partial(answered, rated, writes=True)


class DirectTestTab(JobTab):
    """The simulated test bench."""

    title, verb, doing = "Direct test", "Run the test", "Testing"
    introduction = (
        "Put the system through a simulated direct test, draw by draw. "
        "It needs a “Supply for the direct test” in the form."
    )

    def add_controls(self) -> None:
        """Add the procedure, the profile and the search."""
        procedures = {name: f"{name} – {each.title}" for name, each in PROCEDURES.items()}
        search = Field("search", "Find the largest profile", choices=YES_NO)
        with tag("div", classes="settings"):
            self.settings = [
                Setting(self.desk, Field("procedure", "Procedure", choices=procedures)),
                Setting(self.desk, Field("tested", "Profile of the test", choices=PROFILES), "M"),
                Setting(self.desk, search, "false"),
            ]

    def refresh_controls(self) -> None:
        """Show the choices."""
        for each, instead in zip(self.settings, ("The system's own", "M", "false"), strict=True):
            each.refresh(instead)

    async def job(self) -> Job:
        """Return the test."""
        procedure, profile, search = (each.value() for each in self.settings)
        options: dict[str, Any] = {"procedure": procedure, "profile": profile or "M"}
        tested = partial(
            answer_bench_test, await self.desk.system(), search=bool(search), **options
        )
        return partial(answered, tested, tells=True, writes=True)
