"""A long job on the page: its progress, its Cancel button, its findings and its files."""

from abc import ABC, abstractmethod
from functools import partial
from typing import ClassVar

from nicegui import ui

from ..errors import InputError
from .controls import Setting, assign, button, markup, tag
from .desk import Desk
from .evaluation import in_words
from .tasks import Job

FILES = {
    "report.html": "Report",
    "report.xlsx": "Workbook",
    "product-fiche.html": "Product fiche",
    "package-fiche.html": "Package fiche",
    "log.csv": "Log",
    "system.toml": "Fitted system",
    "comparison.csv": "Time series",
}


class TaskStatus:
    """A progress bar with a Cancel button while a task runs, and else why it gave nothing."""

    def __init__(self, desk: Desk, name: str, doing: str) -> None:
        self._desk, self._task = desk, desk.tasks[name]
        with tag("div", classes="working") as self._working:
            tag("span", f"{doing}…")
            self._bar = tag("progress", aria_label=doing)
            self._share = tag("progress", aria_label=doing, value=0)
            button(desk, "Cancel", self._task.cancel)
        self._note = tag("p", classes="note", role="status")
        self._error = tag("p", classes="error", role="alert")

    def refresh(self) -> None:
        """Show the task's state."""
        task = self._task
        self._working.set_visibility(task.is_running)
        self._bar.set_visibility(task.share is None)
        self._share.set_visibility(task.share is not None)
        assign(self._share, {"value": task.share or 0})
        self._note.set_text("Cancelled." if task.was_cancelled else "")
        self._error.set_text(in_words(self._desk.uploads.without_folders(task.error)))
        for each in (self._note, self._error):
            each.set_visibility(bool(each.text))


class JobTab(ABC):
    """A tab that runs one job. A subclass adds its controls, and says what to run."""

    title: ClassVar[str]
    introduction: ClassVar[str]
    verb: ClassVar[str]
    doing: ClassVar[str]

    def __init__(self, desk: Desk) -> None:
        self.desk, self.task = desk, desk.tasks[self.title]
        self.settings: list[Setting] = []
        tag("p", self.introduction, "introduction")
        self.add_controls()
        with tag("div", classes="actions"):
            button(desk, self.verb, self.start, "primary")
            self._status = TaskStatus(desk, self.title, self.doing)
        self._stale = tag(
            "p", f"This result is from before your last change. Press “{self.verb}” again.", "stale"
        )
        with tag("div", classes="actions") as self._files:
            tag("span", "Download", aria_hidden="true")
            self._downloads = {
                name: button(
                    desk,
                    words,
                    partial(self._download, name),
                    aria_label=f"Download this {words.lower()}",
                )
                for name, words in FILES.items()
            }
        self._findings = markup()

    @abstractmethod
    def add_controls(self) -> None:
        """Add what stands above the button."""

    @abstractmethod
    async def job(self) -> Job:
        """Return the job, or raise an `InputError` that says what is missing."""

    def basis(self) -> object:
        """Return all that the job depends on, to tell when its findings are out of date."""
        draft = self.desk.draft
        return (draft.data, draft.used_files(), [each.value() for each in self.settings])

    async def start(self) -> None:
        """Run the job."""
        try:
            job = await self.job()
        except InputError as error:
            return self.task.refuse(str(error))
        await self.task.run(job, self.basis())

    async def _download(self, name: str) -> None:
        task = self.task
        found = task.findings
        if found and not found.files and task.job:
            # Quick jobs leave the writing until a file is asked for.
            found = await task.run(partial(task.job, writes=True), task.basis)  # type: ignore[call-arg]
        if found:
            ui.download.content(found.files[name], f"{self.title.lower().replace(' ', '-')}-{name}")

    def refresh_controls(self) -> None:
        """Show the controls' values."""
        for each in self.settings:
            each.refresh()

    def refresh(self) -> None:
        """Show the task's state, and its findings."""
        found = self.task.findings
        self.refresh_controls()
        self._status.refresh()
        is_stale = found is not None and self.task.basis != self.basis()
        self._stale.set_visibility(is_stale and not self.task.is_running)
        self._findings.set_content(self.task.preview or (found.html if found else ""))
        assign(self._findings, {"data-stale": is_stale and not self.task.preview})
        self._files.set_visibility(found is not None and not self.task.is_running)
        names = (found and found.files) or ("report.html", "report.xlsx")
        for name, each in self._downloads.items():
            each.set_visibility(name in names)
