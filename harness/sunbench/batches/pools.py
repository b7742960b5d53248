"""Where cases run: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from contextlib import contextmanager
from functools import partial
from typing import Any

from ..errors import InputError, RunError, require_extra

# Starts a call, and gives something whose `result()` waits for it.
Submit = Callable[..., Any]
CONNECTING_S = 10
AGAIN = "Run the same command again to go on."


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _serve_the_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_pool(workers: int) -> Iterator[tuple[Submit, int]]:
    """Give forked processes, which start with the kernel loaded; or threads where none can be."""
    pool: Executor
    if sys.platform == "linux" and workers > 1:
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _serve_the_parent)
    else:
        pool = ThreadPoolExecutor(workers)
    try:
        yield pool.submit, workers
    except BrokenExecutor:
        raise RunError(f"A worker process died. {AGAIN}") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """Give a Dask cluster, whose scheduler repeats the work of a worker that it loses."""
    require_extra("distributed", "cluster")
    from distributed import Client, KilledWorker

    try:
        client = Client(address, timeout=CONNECTING_S, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers: {error}") from None
    with client:
        try:
            yield partial(client.submit, pure=False), max(sum(client.nthreads().values()), 1)
        except (KilledWorker, CancelledError, ConnectionError, ImportError) as error:
            raise RunError(f"The cluster failed: {error!r}. {AGAIN}") from None
