"""The peer that speed is measured against, and a fair way to time both."""

import mmap
import platform
import time
from collections.abc import Callable, Mapping
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from statistics import median

from PySAM import Swh

Timer = Callable[[], float]


def timed(action: Callable[[], object]) -> Timer:
    """Return a function that does an action once and gives the seconds that it took."""

    def timer() -> float:
        started = time.perf_counter()
        action()
        return time.perf_counter() - started

    return timer


def swh_year() -> Timer:
    """Time an hourly year of PySAM's solar water heater, which includes reading its weather."""
    model = Swh.default("SolarWaterHeatingNone")
    model.SolarResource.solar_resource_file = str(files("pvlib") / "data" / "723170TYA.CSV")
    return timed(model.execute)


def race(timers: Mapping[str, Timer], rounds: int) -> dict[str, float]:
    """Return median seconds. The entrants take turns, so that a busy machine slows all alike."""
    for timer in timers.values():
        timer()  # compiles, and fills caches
    laps = [{name: timer() for name, timer in timers.items()} for _ in range(rounds)]
    return {name: median(lap[name] for lap in laps) for name in timers}


def resident_mb(process: int | str = "self") -> float:
    """Return a process's resident memory. Linux only."""
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * mmap.PAGESIZE / 1e6


def print_machine() -> None:
    """Say what the figures were measured on."""
    packages = ", ".join(f"{name} {version(name)}" for name in ("sunbench", "numba", "NREL-PySAM"))
    print(f"{platform.system()} {platform.machine()}, Python {platform.python_version()}")
    print(f"{packages}\n")


def verdict(label: str, value: float, unit: str, target: str, is_met: bool) -> None:
    """Print a figure beside its target."""
    print(f"{label:52} {value:9.3g} {unit:22} {target:12} {'met' if is_met else 'MISSED'}")
