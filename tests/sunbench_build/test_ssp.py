"""A system's SSP packages, wired as they say, under a master that never iterates or rolls back."""

import io
import re
import zipfile
from dataclasses import replace
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from types import SimpleNamespace

import fmpy
import pytest
from lxml import etree
from pytest import approx

from sunbench.annual.for_hosts import boundary, host_files
from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.ssp import connector_name, package, start_values
from sunbench_fmu.models.pair import COMPONENTS
from support import HOUR

STEP = 120.0
# Three days of July that begin and end in the dark, so that no heat is still on its way.
HOURS = slice(181 * 24, 184 * 24)
SCHEMAS = Path(fmpy.__file__).parent / "ssp" / "schema"
CAPPED = {"water_backup.power_kw": 0.4}
SCHEDULED = {"water_backup.power_kw": 0.9, "water_backup.schedule": "nightly"}
KINDS = {
    "combi-6": {},
    "electric-storage": {},
    "thermosiphon": {},
    "two-tank": {},
    "heat-pump": SCHEDULED,
}


def structure_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return etree.fromstring(archive.read("SystemStructure.ssd"))


def wires_of(structure):
    return [
        tuple((each.get(f"{end}Element"), each.get(f"{end}Connector")) for end in ("start", "end"))
        for each in structure.iterfind(".//{*}Connection")
    ]


def bound_values(structure):
    parameters = structure.iterfind(".//{*}Parameter")
    return {each.get("name"): float(each[0].get("value")) for each in parameters}


@cache
def packages(system):
    """Return the package with no connectors of its own, and the one with them."""
    files = host_files(system, KINDS[system] | {"name": "a"}, False, None).files
    return files["a.ssp"], files["a_system.ssp"]


