"""Signals that would end or suspend the process, turned into a request to stop."""

import ctypes
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

UNCATCHABLE = ("SIGKILL", "SIGSTOP")
HARMLESS = ("SIGCHLD", "SIGCLD", "SIGCONT", "SIGURG", "SIGWINCH", "SIGINFO")
ALWAYS = ("SIGINT", "SIGTERM", "SIGQUIT", "SIGBREAK")
CRASHES = ("SIGSEGV", "SIGBUS", "SIGFPE", "SIGILL")


def _name(number: int) -> str:
    with suppress(ValueError):
        return signal.Signals(number).name
    return f"signal {number}"


def _can_catch_once() -> bool:
    return sys.platform == "linux" and hasattr(ctypes.CDLL(None), "sysv_signal")


def _catch_only_once(number: int) -> None:
    """A real crash comes again when its handler returns, and must then end the process."""
    handler_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    ctypes.CDLL(None).sysv_signal(number, ctypes.c_void_p(handler_of(number)))


def _is_ours(number: int) -> bool:
    name, handler = _name(number), signal.getsignal(number)
    if name in UNCATCHABLE or name in HARMLESS or handler is None:
        return False
    if name in CRASHES and not _can_catch_once():
        return False
    # Under nohup, a closed terminal is meant to be ignored. A program's own alarms stay its own.
    return name in ALWAYS or handler == signal.SIG_DFL or (name == "SIGHUP" and callable(handler))


@contextmanager
def stop_requests(asked: list[str] | None = None) -> Iterator[list[str]]:
    """Collect the names of signals in a list, so that none breaks into the switching off."""
    asked = [] if asked is None else asked
    is_main = threading.current_thread() is threading.main_thread()
    before = {}
    try:
        for number in filter(_is_ours, signal.valid_signals() if is_main else ()):
            with suppress(OSError, ValueError):  # the system keeps some for itself
                before[number] = signal.signal(number, lambda got, _: asked.append(_name(got)))
                if _name(number) in CRASHES:
                    _catch_only_once(number)
        yield asked
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
