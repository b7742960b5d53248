"""Faults of the heater and its sensors trip, and the oddities of a sound rig do not."""

import math
import random

import pytest
from pytest import approx

import sunbench
from sunbench.hil.balance import Balance
from sunbench.hil.file import Limits
from sunbench.hil.result import Outcome
from sunbench.hil.signals import Trip, TripError
from support.plants import NOON_W, Plant, real_time_file, run_for

LIMITS = Limits(power_w=3000, ramp_w_s=500, least_flow_l_min=1, temperature_c=95)


def step(before, after, at=200):
    return lambda time: before if time < at else after


def first_trip(clock, power, seconds, **traits):
    """Return the time and kind of the trip, if the balance has one."""
    plant, balance = Plant(clock, **traits), Balance(LIMITS, False, 2)
    for second in range(seconds):
        try:
            balance.check(plant.read(), plant.power, 1)
        except TripError as error:
            return second, error.kind
        plant.write({"power": power(second) if plant["flow"] else 0})
        clock.sleep(1)
    return None


@pytest.mark.parametrize("seed", range(60))
def test_a_sound_rig_never_trips(clock, seed):
    choose = random.Random(seed)

    def jumping(*levels):
        every, values = choose.choice([17, 90, 300]), choose.choices(levels, k=60)
        return lambda time: values[int(time // every)]

    traits = {
        "lag": choose.choice([0.5, 10, 30, 60]),
        "delay": choose.uniform(0, 10),
        "gain": choose.uniform(0.8, 1.2),  # glycol reads high
        "meter": choose.uniform(0.85, 1.15),
        "bias": choose.uniform(-0.4, 0.4),
        "noise": choose.choice([0, 0.05, 0.2]),
        "flow": jumping(0, 1.5, 3, 3, 12),
        "inlet": choose.choice(
            [30, jumping(12, 30, 60), lambda time: 40 + 20 * math.sin(time / 90)]
        ),
        "outlet": choose.uniform(10, 70),
    }
    power = choose.choice([jumping(0, 40, 150, 700, 3000), lambda time: time % 300 * 10])
    assert first_trip(clock, power, 900, **traits) is None


@pytest.mark.parametrize("at", [0, 200])
@pytest.mark.parametrize(
    "rig", [{}, {"lag": 25, "noise": 0.1, "bias": 0.1}, {"flow": 6, "lag": 10}]
)
@pytest.mark.parametrize(
    ("trait", "sound", "faulty", "power", "expected"),
    [
        ("stuck_w", 0, 3000, 0, Trip.HEATER_STUCK),
        ("stuck_w", 0, 2300, 700, Trip.HEATER_STUCK),
        ("gain", 1, 0, 700, Trip.HEATER_DEAD),
        ("gain", 1, 0, 3000, Trip.HEATER_DEAD),
        ("swapped", 0, 1, 700, Trip.SENSORS_SWAPPED),
    ],
)
def test_a_fault_trips_within_a_minute(clock, at, rig, trait, sound, faulty, power, expected):
    when, kind = first_trip(clock, lambda _: power, 400, **rig, **{trait: step(sound, faulty, at)})
    assert at < when <= at + 60
    assert kind is expected


def test_hot_water_that_stood_in_the_heater_is_no_fault(clock):
    def slug(time):
        return 12 * math.exp(-(time - 105) / 20) if time >= 105 else 0

    assert first_trip(clock, lambda _: 0, 300, flow=step(0, 3, 100), bias=slug) is None


def test_a_stuck_heater_ends_the_test_and_the_operator_is_told(tmp_path, clock):
    ending = run_for(tmp_path, 90, Plant(clock, stuck_w=3000), start_h=1).ending
    assert ending.trip is Trip.HEATER_STUCK
    assert "cut its supply by hand" in ending.cause


@pytest.mark.parametrize(
    ("traits", "seconds", "share", "is_valid", "is_named"),
    [
        ({"gain": 0.5}, 90, 0.5, False, True),
        ({"gain": 0.8, "lag": 30}, 900, 0.8, False, True),
        ({"most_w": 500}, 300, 500 / NOON_W, False, True),
        ({"gain": 0.93}, 900, 0.93, True, True),
        ({"lag": 45}, 90, 1, True, False),
        ({"lag": 25, "delay": 8}, 300, 1, True, False),
    ],
)
def test_a_weak_heater_is_named_and_a_slow_one_is_not(
    tmp_path, clock, traits, seconds, share, is_valid, is_named
):
    test = run_for(tmp_path, seconds, Plant(clock, **traits))
    assert (test.ending.outcome, test.is_valid) == (Outcome.FINISHED, is_valid)
    assert test.delivered_share == approx(share, abs=0.03)
    assert ("it is weak" in (tmp_path / "log.csv").read_text()) == is_named


def test_a_resumed_test_stays_spoilt(tmp_path, clock):
    run_for(tmp_path, 200, Plant(clock, gain=0.5))
    found = sunbench.run_rig(
        real_time_file(tmp_path, 400), io=Plant(clock), resume=True, out=tmp_path
    )
    assert (found["outcome"], found["valid"]) == ("finished", False)
    assert "The test is not valid" in " ".join(found["notices"])


@pytest.mark.parametrize("lag", [1, 40])
def test_steady_sensors_go_on_and_lose_no_heat(tmp_path, clock, lag):
    test = run_for(tmp_path, 600, Plant(clock, noise=0, lag=lag))
    assert test.is_valid
    assert "stood still" in test.events[0].text
    # The ramp withholds 202 J in the first second.
    assert test.energies.commanded_kwh * 3.6e6 == approx(600 * NOON_W - 202, rel=1e-3)


def test_frozen_sensors_trip(tmp_path, clock):
    test = run_for(tmp_path, 300, Plant(clock, frozen=step(0, 1, 100)))
    assert test.ending.trip is Trip.STALE
    assert clock.now <= 160
