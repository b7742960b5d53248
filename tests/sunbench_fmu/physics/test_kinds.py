"""What holds for any thermosiphon, collector-store, pair of tanks or circulation loop."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sunbench_fmu.fmi.instance import Instance
from sunbench_fmu.fmi.snapshot import from_saved, to_saved
from sunbench_fmu.models import SOLAR_SYSTEM
from support import kelvin
from support.blocks import Block, demand, heater
from support.passive import forward_flow, placed, under

KINDS = ("direct", "jacket", "coil", "collector-store", "two tanks", "circulation", "together")
OUTPUTS = [each.name for each in SOLAR_SYSTEM.variables if each.causality == "output"]
COLDEST, CUTOFF = 5, 90


def one_of(*values):
    return st.sampled_from(values)


steps = one_of(1, 60, 3600) | st.floats(1, 3600)
celsius = st.floats(COLDEST, 85).map(kelvin)


@st.composite
def thermosiphons(draw, kind):
    exchanger = 0 if kind == "direct" else draw(st.floats(50, 1000))
    values = placed(2, draw(st.floats(10, 90)), draw(st.floats(-2, 3)), 0.5, exchanger)
    circuit = {
        "riser_bore": draw(st.floats(0.004, 0.02)),
        "pipe_bore": draw(st.floats(0.01, 0.04)),
        "hot_pipe_share": draw(st.floats(0, 1)),
        "glycol_share": draw(one_of(0, 0.3, 0.6)),
        "check_valve": draw(st.booleans()),
    }
    return (
        values
        | under("collector.thermosiphon", circuit)
        | {
            "collector.pipe_loss": draw(one_of(0, 1, 5)),
            "collector.pipe_location": 2,
            "collector.heat_capacity": draw(one_of(0, 0, 8000)),
            "tank.solar.jacket": kind == "jacket",
        }
    )


@st.composite
def systems(draw, kind):
    values = {
        "collector.area": draw(st.floats(1, 8)),
        "collector.a1": draw(st.floats(1, 8)),
        "tank.volume": draw(st.floats(0.08, 0.5)),
        "tank.lying": draw(st.booleans()),
        "tank.location": 2,
        "tank.layers": draw(one_of(0, 0, 1, 6)),
        "tank.initial_temperature": draw(celsius),
        "tank.hot_water.mixing_length": draw(one_of(0, 0.1)),
    }
    serial = {"water_backup.kind": 1, "water_backup.offered_heat_flow": 9000}
    values |= under("tank", draw(one_of({}, serial, heater(0.5, 50, 55, 2000))))
    if kind == "together":
        first = draw(systems(draw(one_of(*KINDS[:4]))))
        first = {
            name.replace("tank.", "preheater."): value
            for name, value in first.items()
            if "backup" not in name
        }
        return draw(systems("circulation")) | first | {"has_preheater": True}
    if kind == "collector-store":
        return values | {"collector.kind": 2, "collector.a2": 0}
    if kind == "two tanks":
        first = {"volume": draw(st.floats(0.05, 0.5)), "initial_temperature": draw(celsius)}
        return values | {"has_preheater": True} | under("preheater", first)
    if kind == "circulation":
        loop = {"connected": True, "m_flow": draw(st.floats(0.001, 0.2))}
        loop |= {"return_height": draw(st.floats(0, 1)), "pipe_loss": draw(st.floats(0, 50))}
        return values | under("tank.circulation", loop)
    return values | draw(thermosiphons(kind))


@st.composite
def inputs(draw):
    weather = {
        "irradiance": draw(one_of(0, 900) | st.floats(0, 1200)),
        "outdoor_temperature": kelvin(draw(st.floats(COLDEST, 40))),
    }
    watts = draw(one_of(0, 2000) | st.floats(0, 2e4))
    return weather | under("tank", demand(watts, draw(st.floats(COLDEST, 25)), 45))


runs = st.lists(st.tuples(steps, inputs()), min_size=2, max_size=4)


def stored(plant):
    return plant["tank.stored_energy"] + plant["has_preheater"] * plant["preheater.stored_energy"]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=15)
@given(data=st.data())
def test_energy_closes_and_temperatures_stay_within_the_sources(kind, data):
    plant = Block(SOLAR_SYSTEM, data.draw(systems(kind)))
    initial = stored(plant)
    for duration, values in data.draw(runs):
        plant.step(duration, values)
        assert all(math.isfinite(plant[name]) for name in OUTPUTS)
        terms = [initial, -stored(plant), plant["collector.energy"]]
        terms += [plant["tank.water_backup.energy"], -plant["preheater.loss_energy"]]
        terms += [-plant["preheater.solar.returned_energy"]]
        leaving = ("solar.returned_energy", "hot_water.energy", "circulation.energy", "loss_energy")
        terms += [-plant[f"tank.{name}"] for name in leaving]
        assert sum(terms) == approx(0, abs=1e-10 * sum(map(abs, terms)))
        for tank in ("tank.", "preheater.")[: 1 + plant["has_preheater"]]:
            layers = plant.layers(tank)
            assert layers == approx(sorted(layers), abs=1e-9)
            assert layers[0] >= COLDEST - 1e-6
            assert layers[-1] <= CUTOFF + 1e-6


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=4)
@given(data=st.data())
def test_a_saved_state_continues_identically(kind, data):
    plant, copy = Block(SOLAR_SYSTEM, data.draw(systems(kind))), Block(SOLAR_SYSTEM)
    for duration, values in data.draw(runs):
        copy.instance = Instance(SOLAR_SYSTEM)
        copy.instance.restore(from_saved(SOLAR_SYSTEM, to_saved(plant.instance.snapshot())))
        ours, theirs = (
            to_saved(each.step(duration, values).instance.snapshot()) for each in (plant, copy)
        )
        assert {
            name for name, value in ours.values.items() if theirs.values[name] != value
        } == set()


def turns(values, band):
    """Count how often a series turns round by more than a band."""
    moves = [later - earlier for earlier, later in pairwise(values) if abs(later - earlier) > band]
    return sum(one * other < 0 for one, other in pairwise(moves))


@pytest.mark.parametrize("kind", KINDS[:3])
@settings(max_examples=20)
@given(data=st.data())
def test_in_steady_weather_the_flow_neither_oscillates_nor_runs_away(kind, data):
    values = data.draw(systems(kind)) | {"tank.water_backup.kind": 0}
    values |= {"tank.water_backup.offered_heat_flow": 0, "tank.solar.cutoff_temperature": 423}
    plant = Block(SOLAR_SYSTEM, values | {"irradiance": data.draw(one_of(0, 150, 400, 900))})
    duration, flows = data.draw(steps), []
    while len(flows) < 12 and plant.celsius("tank.top_temperature") < 100:
        flows.append(forward_flow(plant, duration) - plant["collector.reverse.m_flow"])
    largest = max(map(abs, flows))
    # Free fall through the whole height, of fluid that is a tenth heavier, bounds the speed.
    section = math.pi / 4 * values["collector.thermosiphon.pipe_bore"] ** 2
    assert largest < 1000 * section * math.sqrt(2 * 9.81 * 0.1 * 5.5)
    # A direct loop's flow really dips by some per cent whenever its warm front comes round.
    assert turns(flows, 0.1 * largest + 1e-4) <= 2, flows


def test_a_collector_with_heat_capacity_does_not_pulse_in_weak_sun():
    collector = {"area": 4, "heat_capacity": 8000, "pipe_loss": 2, "pipe_location": 2}
    tank = {"solar.jacket": True, "volume": 100, "initial_temperature": kelvin(40)}
    values = placed(2, 45, 0, 0.5, 300) | under("collector", collector) | under("tank", tank)
    plant = Block(SOLAR_SYSTEM, values)
    for irradiance in range(160, 190, 5):
        plant.step(3600, {"irradiance": irradiance}, times=2)
        assert turns([forward_flow(plant, 600) for _ in range(8)], 1e-4) == 0
