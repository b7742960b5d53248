"""What every kind of FMU owes its host."""

import math
import zipfile
from dataclasses import replace

import fmpy
import pytest
from fmpy.validation import validate_fmu
from pytest import approx

from sunbench import load_system
from sunbench.system.description import fmu_values
from sunbench_fmu.fmi import saved_state
from sunbench_fmu.models import COLLECTOR_LOOP
from support import HOUR, ROOT, kelvin
from support.blocks import CHECK_LOOP, demand
from support.hosts import NAMES

BUSY = {"irradiance": 700} | demand(800, name="tank.hot_water")
STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("name", NAMES)
def test_fmpy_finds_no_problem(fmus, name):
    assert validate_fmu(str(fmus[name])) == []


@pytest.mark.parametrize("name", NAMES)
def test_the_description_is_complete(fmus, name):
    description = fmpy.read_model_description(fmus[name])
    flags = description.coSimulation
    assert not flags.needsExecutionTool
    assert flags.canGetAndSetFMUstate
    assert flags.canSerializeFMUstate
    assert flags.canHandleVariableCommunicationStepSize
    assert description.initialUnknowns
    assert all(output.dependencies == [] for output in description.outputs)
    for variable in description.modelVariables:
        assert variable.description
        if variable.type == "Real":
            assert variable.unit
            if variable.causality in ("parameter", "input"):
                assert float(variable.min) <= float(variable.start) <= float(variable.max)


@pytest.mark.parametrize("name", NAMES)
def test_released_variables_keep_their_names_and_meaning(fmus, name):
    now = {
        f"{each.name} {each.causality} {each.type} {each.unit}"
        for each in fmpy.read_model_description(fmus[name]).modelVariables
    }
    assert set((STORED / f"{name}.variables").read_text().splitlines()) <= now


@pytest.mark.parametrize("name", NAMES)
def test_start_values_are_those_described(host, name):
    fmu = host(name).initialise()
    for variable in fmu.description.modelVariables:
        if variable.start is not None:
            expected = {"true": 1, "false": 0}.get(variable.start, variable.start)
            assert fmu[variable.name] == float(expected)


def test_the_check_value_through_fmi(host):
    loop = host("CollectorLoop").initialise(CHECK_LOOP).step(HOUR, {"irradiance": 800})
    assert loop["heat_flow"] == approx(1962.121, abs=5e-4)


def test_outputs_can_be_read_during_initialisation(host):
    tank = host("StratifiedTank")
    tank.slave.enterInitializationMode()
    for celsius in (30, 50):
        tank.set({"initial_temperature": kelvin(celsius)})
        assert tank["top_temperature"] == approx(kelvin(celsius))


def test_instances_are_independent(host):
    first, second = (host("SolarSystem").initialise() for _ in range(2))
    before = second.outputs()
    first.step(HOUR, BUSY)
    assert second.outputs() == before != first.outputs()


def test_reset_returns_to_the_start_values(host):
    used = host("SolarSystem").initialise({"tank.volume": 0.1, "tank.layers": 3}).step(HOUR, BUSY)
    used.slave.reset()
    fresh = host("SolarSystem")
    assert (
        used.initialise().step(HOUR, BUSY).outputs()
        == fresh.initialise().step(HOUR, BUSY).outputs()
    )


def test_a_rollback_repeats_the_same_future(host):
    system = host("SolarSystem").initialise().step(600, BUSY, times=5)
    state, time = system.slave.getFMUstate(), system.time
    expected = system.step(700, times=5).outputs()
    system.step(HOUR, {"irradiance": 0})
    system.slave.setFMUstate(state)
    system.slave.freeFMUstate(state)
    system.time = time
    assert system.step(700, times=5).outputs() == expected


@pytest.mark.parametrize("values", [{"tank.layers": 5}, fmu_values(load_system("task54"))])
def test_a_serialised_state_continues_in_a_new_instance(host, values):
    first = host("SolarSystem").initialise(values).step(600, BUSY, times=5)
    second = host("SolarSystem")
    second.restore(first.serialised())
    second.time = first.time
    assert second.step(700, times=5).outputs() == first.step(700, times=5).outputs()


def test_a_state_of_format_1_opens_whole(host):
    data = (STORED / "SolarSystem.format1.state").read_bytes()
    stored = saved_state.from_bytes(data)
    system = host("SolarSystem")
    system.restore(data)
    assert {name: system[name] for name in stored.values} == stored.values
    system.time = stored.time
    assert system.step(HOUR)["collector.energy"] > stored.values["collector.energy"]


