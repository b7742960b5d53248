"""A system's SSP package, wired as it says, under a master that neither iterates nor rolls back."""

import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from pytest import approx

from sunbench.annual.preparation import set_up
from sunbench.engines.choice import execute
from sunbench_build.ssp import package
from sunbench_fmu.models.pair import COMPONENTS, by_component, component_values
from support import HOUR

STEP = 120.0
# Three days of July that begin and end in the dark, so that no heat is still on its way.
HOURS = slice(181 * 24, 184 * 24)


def wires_of(components):
    with zipfile.ZipFile(io.BytesIO(package("", dict.fromkeys(components, b"")))) as archive:
        root = ElementTree.fromstring(archive.read("SystemStructure.ssd"))
    ends = ("startElement", "startConnector", "endElement", "endConnector")
    wires = [tuple(map(each.get, ends)) for each in root.iterfind(".//{*}Connection")]
    return [wire for wire in wires if all(wire)]


def run_plainly(job):
    """Return a function that reads the components after the job's hours."""
    records = {}
    for name, values in component_values(job.values).items():
        records[name] = COMPONENTS[name].create(values)
        assert COMPONENTS[name].configure(records[name]) == 0
        COMPONENTS[name].start(records[name])

    def access(component, name):
        return COMPONENTS[component].variable(name).accessors(records[component])

    wires = [(access(*wire[:2])[0], access(*wire[2:])[1]) for wire in wires_of(records)]
    for row in job.inputs.tolist():
        for component, inputs in by_component(dict(zip(job.input_names, row, strict=True))).items():
            for name, value in inputs.items() if component in records else ():
                access(component, name)[1](value)
        for _ in range(round(HOUR / STEP)):
            for value, write in [(read(), write) for read, write in wires]:
                write(value)
            for name, record in records.items():
                assert COMPONENTS[name].advance(record, STEP) == 0
                COMPONENTS[name].publish(record)
    return lambda component, name: access(component, name)[0]()


@pytest.mark.parametrize(
    ("system", "overrides"),
    [
        ("thermosiphon", {}),
        ("thermosiphon", {"solar.exchanger": "direct", "thermosiphon.tank_above_m": -0.5}),
        ("collector-store", {}),
        ("two-tank", {}),
    ],
)
def test_the_wires_conserve_energy_and_give_the_heat_of_a_run(system, overrides):
    job = set_up(system, climate="ErP_AVG", load="L", overrides=overrides, engine="direct").job
    job = replace(job, inputs=job.inputs[HOURS])
    read = run_plainly(job)
    heated = "preheater" if job.values.get("has_preheater") else "tank"
    taken = read(heated, "solar.energy") + read(heated, "solar.returned_energy")
    assert read("collector", "energy") == approx(taken, rel=1e-9)
    expected = dict(zip(job.output_names, execute(job, "direct")[-1], strict=True))
    load = expected["tank.hot_water.requested_energy"]
    for component, name in (("collector", "energy"), ("tank", "water_backup.energy")):
        assert read(component, name) == approx(expected[f"{component}.{name}"], abs=0.025 * load)
    if f"{heated}.solar.returned_energy" in expected:
        returned = expected[f"{heated}.solar.returned_energy"]
        assert read(heated, "solar.returned_energy") == approx(returned, rel=0.1)
