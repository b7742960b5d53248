"""Faults of the connection, against a server that is not pymodbus."""

import random

import pytest
from pytest import approx

import sunbench
from sunbench.bench.log_reading import read_log
from sunbench.hil.result import Outcome
from sunbench.hil.signals import Trip
from support.devices import CLOSE, IGNORE, LOSE, READ, SET_POINT, WRITE
from support.plants import NOON_W, run_for

READS, WRITES = (1, 3, 4), (5, 6, 15, 16)
SLOW = "answer after 2.5 s"


def between(clock, start, end, fault, functions=READS + WRITES, addresses=None, times=1e9):
    """Return a fault that strikes some requests for a while."""
    struck = []

    def strike(function, address, request):
        is_aimed = function in functions and (addresses is None or address in addresses)
        if is_aimed and start <= clock.now < end and len(struck) < times:
            struck.append(request)
            return clock.sleep(2.5) if fault == SLOW else fault
        return None

    return strike


@pytest.mark.parametrize("functions", [READS, WRITES])
@pytest.mark.parametrize("fault", [LOSE, CLOSE, 6, SLOW])
def test_one_fault_is_logged_and_costs_no_time(tmp_path, clock, device, fault, functions):
    device.fault = between(clock, 5, 99, fault, functions, times=1)
    test = run_for(tmp_path, 20, modbus=device.table())
    assert test.is_valid
    assert "answers well again" in test.events[-1].text
    assert (tmp_path / "log.csv").read_text().count("# Event at") == len(test.events) >= 2
    # The test's time is the wall clock's, and only the ramp's first second lacks heat.
    assert device.plant.joules == approx(20 * NOON_W - 202, rel=0.01)
    assert test.energies.commanded_kwh * 3.6e6 == approx(20 * NOON_W - 202, rel=0.01)


@pytest.mark.parametrize("functions", [READS, WRITES])
def test_the_power_never_rises_in_an_outage(tmp_path, clock, device, functions):
    device.fault = between(clock, 3, 5.5, 6, functions)
    test = run_for(tmp_path, 20, modbus=device.table(), limits={"ramp_w_s": 50})
    assert test.is_valid
    assert "exception 6, server device busy" in test.events[0].text
    assert max(power for time, power in device.powers if time < 6) == 150
    assert max(power for time, power in device.powers) > 600


def test_without_readings_the_heater_goes_off_and_then_trips(tmp_path, clock, device):
    device.fault = between(clock, 5, 99, 4, [4])
    assert run_for(tmp_path, 60, modbus=device.table()).ending.trip is Trip.CONNECTION
    assert not any(power for time, power in device.powers if time > 8.5)
    assert clock.now == approx(15, abs=0.5)


def test_a_rig_that_is_always_too_slow_trips(tmp_path, clock, device):
    device.fault = between(clock, 2, 99, SLOW, [4])
    assert run_for(tmp_path, 60, modbus=device.table()).ending.trip is Trip.OVERRUN
    assert 12 <= clock.now <= 15  # the ten seconds of patience, and the answer under way


def test_the_limits_are_watched_while_writes_fail(tmp_path, clock, device):
    device.fault = between(clock, 3, 99, 6, WRITES, [20])
    device.plant.traits["flow"] = lambda time: 3 * (time < 4)
    assert run_for(tmp_path, 60, modbus=device.table()).ending.trip is Trip.LOW_FLOW
    assert (device[0], clock.now < 5) == (0, True)


@pytest.mark.parametrize(("fault", "end"), [(4, 3), (CLOSE, 3), (IGNORE, 8)])
def test_a_power_that_stays_set_is_named_and_the_rest_goes_off(tmp_path, clock, device, fault, end):
    device.fault = between(clock, end, 999, fault, WRITES, [0])
    ending = run_for(tmp_path, 8, modbus=device.table()).ending
    assert (ending.outcome, device[10]) == (Outcome.TRIPPED, 0)
    assert list(ending.switch_off.unconfirmed) == ["power"]
    assert "NOT CONFIRMED OFF: power (" in ending.cause
    assert ("reads back 702 W" in ending.cause) == (fault != CLOSE)


