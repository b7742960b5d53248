"""The order of events in a step, its refusals and its totals."""

import pytest
from pytest import approx

from sunbench_fmu.fmi.snapshot import RefusalError
from support import HOUR
from support.blocks import demand, heater, ideal_tank, ports, stream

SOURCES = ("solar", "water_backup", "heating_backup")
DEMANDS = ("hot_water", "space_heating")
ALL_CONNECTED = {"water_backup.kind": 2, "heating_backup.kind": 2, "space_heating.connected": True}
CELSIUS = [20, 25, 30, 35, 38, 42, 46, 50]


def heat_flow(name, watts):
    return {f"{name}.{'offered' if name in SOURCES else 'requested'}_heat_flow": watts}


@pytest.mark.parametrize("name", SOURCES + DEMANDS)
def test_inputs_that_contradict_each_other_are_refused_by_name(name):
    absent = {f"{name}.kind" if "backup" in name else f"{name}.connected": 0}
    cases = [
        (absent | heat_flow(name, 11), "does not connect"),
        (absent | stream(name, 0.01, 20), "does not connect"),
        (heat_flow(name, 11) | stream(name, 0.01, 20), "both above 0"),
    ]
    if name not in DEMANDS:
        cases += [
            (heat_flow(name, 0.5) | {f"{name}.flow_exponent": b1}, "needs") for b1 in (0.2, 1)
        ]
    for values, words in cases:
        with pytest.raises(RefusalError, match=f"^{name}.*{words}"):
            ideal_tank([20], ALL_CONNECTED | values).step(1)


@pytest.mark.parametrize("name", SOURCES + DEMANDS)
def test_each_connection_keeps_its_own_totals(name):
    law = {f"{name}.flow_exponent": 0.2, f"{name}.running_flow": 0.05 if name in SOURCES else 0}
    tank = ideal_tank([35] * 4, ALL_CONNECTED | law | heat_flow(name, 700))
    tank.step(20, demand(700, 30, 40, name) if name in DEMANDS else {}, times=2)
    for other in SOURCES + DEMANDS:
        expected = (28000 if name in SOURCES else 14000) * (other == name)
        assert tank[f"{other}.energy"] == approx(expected, rel=5e-3)
    if name in DEMANDS:
        assert tank[f"{name}.requested_energy"] == approx(28000)
        assert tank[f"{name}.unmet_energy"] == approx(14000, rel=5e-3)


def test_a_thermostat_reads_the_tank_after_its_losses():
    tank = ideal_tank([55.1], heater(0, on=55, off=60, watts=0) | {"loss": 5})
    assert tank.step(HOUR)["water_backup.calling"]


def test_solar_heat_comes_between_two_halves_of_a_draw():
    """The first half leaves at 20 °C, and the second at 30 °C."""
    tank = ideal_tank([20], ports("solar", 0, 0), litres=1e5)
    tank.step(HOUR, demand(3000) | heat_flow("solar", 10 * 1e5 * 4186 / HOUR))
    assert tank.celsius("hot_water.outlet.forward.T") == approx(25, abs=0.01)


@pytest.mark.parametrize(
    "values",
    [
        demand(6000) | heat_flow("solar", 4000),
        demand(5000) | heater(0.5, on=45, off=45, watts=3000),
        demand(4000) | demand(3000, 22, 35, "space_heating") | {"space_heating.connected": True},
        demand(5000) | ports("hot_water", 0, 1, 600),
        demand(5000) | ports("hot_water", 0, 1, -600),
        demand(5000) | ports("hot_water", 0.5, 1),
        demand(5000) | {"hot_water.mixing_length": 0.05},
        stream("hot_water", 0.04, 10) | stream("solar", 0.05, 60),
        stream("hot_water", 0.04, 10) | heat_flow("solar", 3000),
        stream("solar", 0.05, 60) | ports("solar", 0.5, 0, 900),
        heat_flow("solar", 3000)
        | ports("solar", 0.75, 0, 400, follows_path=True, running_flow=0.03),
    ],
)
def test_an_hour_agrees_with_sixty_minutes(values):
    hour, minutes = (ideal_tank(CELSIUS, values).step(HOUR / n, times=n) for n in (1, 60))
    assert hour.layers() == approx(minutes.layers(), abs=3)
    assert hour["mean_temperature"] == approx(minutes["mean_temperature"], abs=0.6)


def test_heat_along_a_coils_path_rises_every_ten_minutes():
    values = ports("solar", 0.75, 0, 400, follows_path=True, running_flow=0.03)
    values |= heat_flow("solar", 3000)
    hour, sixths = (ideal_tank(CELSIUS, values).step(HOUR / n, times=n) for n in (1, 6))
    assert hour.layers() == approx(sixths.layers())
