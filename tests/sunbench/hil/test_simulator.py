import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.cli.rigs import status_text
from sunbench.hil.file import Limits, Register, read_rig
from sunbench.hil.modbus import decode, encode
from sunbench.hil.safety import Guard
from support.manual import follow
from support.rigs import Bare, bare_file


def g3_power(sun, air=9, modifier=1):
    """Solve G.3's equations 1 to 4 for solar-gas, from 30 °C at 3 l/min."""
    power = 0
    for _ in range(50):
        excess = 30 + power / (2 * 0.05 * 4186) - air
        power = 2.5 * (0.8 * modifier * sun - 3.5 * excess - 0.015 * excess**2)
    return power


def run(folder, rig=None, resume=False, watch=None, **tables):
    rig = rig or Bare()
    return sunbench.run_rig(
        bare_file(folder, **tables), io=rig, resume=resume, watch=watch
    ), rig.written


def test_the_commands_follow_g3(tmp_path):
    seen = []
    found, written = run(tmp_path, watch=seen.append)
    power = g3_power(460)
    assert found["solar_heat_kwh"] == approx(power / 1000)
    assert written[0]["power"] == approx(power)
    assert written[0]["set_point"] == written[0]["collector_sensor"] == approx(30 + power / 209.3)
    assert [each["heartbeat"] for each in written[:-1]] == list(range(1, 61))
    assert not any(written[-1].values())
    assert "Day 1, 12:59:00" in status_text(seen[-1])


def test_at_rest_the_sensor_shows_stagnation_and_the_heater_stays_off(tmp_path):
    _, written = run(tmp_path, Bare(loop_flow=0.5))
    excess = (math.sqrt(3.5**2 + 4 * 0.015 * 0.8 * 460) - 3.5) / 0.03
    assert written[0]["collector_sensor"] == approx(9 + excess)
    assert not any(each["power"] for each in written)


def test_a_measured_day_and_a_climate(tmp_path):
    rows = ["2020-07-01 12:00;0;20", "2020-07-01 12:30;800;20", "2020-07-01 12:45;400;22,5"]
    (tmp_path / "day.csv").write_text("\n".join(["time;irradiance_w_m2;outdoor_c", *rows]))
    found, _ = run(tmp_path, cycle={"measured": "day.csv"})
    heat = g3_power(800, 20, 0.94) / 2 + g3_power(400, 22.5, 0.94) / 4
    assert found["solar_heat_kwh"] == approx(heat / 1000)

    (tmp_path / "year").mkdir()
    found, written = run(
        tmp_path / "year", cycle={"climate": "ErP_WARM", "first_day": 200, "source_c": 7}
    )
    hourly = sunbench.run("solar-gas", climate="ErP_WARM", engine="direct").hourly
    sun, air = (hourly[key][199 * 24 + 12] for key in ("irradiance_w_m2", "outdoor_temperature_c"))
    assert found["solar_heat_kwh"] == approx(g3_power(sun, air, 0.94) / 1000)
    assert written[0]["source"] == 7


def test_the_limits_hold_and_are_reported(tmp_path):
    found, written = run(tmp_path, limits={"power_w": 500, "ramp_w_s": 2})
    assert [each["power"] for each in written[:6]] == [120, 240, 360, 480, 500, 500]
    assert "The limits held the heater" in found["notices"][-1]


@given(st.lists(st.tuples(st.floats(-1e5, 1e5), st.floats(0, 20), st.floats(1, 95)), max_size=20))
def test_no_power_exceeds_a_limit(periods):
    guard = Guard(Limits(power_w=3000, ramp_w_s=500, least_flow_l_min=1, temperature_c=95), 1)
    before = 0
    for wanted, flow, inlet in periods:
        power = guard.allow(wanted, {"loop_flow": flow, "loop_inlet": inlet}, 1)
        assert 0 <= power <= min(3000, before + 500, max(wanted, 0))
        assert power == 0 or (flow >= 1 and inlet + power / (flow / 60 * 4186) < 95)
        before = power


@pytest.mark.parametrize("error", [ZeroDivisionError, SystemExit])
def test_any_exception_switches_off(tmp_path, error):
    rig = Bare()

    def fail(values):
        if len(rig.written) == 5:
            raise error

    try:
        assert "ZeroDivisionError" in run(tmp_path, rig, watch=fail)[0]["cause"]
    except SystemExit:
        assert error is SystemExit
    assert [each["power"] > 0 for each in rig.written] == [True] * 5 + [False]
    assert len((tmp_path / "rig_test" / "log.csv").read_text().split("\n4")) == 1 + 5


def test_readings_that_stand_still_trip_a_rig_with_no_counter(tmp_path):
    rig = Bare()
    rig.read = lambda: {"loop_flow": 3.0, "loop_inlet": 30.0, "loop_outlet": 30.0}
    assert "stale" in run(tmp_path, rig, limits={"stale_s": 0.005})[0]["cause"]


def test_steps_wait_for_their_trigger(tmp_path):
    rig = Bare(trigger=0)

    def press(values):
        rig.readings["trigger"] = len(rig.written) // 3

    found, written = run(tmp_path, rig, watch=press, timing={"trigger": "register"})
    assert [each["clock"] - 43200 for each in written[:7]] == approx([0, 0, 0, 60, 60, 60, 120])
    assert found["solar_heat_kwh"] == approx(g3_power(460) / 1000)