def altered(data, **values):
    state = saved_state.from_bytes(data)
    return saved_state.to_bytes(replace(state, values=state.values | values))


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[:-9], "truncated"),
        (lambda data: data[:3], "truncated"),
        (lambda data: data[:50] + b"?" + data[51:], "damaged"),
        (lambda data: altered(data, layers=1000), "layers"),
        (lambda data: altered(data, volume=math.nan), "volume"),
        (lambda data: altered(data, colour=1), "colour"),
        (lambda data: altered(data, **{"heating_backup.kind": 1}), "heating_backup.kind"),
        (lambda data: (STORED / "SolarSystem.format1.state").read_bytes(), "SolarSystem"),
    ],
)
def test_a_bad_state_is_refused(host, damage, cause):
    tank = host("StratifiedTank").initialise()
    data = damage(tank.serialised())
    assert cause in tank.refusal(lambda: tank.restore(data))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("solar.inlet.forward.T", math.nan),
        ("solar.offered_heat_flow", math.inf),
        ("hot_water.inlet.m_flow", -0.1),
        ("room_temperature", 20),
        ("volume", 0.5),
        ("top_temperature", 300),
    ],
)
def test_a_bad_value_is_refused_by_name_and_the_host_goes_on(host, name, value):
    tank = host("StratifiedTank").initialise()
    assert name in tank.refusal(lambda: tank.set({name: value}))
    tank.slave.reset()
    assert tank.initialise().step(HOUR)["top_temperature"] == approx(kelvin(20))


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"volume": -1}, "volume"),
        ({"layers": 65}, "layers"),
        ({"water_backup.kind": 2, "water_backup.on_temperature": 360}, "on_temperature"),
    ],
)
def test_an_impossible_parameter_is_refused_by_name(host, values, named):
    tank = host("StratifiedTank")
    assert named in tank.refusal(lambda: tank.initialise(values))


def test_contradictory_inputs_are_refused_by_name(host):
    tank = host("StratifiedTank").initialise()
    both = demand(100) | {"hot_water.inlet.m_flow": 0.1}
    assert "both above 0" in tank.refusal(lambda: tank.set(both))


def test_a_solver_s_rounding_is_no_reverse_flow(host):
    tank = host("StratifiedTank").initialise().step(1, {"hot_water.inlet.m_flow": -1e-14})
    assert tank["hot_water.outlet.m_flow"] == 0


def test_a_parameter_may_be_sent_again_unchanged(host):
    assert host("StratifiedTank").initialise().step(1, {"volume": 0.3})["volume"] == 0.3


@pytest.mark.parametrize("duration", [-1, 2e9, math.inf, math.nan])
def test_a_bad_step_size_is_refused(host, duration):
    loop = host("CollectorLoop").initialise()
    assert "step size" in loop.refusal(lambda: loop.step(duration))


def test_calls_out_of_order_are_refused(host):
    early = host("CollectorLoop")
    assert "before initialisation" in early.refusal(lambda: None)
    skipping = host("CollectorLoop").initialise()
    assert "starts at 50 s" in skipping.refusal(lambda: skipping.slave.doStep(50, 1))
    late = host("CollectorLoop").initialise()
    assert "after termination" in late.refusal(late.slave.terminate)


@pytest.mark.parametrize("reference", [10**6, COLLECTOR_LOOP.references["pipe_location"]])
def test_a_bad_value_reference_is_refused(host, reference):
    loop = host("CollectorLoop").initialise()
    assert str(reference) in loop.refusal(lambda: loop.slave.getReal([reference]))


def test_restoring_a_state_recovers_from_a_refusal(host):
    loop = host("CollectorLoop").initialise(CHECK_LOOP)
    data = loop.serialised()
    loop.refusal(lambda: loop.set({"irradiance": -50}))
    loop.restore(data)
    assert loop.step(1, {"irradiance": 800})["heat_flow"] == approx(1962.121, abs=5e-4)


@pytest.mark.parametrize("name", NAMES)
def test_the_archive_holds_no_date(fmus, name):
    with zipfile.ZipFile(fmus[name]) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}


def test_advice_follows_the_inputs_and_changes_no_state(host):
    loop = host("CollectorLoop")
    loop.set(CHECK_LOOP | {"irradiance": 0, "store_capacity": 1e5})
    assert loop["pace"] == 0
    assert loop.initialise()["pace"] == 0
    loop.set({"irradiance": 800})
    before = loop.serialised()
    # The loss slope at 50 K, 4 m²·(3.5 + 2·0.015·50) + 4 W/K, over the water's heat capacity.
    assert loop["pace"] == approx(24 / 1e5)
    assert loop.serialised() == before
    assert "cannot be set" in loop.refusal(lambda: loop.set({"pace": 1}))
