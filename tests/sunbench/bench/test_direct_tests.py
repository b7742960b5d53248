"""The procedures, on devices whose results can be worked out by hand."""

import math

import pytest
from pytest import approx

import sunbench
from sunbench import InputError, RunError, bench_test, evaluate_log
from sunbench.api.bench import answer_evaluate_log
from sunbench.bench.own_device import BENCH, source_c
from sunbench.bench.procedures import PROCEDURES
from sunbench.report.terminal import terminal_text
from sunbench.system.description import fmu_values
from sunbench_fmu.models import COLLECTOR_LOOP
from sunbench_fmu.models.pair import split
from sunbench_profiles.tapping import PROFILE_NAMES
from support import command, document, kelvin
from support.blocks import Block

# Stirred, and held at 60 °C.
IDEAL = {"tank.layers": 1, "tank.volume_l": 3000, "tank.loss_w_k": 0, "water_backup.power_kw": 900}
IDEAL |= {"water_backup.on_c": 60, "water_backup.off_c": 60}
# The draft's table C4, and its test day's irradiances [W/m²] in F.2.
QREF_KWH = {"3XS": 0.345, "XXS": 2.1, "XS": 2.1, "S": 2.1, "M": 5.845, "L": 11.655, "XL": 19.07}
QREF_KWH |= {"XXL": 24.53, "3XL": 46.76, "4XL": 93.52}
IRRADIANCES = [100, 180, 250, 320, 370, 415, 460, 500, 540, 480, 230, 50]


def measure(overrides, device="electric-storage", **options):
    return bench_test(device, overrides=overrides, **({"step": 5, "search": False} | options))


@pytest.mark.parametrize(
    "profile",
    [
        each if each == "XS" else pytest.param(each, marks=pytest.mark.slow)
        for each in PROFILE_NAMES
    ],
)
def test_a_lossless_heater_measures_qref(profile):
    found = measure(IDEAL, profile=profile, step=10)
    reference = QREF_KWH[profile]
    assert found["passed"]
    assert (found["q_elec_kwh"], found["useful_kwh"]) == approx((reference, reference), rel=1e-3)


def test_a_mixed_tank_adds_its_standing_loss():
    found = measure(IDEAL | {"tank.volume_l": 200, "tank.loss_w_k": 2})
    assert found["q_elec_kwh"] == approx(5.845 + 2 * 40 * 24 / 1000, rel=0.01)
    assert found["standby_elec_kwh"] == approx(2 * 40 * 24 / 1000, rel=0.01)
    # A stirred tank gives 200 l × 20 K before it is down to 40 °C.
    assert found["v40_l"] == approx(200 * 20 / 30, rel=0.01)


def test_a_gas_heater_divides_by_its_efficiency():
    found = measure(IDEAL | {"tank.loss_w_k": 2, "supply.running_power_w": 0}, "gas-storage")
    assert found["q_fuel_kwh"] == approx((5.845 + 1.92) / 0.85, rel=0.01)
    assert found["standby_fuel_kwh"] == approx(1.92 / 0.85, rel=0.01)
    assert (found["q_elec_kwh"], found["off_elec_kwh"]) == approx((0.072, 0.024), rel=0.01)


def test_a_heat_pump_divides_by_its_cop():
    points = [[source, sink, 50, 3] for source in (0, 20) for sink in (30, 70)]
    pump = {
        "heat_pump.points": points,
        "heat_pump.auxiliary_power_w": 0,
        "heat_pump.maximum_sink_c": 70,
    }
    values = {"tank.loss_w_k": 2, "water_backup.exchanger_w_k": 1e5, "supply.standby_power_w": 0}
    found = measure(IDEAL | pump | values, "heat-pump")
    assert found["q_elec_kwh"] == approx((5.845 + 1.92) / 3, rel=0.01)


@pytest.mark.slow
def test_an_instantaneous_heater_loses_what_it_takes_to_start():
    values = {"tank.loss_w_k": 0, "supply.efficiency": 0.98, "water_backup.power_kw": 20}
    found = measure(values, "electric-instantaneous", profile="XS", step=1)
    assert found["static_efficiency"] == approx(0.98, abs=1e-3)
    assert found["q_elec_kwh"] == approx(2.1 * 1.02 + found["start_up_kwh"], rel=1e-3)
    lossy = measure(values | {"tank.loss_w_k": 5}, "electric-instantaneous", profile="XS", step=1)
    # From the room's 20 °C to Tm = 35 °C at 3 l/min: T = T∞ − (T∞ − 20)·exp(−t/τ).
    conductance = 3 / 60 * 4186 + 5
    final = (20000 + (conductance - 5) * 10 + 5 * 20) / conductance
    seconds = 4186 / conductance * math.log((final - 20) / (final - 35))
    at_rest = (conductance - 5) * 48 / 0.98  # [W] once it holds 58 °C
    assert lossy["start_up_kwh"] == approx(3 * seconds * at_rest / 3.6e6, rel=0.1)


