"""An hourly year of swh-3 on every engine, beside PySAM's Swh: `python benchmarks/year.py`."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import fmpy
import numpy as np

import sunbench
from peer import Timer, print_machine, race, swh_year, timed, verdict
from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.compiler import compile_c
from sunbench_build.platforms import this_target


def year(engine: str, system: str = "swh-3") -> Timer:
    """Time the whole public call, from the system's name to its annual sums."""
    return timed(lambda: sunbench.run(system, engine=engine).annual)


def c_host(folder: Path) -> Timer:
    """Time the native SolarSystem in the C host, from instantiation to the last step."""
    target = this_target()
    sunbench.build("swh-3", native=True, out=folder)
    unpacked = Path(fmpy.extract(folder / "SolarSystem.fmu", folder / "unpacked"))
    compile_c(target, Path(__file__).parents[1] / "examples/c_host.c", "-o", folder / "host.exe")
    command = [
        folder / "host.exe",
        unpacked / "binaries" / target.folder / f"SolarSystem{target.suffix}",
        unpacked / "modelDescription.xml",
        folder / "swh-3_inputs.csv",
        "collector.energy",
    ]
    return lambda: float(subprocess.check_output(command, text=True).split()[1])


def growth(engine: str, rounds: int) -> float:
    """Return the time of ten years over that of one."""
    one = set_up("swh-3").job
    ten = replace(one, inputs=np.tile(one.inputs, (10, 1)))
    timers = {
        "one": timed(lambda: execute(one, engine)),
        "ten": timed(lambda: execute(ten, engine)),
    }
    seconds = race(timers, rounds)
    return seconds["ten"] / seconds["one"]


def main() -> None:
    """Print each figure beside its target."""
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        fast = race({"Swh": swh_year(), "direct": year("direct"), "C": c_host(Path(folder))}, 41)
    slow = race({"Swh": swh_year(), "fmu": year("fmu"), "native": year("native")}, 5)
    print(f"PySAM Swh: {1000 * fast['Swh']:.0f} ms")
    for label, name, least in (("direct", "direct", 30), ("native SolarSystem in C", "C", 20)):
        ratio = fast["Swh"] / fast[name]
        label = f"{label}: {1000 * fast[name]:.2f} ms"
        verdict(label, ratio, "times as fast as Swh", f"at least {least}", ratio >= least)
    kinds = race({name: year("direct", name) for name in ("swh-3", "thermosiphon")}, 41)
    ratio = kinds["thermosiphon"] / kinds["swh-3"]
    label = f"thermosiphon on direct: {1000 * kinds['thermosiphon']:.2f} ms"
    verdict(label, ratio, "times swh-3", "at most 3", ratio <= 3)
    for name in ("fmu", "native"):
        ratio = slow[name] / slow["Swh"]
        label = f"{name}, two coupled FMUs: {slow[name]:.2f} s"
        verdict(label, ratio, "times Swh's time", "at most 30", ratio <= 30)
    for engine, rounds in (("direct", 21), ("fmu", 1)):
        ratio = growth(engine, rounds)
        verdict(f"{engine}, ten years", ratio, "times one year", "about 10", ratio < 12)
    bench = timed(lambda: sunbench.bench_test("solar-gas", procedure="G.3", profile="M"))
    seconds = race({"run": year("fmu"), "G.3": bench}, 3)
    ratio = seconds["G.3"] / seconds["run"]
    label = f"G.3 with the search for its profile: {seconds['G.3']:.1f} s"
    verdict(label, ratio, "times a run on fmu", "at most 10", ratio <= 10)
    helping = timed(lambda: subprocess.check_output([sys.executable, "-m", "sunbench", "--help"]))
    seconds = race({"help": helping}, 9)["help"]
    verdict("sunbench --help", seconds, "s", "at most 0.5", seconds <= 0.5)


if __name__ == "__main__":
    main()
