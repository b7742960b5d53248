"""What each output and calculated parameter depends on while an FMU is initialised.

A host orders its start-up by this, and takes an unknown that says nothing to depend on every input
(FMI 2.0, 2.2.8). The rules follow each model's `configure` and `start`. A `*` stands for any text,
and an unknown that no rule names starts at a constant.
"""

from fnmatch import fnmatchcase
from functools import cache

from sunbench_fmu.fmi.declaration import Model
from sunbench_fmu.models import SOLAR_SYSTEM, pair
from sunbench_fmu.models.connections import CONNECTIONS

Rules = dict[str, tuple[str, ...]]

SOURCES, BACKUPS = CONNECTIONS[:3], CONNECTIONS[1:3]

# fmt: off
_LAYOUT = (
    "layers", "layer*.volume_share", "lying", "*_height", "*.connected", "*.kind", "*.scheduled",
    "solar.exchanger", "solar.jacket",
)
_PROFILE = (*_LAYOUT, "*initial_temperature")
_CAPACITY = ("volume", "density", "specific_heat")
_TANK: Rules = {
    "layer_count": _LAYOUT,
    "layer*.volume": (*_LAYOUT, "volume"),
    "solar.heat_capacity": (*_LAYOUT, *_CAPACITY),
    "stored_energy": (*_PROFILE, *_CAPACITY),
    "*temperature": _PROFILE,
    "*.outlet.forward.T": _PROFILE,
    "solar.calling": (*_PROFILE, "solar.cutoff_temperature"),
    **{f"{name}.outlet.forward.T": (f"{name}.exchanger",) for name in SOURCES},
    **{f"{name}.outlet.m_flow": (f"{name}.inlet.m_flow",) for name in CONNECTIONS},
    **{
        f"{name}.calling":
            (*_PROFILE, f"{name}.on_temperature", f"{name}.off_temperature", f"{name}.set_point")
        for name in BACKUPS
    },
}

# A collector without a heat capacity starts at stagnation, and a collector-store at its inlet.
_STAGNATION = (
    "area", "eta0", "a?", "optics", "b0", "*_modifier*", "reference_wind", "pipe_loss",
    "pipe_location", "heat_capacity", "pipe_capacity", "differential", "kind", "*irradiance",
    "*_angle", "outdoor_temperature", "room_temperature", "wind_speed", "net_longwave",
    "inlet.forward.T",
)
_LOOP: Rules = {
    "mean_temperature": _STAGNATION,
    "sensor_temperature": _STAGNATION,
    "outlet.forward.T": ("inlet.forward.T",),
    "reverse.T": ("outdoor_temperature",),
    "electric_power": ("controller_power", "kind"),
}

_SINK = (
    "point*_temperature", "point*.capacity", "source_temperature", "inlet.forward.T", "load_ratio",
    "turndown", "capacity_rate",
)
_LIMIT = (*_SINK, "maximum_sink_temperature", "return_is_highest")
_BOOSTER = ("load_ratio", "booster_power", "maximum_heat_flow")
_HEAT_PUMP: Rules = {
    "sink_temperature": _SINK,
    "cop": (*_SINK, "point*.cop", "half_load_factor", "maximum_sink_temperature"),
    "limited": _LIMIT,
    "highest_return": _LIMIT,
    "final_heat_flow": _LIMIT,
    "booster_heat_flow": _BOOSTER,
    "heat_flow": (*_LIMIT, *_BOOSTER),
}
# fmt: on
_RULES = {"CollectorLoop": _LOOP, "StratifiedTank": _TANK, "HeatPump": _HEAT_PUMP}


@cache
def _matching(model: Model, pattern: str) -> frozenset[str]:
    known = (each.name for each in model.variables if each.is_settable)
    return frozenset(name for name in known if fnmatchcase(name, pattern))


def _in_part(model: Model, unknown: str) -> set[str]:
    rules = _RULES[model.name].items()
    patterns = {each for key, given in rules if fnmatchcase(unknown, key) for each in given}
    return {name for pattern in patterns for name in _matching(model, pattern)}


def _in_system(unknown: str) -> set[str]:
    """Follow an unknown of `SolarSystem` through its part, and on through the wires inside."""
    part, _, own = unknown.partition(".")
    found = _in_part(pair.COMPONENTS[part], own)
    # The weather has no prefix.
    knowns = {f"{part}.{name}" for name in found} | (found if part == "collector" else set())
    if found and part in ("heat_pump", "preheater"):
        knowns.add(f"has_{part}")
    if "tank.solar.connected" in knowns:
        knowns.add("has_preheater")
    if "collector.inlet.forward.T" in knowns:
        knowns |= _in_system("tank.solar.outlet.forward.T")
        knowns |= _in_system("preheater.solar.outlet.forward.T")
    if "heat_pump.inlet.forward.T" in knowns:
        knowns |= _in_system("tank.water_backup.outlet.forward.T")
    return knowns


@cache
def initial_dependencies(model: Model) -> dict[str, tuple[int, ...]]:
    """Map each initial unknown's name to the value references that it depends on, in order."""
    dependencies = {}
    for each in model.variables:
        if each.causality in ("output", "calculatedParameter"):
            is_system = model.name == SOLAR_SYSTEM.name
            knowns = _in_system(each.name) if is_system else _in_part(model, each.name)
            references = (model.references[name] for name in knowns if name in model.references)
            dependencies[each.name] = tuple(sorted(references))
    return dependencies
