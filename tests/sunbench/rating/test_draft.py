import tomllib
from pathlib import Path

import pytest
import tomli_w
from pytest import approx

import sunbench
from sunbench import InputError
from support import ROOT

CASES = tomllib.loads(Path(__file__).with_name("draft_cases.toml").read_text("utf-8"))["case"]
HEADING = {"manufacturer": "Example", "model": "A", "date": "2008-06-29", "id": "1"}
PLACE = {"profile": "M", "air_intake": "none", "position": "indoors", "envelope_m3": 0.3}
SOLAR = next(case["report"] for case in CASES if "solar" in case["report"])
PUMP = next(case["report"] for case in CASES if "heat_pump" in case["report"])
BACKUP = {"smaller_profile": "S", "smaller_q_fuel_kwh": 0, "smaller_q_elec_kwh": 3}
BACKUP |= {"larger_profile": "M", "larger_q_fuel_kwh": 0, "larger_q_elec_kwh": 7}


@pytest.fixture
def rate(tmp_path):
    def by_draft(report, overrides=None):
        path = tmp_path / "report.toml"
        path.write_text(tomli_w.dumps({"format": 1, "data_report": HEADING | report}))
        return sunbench.rate(path, method="draft", overrides=overrides)

    return by_draft


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_case_worked_from_the_text(rate, case):
    found = rate(case["report"])
    names = {equation: name for name, equation in found["equations"].items()}
    periods = {"year": found["annual"]}
    if found["monthly"]:
        periods |= {"january": found["monthly"][0], "july": found["monthly"][6]}
    for period, values in periods.items():
        for equation, expected in case[period].items():
            scale = 100 if names[equation].endswith("percent") else 1
            assert values[names[equation]] / scale == approx(expected, rel=2e-6, abs=1e-9), equation


def test_the_example_names_its_defaults():
    found = sunbench.rate(ROOT / "examples" / "data_report.toml")
    assert list(found["methods"]) == ["draft"]
    assert "class" not in found["methods"]["draft"]["annual"]
    assert "exchanger_w_k, tank_loss_w_k, pump_power_w, iam_50" in " ".join(found["notices"])


def test_a_system_file_fills_in_the_solar_section(rate):
    report = PLACE | {"backup": BACKUP}
    own = sunbench.rate("swh-3", method="draft", overrides={"data_report": HEADING | report})
    solar = {"area_m2": 4.02, "eta0": 0.8, "a1_w_m2_k": 3.99, "a2_w_m2_k2": 0.0138, "iam_50": 0.91}
    solar |= {"volume_l": 150, "exchanger_w_k": 486, "pipe_length_m": 10, "pipe_loss_w_m_k": 0.429}
    solar |= {"tank_loss_w_k": 1.67, "pump_power_w": 20, "position": "indoors"}
    assert own["annual"] == approx(rate(report | {"solar": solar})["annual"])


def test_a_system_file_fills_in_the_heat_pump_section(rate):
    tank = {"standby_loss_w": 60, "v40_share": 1.6}
    report = PLACE | {"backup": BACKUP, "heat_pump": tank}
    points = [[7, 45, 2, 3], [7, 65, 1.6, 2.1], [15, 45, 2.4, 3.6], [15, 65, 2, 2.4]]
    changes = {"data_report": HEADING | report, "heat_pump.points": points}
    own = sunbench.rate("heat-pump", method="draft", overrides=changes)
    pump = {"type": 3, "nominal_kw": 2, "nominal_cop": 3, "half_load_factor": 1, "volume_l": 200}
    pump |= {"maximum_sink_c": 65, "auxiliary_power_w": 15}
    pump["points"] = [[7, 45, 1, 1], [7, 65, 0.8, 0.7], [15, 45, 1.2, 1.2], [15, 65, 1, 0.8]]
    assert own["annual"] == approx(rate(report | {"heat_pump": tank | pump})["annual"])
    with pytest.raises(InputError, match="lack the nominal one of its type, 7/45"):
        sunbench.rate("heat-pump", method="draft", overrides={"data_report": HEADING | report})


def test_the_bench_feeds_the_direct_method():
    changes = {"data_report": HEADING | PLACE}
    found = sunbench.rate("electric-instantaneous", method="draft", overrides=changes)
    tested = sunbench.bench_test("electric-instantaneous", search=False)
    assert found["annual"]["net_primary_kwh"] == approx(549 * tested["q_elec_kwh"])


def test_an_oversized_collector_leaves_a_finite_efficiency(rate):
    found = rate(SOLAR, {"data_report.solar.area_m2": 1e4, "data_report.solar.exchanger_w_k": 300})
    assert found["annual"]["loop_efficiency"] > 0
    assert 0 < found["annual"]["efficiency_percent"] < 1e4
    assert "too small for the collector" in " ".join(found["notices"])


@pytest.mark.parametrize(
    ("report", "changes", "words"),
    [
        (PLACE, {}, "q_elec_kwh and q_fuel_kwh are missing"),
        (PLACE, {"q_elec_kwh": 2}, "set data_report.renewables"),
        (PLACE, {"q_fuel_kwh": 9}, 'air_intake is "none", but it burns fuel'),
        (PLACE, {"q_elec_kwh": 9, "air_intake": "open"}, "burns no fuel"),
        (
            PLACE,
            {"q_fuel_kwh": 9, "air_intake": "open"},
            "flue_c, data_report.noise_db are missing",
        ),
        (PLACE, {"q_elec_kwh": 7, "profile": "3XS"}, "profile should be 'XXS'"),
        (PLACE, {"backup": BACKUP}, "needs a collector or a heat pump"),
        (PLACE, {"solar.area_m2": 4}, "data_report.backup is missing"),
        (
            PLACE,
            {"backup": BACKUP, "solar.area_m2": 4},
            "solar.volume_l, data_report.solar.position",
        ),
        (SOLAR, {"q_elec_kwh": 7}, "q_elec_kwh is for the direct method"),
        (
            SOLAR,
            {"backup": BACKUP, "profile": "L"},
            "larger_profile must be the profile or the next",
        ),
        (SOLAR, {"backup": BACKUP | {"larger_profile": "XS"}}, "smaller Qref"),
        (SOLAR, {"backup": BACKUP | {"larger_q_elec_kwh": 5}}, "less than Qref of M"),
        (PUMP, {"heat_pump.points": [[7, 45, 1, 1]] * 3}, "at least 4"),
        (PUMP, {"heat_pump.points": [[a, b, 1, 1] for a in (0, 7) for b in (30, 40)]}, "45 °C or"),
        (
            PUMP,
            {"heat_pump.points": [[a, b, 1, 1.1] for a in (0, 7, 10) for b in (45, 55)]},
            "factors of 1 at the nominal",
        ),
        (PUMP, {"heat_pump.type": 1, "heat_pump.exhaust_air": True}, "needs an air source"),
    ],
)
def test_a_missing_or_contradictory_field_is_named(rate, report, changes, words):
    with pytest.raises(InputError, match=words):
        rate(report, {f"data_report.{key}": value for key, value in changes.items()})
