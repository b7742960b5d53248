"""What Modelica and building hosts do to an FMU, which both kinds must bear."""

import math
import random

import numpy as np
import pytest
from pytest import approx

from sunbench.annual.preparation import set_up
from sunbench_fmu.models import MODELS, SOLAR_SYSTEM
from support import HOUR, kelvin
from support.blocks import demand
from support.hosts import NAMES

BUSY = {"irradiance": 500} | demand(400, name="tank.hot_water")
HEATER = {"water_backup.kind": 2, "water_backup.offered_heat_flow": 3000}
NOISY = [
    (model.name, each.name)
    for model in MODELS.values()
    for each in model.variables
    if each.causality == "input" and each.quantity.noise
]
# What a solver at a tolerance of 1e-4 leaves on each unit.
NOISE = {"kg/s": 1e-5, "W": 1e-2, "W/m2": 1e-2, "K": 1e-4, "rad": 1e-6, "1": 1e-6, "m/s": 1e-3}


@pytest.mark.parametrize("name", NAMES)
def test_an_input_within_its_noise_is_taken_as_its_limit_with_one_warning(host, name):
    fmu = host(name).initialise()
    for variable in (MODELS[name].variable(each) for model, each in NOISY if model == name):
        quantity, before = variable.quantity, fmu[variable.name]
        for share in (0.9, 0.5):
            fmu.set({variable.name: quantity.minimum - share * quantity.noise})
            assert fmu[variable.name] == quantity.minimum
            fmu.set({variable.name: quantity.maximum + share * quantity.noise})
            assert fmu[variable.name] == quantity.maximum
        fmu.step(60, {variable.name: before})
        assert sum(line.startswith(f"{variable.name} = ") for line in fmu.log) == 1


@pytest.mark.parametrize(
    ("name", "value"),
    [("hot_water.inlet.m_flow", -1e-3), ("hot_water.requested_heat_flow", -100)],
)
def test_more_than_noise_is_refused_by_name(host, name, value):
    tank = host("StratifiedTank").initialise()
    assert name in tank.refusal(lambda: tank.set({name: value}))


def test_a_pump_that_undershoots_and_a_pyranometer_at_night_stop_nothing(host):
    noisy = {"irradiance": -2, "tank.hot_water.inlet.m_flow": -1e-5}
    clean, other = (host("SolarSystem").initialise().step(HOUR, each) for each in ({}, noisy))
    assert other.outputs() == clean.outputs()


@pytest.mark.parametrize(
    ("real", "noise"),
    [
        (demand(1000), {"hot_water.inlet.m_flow": 1e-5}),
        ({"hot_water.inlet.m_flow": 0.05}, {"hot_water.requested_heat_flow": 0.3}),
        ({}, {"space_heating.inlet.m_flow": 1e-5, "space_heating.requested_heat_flow": 0.3}),
        ({}, {"heating_backup.offered_heat_flow": 0.3, "circulation.m_flow": 1e-5}),
        ({"solar.offered_heat_flow": 2000}, {"solar.running_flow": 1e-5}),
    ],
)
def test_a_leak_beside_what_is_meant_changes_nothing(host, real, noise):
    hot = {"initial_temperature": kelvin(50)}
    clean, other = (
        host("StratifiedTank").initialise(hot).step(600, each) for each in (real, real | noise)
    )
    assert other.outputs() == clean.outputs()


def test_a_first_guess_of_0_k_is_judged_only_if_it_stays(host):
    system = host("SolarSystem")
    system.slave.enterInitializationMode()
    system.set({"outdoor_temperature": 0, "room_temperature": math.nan})
    assert system["outdoor_temperature"] == 0
    assert system["collector.mean_temperature"] > 200
    system.slave.exitInitializationMode()
    system.step(0)
    right = {"outdoor_temperature": 280, "room_temperature": 290}
    expected = host("SolarSystem").initialise().step(HOUR, BUSY | right).outputs()
    assert system.step(HOUR, BUSY | right).outputs() == approx(expected)
    assert system.log == []
    assert "outdoor_temperature = 0" in system.refusal(
        lambda: system.set({"outdoor_temperature": 0})
    )


def test_an_unused_port_may_stay_at_0_k_until_something_flows(host):
    tank = host("StratifiedTank").initialise().step(60, {"hot_water.inlet.forward.T": 0})
    assert tank.log == []
    flowing = {"hot_water.inlet.m_flow": 0.1}
    assert "hot_water.inlet.forward.T = 0" in tank.refusal(lambda: tank.set(flowing))


def test_a_saved_state_hides_no_doubtful_input(host):
    first, second = host("CollectorLoop").initialise(), host("CollectorLoop")
    first.set({"irradiance": -300})
    second.restore(first.serialised())
    assert "irradiance = -300" in second.refusal(lambda: None)


@pytest.mark.parametrize("duration", [0, 1e-13])
def test_a_step_of_no_length_changes_nothing(host, duration):
    system = host("SolarSystem").initialise().step(600, BUSY)
    before = system.outputs()
    assert system.step(duration, {"irradiance": 0}).outputs() == before


def test_twelve_hours_at_once_equal_twelve_of_an_hour(host):
    whole, hourly = (host("SolarSystem").initialise(BUSY) for _ in range(2))
    whole.step(12 * HOUR)
    hourly.step(HOUR, times=12)
    for name in ("collector.energy", "tank.loss_energy", "tank.top_temperature"):
        assert whole[name] == approx(hourly[name], rel=1e-9)
    # The heat flows are means over all twelve, so that a host's own balance closes.
    for flow, total in (("loss_heat_flow", "loss_energy"), ("solar.heat_flow", "solar.energy")):
        assert whole[f"tank.{flow}"] * 12 * HOUR == approx(whole[f"tank.{total}"], rel=1e-9)


