"""Gaps in a day of XS: three draws of 0.525, 0.525 and 1.05 kWh, heated as they run."""

import numpy as np
import pytest
from pytest import approx

from sunbench import InputError, evaluate_log
from support import document

STEP = 10
DRAWS = ((2700, 30), (4590, 30), (7380, 60))  # the row before each, and its rows
HEATER_W, STANDBY_W = 6300, 5
Q_ELEC_KWH = 2.1 + STANDBY_W * 24 / 1000


def day():
    power = np.full(86400 // STEP + 1, float(STANDBY_W))
    for before, rows in DRAWS:
        power[before + 1 : before + 1 + rows] += HEATER_W
    hot = 10 + HEATER_W / (3 / 60 * 4186)
    return [
        f"{STEP * row},{3 * (watts > HEATER_W)},10,{hot},{watts},tapping"
        for row, watts in enumerate(power.tolist())
    ]


HEADING = "time_s,flow_l_min,inlet_c,outlet_c,electric_w,stage"


def judged(tmp_path, first, count, column, text):
    """Judge the day with some cells replaced; with no column, whole rows."""
    rows = day()
    for row in range(first, first + count):
        cells = rows[row].split(",")
        cells[column or 0] = text
        rows[row] = text.format(STEP * row) if column is None else ",".join(cells)
    (tmp_path / "log.csv").write_text("\n".join([HEADING, *rows]))
    return evaluate_log(tmp_path / "log.csv", procedure="G.1", profile="XS")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ((2710, 1, 3, "888.8"), "error_code"),
        ((2710, 1, 3, "85"), "error_code"),
        ((2710, 1, 1, "OVER"), "text"),
        ((1000, 500, 3, "-127"), "error_code"),
        ((1000, 1, 4, "9999"), "error_code"),
        ((1000, 1, 4, "48211"), "spike"),
        ((1000, 1, None, "{},,,,,"), "empty_cell"),
    ],
)
def test_a_harmless_gap_is_reported_and_alters_no_figure(tmp_path, fault, cause):
    found = judged(tmp_path, *fault)
    assert found["q_elec_kwh"] == approx(Q_ELEC_KWH)
    assert found["gaps"]["counts"] == {cause: {"rows": fault[1], "places": 1}}
    assert any("bridged" in each or "interpolated" in each for each in found["notices"])


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ((2710, 3, 3, "888.8"), r"lines 2712 to 2714: outlet_c has a gap \(error code\)"),
        ((2701, 30, 3, "---"), "lines 2703 to 2732: outlet_c has a gap"),
        ((2710, 5, 1, "-999"), "lines 2712 to 2716: flow_l_min has a gap"),
        ((1000, 20, 4, "9999"), "lines 1002 to 1021: electric_w has a gap"),
        ((1000, 6, 4, ""), "electric_w is empty too often or too long"),
        ((2710, 4, None, "\0\0\0"), "line 2716: rows before it are lost"),
        ((1000, 60, None, ""), "line 1062: rows before it are lost"),
    ],
)
def test_a_gap_that_could_alter_a_figure_is_refused(tmp_path, fault, words):
    with pytest.raises(InputError, match=words):
        judged(tmp_path, *fault)


@pytest.mark.slow
def test_the_command_takes_a_folder_and_reports_its_gaps(tmp_path):
    rows = day()
    rows[5000] = rows[5000].replace(",10,", ",-50,")
    (tmp_path / "logs").mkdir()
    for name, part in (("1.dat", rows[:4000]), ("2.dat", rows[4000:])):
        (tmp_path / "logs" / name).write_text("\n".join([HEADING, *part]))
    options = ("--procedure", "G.1", "--profile", "XS", "--out", tmp_path / "out")
    found = document("test", tmp_path / "logs", *options)
    assert found["q_elec_kwh"] == approx(Q_ELEC_KWH)
    assert "from line 1002 of 2.dat" in (tmp_path / "out" / "report.html").read_text("utf-8")
