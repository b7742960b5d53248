"""Thermosiphons, collector-stores and two tanks on the bench."""

import math

import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.bench.candidates import candidate_of
from sunbench.bench.device import Setting
from sunbench.bench.testing import run_test

ELEMENT = {"kind": "tank", "power_kw": 2, "exchanger": "direct", "on_c": 58, "off_c": 63}
ELEMENT |= {"inlet_percent": 50, "outlet_percent": 50, "sensor_percent": 60}
INTERNAL = {"water_backup": ELEMENT}
GAS = {"supply": {"energy": "fuel", "efficiency": 0.85}}
SUN_W_M2 = [0] * 6 + [100, 180, 250, 320, 370, 415, 460, 500, 540, 480, 230, 50] + [0] * 6


def measure(device, overrides=None, **options):
    return sunbench.bench_test(device, overrides=overrides, step=10, search=False, **options)


def told(device, overrides, procedure=None):
    notices = candidate_of(device, overrides, "M", False, procedure).notices
    return " ".join(notice.text for notice in notices)


@pytest.mark.parametrize(
    ("device", "overrides", "words"),
    [
        ("thermosiphon", {}, "configuration 1 "),
        ("thermosiphon", INTERNAL, "configuration 2 "),
        ("two-tank", {}, "configuration 3 "),
        ("solar-electric", {}, "configuration 4 "),
        ("collector-store", {}, "F.2 does not list it"),
        ("collector-store", GAS, "as a preheater in principle"),
        ("two-tank", {"circulation.loss_w_k": 3}, "[circulation] belongs to the building"),
    ],
)
def test_the_configuration_is_named(device, overrides, words):
    assert words in told(device, overrides)


def test_a_serial_heater_is_measured_for_a_day_whose_energy_closes():
    found = measure("thermosiphon", {"tank.loss_w_k": 0, "circulation.loss_w_k": 3})
    assert found["passed"]
    assert found["measured_hours"] == approx(24)
    supplied = found["q_elec_kwh"] + found["solar_heat_kwh"] - found["stored_change_kwh"]
    assert supplied == approx(5.845, abs=0.005)
    assert not any("spike" in notice for notice in found["notices"])


def test_a_stirred_collector_store_follows_its_closed_form_outdoors_without_power():
    changes = {"tank.layers": 1, "tank.volume_l": 160, "tank.loss_w_k": 1.5}
    changes |= {"collector.area_m2": 3, "collector.eta0": 0.65, "collector.a1_w_m2_k": 3.5}
    capacity, loss, expected_c = 160 * 4186, 3 * 3.5 + 1.5, 10.0
    with candidate_of("collector-store", changes, "M", False).mount("M") as device:
        first = device.step(1e-3, Setting())
        for sun in SUN_W_M2:
            last = device.step(3600, Setting(irradiance_w_m2=sun, powered=False))
            limit = 9 + 3 * 0.65 * sun / loss
            expected_c = limit + (expected_c - limit) * math.exp(-3600 * loss / capacity)
    gained = capacity * (expected_c - 10) / 3.6e6
    assert last.stored_kwh - first.stored_kwh == approx(gained, rel=2e-3)
    assert last.solar_w == approx(-10.5 * (expected_c - 9), rel=0.05)


def test_two_tanks_close_their_balance_and_the_log_gives_the_same_result(tmp_path):
    stirred = {"tank.layers": 1, "tank.loss_w_k": 1, "preheater.loss_w_k": 0}
    run = run_test("two-tank", overrides=stirred, step=10, search=False)
    found, day = run.outcome.findings, run.log.during("tapping")
    used = found.energies
    # The store is held at 58 to 63 °C, in a room at 20 °C.
    lost = day.kwh(day.electric_w) + used.solar_heat_kwh - used.drawn_kwh - used.stored_change_kwh
    pump = 0.02 * day.kwh(1000.0 * (day.solar_w > 0)) + 0.002 * day.hours
    assert lost - pump == approx(0.0405 * day.hours, rel=0.06)
    # What the store would need in 24 h: the draws, less the preheating, and its own loss.
    expected = 5.845 - day.kwh(day.preheated_w) + (0.0405 + pump / day.hours) * 24
    assert used.q_elec_kwh == approx(expected, abs=0.05)
    log = tmp_path / "log.csv"
    log.write_bytes(run.log.to_csv())
    again = sunbench.evaluate_log(log, procedure="F.2", profile="M")
    assert again["q_elec_kwh"] == approx(used.q_elec_kwh)


def test_a_store_that_the_sun_overheats_earns_no_electricity_back():
    found = measure("two-tank", {"collector.area_m2": 30, "solar.exchanger_w_k": 3000})
    assert found["q_elec_kwh"] >= 24 * 2 / 1000  # the controller's


def test_a_preheater_is_filled_cold():
    with candidate_of("two-tank", {"preheater.initial_temperature_c": 70}, "M", False).mount(
        "M"
    ) as device:
        assert device.step(1, Setting(powered=False)).stored_kwh == approx(
            250 * 4186 * 10 / 3.6e6, rel=0.01
        )


def test_without_sun_a_preheater_takes_no_heat_from_the_room():
    changes = {"tank.layers": 1, "tank.loss_w_k": 0, "preheater.loss_w_k": 10}
    changes |= {"water_backup.on_c": 60, "water_backup.off_c": 60, "water_backup.power_kw": 50}
    found = measure("two-tank", changes, procedure="G.1")
    assert found["q_elec_kwh"] == approx(5.845, rel=2e-3)
    assert any("without its solar part" in notice for notice in found["notices"])


def test_a_procedure_that_does_not_apply_says_why():
    with pytest.raises(InputError, match=r"only as a preheater.*suits thermosiphon: G\.2"):
        measure("thermosiphon", INTERNAL | GAS, procedure="G.3")
    with pytest.raises(InputError, match="no tank of this system has a heater"):
        measure("collector-store", procedure="G.1")
    pump = sunbench.load_system("heat-pump").model_dump(exclude_none=True)
    store = {table: pump[table] for table in ("heat_pump", "water_backup", "tank")}
    with pytest.raises(InputError, match="no solar test of a heat pump"):
        measure("two-tank", store, procedure="F.2")
