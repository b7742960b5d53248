"""A lab's own headings, units and meters, against figures worked out by hand."""

import pytest
from pytest import approx

from sunbench import InputError, evaluate_log
from sunbench.bench.log_map import read_mapped_log
from support import ROOT, document

STORED = ROOT / "tests" / "stored" / "log-columns.format1.toml"
HEADING = "Minute,Phase,Water,T hot,Meter,Gas,T room"
SMALL = [HEADING, "0,tapping,0,68,7,50,293", "1,tapping,180,140,7.01,50.02,293.15"]
SMALL += ["3,off,0,68,7.02,50.02,294.15"]


def read(tmp_path, rows=SMALL, old="", new=""):
    (tmp_path / "log.csv").write_text("\n".join(rows))
    (tmp_path / "map.toml").write_text(STORED.read_text().replace(old, new))
    return read_mapped_log(tmp_path / "log.csv", tmp_path / "map.toml")[:2]


def gas_day(path):
    """XS in minutes of 0.105 kWh, each for 0.0125 m³ of gas; 3 W of electricity."""
    rows, gas = [HEADING], 812.0
    for minute in range(1441):
        is_open = 450 < minute <= 455 or 765 < minute <= 770 or 1230 < minute <= 1240
        gas += 0.0125 * is_open
        hot = 50 + 1.8 * 0.105 * 3.6e6 / (3 * 4186) if is_open else 50
        rows.append(f"{minute},tapping,{180 * is_open},{hot:.4f},{minute / 2e4:.5f},{gas:.4f},293")
    path.write_text("\n".join(rows))
    return path


def test_the_stored_map_gives_a_gas_heater_s_day(tmp_path):
    found = evaluate_log(gas_day(tmp_path / "a.csv"), procedure="G.2", profile="XS", columns=STORED)
    assert found["passed"]
    assert found["q_fuel_kwh"] == approx(20 * 0.0125 * 0.98 * 10.5, rel=1e-4)
    assert found["q_elec_kwh"] == approx(0.072, rel=1e-4)


@pytest.mark.slow
def test_the_command_takes_a_map(tmp_path):
    options = ("--procedure", "G.2", "--profile", "XS", "--columns", STORED)
    assert document("test", gas_day(tmp_path / "a.csv"), *options)["verdict"] == "passed"


def test_units_constants_and_counts(tmp_path):
    log, notices = read(tmp_path)
    assert (list(log.duration_s), list(log.stage), notices) == ([60, 120], ["tapping", "off"], [])
    assert [*log.flow_l_min, *log.inlet_c, *log.outlet_c] == approx([3, 0, 10, 10, 60, 20])
    assert [*log.electric_w, *log.fuel_w] == approx([600, 300, 0.02 * 0.98 * 10.5 * 60e3, 0])
    assert list(log.room_c) == approx([20, 21])


@pytest.mark.parametrize(
    ("old", "new", "name", "expected"),
    [
        ('"kWh"', '"Wh"', "electric_w", [0.6, 0.3]),
        ('"kWh"', '"MJ"', "electric_w", [1e4 / 60, 1e4 / 120]),
        ('"kWh"', '"kW"', "electric_w", [7010, 7020]),
        ('"m3"', '"l/h"', "fuel_w", [50.02 * 0.98 * 10.5] * 2),
        ('"Water", unit = "l/h"', '"Gas", unit = "m3"', "flow_l_min", [20, 0]),
        ('"end"', '"start"', "flow_l_min", [0, 3]),
        ('"end"', '"start"', "electric_w", [600, 300]),
    ],
)
def test_other_meters(tmp_path, old, new, name, expected):
    assert list(getattr(read(tmp_path, SMALL, old, new)[0], name)) == approx(expected)


def test_cells_may_be_empty_while_the_tap_is_shut_and_a_count_may_be_read_seldom(tmp_path):
    rows = [*SMALL[:2], "1,tapping,180,140,,50.02,", "3,off,,,7.03,50.02,293"]
    log, (notice,) = read(tmp_path, rows)
    assert [*log.flow_l_min, *log.electric_w] == approx([3, 0, 600, 600])
    assert "Water, T hot, Meter, T room" in notice.text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "needs a newer Sunbench"),
        (", calorific_value_kwh_m3 = 10.5", "", "line 10: columns.fuel is gas by volume"),
        ('"m3"', '"kW"', "takes no calorific value"),
        ("10.5", "0.5", "calorific_value_kwh_m3"),
        ('"kWh"', '"m3"', "line 9: columns.electric needs a unit of W, kW, J"),
        ('column = "Meter"', "value = 3.0", "cannot be a constant"),
        ("room =", "rom =", "Did you mean room"),
        ('"Phase"', '"Step"', "has no column Step"),
        ("inlet =", "# inlet =", "name it in columns.inlet"),
        ('"T hot", unit = "degF"', '"T hot", unit = "K"', "line 2: T hot = 68"),
    ],
)
def test_a_wrong_map_is_refused(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, SMALL, old, new)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("7.02", "0.01", "line 4: Meter counts backwards"), ("140", "", "line 3: T hot is empty")],
)
def test_a_count_that_goes_back_or_a_gap_in_a_draw_is_refused(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, [row.replace(old, new) for row in SMALL])
