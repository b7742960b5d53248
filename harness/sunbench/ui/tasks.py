"""A long job as the pages see it: running, failed, cancelled or done."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field

from ..errors import RunError
from .jobs import Findings
from .workers import Reporter, Workers

Job = Callable[[Reporter], Findings]


@dataclass
class Task:
    """The latest run of one kind of job. `basis` tells what its `findings` were made from."""

    workers: Workers
    changed: Callable[[], None]
    findings: Findings | None = None
    basis: object = None
    job: Job | None = None  # that made the findings
    share: float | None = None  # of the work that is done, if the job tells
    preview: str = ""  # HTML of the running job's figures
    error: str = ""
    was_cancelled: bool = False
    _running: "asyncio.Task[Findings] | None" = None
    _turn: asyncio.Lock = field(default_factory=asyncio.Lock)

    @property
    def is_running(self) -> bool:
        """Whether it is under way."""
        return self._running is not None

    def _progress(self, share: float, preview: str) -> None:
        self.share, self.preview = share, preview
        self.changed()

    async def run(self, job: Job, basis: object = None) -> Findings | None:
        """Run a job in place of any that is running. Return None if it fails or is cancelled."""
        self.cancel()
        self._running = running = asyncio.create_task(self.workers.run(job, self._progress))
        self.share, self.preview, self.error, self.was_cancelled = None, "", "", False
        self.changed()
        await asyncio.wait([running])
        failure = None if running.cancelled() else running.exception()
        if self._running is not running:
            return None
        self._running, self.preview, self.was_cancelled = None, "", running.cancelled()
        if failure:
            self.error = str(failure) if isinstance(failure, RunError) else repr(failure)
        elif not self.was_cancelled:
            self.findings, self.basis, self.job = running.result(), basis, job
        self.changed()
        return None if failure or self.was_cancelled else self.findings

    async def queue(self, job: Job) -> Findings | None:
        """Run a job after those that were queued before it."""
        async with self._turn:
            return await self.run(job)

    def cancel(self) -> None:
        """End the job, and keep the findings of the one before."""
        if self._running:
            self._running.cancel()

    def refuse(self, error: str) -> None:
        """Say why the job cannot start."""
        self.error, self.was_cancelled = error, False
        self.changed()
