"""Fits to measured data, judged on what they did not see. `pytest -s` prints the figures."""

import importlib.util
import shutil
from pathlib import Path

import pytest

import sunbench
from support import ROOT, require, shared

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["C", "CD", "DD", "NA", "NB"])
def test_four_sequences_predict_the_fifth(name):
    log = shared(f"measured/store/sequence_{name}.csv")
    found = sunbench.fit(ROOT / "examples" / "fit_store.toml", verify=log, overrides={"starts": 1})
    print(name, found["verification"]["logs"][0]["connections"])
    assert log.name not in [each["log"] for each in found["logs"]]
    assert found["verification"]["energy_error_percent"] <= 3


def test_twenty_days_of_the_field_predict_the_rest():
    shared("measured/collector/graz_2017_05.csv")
    found = sunbench.fit(ROOT / "examples" / "fit_collector.toml", overrides={"starts": 1})
    print(found["parameters"], found["verification"])
    assert found["verification"]["energy_error_percent"] <= 3


def test_may_predicts_the_rest_of_the_field_s_raw_year_with_its_shade(tmp_path):
    package = importlib.util.find_spec("sunpeek_exampledata")
    require(package, "sunpeek-exampledata")
    (year,) = Path(package.origin).with_name("FHW").glob("*2017-01-01__2017-12-31*.csv")
    (tmp_path / "year.csv").symlink_to(year)
    file = shutil.copy(ROOT / "examples" / "fit_field.toml", tmp_path)
    found = sunbench.fit(file, overrides={"starts": 1})
    print(*found["periods"], sep="\n")
    assert found["verification"]["energy_error_percent"] <= 3
    assert len(found["periods"]) == 12
    eta0 = found["parameters"]["collector.eta0"]
    months = [each["parameters"]["collector.eta0"] for each in found["periods"]]
    assert eta0["low"] < min(months) < max(months) < eta0["high"]
    assert any("drifts" in each for each in found["notices"])
