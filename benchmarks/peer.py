"""The peer that speed is measured against, and a fair way to time both."""

import io
import mmap
import os
import platform
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Mapping
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from statistics import median

import numpy as np
import pvlib
from PySAM import Swh

Timer = Callable[[], float]
WEATHER = str(files("pvlib") / "data" / "723170TYA.CSV")
FROM_FILE = """import sys
from PySAM import Swh
model = Swh.default("SolarWaterHeatingNone")
model.SolarResource.solar_resource_file = sys.argv[1]
model.execute()
"""


def timed(action: Callable[[], object]) -> Timer:
    """Return a function that does an action once and gives the seconds that it took."""

    def timer() -> float:
        started = time.perf_counter()
        action()
        return time.perf_counter() - started

    return timer


def swh_year() -> Timer:
    """Time an hourly year of PySAM's solar water heater, with its weather already in memory."""
    weather, site = pvlib.iotools.read_tmy3(WEATHER, coerce_year=2019)
    middles = weather.index - np.timedelta64(30, "m")
    columns = {"dn": "dni", "df": "dhi", "gh": "ghi", "tdry": "temp_air", "wspd": "wind_speed"}
    places = {"lat": "latitude", "lon": "longitude", "tz": "TZ", "elev": "altitude"}
    model = Swh.default("SolarWaterHeatingNone")
    model.SolarResource.solar_resource_data = (
        {key: getattr(middles, key).tolist() for key in ("year", "month", "day", "hour", "minute")}
        | {key: weather[name].tolist() for key, name in columns.items()}
        | {key: site[name] for key, name in places.items()}
    )
    return timed(model.execute)


def process(*command: object, **environment: str) -> Timer:
    """Time a whole process."""
    words, variables = list(map(str, command)), os.environ | environment
    return timed(
        lambda: subprocess.run(words, env=variables, stdout=subprocess.DEVNULL, check=True)
    )


def swh_process() -> Timer:
    """Time a Python process that runs the same year from its weather file."""
    return process(sys.executable, "-c", FROM_FILE, WEATHER)


def release(folder: Path, commit: str) -> dict[str, str]:
    """Unpack an earlier commit, and return the environment in which Python imports that one."""
    root = Path(__file__).parents[1]
    packed = subprocess.check_output(["git", "-C", root, "archive", "--format=zip", commit])
    zipfile.ZipFile(io.BytesIO(packed)).extractall(folder)
    parts = ("build_scripts", "fmu_src", "harness", "reference_profiles")
    return {"PYTHONPATH": os.pathsep.join(str(folder / part) for part in parts)}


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
