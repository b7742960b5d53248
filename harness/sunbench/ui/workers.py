"""Processes for long jobs, so that the page stays quick and a job can be ended at any moment."""

import asyncio
import multiprocessing
import signal
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from ..errors import InputError, RunError

Returned = TypeVar("Returned")
PROGRESS_EVERY_S = 0.5


class Reporter:
    """What a job calls with its progress, and with a first view of its result."""

    def __init__(self, pipe: Any) -> None:
        self._pipe, self._told = pipe, 0.0

    def __call__(self, done: int, total: int) -> None:
        """Tell how much is done."""
        if time.monotonic() - self._told > PROGRESS_EVERY_S:
            self._told = time.monotonic()
            self._pipe.send(("progress", (done / max(total, 1), "")))

    def preview(self, html: str) -> None:
        """Show the figures while the pictures are still being drawn."""
        self._pipe.send(("progress", (1.0, html)))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)


def _serve(pipe: Any, scratch: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends this
    threading.Thread(target=_end_with_parent, daemon=True).start()
    tempfile.tempdir = str(scratch)  # a job that is ended cannot tidy up
    import_module(".jobs", __package__).warm_up()
    with suppress(EOFError, OSError):
        while job := pipe.recv():
            try:
                pipe.send(("done", job(Reporter(pipe))))
            except (InputError, RunError) as error:
                pipe.send(("failed", str(error)))
            except Exception as error:
                pipe.send(("failed", f"Sunbench failed: {error!r}."))


class _Worker:
    def __init__(self, scratch: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, other_end = context.Pipe()
        self.process = context.Process(target=_serve, args=(other_end, scratch))
        self.process.start()
        other_end.close()

    def end(self) -> None:
        self.process.kill()
        self.process.join()


class Workers:
    """Keeps one process ready, and starts another whenever all are busy."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._idle = [_Worker(scratch)]
        self._busy: set[_Worker] = set()

    async def run(
        self, job: Callable[[Reporter], Returned], progress: Callable[[float, str], None]
    ) -> Returned:
        """Return what a job returns, or raise a `RunError`. To cancel this is to end the job."""
        worker = self._idle.pop() if self._idle else _Worker(self._scratch)
        self._busy.add(worker)
        try:
            await asyncio.to_thread(worker.pipe.send, job)
            while (message := await asyncio.to_thread(worker.pipe.recv))[0] == "progress":
                progress(*message[1])
        except BaseException as error:
            worker.end()
            self._idle = self._idle or [_Worker(self._scratch)]
            if isinstance(error, EOFError | OSError):
                raise RunError("The job's process ended before it had an answer.") from None
            raise
        finally:
            self._busy.discard(worker)
        self._idle.append(worker)
        if message[0] == "failed":
            raise RunError(message[1])
        returned: Returned = message[1]
        return returned

    def close(self) -> None:
        """End all processes."""
        for worker in (*self._idle, *self._busy):
            worker.end()
