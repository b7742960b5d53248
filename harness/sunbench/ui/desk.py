"""All that the user has on the workbench. It lives in the server, and every page mirrors it."""

import asyncio
import time
from collections import defaultdict, deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from ..errors import InputError
from ..files.toml import flattened
from ..system.description import System
from ..system.names import built_in_name
from .draft import LIBRARY, Draft, base_name
from .edits import with_part, with_value
from .evaluation import Evaluation, appraised, evaluate
from .fields import fields_by_key
from .saving import save
from .tasks import Task
from .uploads import Uploads
from .workers import Workers

MOST_UNDONE = 500
SLOW_YEAR_S = 0.1  # a year that takes longer is shown before its savings are known
PATIENCE_S = 0.4  # after which the pages say that the year is being worked out


@dataclass(frozen=True)
class Variant:
    """A system that was pinned for comparison."""

    name: str
    draft: Draft
    system: System


class Desk:
    """The draft with its history and its year, the variants, and the state of each tab."""

    def __init__(self, draft: Draft, scratch: Path) -> None:
        self.draft = draft
        self.history: deque[Draft] = deque(maxlen=MOST_UNDONE)
        self.latest: Evaluation | None = None
        self.good: Evaluation | None = None  # the latest of this system that has a year
        self.variants: list[Variant] = []
        self.settings: dict[str, str] = {}  # what is typed into fields that are not the system's
        self.chosen: dict[str, list[Path]] = {}  # the logs and the logo
        self.headings: list[str] = []  # of the logs
        self.offered: dict[str, dict[str, Path]] = defaultdict(dict)  # uploads, by key and name
        for key, name in draft.names().items():
            self.offered[key] |= {name: draft.files[name]} if name in draft.files else {}
        self.message, self.is_warning = "", False
        self.listeners: list[Callable[[], None]] = []
        self.uploads = Uploads(scratch)
        self.workers = Workers(scratch)
        self.tasks: dict[str, Task] = defaultdict(lambda: Task(self.workers, self.changed))
        self._on_disk = draft.home.read_bytes() if draft.home else b""
        self._edited = ""
        self._thread = ThreadPoolExecutor(1)
        self._following = asyncio.Lock()

    def changed(self) -> None:
        """Bring every page up to date."""
        for listener in self.listeners:
            listener()

    def say(self, message: str, is_warning: bool = False) -> None:
        """Show a line on every page."""
        self.message, self.is_warning = self.uploads.without_folders(message), is_warning
        self.changed()

    def set(self, key: str, text: str) -> None:
        """Keep what was typed into a field that is not the system's."""
        self.settings[key] = text
        self.changed()

    async def _work_out(self, work: Callable[[], Evaluation]) -> Evaluation:
        future = asyncio.wrap_future(self._thread.submit(work))
        if not (await asyncio.wait([future], timeout=PATIENCE_S))[0]:
            self.changed()
        return await future

    async def settled(self) -> Evaluation:
        """Return the evaluation of the draft as it is now. Edits that pile up are run as one."""
        async with self._following:
            while self.latest is None or self.latest.draft is not self.draft:
                start = time.monotonic()
                found = await self._work_out(partial(evaluate, self.draft, self._edited))
                if found.result and time.monotonic() - start > SLOW_YEAR_S:
                    self._show(found)
                if found.result and found.draft is self.draft:
                    found = await self._work_out(partial(appraised, found))
                self._show(found)
            return self.latest

    def _show(self, found: Evaluation) -> None:
        is_same = self.good and self.good.draft.original == found.draft.original
        self.latest, self.good = found, found if found.result else self.good if is_same else None
        self.changed()

    async def system(self) -> System:
        """Return the system as the form has it now, and never an earlier one in its place."""
        if system := (await self.settled()).system:
            return system
        raise InputError("The form has an error. Mend it first, or undo the edit.")

    async def _adopt(self, draft: Draft, edited: str = "", message: str = "") -> None:
        # Typing goes digit by digit, and is undone as one edit.
        if not edited or edited != self._edited:
            self.history.append(self.draft)
        self.draft, self._edited = draft, edited
        self.message, self.is_warning = message, False
        await self.settled()

    async def edit(self, key: str, value: object) -> None:
        """Set a value, or leave it out if it is None."""
        before = self.draft
        if repr(before.get(key)) == repr(value):
            return
        draft = replace(before, data=with_value(before.data, key, value))
        if isinstance(value, str) and (path := self.offered[key].get(value)):
            draft = replace(draft, files={**draft.files, value: path})
        kept, fields = {key, *flattened(draft.data)}, fields_by_key()
        gone = [
            fields[each].label for each in flattened(before.data) if each in fields.keys() - kept
        ]
        said = f"{fields[key].label} takes the place of: {', '.join(gone)}." if gone else ""
        await self._adopt(draft, key, said or self.message * (key == self._edited))

    async def include(self, table: str, is_there: bool) -> None:
        """Add an optional table, or remove it."""
        await self._adopt(replace(self.draft, data=with_part(self.draft.data, table, is_there)))

    async def open(self, draft: Draft) -> None:
        """Go on with another system."""
        await self._adopt(draft, message=f"Opened {draft.name}. Undo brings back the one before.")

    async def undo(self) -> None:
        """Take back the last edit."""
        if self.history:
            self.draft, self._edited, self.message = self.history.pop(), "", ""
            await self.settled()

    async def attach(self, key: str, path: Path) -> None:
        """Use an uploaded file. One that cannot be read is only offered, and raises the cause."""
        name = self.draft.names().get(key, "")
        is_awaited = path.name in (base_name(name), base_name(name.rpartition("#")[0]))
        value = path.name + (name.rpartition(path.name)[2] if is_awaited else "")
        is_taken = key != LIBRARY and built_in_name(key.partition(".")[2], value)
        prefix = "./" if is_taken else ""
        self.offered[key][prefix + path.name] = path

        def attached() -> Draft:
            files = {**self.draft.files, prefix + path.name: path}
            return replace(
                self.draft, data=with_value(self.draft.data, key, prefix + value), files=files
            )

        self.say(f"Reading {path.name}…")
        async with self._following:  # so that a download waits for the file
            trial = await self._work_out(partial(evaluate, attached()))
        if trial.system and key in trial.problems:
            self.say("")
            raise InputError(trial.problems[key])
        await self._adopt(attached())

    async def pin(self, name: str) -> None:
        """Keep the system as a variant, under a name that no other has."""
        system, taken = await self.system(), {each.name for each in self.variants}
        numbered = (f"{name or 'Variant'} {number}" for number in range(1, len(taken) + 2))
        name = next(each for each in (name, *numbered) if each and each not in taken)
        self.variants.append(Variant(name, self.draft, system))
        self.say(f"Pinned as {name}. The tab Compare sets the variants side by side.")

    async def save(self) -> None:
        """Write the draft over the file that was named on the command line."""
        await self.system()
        if home := self.draft.home:
            self._on_disk = save(self.draft, home, self._on_disk)
            self.say(f"Saved {home}.")
