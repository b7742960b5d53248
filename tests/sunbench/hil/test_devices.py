"""Devices as they are: their functions, tables, units and lines."""

import json
import sys

import pytest
from pytest import approx

from sunbench import InputError, RunError
from sunbench.api.hil import answer_check
from sunbench.hil.counters import Counter
from sunbench.hil.registers import Register
from sunbench.hil.signals import TripError
from sunbench.report.terminal import terminal_text
from support import command
from support.devices import READ, SET_POINT, WRITE, RtuBus, with_checksum
from support.plants import NOON_W, Plant, real_time_file, run_for


def heats_and_goes_off(folder, device, write, **keys):
    test = run_for(folder, 60, modbus=device.table(write=write, **keys))
    assert (test.is_valid, test.ending.switch_off.unconfirmed) == (True, {})
    assert device.plant.joules == approx(60 * NOON_W, rel=0.02)
    assert device.power_w() == 0
    return test


@pytest.mark.parametrize(("keys", "events"), [({}, 3), ({"function": 6}, 0)])
def test_function_6(tmp_path, device, keys, events):
    device.fault = lambda function, address, request: 1 if function == 16 else None
    assert len(heats_and_goes_off(tmp_path, device, WRITE, **keys).events) == events


def test_a_coil_and_a_card_for_4_to_20_ma(tmp_path, device):
    device.power_w = lambda: (device[0] - 4000) / 16000 * 3000 * device.bank.get_coils(7)[0]
    power = WRITE["power"] | {"unit": "%", "full_scale": 3000, "scale": 1 / 160, "offset": -25}
    heats_and_goes_off(
        tmp_path, device, {"power": power, "enable": {"address": 7, "table": "coil"}}
    )
    assert (device[0], device.bank.get_coils(7)) == (4000, [False])


def test_bits_of_one_word_leave_the_others_alone(tmp_path, device):
    device.bank.set_holding_registers(10, [0x8008])
    device.power_w = lambda: device[0] * (not device[10] & 8)
    inhibit = {"address": 10, "bit": 3, "scale": -1, "offset": 1}
    write = WRITE | {"enable": inhibit, "heartbeat": {"address": 10, "bit": 0}}
    heats_and_goes_off(tmp_path, device, write)
    assert device[10] == 0x8008  # the last beat, the sixtieth, is even


def test_a_thermostat_that_takes_only_a_set_point(tmp_path, device):
    device.power_w = lambda: max(device[1] / 10 - 30, 0) * 0.05 * 4186
    heats_and_goes_off(tmp_path, device, {"set_point": SET_POINT})


def test_counters_of_energy_and_gas_wrap_and_keep_their_sums(tmp_path, clock, device):
    def count(function, address, request):
        # 3.6 kW in steps of 0.01 kWh, and a litre of gas a second.
        device.bank.set_input_registers(5, [int(clock.now / 10), int(65530 + clock.now) % 65536])

    device.fault, meter = count, {"type": "uint16", "table": "input"}
    read = {"electric": meter | {"address": 5, "scale": 0.01, "unit": "kWh"}}
    read["fuel"] = meter | {"address": 6, "scale": 1e-3, "unit": "m3", "calorific_value_kwh_m3": 11}
    energies = run_for(tmp_path, 30, modbus=device.table(read)).energies
    assert (energies.electric_kwh, energies.fuel_kwh) == approx((0.03, 0.33))


@pytest.mark.parametrize(
    ("litres", "flows"), [([50, 51, 0, 53], [0, 60, 0, 120]), ([50, 0, 1, 2], [0, 0, 60, 60])]
)
def test_a_counter_bears_one_bad_reading_and_a_reset(litres, flows):
    counter = Counter("tap_flow", Register(address=0, type="uint32", unit="l"), [].append)
    assert [counter.rate(each, 1) for each in litres] == approx(flows)
    with pytest.raises(TripError, match="implausible"):
        counter.rate(1e6, 1)


