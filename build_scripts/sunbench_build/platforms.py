"""The platforms for which FMUs hold a library."""

import platform
import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class Target:
    """zig's name for a platform, and the place of its library in an FMU."""

    triple: str
    folder: str
    suffix: str


LINUX = Target("x86_64-linux-gnu.2.17", "linux64", ".so")
WINDOWS = Target("x86_64-windows-gnu", "win64", ".dll")
MAC_INTEL = Target("x86_64-macos.11.0", "darwin64", ".dylib")
MAC_ARM = Target("aarch64-macos.11.0", "darwin64", ".dylib")

NATIVE_TARGETS = (LINUX, WINDOWS, MAC_INTEL, MAC_ARM)
PYTHON_TARGETS = (LINUX, WINDOWS)


def this_target() -> Target | None:
    """Return the platform that this process runs on, or None if no FMU serves it."""
    machine = platform.machine().lower().replace("amd64", "x86_64")
    known = {
        ("linux", "x86_64"): LINUX,
        ("win32", "x86_64"): WINDOWS,
        ("darwin", "x86_64"): MAC_INTEL,
        ("darwin", "arm64"): MAC_ARM,
    }
    return known.get((sys.platform, machine)) if sys.maxsize > 2**32 else None
