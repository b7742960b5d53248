"""Annual results against TRNSYS, as published in the SolTherm report, Annex II."""

import csv
from statistics import fmean

from pytest import approx

import sunbench
from sunbench_profiles.tables import read_rows
from support import document, shared


def water_heaters(rows):
    return [row for row in rows if row["system"].startswith("swh")]


def test_water_heaters_follow_trnsys():
    deviations = []
    for row in water_heaters(read_rows("soltherm_results.csv")):
        result = sunbench.run(
            row["system"], climate=row["climate"], load=row["load"], engine="direct"
        ).annual
        load = float(row["load_kwh"])
        # The report rounds to whole kWh, and multiplies a rounded irradiation.
        assert result["load_kwh"] == approx(load, abs=1)
        assert result["irradiation_kwh"] == approx(float(row["irradiation_kwh"]), abs=1)
        deviations.append(abs(result["backup_heat_kwh"] - float(row["trnsys_backup_kwh"])) / load)
    assert len(deviations) == 12
    assert fmean(deviations) <= 0.013
    assert max(deviations) <= 0.030


def test_validate_reproduces_soltherm_s_own_deviations():
    found = document("validate")
    assert found["passed"]
    assert found["water_heaters"]["soltherm_mean_deviation_percent"] == approx(1.7, abs=0.05)
    assert found["water_heaters"]["soltherm_worst_deviation_percent"] == approx(3.6, abs=0.05)


def test_the_shipped_results_are_the_transcribed_ones():
    with shared("soltherm_results.csv").open() as file:
        transcribed = list(csv.DictReader(file))
    assert all(row in transcribed for row in read_rows("soltherm_results.csv"))
