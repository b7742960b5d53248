"""A seven-parameter fit to three weeks of minutes, beside the first release's."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import sunbench
from peer import Timer, print_machine, race, release, verdict
from sunbench_profiles.dst import RULES

FIRST_RELEASE = "810f649"
# The first fit pays for the imports and the loading, and the second is timed.
FIT = """import sys, time, sunbench
sunbench.fit(sys.argv[1], overrides={"starts": 1})
started = time.perf_counter()
found = sunbench.fit(sys.argv[1])
print(time.perf_counter() - started, *(f"{p['value']:.4g}" for p in found["parameters"].values()))
"""


def fit(label: str, path: Path, environment: dict[str, str]) -> Timer:
    """Time the fit with its default starts and the reading of its logs, and print its values."""

    def timer() -> float:
        command = [sys.executable, "-c", FIT, str(path)]
        printed = subprocess.check_output(command, env=os.environ | environment, text=True)
        seconds, *values = printed.split()
        print(f"{label:8} {float(seconds):.2f} s:", *values)
        return float(seconds)

    return timer


def main() -> None:
    """Print the times. It needs the git history."""
    print_machine()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rules = RULES.read_text(encoding="utf-8").replace("_days = 3", "_days = 6")
        (folder / "rules.toml").write_text(rules, encoding="utf-8")
        *logs, path = sunbench.dst_virtual("task54", out=folder, rules=folder / "rules.toml")
        rows = sum(len(log.read_text(encoding="utf-8").splitlines()) - 2 for log in logs)
        print(f"{rows} rows, or {rows / 1440:.1f} days of minutes\n")
        versions = {"now": {}, FIRST_RELEASE: release(folder / "release", FIRST_RELEASE)}
        seconds = race({label: fit(label, path, each) for label, each in versions.items()}, 3)
    share = seconds["now"] / seconds[FIRST_RELEASE]
    verdict("The fit", share, f"of {FIRST_RELEASE}'s time", "a third", share <= 1 / 3)


if __name__ == "__main__":
    main()
