"""The top of the page: where a system comes from, and where it goes."""

from functools import cache, partial
from pathlib import Path

from nicegui import ui

from ..api.catalogue import catalogue
from ..system.starters import STARTERS
from . import jobs
from .controls import Control, FileControl, assign, button, tag
from .desk import Desk
from .draft import from_built_in, from_kind, from_upload
from .fields import Field
from .saving import bundle
from .task_view import TaskStatus


@cache
def _starts() -> dict[str, str]:
    kinds = {f"new {kind}": f"New {kind} – {each.description}" for kind, each in STARTERS.items()}
    listed = catalogue()["systems"]
    return kinds | {each["name"]: f"{each['name']} – {each['description']}" for each in listed}


class Toolbar:
    """Opens, saves and downloads, and shows the desk's message."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        with tag("header"):
            tag("h1", "Sunbench")
            self._start = Control(Field("start", "Start from", choices=_starts()), self._start_from)
            self._file = FileControl(desk, "Open a system file", "system", self._open)
            self._undo = button(desk, "Undo", desk.undo)
            self._save = button(desk, "Save", desk.save, "primary")
            with tag("div", classes="downloads", role="group", aria_label="Downloads"):
                tag("span", "Download", aria_hidden="true")
                for text, name, action in (
                    ("System file", "system file", self._download_file),
                    ("With its files", "with its files", self._download_bundle),
                    ("Report", "report", partial(self._download_report, "html")),
                    ("Workbook", "workbook", partial(self._download_report, "xlsx")),
                    ("FMUs", "FMUs", self._download_fmus),
                ):
                    added = button(desk, text, action, aria_label=f"Download {name}")
                    if action == self._download_bundle:
                        self._bundle = added
        with tag("footer"):
            self._message = tag("p", role="status")
            self._status = TaskStatus(desk, "download", "Writing the files")

    async def _start_from(self, choice: str) -> None:
        if choice not in _starts():
            return self._desk.changed()
        kind = choice.removeprefix("new ")
        await self._desk.open(from_built_in(choice) if kind == choice else from_kind(kind))

    async def _open(self, paths: list[Path]) -> None:
        await self._desk.open(from_upload(paths[0]))

    async def _download_file(self) -> None:
        latest = await self._desk.settled()
        ui.download.content(latest.draft.text().encode(), latest.draft.name, "application/toml")
        if not latest.system:
            self._desk.say("The file holds the form's error, and will not run as it is.", True)
        elif names := ", ".join(latest.draft.used_files()):
            self._desk.say(f"The file needs {names} beside it. “With its files” downloads all.")

    async def _download_bundle(self) -> None:
        draft = (await self._desk.settled()).draft
        ui.download.content(bundle(draft), f"{Path(draft.name).stem}.zip", "application/zip")

    async def _download_report(self, ending: str) -> None:
        desk = self._desk
        system, stem = await desk.system(), Path(desk.draft.name).stem
        cover: dict[str, object] = {
            key: desk.settings.get(key, "").strip() or None for key in ("title", "client")
        }
        cover["logo"] = next(iter(desk.chosen.get("logo", ())), None)
        if found := await desk.tasks["download"].queue(partial(jobs.year_report, system, cover)):
            ui.download.content(found.files[f"report.{ending}"], f"{stem}-report.{ending}")

    async def _download_fmus(self) -> None:
        desk = self._desk
        system, stem = await desk.system(), Path(desk.draft.name).stem
        job = partial(jobs.fmus, system, desk.settings.get("native") == "true")
        if found := await desk.tasks["download"].queue(job):
            ui.download.content(found.files["fmus.zip"], f"{stem}-fmus.zip", "application/zip")

    def refresh(self) -> None:
        """Show what the desk holds."""
        desk = self._desk
        self._start.show(desk.draft.start, instead="" if desk.draft.start else desk.draft.name)
        self._file.refresh()
        self._status.refresh()
        assign(self._undo, {"disabled": not desk.history})
        self._save.set_visibility(desk.draft.home is not None)
        self._bundle.set_visibility(bool(desk.draft.used_files()))
        self._message.set_text(desk.message)
        assign(self._message, {"data-warning": desk.is_warning})