@pytest.mark.parametrize("line", ["over_tcp", "on_a_terminal"])
def test_rtu_with_two_devices_and_a_spoilt_frame(tmp_path, clock, line):
    if line == "on_a_terminal" and sys.platform == "win32":
        pytest.skip("needs a pseudo-terminal")
    assert with_checksum(b"123456789")[-2:] == b"\x37\x4b"  # the check value of CRC-16/MODBUS
    bus, frames = RtuBus(Plant(clock)), iter(range(999))
    bus.spoil = lambda frame: frame[:-1] + bytes([frame[-1] ^ (next(frames) == 15)])
    write = {name: each | {"device_id": 2} for name, each in WRITE.items()}
    with getattr(bus, line)() as keys:
        test = run_for(tmp_path, 10, modbus=keys | {"timeout_s": 0.3, "read": READ, "write": write})
    assert test.is_valid
    assert any("no answer within 0.3 s" in each.text for each in test.events)
    assert bus.plant.joules == approx(10 * NOON_W - 202, rel=0.01)
    assert (bus.holding[0], bus.holding[10]) == (0, 0)


@pytest.mark.parametrize(
    ("address", "words"), [(30003, 'address = 2, table = "input"'), (3, "it means address 2")]
)
def test_a_refused_address_gets_its_likely_cause(tmp_path, device, address, words):
    device.fault = lambda function, first, request: 2 if first + request[4] > 3 else None
    read = {"loop_outlet": READ["loop_outlet"] | {"address": address}}
    with pytest.raises(RunError, match=f"loop_outlet: .*illegal data address.*{words}"):
        run_for(tmp_path, 5, modbus=device.table(read))


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (
            {"clock": {"address": 30, "type": "uint16", "unit": "s"}},
            "the end of the test = 79201 s",
        ),
        ({"set_point": SET_POINT | {"scale": 0.001}}, "temperature_c = 95 degC does not fit"),
        ({"enable": WRITE["enable"] | {"scale": -1}}, "when on = 1 does not fit"),
        ({"power": WRITE["power"] | {"offset": 100}}, "at rest = 0 W does not fit"),
        ({"power": WRITE["power"] | {"unit": "%"}}, "full_scale is missing"),
        ({"power": WRITE["power"] | {"unit": "%", "full_scale": 2000}}, "over 100 %"),
        ({"power": WRITE["power"] | {"safe": 10}}, "is safe only at 0"),
        ({"power": WRITE["power"] | {"type": "float32", "function": 6}}, "half of a float32"),
        ({"power": WRITE["power"] | {"address": 400001}}, 'address = 0, table = "holding"'),
    ],
)
def test_a_register_that_cannot_serve_is_refused_at_the_start(tmp_path, device, write, words):
    with pytest.raises(InputError, match=words):
        run_for(tmp_path, 36000, modbus=device.table(write=WRITE | write))
    assert device.powers == []


def test_check_shows_each_register_and_writes_nothing(tmp_path, device):
    functions = set()
    device.fault = lambda function, address, request: (
        functions.add(function) or 2 * (address == 10) or None
    )
    done = command(
        "hil", "check", real_time_file(tmp_path, 5, modbus=device.table(timeout_s=9)), "--json"
    )
    found = {each["name"]: each for each in json.loads(done.stdout)["registers"]}
    assert (done.returncode, functions) == (1, {3, 4})
    assert [found["loop_flow"][key] for key in ("words", "value", "problem")] == [[300], 3, None]
    assert "illegal data address" in found["enable"]["problem"]


@pytest.mark.parametrize(("flow", "power"), [(3, 600), (0, 0)])
def test_check_steps_each_output_within_the_limits(tmp_path, device, flow, power):
    device.plant.traits["flow"] = flow
    answer = answer_check(real_time_file(tmp_path, 5, modbus=device.table()), hold_s=8)
    assert (answer.passed, max(each for _, each in device.powers)) == (flow > 0, power)
    assert (device[0], device[10]) == (0, 0)
    if flow:
        assert answer.document["steps"][0]["changes"]["loop_outlet"] == approx(
            600 / 209.3, abs=0.15
        )
    assert ("600 W" if flow else "flow is too low") in terminal_text(answer.content())
