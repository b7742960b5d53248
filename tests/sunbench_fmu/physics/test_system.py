"""A loop, a tank and a heat pump together."""

import math

import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from sunbench_fmu.fmi.snapshot import RefusalError
from sunbench_fmu.models import SOLAR_SYSTEM
from sunbench_fmu.physics import system as physics
from support import HOUR, kelvin
from support.blocks import (
    CHECK_LOOP,
    Block,
    demand,
    heater,
    ideal_layers,
    numbers_in,
    points_of,
    ports,
    stream,
)

WEATHER = ("outdoor_temperature", "irradiance")
RATE = 0.08 * 4186
SQUARE = [(2, 35, 1700, 3.3), (2, 55, 1500, 2.2), (15, 35, 2400, 4.4), (15, 55, 2100, 2.9)]


def under(prefix, values):
    return {
        name if name in WEATHER else f"{prefix}.{name}": value for name, value in values.items()
    }


def described(celsius, litres=200, loop=None, tank=None, pump=None):
    collector = {name: value for name, value in CHECK_LOOP.items() if name != "inlet.forward.T"}
    values = under("collector", collector | (loop or {}))
    values |= under(
        "tank", ideal_layers(celsius, litres) | ports("solar", 0.5, 0, 400) | (tank or {})
    )
    if pump is not None:
        values |= {"has_heat_pump": True}
        values |= under("heat_pump", points_of(SQUARE) | {"source_temperature": kelvin(2)} | pump)
    return values


def system(*arguments, **parts):
    return Block(SOLAR_SYSTEM, described(*arguments, **parts))


def steady_gain(water, rate=RATE):
    """Solve the collector and its coil together, with water at one temperature [°C]."""
    conductance = rate * (1 - math.exp(-400 / rate))

    def surplus(watts):
        excess = water + watts / conductance - watts / (2 * rate) - 10
        return 4 * (0.752 * 800 - 3.5 * excess - 0.015 * excess**2) - 4 * excess - watts

    return brentq(surplus, 0, 5000)


def test_a_system_starts_at_zero_as_compiled_memory_does():
    assert set(numbers_in(physics.SolarSystem())) == {0}


@pytest.mark.parametrize("specific_heat", [4186, 3000])
def test_the_loop_and_the_coil_agree_on_their_return(specific_heat):
    plant = system([30, 30], 1e6, {"specific_heat": specific_heat, "irradiance": 800}).step(30)
    watts = steady_gain(30, 0.08 * specific_heat)
    assert plant["tank.solar.heat_flow"] == approx(watts, abs=0.3)
    assert plant["collector.energy"] == approx(30 * watts, abs=9)
    outlet = plant["tank.solar.outlet.forward.T"] + watts / (0.08 * specific_heat)
    assert plant["collector.outlet.forward.T"] == approx(outlet, abs=0.02)


@pytest.mark.parametrize(("litres", "tolerance"), [(200, 0.02), (10, 2)])
def test_a_stirred_tank_warms_as_its_differential_equation_says(litres, tolerance):
    def warming(_, celsius):
        return steady_gain(celsius[0]) / (litres * 4186)

    expected = solve_ivp(warming, (0, 1800), [20], rtol=1e-7).y[0, -1]
    plant = system([20], litres, {"irradiance": 800}, {"solar.cutoff_temperature": kelvin(99)})
    assert plant.step(1800).layers("tank.") == approx([expected], abs=tolerance)


def test_heat_beyond_the_cutoff_is_neither_booked_nor_pumped():
    plant = system([58], 100, {"irradiance": 800}, {"solar.cutoff_temperature": kelvin(60)})
    plant.step(HOUR, times=2)
    assert [plant["collector.energy"], plant["tank.solar.energy"]] == approx([2 * 100 * 4186] * 2)
    assert plant["collector.pump_time"] == approx(2 * 100 * 4186 / steady_gain(59), rel=1e-3)


def test_at_night_the_tank_only_loses_heat_to_the_systems_air():
    plant = system([60], tank={"loss": 5, "location": 1})
    assert plant.celsius("collector.outlet.forward.T") == approx(60)
    plant.step(HOUR, {"room_temperature": kelvin(24), "outdoor_temperature": kelvin(-4)})
    end = 10 + 50 * math.exp(-5 * HOUR / (200 * 4186))
    assert plant.layers("tank.") == approx([end])
    assert plant.celsius("collector.outlet.forward.T") == approx((60 + end) / 2)
    assert (plant["collector.pump_time"], plant["collector.electric_energy"]) == (0, 2 * HOUR)


@pytest.mark.parametrize(("height", "runs"), [(0, True), (0.75, False)])
def test_the_controller_reads_the_tank_at_its_own_height(height, runs):
    """The collector stagnates at about 65 °C."""
    plant = system(
        [20, 70], loop={"differential": True, "irradiance": 320}, tank={"control_height": height}
    )
    assert (plant.step(600)["tank.solar.energy"] > 0) == runs


