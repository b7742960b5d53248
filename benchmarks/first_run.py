"""The very first run from a built wheel, with an empty cache, beside a process that runs `Swh`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from peer import print_machine, process, race, swh_process, verdict
from sunbench_build.wheel import build_wheel


def main() -> None:
    """Build the wheel, install it afresh, and print the time and the size. Linux and macOS only."""
    print_machine()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        wheel, programs = build_wheel(folder), folder / "venv" / "bin"
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        clean = {"PYTHONPATH": "", "PIP_QUIET": "2"}
        process(programs / "pip", "install", wheel, **clean)()
        size = sum(each.lstat().st_size for each in (folder / "venv").rglob("*"))
        print(f"The wheel has {wheel.stat().st_size / 1e6:.0f} MB, its install {size / 1e6:.0f}")
        command = (programs / "sunbench", "run", "swh-3", "--engine", "direct", "--json")

        def first_run() -> float:
            return process(*command, SUNBENCH_CACHE=tempfile.mkdtemp(dir=folder), **clean)()

        seconds = race({"Swh": swh_process(), "first": first_run}, 9)
    ratio = seconds["first"] / seconds["Swh"]
    label = f"The first run: {1000 * seconds['first']:.0f} ms"
    verdict(label, ratio, "times Swh's time", "at most 2", ratio <= 2)


if __name__ == "__main__":
    main()
