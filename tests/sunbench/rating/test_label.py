import csv
import json

import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.rating import classes
from sunbench_profiles.tables import read_rows
from support import shared

ROWS = read_rows("erp_water_heater_classes.csv")
NAMES = ["A+++", "A++", "A+", "A", "B", "C", "D", "E", "F", "G"]


@pytest.fixture
def label(tmp_path):
    def rate(test=None, **rating):
        path = tmp_path / "declared.toml"
        lines = (f"{key} = {value!r}" for key, value in ({"profile": "M"} | rating).items())
        path.write_text("format = 1\n[rating]\n" + "\n".join(lines))
        return sunbench.rate(path, method="label", test=test)

    return rate


def test_the_shipped_limits_are_the_transcribed_ones():
    with shared("erp_water_heater_classes.csv").open() as file:
        assert list(csv.DictReader(file)) == ROWS


@pytest.mark.parametrize("profile", list(ROWS[0])[1:])
def test_both_sides_of_every_water_heater_class(profile):
    for row, name, below in zip(ROWS, NAMES, NAMES[1:], strict=False):
        limit = float(row[profile])
        assert classes.water_heater_class(limit, profile) == name
        assert classes.water_heater_class(100 * (limit / 100), profile) == name
        assert classes.water_heater_class(limit - 0.001, profile) == below


@pytest.mark.parametrize("volume", [32, 243, 1024])  # whose 0.4th powers are 4, 9 and 16
def test_both_sides_of_every_tank_class(volume):
    terms = [(5.5, 3.16), (8.5, 4.25), (12, 5.93), (16.66, 8.33), (21, 10.33), (26, 13.66)]
    for (first, second), name, below in zip(
        [*terms, (31, 16.66)], NAMES[2:], NAMES[3:], strict=False
    ):
        limit = first + second * round(volume**0.4)
        assert classes.tank_class(limit - 0.001, volume) == name
        assert classes.tank_class(limit, volume) == below


@pytest.mark.parametrize(
    ("rating", "primary"),
    [
        ({"q_elec_kwh": 7}, 17.5 - 0.23 * 2.5 * (7 - 5.845)),
        ({"q_elec_kwh": 7, "smart_factor": 0.0699}, 17.5 - 0.23 * 2.5 * (7 - 5.845)),
        ({"q_elec_kwh": 7, "smart_factor": 0.07}, 16.275 - 0.23 * 2.5 * (6.51 - 5.845)),
        (
            {"q_elec_kwh": 7, "reference_week_elec_kwh": 100, "smart_week_elec_kwh": 93},
            16.275 - 0.23 * 2.5 * (6.51 - 5.845),
        ),
        ({"q_fuel_kwh": 9, "q_elec_kwh": 0.1}, 9.25 - 0.23 * (9 - 5.845)),
        ({"q_elec_kwh": 2, "heat_pump_standby_w": 25}, 5 - 0.23 * 0.6),
        ({"q_fuel_kwh": 25, "profile": "XL"}, 25 - 0.23 * (25 - 19.07)),
        ({"q_fuel_kwh": 30, "profile": "XXL"}, 30),
    ],
)
def test_water_heating_efficiency(label, rating, primary):
    reference = {"M": 5.845, "XL": 19.07, "XXL": 24.53}[rating.get("profile", "M")]
    assert label(**rating)["annual"]["efficiency_percent"] == approx(100 * reference / primary)


def test_a_heat_pump_needs_a_test_for_each_climate(label):
    found = label(q_elec_kwh=2, heat_pump_standby_w=25, q_elec_warmer_kwh=1.7)
    assert {name: each["annual"]["class"] for name, each in found["climates"].items()} == {
        "average": "A+",
        "warmer": "A++",
    }
    assert "rating.q_elec_colder_kwh" in " ".join(found["notices"])


def test_the_largest_profiles_have_no_class(label):
    assert label(q_fuel_kwh=60, profile="3XL")["annual"]["class"] is None


@pytest.mark.parametrize("method", ["label", "label-hourly"])
def test_a_solar_heater_in_three_climates(method):
    found = sunbench.rate("swh-3", method=method, overrides={"rating.q_fuel_kwh": 15})
    backup = 11.655 / (15 - 0.23 * (15 - 11.655))
    years = [found["climates"][name]["annual"] for name in ("colder", "average", "warmer")]
    for year in years:
        total = year["backup_heat_kwh"] / (1.1 * backup - 0.1) + 2.5 * (40 + 43.8)
        assert year["efficiency_percent"] == approx(100 * 0.6 * 366 * 11.655 / total)
        assert year["load_kwh"] == approx(366 * 0.6 * 12.745)
        assert (year["standing_loss_w"], year["tank_class"]) == (approx(75.15), "C")
    assert years == sorted(years, key=lambda year: year["efficiency_percent"])


def test_a_bench_test_feeds_the_label(label, tmp_path):
    tested = sunbench.bench_test("electric-instantaneous", search=False, out=tmp_path)
    stored = label(test=tmp_path / "result.json")
    assert stored["inputs"]["q_elec_kwh"] == tested["q_elec_kwh"]
    assert stored["annual"] == sunbench.rate("electric-instantaneous", method="label")["annual"]
    assert "2008 draft" in stored["notices"][0]

    for change, words in (
        ({"profile": "L"}, "on profile L, not M"),
        ({"passed": False, "failure": "Too cold."}, "cannot be rated on it. Too cold"),
        ({"solar_heat_kwh": 3.0}, "a test with solar heat"),
        ({"q_elec_kwh": "6"}, "q_elec_kwh should be a number"),
        ({"format": 2}, "newer Sunbench"),
    ):
        (tmp_path / "other.json").write_text(json.dumps(tested | change))
        with pytest.raises(InputError, match=words):
            label(test=tmp_path / "other.json")


@pytest.mark.parametrize(
    ("rating", "words"),
    [
        ({}, "q_elec_kwh and rating.q_fuel_kwh are missing"),
        ({"q_elec_kwh": 2}, "less than Qref"),
        ({"q_elec_kwh": 2, "heat_pump_standby_w": 100}, "heat_pump_standby_w takes more"),
        ({"q_elec_kwh": 7, "smart_week_elec_kwh": 9}, "reference_week_elec_kwh is missing"),
        ({"q_elec_kwh": 7, "backup_efficiency_percent": 30}, "line 4: rating.q_elec_kwh cannot"),
        ({"q_elec_kwh": 7, "q_elec_colder_kwh": 9}, "heat_pump_standby_w is missing"),
    ],
)
def test_a_missing_or_contradictory_field_is_named(label, rating, words):
    with pytest.raises(InputError, match=words):
        label(**rating)