def test_a_year_in_500_steps_reaches_its_end(host):
    loop = host("CollectorLoop").initialise({"irradiance": 100, "area": 2})
    assert loop.step(8760 * HOUR / 500, times=500)["irradiation"] == approx(200 * 8760 * HOUR)


def test_a_clock_in_single_precision_is_borne_to_the_year_s_end(host):
    loop = host("CollectorLoop")
    loop.slave.setupExperiment(startTime=3.1e7)
    loop.slave.enterInitializationMode()
    loop.slave.exitInitializationMode()
    loop.set({"irradiance": 100})
    for step in range(50):
        loop.slave.doStep(float(np.float32(3.1e7 + 15 * step)), 15)
    assert loop["irradiation"] == approx(4 * 100 * 15 * 50)
    assert "the step starts at" in loop.refusal(lambda: loop.slave.doStep(3.1e7 + 15 * 54, 15))


@pytest.mark.parametrize("warm", [40, 50])
def test_heat_that_cannot_be_carried_for_a_moment_is_unmet(host, warm):
    tank = host("StratifiedTank").initialise({"initial_temperature": kelvin(60)})
    tank.step(60, demand(100, 50, warm))
    assert (tank["hot_water.heat_flow"], tank["hot_water.unmet_heat_flow"]) == (0, approx(100))
    assert tank.step(60, demand(100))["hot_water.heat_flow"] == approx(100)


@pytest.mark.parametrize(
    "raised",
    [
        # In this order the on point lies above the off point for a moment.
        {"water_backup.on_temperature": kelvin(65), "water_backup.off_temperature": kelvin(70)},
        {"water_backup.set_point": kelvin(70)},
    ],
)
def test_a_controller_can_move_a_thermostat_in_a_run(host, raised):
    tank = host("StratifiedTank").initialise(HEATER | {"loss": 0}).step(HOUR, times=3)
    assert tank["top_temperature"] == approx(kelvin(60), abs=0.01)
    state, time = tank.slave.getFMUstate(), tank.time
    tank.set(raised)
    other = host("StratifiedTank")
    other.restore(tank.serialised())
    other.time = time
    for each in (tank, other):
        assert each.step(HOUR)["top_temperature"] == approx(kelvin(70), abs=0.01)
    tank.slave.setFMUstate(state)
    tank.slave.freeFMUstate(state)
    tank.time = time
    assert tank.step(HOUR)["top_temperature"] == approx(kelvin(60), abs=0.01)


@pytest.mark.parametrize(
    ("values", "named"),
    [
        ({"water_backup.on_temperature": kelvin(65)}, "on_temperature is above"),
        ({"water_backup.set_point": 60}, "set_point is neither"),
        ({"solar.cutoff_temperature": 90}, "cutoff_temperature = 90"),
    ],
)
def test_a_set_point_that_stays_impossible_is_refused(host, values, named):
    tank = host("StratifiedTank").initialise(HEATER).step(60)
    assert named in tank.refusal(lambda: tank.set(values))


def test_a_heat_pump_offers_no_more_than_its_cap(host):
    pump = host("HeatPump").initialise({"booster_power": 2000})
    assert pump["heat_flow"] > 1000
    pump.step(60, {"maximum_heat_flow": 500})
    assert (pump["heat_flow"], pump["booster_heat_flow"]) == (500, 500)


@pytest.mark.parametrize("name", NAMES)
def test_no_output_reads_0_k_after_initialisation(host, name):
    fmu = host(name).initialise()
    outputs = [each for each in fmu.variables.values() if each.causality == "output"]
    assert [each.name for each in outputs if each.unit == "K" and fmu[each.name] < 200] == []


def year_with_noise(fmu, job, chance):
    """Return a year's totals, with noise on every real input if there is a `chance` to draw it."""
    inputs = [
        each
        for each in SOLAR_SYSTEM.variables
        if each.causality == "input" and each.quantity.type is float
    ]
    fmu.slave.reset()
    fmu.initialise(job.values)
    clean = {each.name: fmu[each.name] for each in inputs}
    references = [SOLAR_SYSTEM.references[each.name] for each in inputs]
    sizes = [NOISE[each.quantity.unit.name] for each in inputs]
    for row in job.inputs.tolist():
        values = list((clean | dict(zip(job.input_names, row, strict=True))).values())
        if chance:
            values = [a + chance.uniform(-b, b) for a, b in zip(values, sizes, strict=True)]
        fmu.slave.setReal(references, values)
        fmu.step(HOUR)
    names = ("collector.energy", "tank.water_backup.energy", "tank.hot_water.energy")
    return [fmu[name] for name in names], len(inputs)


@pytest.mark.parametrize(
    "system",
    ["swh-3", *(pytest.param(each, marks=pytest.mark.slow) for each in ("swh-1", "thermosiphon"))],
)
def test_noise_on_every_input_moves_the_year_by_under_a_ten_thousandth(host, system):
    fmu, job = host("SolarSystem"), set_up(system).job
    clean, _ = year_with_noise(fmu, job, None)
    noisy, inputs = year_with_noise(fmu, job, random.Random(1))
    assert noisy == approx(clean, rel=1e-4)
    assert 0 < len(fmu.log) <= inputs
