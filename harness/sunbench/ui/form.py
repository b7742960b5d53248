"""The system's form: a folding group for each table, with the rarer fields folded again."""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from nicegui.element import Element

from ..api.catalogue import catalogue
from ..files.toml import flattened
from ..report.cover import checked_cover
from ..system.names import MOST_DAILY_LITRES, built_in_name, daily_litres
from .controls import Control, FileControl, Setting, assign, button, tag
from .desk import Desk
from .draft import LIBRARY
from .fields import YES_NO, Field, Group, Holds, groups

LOAD = "conditions.load"
UPLOADS = {
    "conditions.climate": "Upload a weather file",
    LOAD: "Upload a load file",
    "conditions.heating": "Upload a heating file",
    LIBRARY: "Upload a library",
}
LITRES = Field("litres", "Or litres a day", "l", "In place of a load from the list.")
COVER = (
    Field("title", "Report title", help="By default, the system's name.", holds=Holds.TEXT),
    Field("client", "Client", holds=Holds.TEXT),
)
NATIVE = Field(
    "native",
    "Native FMUs",
    help="They need no Python in the host. Building them needs the extra native.",
    choices=YES_NO,
)


@cache
def _built_in() -> dict[str, dict[str, str]]:
    listed = catalogue()
    return {
        f"conditions.{key}": {
            each["name"]: f"{each['name']} – {each['description']}" for each in listed[kind]
        }
        for key, kind in (("climate", "climates"), ("load", "loads"), ("heating", "heating"))
    }


def _rounded(value: object, digits: int = 4) -> object:
    if isinstance(value, list):
        return list(map(_rounded, value))
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.{digits}g}")
    return value


class Form:
    """Shows the draft, and sends each edit to the desk."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._controls: dict[str, Control] = {}
        self._files: list[FileControl] = []
        self._parts: list[Part] = []
        with tag("section", classes="form", aria_label="System form"):
            for group in groups():
                self._group(group)
            with tag("details", classes="group", aria_label="Report and FMUs"):
                tag("summary", "Report and FMUs")
                self._settings = [Setting(desk, each) for each in COVER]
                self._files.append(FileControl(desk, "Upload a logo", "logo", self._use_logo))
                self._no_logo = button(desk, "", partial(self._use_logo, []), "quiet")
                self._settings.append(Setting(desk, NATIVE, "false"))

    def _group(self, group: Group) -> None:
        with tag("details", classes="group", aria_label=group.title) as folder:
            self._parts.append(Part(self._desk, group, folder))
            for field in (each for each in group.fields if each.is_common):
                self._field(field)
            if rare := [each for each in group.fields if not each.is_common]:
                with tag("details", classes="more"):
                    tag("summary", "More", aria_label=f"More: {group.title}")
                    for field in rare:
                        self._field(field)

    def _field(self, field: Field) -> None:
        desk, key = self._desk, field.key
        self._controls[key] = Control(field, lambda text: desk.edit(key, field.read(text)))
        if key == LOAD:
            self._litres = Control(LITRES, self._set_litres)
        if key in UPLOADS:
            self._files.append(
                FileControl(desk, UPLOADS[key], "table", lambda paths: desk.attach(key, paths[0]))
            )

    async def _set_litres(self, text: str) -> None:
        load = f"{text.strip()}l" if text.strip() else None
        if load and daily_litres(load) is None:
            self._litres.refuse(f"Write a number up to {MOST_DAILY_LITRES}. The load is as before.")
        else:
            self._litres.refuse("")
            await self._desk.edit(LOAD, load)

    async def _use_logo(self, paths: list[Path]) -> None:
        checked_cover(None, None, paths[0] if paths else None)
        self._desk.chosen["logo"] = paths
        self._desk.changed()

    def _show_named(self, key: str, error: str) -> None:
        """Show a field that names something built in, or a file."""
        desk, control = self._desk, self._controls[key]
        given = desk.draft.get(key)
        name = given if key == LIBRARY else built_in_name(key.partition(".")[2], given) or given
        files = {each: f"{each} – your file" for each in desk.offered[key]}
        choices = files | _built_in().get(key, {})
        control.field = replace(control.field, choices=choices or {"": ""})
        control.show(name, error=error)

    def refresh(self) -> None:
        """Show the draft's values, what stands in for those left out, and any errors."""
        draft, latest, good = self._desk.draft, self._desk.latest, self._desk.good
        problems = latest.problems if latest else {}
        given = flattened(draft.data)
        # During an error, the last good year says what is assumed, unless it is another system's.
        usable = (each for each in (latest, good) if each and each.draft.original == draft.original)
        system = next((each.system for each in usable if each.system), None)
        resolved = flattened(system.model_dump(exclude_none=True)) if system else {}
        assumed = {each.lower() for each in resolved.get("assumed", ())}
        for key, control in self._controls.items():
            if key in UPLOADS:
                self._show_named(key, problems.get(key, ""))
                continue
            instead = "" if key in given else control.field.write(_rounded(resolved.get(key)))
            is_assumed = key in assumed or (key.partition(".")[0] in assumed and key in given)
            mark = "assumed" if is_assumed else "implied" if instead else ""
            control.show(given.get(key), instead=instead, mark=mark, error=problems.get(key, ""))
        self._litres.show(_rounded(daily_litres(str(given.get(LOAD))), 7))
        others: list[Part | FileControl | Setting] = [*self._parts, *self._files, *self._settings]
        for other in others:
            other.refresh()
        logos = self._desk.chosen.get("logo")
        self._no_logo.set_text(f"Remove {logos[0].name}" if logos else "")
        self._no_logo.set_visibility(bool(logos))


class Part:
    """A group's heading, and for an optional one the button that adds or removes it."""

    def __init__(self, desk: Desk, group: Group, folder: Element) -> None:
        self._desk, self._group, self._folder = desk, group, folder
        self._original = ""  # tells when another system is opened
        with tag("summary", group.title):
            self._absent = tag("span", "none", "absent", aria_hidden="true")
        self._absent.set_visibility(False)
        if group.is_optional:
            self._switch = button(
                desk, "", lambda: desk.include(group.table, not self._is_there()), "quiet"
            )

    def _is_there(self) -> bool:
        return self._group.table in self._desk.draft.data

    def refresh(self) -> None:
        """Unfold the group when the system gets this part."""
        is_there, title = self._is_there(), self._group.title
        is_usual = self._group.table in ("system", "conditions", "water_backup") or (
            self._group.table in ("loop", "solar") and "collector" in self._desk.draft.data
        )
        # A group does not fold away under the hands of a user who has just emptied it.
        if is_there or is_usual or self._original != self._desk.draft.original:
            assign(self._folder, {"open": is_there or is_usual})
        self._original = self._desk.draft.original
        if self._group.is_optional:
            self._absent.set_visibility(not is_there)
            self._switch.set_text(f"{'Remove' if is_there else 'Add'} this part")
            assign(self._switch, {"aria-label": f"{self._switch.text}: {title}"})
