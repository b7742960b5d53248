"""A system for EnergyPlus's ExternalInterface: an FMU of FMI 1.0, IDF objects and schedules."""

import io
from collections.abc import Mapping

import numpy as np

from sunbench_build.archive import zipped
from sunbench_build.fmi1_fmu import Port, fmi1_contents
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.units import CELSIUS, KELVIN

from ..engines.compiling import compiling
from ..engines.job import Progress
from ..errors import InputError
from ..notices import Kind, Notice
from ..system.loading import SystemSource
from .energyplus_objects import FMU, idf_objects
from .energyplus_signals import TEMPERATURES, ZONE, heat_flows, scheduled, sources, zone_shares
from .for_hosts import HostFiles
from .preparation import Setup, set_up
from .weather_inputs import weather_notices

OBJECTS = f"{SOLAR_SYSTEM.name}.idf"
SCHEDULES = f"{SOLAR_SYSTEM.name}_schedules.csv"


def _ports(setup: Setup) -> list[Port]:
    """Return only what the system needs, since EnergyPlus wants every input connected."""
    meaning = {each.name: each.description for each in SOLAR_SYSTEM.variables}
    inputs = (*sources(setup), *scheduled(setup))
    return [
        *(Port("input", name, {name: 1.0}, meaning[name]) for name in inputs),
        *(
            Port("rate", name, terms, f"{name.replace('_', ' ').capitalize()}, as a step's mean")
            for name, terms in heat_flows(setup).items()
        ),
        *(Port("value", name, {name: 1.0}, meaning[name]) for name in TEMPERATURES),
    ]


def _schedules(setup: Setup) -> bytes:
    """Return the system's own hourly inputs, with temperatures in °C."""
    job, names = setup.job, scheduled(setup)
    table = job.inputs[:, [job.input_names.index(name) for name in names]]
    zeros = [CELSIUS.zero * (SOLAR_SYSTEM.variable(each).quantity.unit == KELVIN) for each in names]
    text = io.BytesIO()
    np.savetxt(text, table - zeros, "%.10g", ",", header=",".join(names), comments="")
    return text.getvalue()


def _notices(setup: Setup) -> tuple[Notice, ...]:
    """Return what to do next, and the system's notices but those on weather that is not used."""
    steps = f"Paste {OBJECTS} into the building's file, and keep {FMU} and {SCHEDULES} beside it."
    if zone_shares(setup):
        steps += f" Replace every {ZONE} with the name of the zone in which the system stands."
    weather = weather_notices(setup.system.collector, setup.climate)
    unused = {*setup.climate.notices, *(each.text for each in weather)}
    return Notice(Kind.METHOD, steps), *(each for each in setup.notices if each.text not in unused)


def host_files(
    system: SystemSource | None, overrides: Mapping[str, object] | None, progress: Progress | None
) -> HostFiles:
    """Return the system's FMU, the objects to paste, and the hourly values that they read."""
    if system is None:
        raise InputError(
            "EnergyPlus cannot set an FMU's parameters, so name the system to build, such as swh-3."
        )
    setup = set_up(system, overrides=overrides, engine="fmu")  # no kernel has to be compiled
    if setup.system.rows():
        raise InputError(
            f"{setup.system.name}: EnergyPlus works out the light itself, and would leave out the "
            "shade of collector.rows. Remove the rows, and draw them as shading surfaces there."
        )
    with compiling():
        fmu = zipped(fmi1_contents(SOLAR_SYSTEM, setup.job.values, _ports(setup)))
    if progress:
        progress(1, 1)
    notices = _notices(setup)
    objects = idf_objects(setup, SCHEDULES, notices)
    return HostFiles({FMU: fmu, OBJECTS: objects, SCHEDULES: _schedules(setup)}, notices)