def test_the_coil_sees_the_heat_flow_of_a_cycling_pump_while_it_runs():
    plant = system([30, 30], 1e6, {"differential": True, "heat_capacity": 8000, "irradiance": 300})
    plant.step(600, times=4)
    before = plant["collector.pump_time"]
    running = plant.step(600)["collector.pump_time"] - before
    assert 0 < running < 500
    watts = plant["tank.solar.heat_flow"] * 600 / running
    assert plant.celsius("tank.solar.outlet.forward.T") == approx(
        30 + watts / RATE / math.expm1(400 / RATE), abs=0.01
    )


@pytest.mark.parametrize("name", ["hot_water", "space_heating"])
def test_weak_sun_is_collected_once_a_draw_has_cooled_the_tank(name):
    tank = ports(name, 0, 1, connected=True)
    plant = system([60] * 8, loop={"irradiance": 200}, tank=tank | demand(0, name=name))
    assert plant.step(HOUR)["tank.solar.energy"] == 0
    assert plant.step(HOUR, under("tank", demand(9000, name=name)))["tank.solar.energy"] > 0


@pytest.mark.parametrize("irradiance", [0, 800])
@pytest.mark.parametrize("draw", [demand(5000), stream("hot_water", 0.04, 10) | demand(0)])
@pytest.mark.parametrize("pump", [None, {}])
def test_an_hour_agrees_with_many_short_steps_and_its_energy_closes(irradiance, draw, pump):
    tank = {"loss": 3} | draw | heater(0.5, on=50, off=55, watts=2000)
    celsius = [20, 25, 30, 35, 38, 42, 46, 48]
    hour, short = (
        system(celsius, loop={"irradiance": irradiance}, tank=tank, pump=pump) for _ in range(2)
    )
    before = hour["tank.stored_energy"]
    hour.step(HOUR)
    short.step(180, times=20)
    assert hour["tank.mean_temperature"] == approx(short["tank.mean_temperature"], abs=0.6)
    gained = hour["collector.energy"] + hour["tank.water_backup.energy"]
    lost = hour["tank.hot_water.energy"] + hour["tank.loss_energy"]
    assert hour["tank.stored_energy"] - before == approx(gained - lost)
    assert hour["tank.hot_water.energy"] == approx(short["tank.hot_water.energy"], rel=0.03)


@pytest.mark.parametrize(("cap", "watts"), [(9000, 1600), (700, 700)])
def test_a_heat_pump_gives_its_capacity_at_the_tanks_return_or_the_backups_cap(cap, watts):
    plant = system([45], 1e6, tank=heater(0, on=50, off=55, watts=cap), pump={}).step(1500, times=2)
    assert plant["tank.water_backup.offered_heat_flow"] == cap
    for name in ("tank.water_backup.energy", "heat_pump.energy"):
        assert plant[name] == approx(3000 * watts, rel=1e-4)
    assert plant["heat_pump.electric_energy"] == approx(3000 * watts / 2.75, rel=1e-4)


def test_a_heat_pumps_cop_follows_the_warming_tank():
    def change(_, state):
        watts = 1700 - 10 * (state[0] - 35)
        return watts / (100 * 4186), watts / (3.3 - 0.055 * (state[0] - 35))

    celsius, electricity = solve_ivp(change, (0, HOUR), (36, 0), rtol=1e-8).y[:, -1]
    plant = system([36], 100, tank=heater(0, on=50, off=55, watts=9000), pump={}).step(HOUR)
    assert plant.layers("tank.") == approx([celsius], abs=0.25)
    assert plant["heat_pump.electric_energy"] == approx(electricity, rel=0.02)


def test_an_idle_heat_pump_follows_the_water_around_its_coil():
    tank = heater(0, on=20, off=25, watts=9000) | ports("water_backup", 1, 0, 400)
    plant = system([40, 50], tank=tank, pump={}).step(HOUR)
    assert plant.celsius("heat_pump.sink_temperature") == approx(45)
    assert plant["heat_pump.electric_energy"] == 0


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"loop": {"differential": True, "a1": 0}, "pump": {}}, "collector.a1"),
        ({"tank": {"heating_backup.kind": 1}}, "tank.heating_backup.kind"),
        ({"tank": demand(100, name="space_heating")}, "tank.space_heating.connected"),
        ({"pump": {}}, "must heat the tank"),
        ({"tank": heater(0, 50, 55, 0), "pump": points_of(SQUARE[:1])}, "heat_pump.point"),
    ],
)
def test_each_parts_refusal_is_the_systems(parts, words):
    with pytest.raises(RefusalError, match=words):
        system([20], **parts).step(1)


def test_a_misspelt_field_cannot_be_set():
    with pytest.raises(AttributeError):
        physics.SolarSystem().misspelt = 1
