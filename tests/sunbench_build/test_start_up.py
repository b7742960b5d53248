"""The declared dependencies at start-up, against what moves when one value is changed."""

import io
import math
import random
from functools import cache

import fmpy
import pytest

from sunbench.system.description import fmu_values
from sunbench.system.loading import load_system
from sunbench_build.archive import zipped
from sunbench_build.model_description import model_description
from sunbench_fmu.fmi.declaration import bulk_accessors
from sunbench_fmu.models import MODELS
from sunbench_fmu.models.pair import COMPONENTS, component_values
from support import kelvin

SUN = {"irradiance": 700.0, "diffuse_irradiance": 200.0, "incidence_angle": 0.9}
TUBES = {
    "collector.optics": 3,
    "collector.a3": 0.5,
    "collector.a4": 0.3,
    "collector.pipe_location": 1,
    "collector.beam_modifier_50": 0.8,
    "collector.transversal_modifier_30": 1.2,
    "transversal_angle": 0.5,
    "net_longwave": -80.0,
}
BACKUPS = {"tank.water_backup.kind": 2, "tank.heating_backup.kind": 2}
MODULATING = {
    "heat_pump.booster_power": 1500.0,
    "heat_pump.turndown": 0.2,
    "heat_pump.half_load_factor": 1.1,
    "heat_pump.capacity_rate": 100.0,
    "heat_pump.maximum_sink_temperature": kelvin(60),
}


def layered(tank, count):
    """Return a profile with inversions, so that every layer and every height counts."""
    temperatures = (kelvin(20 + 2 * index + 9 * (index % 3 == 0)) for index in range(count))
    names = (f"{tank}.layer[{index + 1}].initial_temperature" for index in range(count))
    return dict(zip(names, temperatures, strict=True)) | {f"{tank}.layers": count}


SYSTEMS = [
    ("swh-3", TUBES | BACKUPS | {"tank.initial_temperature": kelvin(35)}),
    ("combi-6", layered("tank", 12) | {"collector.optics": 1}),
    ("thermosiphon", {}),
    ("collector-store", layered("tank", 5)),
    ("two-tank", layered("preheater", 8) | layered("tank", 6)),
    ("heat-pump", layered("tank", 10) | MODULATING),
    # Near the sink limit, which any input can then tip.
    ("heat-pump", MODULATING | {"tank.initial_temperature": kelvin(46)}),
    ("heat-pump", MODULATING | {"tank.initial_temperature": kelvin(56)}),
]


@cache
def declared(name):
    archive = zipped({"modelDescription.xml": model_description(MODELS[name], {}, "native")})
    description = fmpy.read_model_description(io.BytesIO(archive), validate_model_structure=True)
    return {
        each.variable.name: {known.name: known.causality for known in each.dependencies}
        for each in description.initialUnknowns
    }


def cases(model):
    for system, changes in SYSTEMS:
        values = fmu_values(load_system(system)) | SUN | changes
        if model.name == "SolarSystem":
            yield values
        for part, own in component_values(values).items():
            if COMPONENTS[part] is model:
                yield own
                if part == "heat_pump":
                    inlet = values.get("tank.initial_temperature", kelvin(20))
                    yield own | {"inlet.forward.T": inlet}


def other_values(variable, value, chance):
    quantity = variable.quantity
    if quantity.type is bool:
        return [not value]
    if quantity.type is int:
        tries = [value - 1, value + 1]
    elif quantity.unit.name == "K" and not quantity.unit.relative:
        tries = [kelvin(chance.uniform(low, low + 10)) for low in (-20, 5, 35, 70)]
    else:
        tries = [0.0 if value else 100.0, chance.uniform(0.3, 0.9) * (value or 1)]
    return [each for each in tries if each != value and not variable.objection(each)]


@cache
def moved(name):
    """Return the pairs of an unknown and a known that moved it in some case."""
    model, unknowns, chance = MODELS[name], list(declared(name)), random.Random(1)
    read = bulk_accessors(map(model.variable, unknowns))[0]
    # Of the 64 layers, these stand for all.
    knowns = [
        each
        for each in model.variables
        if each.is_settable and ("layer[" not in each.name or "layer[2]" in each.name)
    ]

    def started(values):
        record = model.create(values)
        if model.configure(record):
            return None
        model.start(record)
        return read(record)

    pairs = set()
    for values in cases(model):
        before = started(values)
        assert before
        for known in knowns:
            for value in other_values(known, values.get(known.name, known.start), chance):
                after = started(values | {known.name: value}) or before
                pairs |= {
                    (unknown, known.name)
                    for unknown, old, new in zip(unknowns, before, after, strict=True)
                    if old != new and not math.isclose(old, new, rel_tol=1e-11)
                }
    return pairs


EACH_MODEL = [
    pytest.param(name, marks=[pytest.mark.xdist_group(f"start-up-{name}")]) for name in MODELS
]


@pytest.mark.parametrize("name", EACH_MODEL)
def test_nothing_undeclared_moves_an_unknown(name):
    assert not {
        (unknown, known) for unknown, known in moved(name) if known not in declared(name)[unknown]
    }


@pytest.mark.parametrize("name", EACH_MODEL)
def test_each_declared_input_moves_its_unknown(name):
    inputs = {
        (unknown, known)
        for unknown, knowns in declared(name).items()
        for known, causality in knowns.items()
        if causality == "input"
    }
    assert inputs
    assert sorted(inputs - moved(name)) == []
