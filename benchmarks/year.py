"""Hourly years on every engine, beside PySAM's Swh: `python benchmarks/year.py`."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import fmpy
import numpy as np

import sunbench
from peer import Timer, print_machine, process, race, swh_process, swh_year, timed, verdict
from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.compiler import compile_c
from sunbench_build.platforms import this_target

SYSTEMS = ("swh-3", "task54", "heat-pump", "thermosiphon")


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


def against_swh(system: str) -> None:
    """Print a system's year on each engine, and as a whole command. The targets are for swh-3."""
    is_quick = system == SYSTEMS[0]
    timers = {"Swh": swh_year()} | {each: year(each, system) for each in ("direct", "native")}
    fast = race(timers, 21 if is_quick else 5)
    slow = race({"Swh": timers["Swh"], "fmu": year("fmu", system)}, 3 if is_quick else 1)
    command = ("-m", "sunbench", "run", system, "--engine", "direct", "--json")
    whole = race({"Swh": swh_process(), "command": process(sys.executable, *command)}, 9)
    print(
        f"{system}: Swh takes {1000 * fast['Swh']:.0f} ms, and {1000 * whole['Swh']:.0f} ms whole"
    )
    ratio = fast["Swh"] / fast["direct"]
    label = f"  direct: {1000 * fast['direct']:.2f} ms"
    verdict(label, ratio, "times as fast as Swh", "at least 40", ratio >= 40)
    for name, seconds, most in (("command", whole, 2), ("native", fast, 2), ("fmu", slow, 15)):
        ratio = seconds[name] / seconds["Swh"]
        label = f"  {name}: {1000 * seconds[name]:.0f} ms"
        verdict(label, ratio, "times Swh's time", f"at most {most}", ratio <= most)


def main() -> None:
    """Print each figure beside its target."""
    print_machine()
    for system in SYSTEMS:
        against_swh(system)
    with tempfile.TemporaryDirectory() as folder:
        seconds = race({"Swh": swh_year(), "C": c_host(Path(folder))}, 21)
    print(f"Native SolarSystem in a C host: {seconds['Swh'] / seconds['C']:.1f} times as fast")
    kinds = race({name: year("direct", name) for name in ("swh-3", "thermosiphon")}, 41)
    ratio = kinds["thermosiphon"] / kinds["swh-3"]
    verdict("thermosiphon on direct", ratio, "times swh-3", "at most 3", ratio <= 3)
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