def test_switching_off_tries_the_other_function(tmp_path, clock, device):
    device.fault = between(clock, 3, 999, 4, [16], [0])
    ending = run_for(tmp_path, 8, modbus=device.table()).ending
    assert (ending.trip, ending.switch_off.unconfirmed, device[0]) == (Trip.CONNECTION, {}, 0)


@pytest.mark.parametrize(
    ("safe", "left", "unconfirmed"), [(None, 50, []), (8, 80, []), (2, 334, ["set_point"])]
)
def test_a_refused_set_point_does_not_take_the_power_along(
    tmp_path, device, safe, left, unconfirmed
):
    def range_of_the_thermostat(function, address, request):
        is_reached = function in WRITES and (address == 1 or len(request) == 10)
        return 3 if is_reached and int.from_bytes(request[-2:]) < 50 else None

    device.fault = range_of_the_thermostat
    write = WRITE | {"set_point": SET_POINT | ({"safe": safe} if safe else {})}
    ending = run_for(tmp_path, 5, modbus=device.table(write=write)).ending
    assert (device[0], device[1]) == (0, approx(left, abs=1))
    assert list(ending.switch_off.unconfirmed) == unconfirmed


def test_a_write_only_register_is_named_without_a_trip(tmp_path, clock, device):
    device.fault = between(clock, 0, 99, 2, [3], [10])
    test = run_for(tmp_path, 3, modbus=device.table())
    assert test.is_valid
    assert any("Not confirmed at its safe value: enable" in each.text for each in test.notices)


def test_a_write_that_is_obeyed_late_is_undone(tmp_path, clock, device):
    lost = between(clock, 4, 99, CLOSE, WRITES, [0], times=1)

    def obey_late(seconds, sleep=clock.sleep):
        if clock.now >= 5:
            device.bank.set_holding_registers(0, [702])
        sleep(seconds)

    device.fault, clock.sleep = lost, obey_late
    run_for(tmp_path, 5, modbus=device.table())
    assert (device[0], clock.now > 5) == (0, True)


def test_a_closed_tap_may_read_below_zero(tmp_path, device):
    device.bank.set_input_registers(5, [-30 & 0xFFFF])
    read = {"tap_flow": READ["loop_flow"] | {"address": 5}}
    read |= {
        "cold": READ["loop_inlet"] | {"address": 6},
        "hot": READ["loop_inlet"] | {"address": 7},
    }
    read |= {"electric": WRITE["power"] | {"address": 40, "offset": 2000}}
    test = run_for(tmp_path, 20, modbus=device.table(read))
    assert read_log(tmp_path / "log.csv").log.flow_l_min == approx(
        [-0.3, -0.3]
    )  # past the event's line
    assert test.is_valid
    assert "tap_flow reads -0.3 l/min" in test.events[0].text


@pytest.mark.parametrize("seed", range(30))
def test_after_random_faults_the_heater_is_off_or_the_operator_is_told(
    tmp_path, clock, device, seed
):
    choose, faults = random.Random(seed), []
    for _ in range(choose.randint(1, 4)):
        start, kind = (
            choose.uniform(1, 13),
            choose.choice([1, 2, 3, 4, 6, 11, CLOSE, LOSE, IGNORE, SLOW]),
        )
        functions = (
            WRITES if kind == IGNORE else choose.choice([READS, WRITES, [16], READS + WRITES])
        )
        end, addresses = (
            start + choose.choice([1, 4, 999]),
            choose.choice([None, [0], [1], [10], [0, 10]]),
        )
        faults.append(
            between(clock, start, end, kind, functions, addresses, 2 if kind == LOSE else 1e9)
        )
    device.fault = lambda *request: next(filter(None, (each(*request) for each in faults)), None)
    stop = choose.choice([8, 999])
    device.plant.traits["flow"] = lambda time: 3 * (time < stop)
    ending = run_for(
        tmp_path, 12, modbus=device.table(write=WRITE | {"set_point": SET_POINT})
    ).ending
    still_on = {"power": device[0], "enable": device[10], "set_point": device[1] > 200}
    for name in (each for each in still_on if still_on[each]):
        assert name in ending.switch_off.unconfirmed
        assert name in ending.switch_off.text
    assert max(power for _, power in device.powers) <= 1.01 * NOON_W
    assert (sunbench.reset_rig(tmp_path / "rig.toml") is None) == (ending.trip is None)
    assert ending.trip is not Trip.EXCEPTION
