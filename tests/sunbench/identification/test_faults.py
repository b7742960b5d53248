"""Faults that become gaps, and odd readings that are none. Row i stands on line i + 2."""

import numpy as np
import pytest
from pytest import approx

import sunbench
from sunbench import InputError
from sunbench.files.gaps import Cause
from sunbench.identification import study
from sunbench.identification.study import Study, check_counted
from sunbench.report import gaps as report
from support.logs import COLLECTOR, collector_log, save

FLOW, INLET, OUTLET = "loop_flow_l_min", "loop_inlet_c", "loop_outlet_c"
SUN, AIR = "irradiance_w_m2", "outdoor_c"
ALL = slice(None)
FAULTS = [
    (OUTLET, 20, 1, 888.8, Cause.ERROR_CODE),
    (AIR, 30, 5, -50.0, Cause.ERROR_CODE),
    (INLET, 45, 1, -999.0, Cause.ERROR_CODE),
    (FLOW, 55, 2, 9999.0, Cause.ERROR_CODE),
    (INLET, 65, 8, 85.0, Cause.ERROR_CODE),
    (OUTLET, 85, 6, 0.0, Cause.ERROR_CODE),
    (SUN, 100, 1, "OVER", Cause.TEXT),
    (FLOW, 110, 2, "---", Cause.TEXT),
    (AIR, 120, 1, "", Cause.EMPTY_CELL),
    (OUTLET, 130, 1, 412.7, Cause.STRAY_VALUE),
    (FLOW, 140, 5, 30.0, Cause.STRAY_VALUE),
    (OUTLET, 155, 1, 61.0, Cause.SPIKE),
    (INLET, 165, 2, 30.0, Cause.SPIKE),
    (SUN, 180, 1, 1500.0, Cause.SPIKE),
    (FLOW, 190, 1, 5.0, Cause.SPIKE),
    (AIR, 200, 1, 31.0, Cause.SPIKE),
    (OUTLET, 210, 50, 41.5, Cause.DEAD_SENSOR),
    (SUN, 280, 40, 612.0, Cause.DEAD_SENSOR),
    (AIR, 420, 130, 15.0, Cause.DEAD_SENSOR),
    (SUN, 720, 70, 0.0, Cause.DEAD_SENSOR),
]


def saved(folder, *changes, rows=600, **more):
    columns, described = collector_log(rows=rows)
    columns = {name: np.array(column, object) for name, column in columns.items()}
    columns["exclude"] = np.zeros(rows, int)
    for name, where, value in changes:
        columns[name][where] = (
            value(columns[name][where].astype(float)) if callable(value) else value
        )
    return save(folder, columns, described | more)


def gaps_of(file):
    places = Study(file).logs[0].gaps.places
    return [(each.column, each.first_line - 2, each.rows, each.cause) for each in places]


def test_each_fault_is_counted_where_it_is_and_leaves_the_fit_true(tmp_path):
    changes = [(name, slice(row, row + rows), value) for name, row, rows, value, _ in FAULTS]
    file = saved(tmp_path, *changes, rows=1200)
    assert gaps_of(file) == [(name, row, rows, cause) for name, row, rows, _, cause in FAULTS]
    found = [each["value"] for each in sunbench.fit(file)["parameters"].values()]
    assert found == approx(list(COLLECTOR.values()), rel=1e-3)

    gaps = Study(file).logs[0].gaps
    document = report.document(gaps)
    assert document["counts"]["error_code"] == {"rows": 23, "places": 6}
    assert document["places"][0]["start"] == "2021-06-05 18:20:00"
    counts = report.parts([("log.csv", gaps)])[0]
    assert list(counts.rows())[-1][3:] == [290, 4, "from line 422"]


STOPPED = slice(200, 400)


@pytest.mark.parametrize(
    "changes",
    [
        [(name, ALL, np.round) for name in (INLET, OUTLET, AIR)],
        [(INLET, ALL, lambda inlet: np.round(np.minimum(inlet, 73), 1))],
        [(AIR, slice(100, 190), 15.0)],
        [(INLET, ALL, lambda _: np.repeat([30.0, 85.0, 60.0], 200))],
        [(INLET, slice(0, 600), lambda _: 80 + np.arange(600) // 10 / 2)],
        [(FLOW, STOPPED, -0.02), (SUN, STOPPED, -8.0)],
        [(FLOW, STOPPED, 0.0), (OUTLET, STOPPED, 180.0)],
        [(SUN, 300, 250.0), (OUTLET, [300], lambda outlet: outlet - 6)],
    ],
    ids=["coarse", "plateau", "air", "set points", "85", "offsets", "stagnation", "cloud"],
)
def test_a_sound_log_has_no_gaps(tmp_path, changes):
    assert gaps_of(saved(tmp_path, *changes)) == []


def test_sensors_beyond_their_range_in_stagnation_break_no_stretch(tmp_path):
    hot = (OUTLET, slice(100, 500), lambda _: 190 + 40 * np.sin(np.arange(400) / 127))
    (stretch,) = Study(saved(tmp_path, (FLOW, slice(100, 500), 0.001), hot)).logs[0].stretches
    assert len(stretch.lines) == 599


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ((OUTLET, ALL, 0.0), "loop_outlet_c has no usable reading: dead sensor"),
        ((OUTLET, ALL, 888.8), "loop_outlet_c has no usable reading: error code"),
        ((SUN, slice(50, None), 612.0), "too little is left.* dead sensor of irradiance_w_m2"),
        ((AIR, ALL, lambda air: air * 1.8 + 31.5), "outdoor_c = .* check its unit"),
        ((SUN, ALL, lambda sun: 3.6 * sun), "irradiance_w_m2 = .* check its unit"),
        (("exclude", ALL, 1), "Every row with flow is excluded"),
        (("exclude", slice(20, None), 1), "counts only 30 min after the start"),
    ],
)
def test_a_refusal_gives_the_true_reason(tmp_path, change, words):
    with pytest.raises(InputError, match=words):
        check_counted(Study(saved(tmp_path, change)).logs)


def test_parts_share_one_reading_and_follow_the_local_clock(tmp_path, monkeypatch):
    calls, read_source = [], study.read_source
    monkeypatch.setattr(study, "read_source", lambda *given: calls.append(1) or read_source(*given))
    found = Study(
        saved(
            tmp_path,
            (OUTLET, 400, 888.8),
            logs=[{"file": "log.csv", "end": "2021-06-05 23:00"}],
            verify=[{"file": "log.csv", "start": "2021-06-05 23:00"}],
            site={"time_zone": "Europe/Vienna"},
        )
    )
    (fitted,), (verified,) = found.logs, found.verified
    assert (len(calls), len(fitted.gaps.places), len(verified.gaps.places)) == (1, 0, 1)
    (stretch,) = verified.stretches
    assert stretch.lines[0] == 302
    assert verified.to_utc_s(stretch.ends_s)[0] == np.datetime64("2021-06-05T21:00", "s").astype(
        int
    )


def test_an_unknown_zone_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"time_zone .*Europe/Vienna"):
        Study(saved(tmp_path, site={"time_zone": "Graz"}))
