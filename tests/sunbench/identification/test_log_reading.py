"""Faults of a log. Row i of a column stands on line i + 2."""

import numpy as np
import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from support.logs import COLLECTOR, collector_log, save, store_log


def fitted(tmp_path, change, log=None, **more):
    columns, described = log or collector_log()
    columns = {name: np.array(column, object) for name, column in columns.items()}
    change(columns)
    return sunbench.fit(save(tmp_path, columns, described | more))


def put(name, rows, value):
    def change(columns):
        columns[name][rows] = value(columns[name][rows]) if callable(value) else value

    return change


def shift(minutes):
    return lambda stamps: np.datetime_as_string(stamps.astype("datetime64[m]") + minutes)


def without(rows):
    return lambda columns: columns.update({k: np.delete(v, rows) for k, v in columns.items()})


ALL = slice(None)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        # 03:00 on a Sunday in June, when no clock changes.
        (put("time", slice(540, None), shift(-60)), "line 542: the clock jumps back by an hour"),
        (put("time", slice(300, None), shift(-200)), "line 302: the stamp is earlier"),
        (put("loop_inlet_c", ALL, lambda c: c + 273.15), "line 2: loop_inlet_c .* like kelvin"),
        (put("loop_flow_l_min", ALL, 144.0), "line 2: loop_flow_l_min peaks .* check its unit"),
        (put("loop_flow_l_min", ALL, 0.04), "line 2: loop_flow_l_min peaks .* check its unit"),
        (put("irradiance_w_m2", ALL, lambda g: g / 1000), "line .*: irradiance_w_m2 peaks here"),
        (put("loop_flow_l_min", ALL, 0.0), "lines 3 to 601: shows no flow"),
    ],
)
def test_a_fault_is_named_with_its_rows(tmp_path, change, words):
    with pytest.raises(InputError, match=f"log.csv, {words}"):
        fitted(tmp_path, change)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (put("loop_outlet_c", slice(100, 103), ""), "lines 102 to 104: a short gap"),
        (put("irradiance_w_m2", slice(100, 200), "NaN"), "lines 102 to 201: a gap"),
        (without(slice(100, 110)), "line 102: a short gap"),
        (without(slice(100, 200)), "line 102: a gap"),
    ],
)
def test_a_gap_is_named_and_left_out(tmp_path, change, words):
    found = fitted(tmp_path, change)
    assert words in " ".join(found["notices"])
    assert [each["value"] for each in found["parameters"].values()] == approx(
        list(COLLECTOR.values()), rel=1e-3
    )


def test_a_pyranometer_that_drops_to_zero_is_named(tmp_path):
    found = fitted(tmp_path, put("irradiance_w_m2", slice(280, 300), 0.0))
    assert any("lines 2" in each and "the model misses" in each for each in found["notices"])


def test_other_units_and_headings(tmp_path):
    def change(columns):
        columns["Vorlauf °F"] = columns.pop("loop_outlet_c") * 1.8 + 32
        columns["V"] = columns.pop("loop_flow_l_min") * 0.06
        columns["time"] = np.arange(600) / 1

    mapped = {"loop_outlet": {"column": "vorlauf °f", "unit": "degF"}}
    mapped |= {
        "loop_flow": {"column": "V", "unit": "m3/h"},
        "time": {"column": "time", "unit": "min"},
    }
    found = fitted(tmp_path, change, columns=mapped)
    assert found["parameters"]["collector.eta0"]["value"] == approx(0.78, rel=1e-3)


def test_a_store_of_unknown_state_needs_flushing(tmp_path):
    with pytest.raises(InputError, match="nothing to compare"):
        fitted(tmp_path, without(slice(500, None)), store_log(), sensors=[])
