"""The IDF objects that tie a system's FMU into a building."""

import textwrap
from collections.abc import Iterable, Iterator, Mapping

from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_profiles.tables import HOURS_PER_YEAR

from ..notices import Notice, texts
from .energyplus_signals import (
    PLANE,
    TEMPERATURES,
    ZONE,
    ZONE_GAIN,
    Formula,
    Reading,
    facing,
    heat_flows,
    scheduled,
    sources,
)
from .preparation import Setup

FMU = f"{SOLAR_SYSTEM.name}.fmu"
IMPORT = "ExternalInterface:FunctionalMockupUnitImport"
EMS = "EnergyManagementSystem"
INSTANCE = "Sunbench"
WIDTH = 100
# The collector's surface is a small patch high above the site, so that it shades nothing [m].
PATCH_HEIGHT, PATCH_SIDE = 500, 0.2


def _object(*fields: object) -> str:
    """Return an object, in lines that break only between fields."""
    lines = [""]
    for each in fields:
        if len(f"{lines[-1]}{each},") > WIDTH:
            lines.append("  ")
        lines[-1] += f"{each}, "
    return "\n".join(line.rstrip() for line in lines).removesuffix(",") + ";"


def _comment(text: str) -> str:
    plain = " ".join(text.split())
    return "\n" + textwrap.fill(plain, WIDTH, initial_indent="! ", subsequent_indent="! ")


def _erl_name(name: str) -> str:
    return f"sunbench_{name.replace('.', '_')}"


def _program(name: str, steps: Iterable[str]) -> str:
    return ",\n  SET ".join((f"{EMS}:Program, {name}", *steps)) + ";"


def _reported(title: str, variable: str, kind: str, unit: str) -> str:
    return _object(f"{EMS}:OutputVariable", title, variable, kind, "ZoneTimestep", "", unit)


def _input(name: str, reading: Reading) -> Iterator[str]:
    yield _object(f"{IMPORT}:From:Variable", reading.key, reading.variable, FMU, INSTANCE, name)
    # EnergyPlus hands over only variables that it is also asked to report.
    yield _object("Output:Variable", reading.key, reading.variable, "RunPeriod")


def _weather(given: Mapping[str, Reading | Formula]) -> Iterator[str]:
    yield _comment("The weather and the air around the system.")
    formulas = {name: each for name, each in given.items() if isinstance(each, Formula)}
    sensors = {name: each for one in formulas.values() for name, each in one.readings.items()}
    for name, reading in sensors.items():
        yield _object(f"{EMS}:Sensor", _erl_name(name), reading.key, reading.variable)
    for name, source in given.items():
        if isinstance(source, Reading):
            yield from _input(name, source)
            continue
        variable, title = _erl_name(name), f"Sunbench {name}"
        steps = (*(f"{each} = {_erl_name(each)}" for each in source.readings), *source.steps)
        yield _object(f"{EMS}:GlobalVariable", variable)
        yield _program(f"{variable}_program", (*steps, f"{variable} = value"))
        yield _reported(title, variable, "Averaged", source.unit)
        yield from _input(name, Reading("EMS", title))


def _schedules(names: Iterable[str], table: str) -> Iterator[str]:
    yield _comment(
        "The system's own hourly values in W, C and kg/s, on standard time. To use a schedule or a "
        "variable of the building instead, name it in the From:Variable and the Output:Variable."
    )
    yield _object("ScheduleTypeLimits", "Sunbench Number")
    for column, name in enumerate(names, start=1):
        title = f"Sunbench {name}"
        layout = (column, 1, HOURS_PER_YEAR, "Comma", "No", 60, "No")
        yield _object("Schedule:File", title, "Sunbench Number", table, *layout)
        yield from _input(name, Reading(title, "Schedule Value"))


def _output(name: str) -> Iterator[str]:
    """Yield a schedule and an Erl variable that follow an output.

    EnergyPlus 25.2 refuses several To:Variable of one FMU, and To:Schedule crashes it.
    """
    schedule = f"Sunbench {name}"
    yield _object("Schedule:Constant", schedule, "Sunbench Number", 0)
    actuated = (schedule, "Schedule:Constant", "Schedule Value")
    yield _object(f"{IMPORT}:To:Actuator", _erl_name(name), *actuated, FMU, INSTANCE, name, 0)


def _zone_gain() -> Iterator[str]:
    yield _comment("What tanks and pipes lose to the zone: 1 W times a schedule that the FMU sets.")
    schedule = f"Sunbench {ZONE_GAIN}"
    yield _object("OtherEquipment", "Sunbench Losses", "None", ZONE, schedule, "EquipmentLevel", 1)


def _results(flows: Iterable[str]) -> Iterator[str]:
    yield _comment("The results. Each Energy also has a Rate in W, and any frequency may be asked.")
    # With an FMU, EnergyPlus adds its warm-up days to the first month's sums.
    steps = ["seconds = (1 - WarmupFlag) * ZoneTimeStep * 3600"]
    for name in (*flows, *TEMPERATURES):
        variable = _erl_name(name)
        yield from _output(name)
        if name in TEMPERATURES:
            title = f"Sunbench {TEMPERATURES[name]}"
            yield _reported(title, variable, "Averaged", "C")
        else:
            words = f"Sunbench {name.replace('_', ' ').title()}"
            title = f"{words} Energy"
            steps.append(f"{variable}_energy = {variable} * seconds")
            yield _object(f"{EMS}:GlobalVariable", f"{variable}_energy")
            yield _reported(f"{words} Rate", variable, "Averaged", "W")
            yield _reported(title, f"{variable}_energy", "Summed", "J")
        yield _object("Output:Variable", "*", title, "Monthly")
    yield _program("sunbench_results_program", steps)


def _objects(setup: Setup, table: str, notices: Iterable[Notice]) -> Iterator[str]:
    given, flows = sources(setup), heat_flows(setup)
    yield _comment(f"Sunbench system: {setup.system.name}")
    yield from map(_comment, texts(notices))
    yield ""
    yield _object("ExternalInterface", "FunctionalMockupUnitImport")
    yield _object(IMPORT, FMU, 0, 0)
    if setup.system.collector:
        yield _comment(
            "The collector's plane, by azimuth and tilt. It floats above the site, in full sun. "
            "Give it the collector's corner and size, and the surroundings will shade it."
        )
        tilt, azimuth = facing(setup)
        place = (0, 0, PATCH_HEIGHT, PATCH_SIDE, PATCH_SIDE)
        yield _object("Shading:Site", PLANE, f"{azimuth % 360:g}", f"{tilt:g}", *place)
    yield from _weather(given)
    yield from _schedules(scheduled(setup), table)
    if ZONE_GAIN in flows:
        yield from _zone_gain()
    yield from _results(flows)
    worked_out = [name for name, each in given.items() if isinstance(each, Formula)]
    programs = (f"{_erl_name(name)}_program" for name in (*worked_out, "results"))
    moment = "EndOfZoneTimestepBeforeZoneReporting"
    yield _object(f"{EMS}:ProgramCallingManager", "Sunbench", moment, *programs)


def idf_objects(setup: Setup, table: str, notices: Iterable[Notice]) -> bytes:
    """Return the text to paste, which reads the hourly values from the file named `table`."""
    return ("\n".join(_objects(setup, table, notices)).lstrip() + "\n").encode()
