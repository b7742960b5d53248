"""The real-time loop beside a bare sleep loop, and its memory over a simulated week. Linux only."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import sunbench
from peer import print_machine, resident_mb, verdict

PERIOD_S = 0.1
SECONDS = 300


def bare_loop() -> list[float]:
    """Return the lateness of a loop that only sleeps until each period is due."""
    start, late = time.perf_counter(), []
    for count in range(1, round(SECONDS / PERIOD_S) + 1):
        time.sleep(max(start + count * PERIOD_S - time.perf_counter(), 0))
        late.append(time.perf_counter() - start - count * PERIOD_S)
    return late


def real_time(file: str) -> None:
    """Run five minutes of noon over Modbus, while another process runs the bare loop."""
    seen: list[tuple[float, float, float]] = []

    def watch(values: Mapping[str, float]) -> None:
        seen.append((time.monotonic(), values["lateness_s"], values["compute_s"]))

    changes = {"timing.period_s": PERIOD_S, "cycle.start_h": 12.7, "cycle.hours": SECONDS / 3600}
    with ProcessPoolExecutor(1) as pool:
        bare = pool.submit(bare_loop)
        found = sunbench.run_rig(file, overrides=changes, watch=watch)
    clock, late, compute = np.array(seen).T
    print(f"{found['outcome']} after {found['periods']} periods {found['cause'] or ''}")
    for name, values in (("Sunbench", late), ("Bare sleep loop", bare.result())):
        median, most, worst = 1000 * np.percentile(values, [50, 99, 100])
        print(f"{name:16} late by {median:.2f} ms (median), {most:.2f} (99 %), {worst:.2f} (worst)")
    offsets = clock - PERIOD_S * np.arange(len(clock))
    drift = 1000 * (np.median(offsets[-100:]) - np.median(offsets[:100]))
    verdict("Drift from the first 10 s to the last", drift, "ms", "under 1", abs(drift) < 1)
    for name, percentile in (("median", 50), ("99th percentile", 99)):
        share = 100 * np.percentile(compute, percentile) / PERIOD_S
        verdict(f"Compute, {name}", share, "% of the period", "under 5", share < 5)


class Water:
    """A rig in Python with water at fixed temperatures, so that only the simulator takes memory."""

    commands: Mapping[str, float] = {"power": 0.0, "tap_set_point": 0.0, "heartbeat": 0.0}

    def read(self) -> dict[str, float]:
        """Return the readings."""
        loop = {"loop_flow": 3, "loop_inlet": 30, "loop_outlet": 30 + self.commands["power"] / 209}
        tap = {"tap_flow": self.commands["tap_set_point"], "cold": 10, "hot": 60}
        return loop | tap | {"counter": self.commands["heartbeat"]}

    def write(self, commands: Mapping[str, float]) -> None:
        """Take the commands."""
        self.commands = commands


def week(file: str, folder: Path) -> None:
    """Run a week in steps of 5 s, and compare the memory after its first day and its last."""
    memory: dict[int, float] = {}

    def watch(values: Mapping[str, float]) -> None:
        if (hour := int(values["time_s"] // 3600)) not in memory:
            memory[hour] = resident_mb()

    timing = {"period_s": 0.001, "time_scale": 5000, "lockstep": True}
    changes = {"timing": timing, "cycle.hours": 168, "limits.overrun_s": 10}
    found = sunbench.run_rig(file, io=Water(), overrides=changes, out=folder, watch=watch)
    growth = memory[167] - memory[24]
    print(
        f"\n{found['periods']} periods: {memory[24]:.1f} MB on day 2, {memory[167]:.1f} at the end"
    )
    verdict("Growth of memory over the week", growth, "MB", "under 1", growth < 1)


def main() -> None:
    """Print the figures. It takes about eight minutes."""
    print_machine()
    with tempfile.TemporaryDirectory() as name:
        command = [
            sys.executable,
            "-m",
            "sunbench",
            "hil",
            "rig",
            "--port=0",
            f"--out={name}",
            "--json",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as rig:
            try:
                file = json.loads(rig.stdout.readline())["rig_file"]
                real_time(file)
            finally:
                rig.terminate()
        week(file, Path(name) / "week")


if __name__ == "__main__":
    main()