@cache
def descriptions(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {
            each.get("name"): fmpy.read_model_description(
                io.BytesIO(archive.read(each.get("source"))), validate=False
            )
            for each in structure_of(content).iterfind(".//{*}Component")
        }


def run_plainly(job):
    """Return a function that reads a connector after the job's hours, set on the system alone."""
    records = {}
    for name, values in start_values(job.values).items():
        records[name] = COMPONENTS[name].create(values)
        assert COMPONENTS[name].configure(records[name]) == 0
        COMPONENTS[name].start(records[name])
    structure = structure_of(package("", dict.fromkeys(records, b""), boundary(job)))
    own = bound_values(structure)

    def access(component, name):
        if component is None:
            return lambda: own[name], lambda value: own.update({name: value})
        return COMPONENTS[component].variable(name).accessors(records[component])

    wires = [(access(*start)[0], access(*end)[1]) for start, end in wires_of(structure)]

    def exchange():
        for value, write in [(read(), write) for read, write in wires]:
            write(value)

    def feed(row):
        own.update(zip(map(connector_name, job.input_names), row, strict=True))

    # A host passes values along while it initialises, too.
    feed(job.inputs[0].tolist())
    exchange()
    for name, record in records.items():
        COMPONENTS[name].start(record)
    for row in job.inputs.tolist():
        feed(row)
        for _ in range(round(HOUR / STEP)):
            exchange()
            for name, record in records.items():
                assert COMPONENTS[name].advance(record, STEP) == 0
                COMPONENTS[name].publish(record)
    exchange()
    return lambda name, component=None: access(component, name)[0]()


@pytest.mark.parametrize(
    ("system", "overrides"),
    [
        ("thermosiphon", {}),
        ("thermosiphon", {"solar.exchanger": "direct", "thermosiphon.tank_above_m": -0.5}),
        ("collector-store", {}),
        ("two-tank", {}),
        ("night-storage", {}),
        ("heat-pump", CAPPED),
        ("heat-pump", SCHEDULED),
    ],
)
def test_the_wires_conserve_energy_and_give_the_heat_of_a_run(system, overrides):
    job = set_up(system, climate="ErP_AVG", load="L", overrides=overrides, engine="direct").job
    job = replace(job, inputs=job.inputs[HOURS])
    read = run_plainly(job)
    heated = "preheater" if job.values.get("has_preheater") else "tank"
    taken = read("solar.energy", heated) + read("solar.returned_energy", heated)
    assert read("collector_energy") == approx(taken, rel=1e-9)
    expected = dict(zip(job.output_names, execute(job, "direct")[-1], strict=True))
    load = expected["tank.hot_water.requested_energy"]
    for name in ("collector.energy", "tank.water_backup.energy", "tank.hot_water.unmet_energy"):
        assert read(connector_name(name)) == approx(expected[name], abs=0.025 * load)
    for name in {f"{heated}.solar.returned_energy", "heat_pump.electric_energy"} & set(expected):
        assert read(connector_name(name)) == approx(expected[name], rel=0.1)


def test_a_cap_and_a_schedule_hold_the_heat_pump_back():
    hours = [0.3 * (hour < 6) for hour in range(24)]
    overrides = {"water_backup.hourly_power_kw": hours}
    job = set_up("heat-pump", load="XL", overrides=overrides, engine="direct").job
    read = run_plainly(replace(job, inputs=job.inputs[:48]))
    assert read("tank_water_backup_energy") == approx(2 * 6 * 300 * HOUR, rel=0.01)


def order_of(content, unknowns_of):
    """Sort all connectors by the wires and by what the FMUs declare; a loop raises CycleError."""
    order = TopologicalSorter()
    for start, end in wires_of(structure_of(content)):
        order.add(end, start)
    for name, description in descriptions(content).items():
        inputs = [each for each in description.modelVariables if each.causality == "input"]
        for unknown in unknowns_of(description):
            # FMI 2.0, 2.2.8: an unknown that declares nothing depends on everything.
            knowns = inputs if unknown.dependencies is None else unknown.dependencies
            order.add((name, unknown.variable.name), *((name, each.name) for each in knowns))
    return list(order.static_order())


@pytest.mark.parametrize("system", KINDS)
def test_there_is_no_loop_at_start_up_or_in_a_step(system):
    for content in packages(system):
        assert order_of(content, lambda description: description.initialUnknowns)
        assert order_of(content, lambda description: description.outputs)


def test_unknowns_that_declare_nothing_would_make_a_loop():
    def undeclared(description):
        unknowns = description.initialUnknowns
        return [SimpleNamespace(variable=each.variable, dependencies=None) for each in unknowns]

    with pytest.raises(CycleError):
        order_of(packages("combi-6")[0], undeclared)


@pytest.mark.parametrize("system", KINDS)
def test_each_wire_joins_a_source_to_one_input_of_its_type_and_unit(system):
    content = packages(system)[1]
    structure = structure_of(content)
    etree.XMLSchema(file=str(SCHEMAS / "SystemStructureDescription.xsd")).assertValid(structure)
    values = etree.XMLSchema(file=str(SCHEMAS / "SystemStructureParameterValues.xsd"))
    values.assertValid(structure.find(".//{*}ParameterSet"))

    own = structure.findall("{*}System/{*}Connectors/{*}Connector")
    # Seen from inside, the system's input is a source.
    ends = {
        (None, each.get("name")): (each.get("kind") == "input", "Real", each[0].get("unit"))
        for each in own
    }
    for component in structure.iterfind(".//{*}Component"):
        listed = {each.get("name") for each in component.iterfind(".//{*}Connector")}
        ends |= {
            (component.get("name"), each.name): (each.causality == "output", each.type, each.unit)
            for each in descriptions(content)[component.get("name")].modelVariables
            if each.name in listed
        }
    wires = wires_of(structure)
    for start, end in wires:
        assert (ends[start][0], ends[end][0]) == (True, False)
        assert ends[start][1:] == ends[end][1:]
    assert len({end for _, end in wires}) == len(wires)

    bound = bound_values(structure)
    for each in own:
        name = each.get("name")
        assert re.fullmatch(r"[a-z]\w*", name, re.ASCII)
        assert any((None, name) in wire for wire in wires)
        assert (name in bound) == (each.get("kind") == "input")
        assert each[0].get("unit") != "K" or bound.get(name, 300) > 250


def test_the_weather_is_connected_once_and_the_plain_package_has_only_inner_wires():
    plain, whole = (wires_of(structure_of(each)) for each in packages("two-tank"))
    fed = {end[0] for start, end in whole if start == (None, "outdoor_temperature")}
    assert fed == {"collector", "tank", "preheater"}
    assert plain == [(start, end) for start, end in whole if start[0] and end[0]]