def test_an_undersized_tank_fails_at_the_draw_that_a_hand_calculation_gives():
    """Unpowered by day, 90 l are at 60 − 2.24 kWh / (0.1047 kWh/K) = 38.6 °C by 10:30, below Tp."""
    found = measure(IDEAL | {"tank.volume_l": 90}, procedure="G.1-night", search=True)
    assert not found["passed"]
    assert found["failure"].startswith("Draw 10 at 10:30: the water reached 38.6")
    # S fails its 55 °C at 12:45, and XS its 35 °C at 20:30 only below 72 l.
    assert found["largest_profile"] == "XS"


@pytest.mark.slow
def test_short_draws_are_slowed_to_fifteen_seconds():
    draws = measure(IDEAL, profile="3XS", step=1)["draws"]
    assert [draw["duration_s"] for draw in draws] == approx([15] * len(draws), abs=1)


@pytest.mark.parametrize("irradiance", IRRADIANCES)
def test_the_simulator_follows_g3(irradiance):
    mean = 15
    for _ in range(50):
        reduced = (mean - 9) / irradiance
        power = 2.5 * (0.8 - 3.5 * reduced - 0.015 * irradiance * reduced**2) * irradiance
        mean = 15 + 0.5 * power / (72 / 3600 * 2.5 * 4186)
    values, _ = split(fmu_values(sunbench.load_system("solar-gas")) | BENCH)
    loop = Block(COLLECTOR_LOOP, values | {"pipe_loss": 0, "minimum_gain_ratio": 0})
    loop.step(1, {"irradiance": irradiance, "inlet.forward.T": kelvin(15)})
    assert loop["heat_flow"] == approx(power)


@pytest.mark.parametrize(
    ("source", "celsius"), [("air", 10.5), ("brine", 2.5), ("water", 11.5), ("exhaust", 13.0175)]
)
def test_g4_s_sources(source, celsius):
    given = {"heat_pump.source": source, "heat_pump.nominal_kw": 2}
    assert source_c(sunbench.load_system("heat-pump", given), "M") == approx(celsius)


@pytest.mark.slow
@pytest.mark.parametrize("procedure", PROCEDURES)
def test_each_example_passes_at_any_step_and_from_its_log(tmp_path, procedure):
    options = {"procedure": procedure, "search": False}
    found = bench_test(PROCEDURES[procedure].example, step=2, out=tmp_path, **options)
    halved = bench_test(PROCEDURES[procedure].example, step=1, **options)
    again = evaluate_log(tmp_path / "log.csv", procedure=procedure, profile="m")
    assert found["passed"], found["failure"]
    for key in ("q_elec_kwh", "q_fuel_kwh"):
        assert halved[key] == approx(found[key], rel=0.005)
    for key in ("passed", "useful_kwh", "q_elec_kwh", "q_fuel_kwh", "solar_heat_kwh", "v40_l"):
        assert again.get(key) == approx(found.get(key))


@pytest.mark.parametrize("procedure", ["F.1", "F.2", "G.3"])
def test_an_example_passes_at_the_longest_step(procedure):
    found = measure(None, PROCEDURES[procedure].example, step=10)
    assert (found["procedure"], found["failure"]) == (procedure, None)
    assert (found["solar_heat_kwh"] > 1) == (procedure != "F.1")


def test_smart_control_learns_a_random_week():
    found = measure(None, "smart-storage", seed=1)
    assert found["week_profiles"] != ["M", "S", "M", "S", "M"]
    assert sorted(found["week_profiles"]) == ["M", "M", "M", "S", "S"]
    assert found["smart_saving_percent"] > 5
    assert not any(draw["failure"] for draw in found["draws"])


@pytest.mark.parametrize(
    ("device", "overrides"),
    [
        ("electric-storage", {"water_backup.power_kw": 0.02}),
        ("heat-pump", {"heat_pump.maximum_sink_c": 50}),
    ],
)
def test_a_thermostat_that_is_never_reached_ends_the_test(device, overrides):
    with pytest.raises(RunError, match="not reached its thermostat"):
        measure(overrides, device)


