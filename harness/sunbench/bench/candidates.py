"""A system file or a foreign FMU as the device under test, and the procedures that suit it."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import numpy as np

from sunbench_profiles.sources import TEST_SOURCES_C

from ..errors import InputError, one_of
from ..files.toml import read_toml
from ..notices import Kind, Notice
from ..system.description import System
from ..system.loading import SystemSource, load_system
from ..system.names import locate
from ..system.notices import source_notices, system_notices
from .device import Device
from .en16147 import SOURCES_C
from .foreign_device import foreign_device, read_map
from .own_device import own_device, source_c
from .procedures import PROCEDURES
from .setting_up import as_tested, has_external_backup, is_without_pump, set_up_notices


@dataclass(frozen=True)
class Candidate:
    """A device that can be put on the bench afresh, for a profile's name."""

    name: str
    procedures: tuple[str, ...]  # those that suit it
    default_procedure: str | None
    mount: Callable[[str], AbstractContextManager[Device]]
    notices: tuple[Notice, ...]
    text: str  # of its file
    can_switch_off: bool = True
    read: tuple[Path, ...] = ()
    has_cycle: bool = True  # of a thermostat, for the bench to wait for
    obstacles: Mapping[str, str] = field(default_factory=dict)  # why some procedures do not suit


def _obstacles(system: System) -> dict[str, str]:
    """Return why a solar system cannot have a procedure that one might expect it to have."""
    if not system.collector:
        return {}
    if system.heat_pump:
        cause = "The draft has no solar test of a heat pump, whose own tests have no sun."
        return dict.fromkeys(("F.2", "G.3"), cause)
    if is_without_pump(system) and not has_external_backup(system):
        return {"G.3": "G.3 allows a thermosiphon or a collector-store only as a preheater."}
    if (system.preheater or is_without_pump(system)) and system.water_backup.kind != "tank":
        cause = "G.1 is for an electric store, and no tank of this system has a heater."
        return dict.fromkeys(("G.1", "G.1-night"), cause)
    return {}


def _suited_procedures(system: System) -> tuple[str, ...]:
    supply = system.supply
    if system.heat_pump:
        return ("G.4", "EN16147")
    if supply and supply.energy == "fuel":
        return ("G.3", "G.2") if system.collector else ("G.2",)
    if (
        supply
        and (supply.instantaneous or system.water_backup.kind == "serial")
        and not system.collector
    ):
        return ("F.1", "H1")
    first = ("F.2",) if system.collector else ("H",) if supply and supply.smart_lead_h else ()
    return (*first, "G.1", "G.1-night")


def candidate_of(
    device: SystemSource,
    overrides: Mapping[str, object] | None,
    profile: str,
    native: bool,
    procedure: str | None = None,
) -> Candidate:
    """Read a system, or the map of a foreign FMU. Its notices are for `procedure`, if given."""
    if not isinstance(device, System) and not isinstance(locate("system", device), str):
        path = Path(device)
        if path.suffix.lower() == ".fmu":
            raise InputError(f"{path}: give the TOML file that maps this FMU's variables.")
        document = read_toml(path, str(path))
        if "fmu" in document.data:
            document.data.setdefault("name", path.stem)
            document.override(overrides or {})
            mapping, fmu = read_map(document, path.parent)
            energy = "fuel" if mapping.outputs.fuel else "electric"
            suited = tuple(
                name
                for name, each in PROCEDURES.items()
                if each.energy == energy
                and all(getattr(mapping.inputs, need) for need in each.needs)
            )
            can_switch_off = mapping.inputs.powered is not None
            return Candidate(
                mapping.name,
                suited,
                None,
                lambda _: foreign_device(mapping, fmu),
                (),
                mapping.to_toml(),
                can_switch_off,
                (fmu,),
            )
    system = load_system(device, overrides)
    obstacles = _obstacles(system)
    usual = _suited_procedures(system)
    suited = tuple(name for name in usual if name not in obstacles)
    chosen = one_of("procedure", procedure, PROCEDURES) if procedure else suited[0]
    source = source_c(system, profile, SOURCES_C if chosen == "EN16147" else TEST_SOURCES_C)
    notices = system_notices(system) + source_notices(system, np.array(source))
    notices += set_up_notices(system, chosen)
    if not procedure and usual[0] in obstacles:
        notices.append(Notice(Kind.METHOD, obstacles[usual[0]]))
    return Candidate(
        system.name,
        suited,
        suited[0],
        partial(own_device, as_tested(system, chosen), native=native),
        tuple(notices),
        system.to_toml(),
        has_cycle=chosen != "F.2" or system.water_backup.kind == "tank",
        obstacles=obstacles,
    )