def test_a_dynamic_collector_resumes_as_if_unbroken(tmp_path):
    tables = {"model": "dynamic", "set": {"collector": {"heat_capacity_kj_m2_k": 100}}}
    (tmp_path / "whole").mkdir()
    whole, unbroken = run(tmp_path / "whole", **tables)
    run(tmp_path, cycle={"hours": 0.75}, **tables)
    with pytest.raises(InputError, match="Give --resume"):
        run(tmp_path, **tables)
    with pytest.raises(InputError, match="another system, model or cycle"):
        run(tmp_path, resume=True)
    with (tmp_path / "rig_test" / "log.csv").open("a") as log:
        log.write("45960.000,3.0")  # as a power cut may leave it
    found, written = run(tmp_path, resume=True, **tables)
    assert [each["power"] for each in written] == approx([each["power"] for each in unbroken[45:]])
    assert found["solar_heat_kwh"] == approx(whole["solar_heat_kwh"], rel=1e-5)
    assert 0 < whole["solar_heat_kwh"] < 0.5 * g3_power(460) / 1000


def test_a_stored_log_resumes(tmp_path):
    stored = Path(__file__).parents[2] / "stored" / "rig-log.format1.csv"
    (tmp_path / "rig_test").mkdir()
    (tmp_path / "rig_test" / "log.csv").write_bytes(stored.read_bytes())
    assert run(tmp_path, resume=True)[0]["solar_heat_kwh"] == approx(g3_power(460) / 1000, rel=1e-5)


@pytest.mark.parametrize(
    ("register", "value", "unit", "words"),
    [
        ({"type": "float32", "unit": "W"}, 1.5, "W", [0x3FC0, 0]),
        ({"type": "float32", "unit": "kW", "word_order": "little"}, 1500, "W", [0, 0x3FC0]),
        ({"type": "int16", "unit": "degC", "scale": 0.1}, -1.5, "degC", [0xFFF1]),
        ({"type": "uint16", "unit": "K", "scale": 0.01}, 20, "degC", [29315]),
        ({"type": "uint32", "unit": "l/h"}, 2000, "l/min", [1, 120_000 - 65536]),
    ],
)
def test_registers_as_their_types_define_them(register, value, unit, words):
    register = Register(address=0, **register)
    assert encode(register, value, unit) == words
    assert decode(register, words, unit) == approx(value)


def mapped(**changes):
    read = {"loop_flow": {"address": 0, "type": "int16", "unit": "l/min"}}
    read |= {
        name: {"address": n, "type": "int16", "unit": "degC"}
        for n, name in ((1, "loop_inlet"), (2, "loop_outlet"))
    }
    write = {"power": {"address": 10, "type": "int16", "unit": "W"} | changes}
    return {"modbus": {"read": read, "write": write}, "timing": {"lockstep": False}}


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (mapped(address=2), "write.power shares address 2 with read.loop_outlet"),
        (mapped(unit="degC"), "write.power needs a unit of W, kW"),
        (mapped(table="input"), "must be a holding register"),
        (mapped(scale=0.1), "5000 W does not fit the int16 at address 10"),
        (mapped() | {"cycle": {"profile": "M"}}, "modbus.write.valve is missing"),
        ({"modbus": mapped()["modbus"]}, "modbus.write.clock is missing"),
        ({"model": "dynamic"}, "needs collector.heat_capacity"),
        ({"system": "gas-storage"}, "has no collector"),
        ({}, "modbus is missing"),
    ],
)
def test_a_bad_rig_file_is_refused_before_connecting(tmp_path, tables, words):
    with pytest.raises(InputError, match=words):
        sunbench.run_rig(bare_file(tmp_path, **tables))


def test_the_demo_gives_the_offline_test_and_a_log_for_test_and_fit(tmp_path):
    follow("docs/rig.md", tmp_path)
    assert read_rig(tmp_path / "rig.toml", None)[1].modbus.write["power"].unit == "kW"
    tmp_path /= "demo"
    found = json.loads((tmp_path / "result.json").read_text())
    offline = sunbench.bench_test("solar-gas", search=False)
    print(found["solar_heat_kwh"], offline["solar_heat_kwh"])
    assert found["settled"]
    assert found["solar_heat_kwh"] == approx(offline["solar_heat_kwh"], rel=0.01)

    judged = sunbench.evaluate_log(tmp_path / "log.csv", procedure="G.3", profile="M")
    assert judged["passed"]
    assert judged["q_fuel_kwh"] == approx(offline["q_fuel_kwh"], rel=0.02)
    assert "The rig is virtual: nothing here was measured." in judged["notices"]

    (tmp_path / "fit.toml").write_text(
        'format = 1\nmodel = "collector"\nsystem = "solar-gas"\nlogs = ["log.csv"]\nstarts = 1\n'
        'free = [{ name = "collector.eta0", start = 0.6, min = 0.3, max = 1 }]\n'
        "set = { collector.iam_50 = 1, loop.pipe_loss_w_k = 0 }\n"
    )
    fitted = sunbench.fit(tmp_path / "fit.toml")["parameters"]["collector.eta0"]
    assert fitted["value"] == approx(0.8, rel=0.01)
