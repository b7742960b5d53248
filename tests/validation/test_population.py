"""The default year against finer ones and against the coupled FMUs, on seeded ordinary systems."""

import pytest
from pytest import approx

import sunbench
from support import installed
from support.population import KINDS, deviation_percent, ordinary_system, year

SAMPLE = [
    pytest.param(number, id=f"{KINDS[number % len(KINDS)]} {number}", marks=marks)
    for number, marks in enumerate([()] * len(KINDS) + [pytest.mark.slow] * 3 * len(KINDS))
]
HEAT_PUMPS = range(KINDS.index("heat pump"), len(SAMPLE), len(KINDS))
AT_THE_LIMIT = pytest.mark.xfail(
    reason="2.5 to 3.3 % off: the booster's share at the sink limit has not converged",
    raises=AssertionError,
    strict=True,
)


@pytest.mark.parametrize("number", SAMPLE)
def test_finer_steps_and_layers_move_the_year_by_under_one_per_cent_of_the_load(number):
    system = ordinary_system(1, number)
    default = year(system)
    assert abs(default["balance_error_kwh"]) < 1e-9 * default["load_kwh"]
    for finer in (year(system, step=60), year(system, overrides={"tank.layers": 64})):
        assert abs(deviation_percent(default, finer)) < 1


def assert_electricity_has_converged(system):
    default = year(system)["heat_pump_electricity_kwh"]
    for finer in (year(system, step=60), year(system, overrides={"tank.layers": 64})):
        assert default == approx(finer["heat_pump_electricity_kwh"], rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(
    "number", [HEAT_PUMPS[0], *(pytest.param(each, marks=AT_THE_LIMIT) for each in HEAT_PUMPS[1:])]
)
def test_a_heat_pump_s_electricity_moves_by_under_two_per_cent(number):
    assert_electricity_has_converged(ordinary_system(1, number))


@pytest.mark.slow
@pytest.mark.parametrize("number", HEAT_PUMPS)
def test_so_it_does_where_the_sink_stays_below_its_limit(number):
    system = ordinary_system(1, number)
    assert_electricity_has_converged(sunbench.load_system(system, {"heat_pump.maximum_sink_c": 80}))


@pytest.mark.parametrize("number", HEAT_PUMPS[1:])
@pytest.mark.parametrize(
    ("overrides", "is_named"),
    [({}, True), ({"heat_pump.maximum_sink_c": 80}, False), ({"heat_pump.booster_kw": 0}, False)],
)
def test_a_result_says_when_a_booster_makes_its_electricity_uncertain(number, overrides, is_named):
    result = sunbench.run(ordinary_system(1, number), engine="direct", overrides=overrides)
    assert any("booster may finish" in notice for notice in result.notices) == is_named


@pytest.mark.slow
@pytest.mark.parametrize("number", range(len(KINDS)), ids=KINDS)
def test_the_coupled_fmus_agree_with_direct(number):
    system = ordinary_system(2, number)
    coupled = year(system, "native")
    assert abs(coupled["balance_error_kwh"]) < 1e-9 * coupled["load_kwh"]
    assert abs(deviation_percent(coupled, year(system))) < 0.1


def test_an_oversized_field_stagnates_on_its_efficiency_curve():
    oversized = {"collector.area_m2": 10, "solar.sensor_percent": 20, "solar.cutoff_c": 60}
    optics = {"collector.b0": 0, "collector.diffuse_modifier": 1, "controller.lockout_c": 120}
    result = sunbench.run(
        "task54", climate="ErP_WARM", load="M", engine="direct", overrides=oversized | optics
    )
    sun, air = result.hourly["irradiance_w_m2"], result.hourly["outdoor_temperature_c"]
    steady = air + (-3.51 + (3.51**2 + 4 * 0.011 * 0.684 * sun) ** 0.5) / (2 * 0.011)
    assert result.hourly["collector_c"].max() == approx(steady.max(), abs=3)
    assert (result.hourly["collector_c"] > 120).sum() > 0.6 * (steady > 120).sum()
    assert any("stagnated" in notice for notice in result.notices)


INSTALLED = [
    pytest.param(number, id=f"{kind} {number}", marks=[pytest.mark.slow] * (number >= 8))
    for number, kind in enumerate(installed.KINDS * 2)
]


@pytest.mark.parametrize("number", INSTALLED)
def test_the_other_kinds_converge_and_close_their_energy_too(number):
    system = installed.installed_system(1, number)
    default = year(system)
    assert abs(default["balance_error_kwh"]) < 1e-9 * default["load_kwh"]
    for finer in (year(system, step=120), year(system, overrides=installed.finer_layers(system))):
        assert abs(deviation_percent(default, finer)) < 1


@pytest.mark.parametrize(
    ("name", "engine"),
    [
        ("collector-store", "fmu"),
        *(
            pytest.param(name, "native", marks=pytest.mark.slow)
            for name in ("thermosiphon", "collector-store", "two-tank", 1, 6, 7)
        ),
    ],
)
def test_their_coupled_fmus_agree_with_direct(name, engine):
    system = name if isinstance(name, str) else installed.installed_system(1, name)
    coupled, direct = year(system, engine), year(system)
    assert abs(coupled["balance_error_kwh"]) < 1e-9 * coupled["load_kwh"]
    assert abs(deviation_percent(coupled, direct)) < 0.1
    assert coupled["returned_heat_kwh"] == approx(direct["returned_heat_kwh"], rel=0.03)