@pytest.mark.slow
def test_the_command():
    found = document(
        "test", "electric-storage", "--procedure", "G.1", "--profile", "M", "--step", 5
    )
    assert {"passed", "useful_kwh", "q_elec_kwh", "q_fuel_kwh", "solar_heat_kwh"} <= set(found)
    failed = command("test", "electric-storage", "--profile", "XXL", "--step", 5)
    assert failed.returncode == 1
    assert f"Largest profile passed: {found['largest_profile']}" in failed.stdout
    assert "invented" in failed.stdout
    unsuited = command("test", "gas-storage", "--procedure", "G.1")
    assert (unsuited.returncode, "G.2" in unsuited.stderr) == (2, True)


def lab_log(tmp_path, change=lambda rows: rows):
    """XS by hand: 2 kW for the draws' 2.1 kWh and 0.9 kWh more, in a German spreadsheet."""
    rows = ["01.03.2026 00:00:00;0;10;10;0"]
    for minute in range(1, 1441):
        kwh = 0.105 * (450 < minute <= 455 or 765 < minute <= 770 or 1230 < minute <= 1240)
        outlet = f"{10 + kwh * 3.6e6 / (3 * 4186):.4f}".replace(".", ",")
        clock = f"{minute // 60:02}:{minute % 60:02}:00"
        rows.append(f"01.03.2026 {clock};{3 * (kwh > 0)};10;{outlet};{2000 * (minute > 1350)}")
    path = tmp_path / "lab.csv"
    path.write_text(
        "Rig 2\nTime;Flow_l_min;Inlet_C;Outlet_C;Electric_W\n" + "\n".join(change(rows))
    )
    return path


def test_a_lab_s_log(tmp_path):
    found = evaluate_log(lab_log(tmp_path), procedure="G.1", profile="XS")
    assert found["passed"]
    assert found["q_elec_kwh"] == approx(3.0, abs=1e-4)


def test_the_terminal_shows_the_verdict_the_figures_and_the_failed_draw(tmp_path):
    """The first draw loses one of its five minutes."""
    path = lab_log(tmp_path, lambda rows: [row.replace("07:31:00;3", "07:31:00;0") for row in rows])
    answer = answer_evaluate_log(path, procedure="G.1", profile="XS")
    lines = [" ".join(line.split()) for line in terminal_text(answer.content()).splitlines()]
    cause = "0.420 of 0.525 kWh came at Tm or above"
    assert not answer.passed
    assert lines[1:3] == [f"FAILED. Draw 1 at 07:30: {cause}.", "Profile XS."]
    assert "Useful energy 1.995 kWh" in lines
    assert f"07:30 0.525 0.420 3.00 240.0 40.1 35 {cause}" in lines


@pytest.mark.parametrize(
    ("change", "profile", "cause"),
    [
        (lambda rows: rows[:100] + rows[200:], "XS", "line 103"),
        (lambda rows: [row.replace(";2000", ";2") for row in rows], "XS", "not kW"),
    ],
)
def test_a_log_that_cannot_be_judged_is_refused(tmp_path, change, profile, cause):
    with pytest.raises(InputError, match=rf"lab\.csv.*{cause}"):
        evaluate_log(lab_log(tmp_path, change), procedure="G.1", profile=profile)


@pytest.mark.parametrize(
    ("change", "profile", "kind", "cause"),
    [
        (lambda rows: rows, "M", "missing_draw", "3 draws, but profile M has 23"),
        (lambda rows: rows[:-60], "XS", "length", "23.00 h"),
        (lambda rows: [row.replace(";2000", ";900") for row in rows], "XS", "energy_balance", ""),
    ],
)
def test_a_test_that_is_not_valid_declares_nothing(tmp_path, change, profile, kind, cause):
    answer = answer_evaluate_log(lab_log(tmp_path, change), procedure="G.1", profile=profile)
    found, shown = answer.document, " ".join(terminal_text(answer.content()).split())
    assert (answer.passed, found["passed"], found["valid"]) == (False, False, False)
    assert (found["verdict"], found["failure_kind"]) == ("not_valid", kind)
    assert (found["q_elec_kwh"], found["q_fuel_kwh"]) == (None, None)
    assert f"TEST NOT VALID. {found['failure']}" in shown
    assert cause in found["failure"]
    assert "FAILED" not in shown


def test_a_log_may_start_with_its_stage_and_a_short_period_is_reported(tmp_path):
    path = lab_log(tmp_path, lambda rows: [f"Tapping;{row}" for row in rows[400:]])
    path.write_text(path.read_text().replace("Time;", "Stage;Time;").replace("Electric", "Fuel"))
    found = evaluate_log(path, procedure="G.2", profile="XS")
    assert found["q_fuel_kwh"] == approx(3.0, abs=1e-4)
    assert any("17.3 h" in notice for notice in found["notices"])
