"""`compare` and `size`, against the single runs and costs that they stand for."""

import pytest
from pytest import approx

import sunbench
from support import command, document

PRICES = {"cost.collector_eur_m2": 300, "cost.tank_eur_l": 2}
COST = {"cost.investment_eur": 4000, "cost.years": 20, "cost.backup_efficiency": 0.9}
COST |= {"cost.electricity_eur_kwh": 0.3, "cost.maintenance_eur": 50}


@pytest.mark.parametrize(
    "name", ["swh-3", "thermosiphon", "collector-store", "two-tank", "combi-6"]
)
def test_each_size_is_the_run_and_the_cost_of_its_own_keys(name):
    system = sunbench.load_system(name, COST | PRICES)
    area, volume = system.collector.area_m2, system.solar_tank().volume_l
    found = sunbench.size(system, areas=[area, 1.5 * area], volumes=[volume, 2 * volume])
    own, *_, largest = found["cases"]
    base = sunbench.cost(system)
    assert own["cost_of_heat_eur_kwh"] == approx(base["lcoh_sun_alone_eur_kwh"])
    assert largest["investment_eur"] == approx(4000 + 300 * 0.5 * area + 2 * volume)

    year = sunbench.run(system, engine="direct", overrides=largest["overrides"]).annual
    assert largest["solar_fraction"] == approx(year["solar_fraction"])
    dark = base["reference_energy_kwh"] - base["saved_by_tank_kwh"]
    saved = dark - (year["backup_heat_kwh"] + year["unmet_kwh"]) / 0.9
    paid = largest["investment_eur"] / 20 + 50 + 0.3 * year["auxiliary_electricity_kwh"]
    assert largest["cost_of_heat_eur_kwh"] == approx(paid / saved)
    assert found["best"] == min(found["cases"], key=lambda each: each["cost_of_heat_eur_kwh"])


def test_a_tank_of_eight_times_the_volume_is_twice_as_high_and_loses_four_times_as_much():
    (case,) = sunbench.size("swh-3", areas=[8.04], volumes=[2000])["cases"]
    keys = ("tank.height_m", "tank.loss_w_k", "solar.exchanger_w_k")
    assert [case["overrides"][key] for key in keys] == approx([2 * 1.7, 4 * 1.67, 2 * 486])


def test_without_prices_there_is_no_best_and_assumed_prices_are_named():
    sizes = {"areas": [3, 4], "volumes": [250]}
    bare, priced = (sunbench.size("swh-3", **sizes, overrides=each) for each in ({}, COST))
    assert bare["best"] is None
    assert "no [cost] table" in str(bare["notices"])
    assert "give cost.collector_eur_m2" in str(priced["notices"])
    assert "at the edge" in str(priced["notices"])


def test_a_size_that_cannot_be_simulated_costs_the_others_nothing():
    found = sunbench.size("swh-3", areas=[4], volumes=[1e-3, 250], overrides=COST)
    assert "volume_l" in found["cases"][0]["error"]
    assert found["best"]["volume_l"] == 250


def test_a_comparison_holds_each_run_and_what_differs():
    systems = ["swh-3", sunbench.load_system("swh-3", {"collector.area_m2": 6})]
    found = sunbench.compare(systems, load="150l")
    assert [each["name"] for each in found["systems"]] == ["swh-3 (1)", "swh-3 (2)"]
    assert found["differences"] == {"collector.area_m2": [4.02, 6]}
    assert (
        found["systems"][1]["annual"]
        == sunbench.run(systems[1], load="150l", engine="direct").annual
    )
    assert "equal terms" not in str(found["notices"])
    assert "equal terms" in str(sunbench.compare(["swh-3", "combi-6"])["notices"])


def test_the_commands_mark_the_best_and_write_their_reports(tmp_path):
    sizes = ("--area", "2:6:3", "--volume", "200")
    assert document("size", "thermosiphon", *sizes)["areas_m2"] == [2, 4, 6]
    assert command("size", "thermosiphon", *sizes, "--out", tmp_path / "a").stdout.count("*") == 2
    command("compare", "swh-3", "thermosiphon", "--set", "name=<script>", "--out", tmp_path / "b")
    assert "<script>" not in (tmp_path / "b" / "report.html").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("size", "swh-3", "--area", "2,5"), "FIRST:LAST:COUNT"),
        (("size", "swh-3", "--volume", "0"), "each above 0"),
        (("size", "heat-pump"), "no collector"),
        (("compare", "swh-3"), "2 to 10"),
    ],
)
def test_what_cannot_be_compared_or_sized_is_refused(words, cause):
    done = command(*words)
    assert (done.returncode, cause in done.stderr) == (2, True)
