"""A log's sums, and its file."""

from dataclasses import FrozenInstanceError

import pytest
from pytest import approx

from sunbench import InputError
from sunbench.bench.log_reading import read_log
from support.bench_logs import Row, log_of

LOG = log_of(
    Row(600, "preparing", 0, 10, 11, 3000, 0, 50, 0.5),
    Row(300, "tapping", 6, 12, 62, 1200, 9000, 0, -1.25),
    Row(900, "tapping", 3, 9, 49, 400, 0, 70, 0.25),
)
CSV = """time_s,stage,flow_l_min,inlet_c,outlet_c,electric_w,fuel_w,solar_w,stored_kwh
0,preparing,0,0,0,0,0,0,0
600.0,preparing,0.0,10.0,11.0,3000.0,0.0,50.0,0.5
900.0,tapping,6.0,12.0,62.0,1200.0,9000.0,0.0,-0.75
1800.0,tapping,3.0,9.0,49.0,400.0,0.0,70.0,-0.5
"""
LEAST = {"time_s": [0, 10, 30], "flow_l_min": [0, 3, 0], "inlet_c": [10] * 3, "outlet_c": [50] * 3}
LEAST |= {"electric_w": [0, 2000, 0]}


def columns(log):
    return {name: list(values) for name, values in vars(log).items() if values is not None}


@pytest.fixture
def read(tmp_path):
    """Give a function that reads the least log, with some columns changed or (None) left out."""

    def read(**changes):
        given = {name: cells for name, cells in (LEAST | changes).items() if cells}
        rows = [given, *zip(*given.values(), strict=True)]
        (tmp_path / "log.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
        return read_log(tmp_path / "log.csv").log

    return read


def test_times():
    assert LOG.hours == 0.5
    assert list(LOG.starts_s) == [0, 600, 900]


def test_heat_into_the_water():
    assert list(LOG.water_w) == approx([0, 0.1 * 4186 * 50, 0.05 * 4186 * 40])


def test_energy():
    assert LOG.kwh(LOG.electric_w) == approx(3 / 6 + 1.2 / 12 + 0.4 / 4)


def test_a_stage_is_a_log_of_its_own():
    assert columns(LOG.during("tapping")) == {name: each[1:] for name, each in columns(LOG).items()}
    assert list(LOG.during("preparing").duration_s) == [600]
    assert LOG.during("smart").hours == 0


def test_a_log_does_not_change():
    with pytest.raises(FrozenInstanceError):
        LOG[:].stage = None


def test_the_file_is_written():
    assert LOG.to_csv().decode() == CSV


def test_the_file_is_read_and_its_first_row_only_marks_the_start(tmp_path):
    (tmp_path / "log.csv").write_text(CSV)
    assert columns(read_log(tmp_path / "log.csv").log) == columns(LOG)


def test_columns_that_are_left_out_mean_tapping_and_nothing(read):
    found = columns(read())
    assert found["stage"] == ["tapping"] * 2
    assert found["fuel_w"] == found["solar_w"] == found["stored_change_kwh"] == [0, 0]


@pytest.mark.parametrize("name", ["time", "timestamp"])
def test_a_clock_serves_where_there_are_no_seconds(read, name):
    clock = {name: [f"2026-03-01 {time}" for time in ("07:59:00", "08:00:00", "08:00:05")]}
    assert list(read(time_s=None, **clock).duration_s) == [60, 5]
    assert list(read(**clock).duration_s) == [10, 20]


@pytest.mark.parametrize("name", ["time_s", "flow_l_min", "inlet_c", "outlet_c"])
def test_a_missing_column_is_named(read, name):
    with pytest.raises(InputError, match=f"has no column {name}"):
        read(**{name: None})


def test_rows_may_be_up_to_a_quarter_of_an_hour_apart(read):
    assert list(read(time_s=[0, 0.25, 900.25]).duration_s) == [0.25, 900]


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ([0, 10, 910.5], "line 4: is 900.5 s after .* at most 900 s apart"),
        ([0, 10, 10], "line 4: the stamp of the row before is repeated"),
        ([5, 4.5, 2000], "line 3: the stamp is earlier"),
    ],
)
def test_the_first_row_out_of_order_or_after_a_gap_is_named(read, times, cause):
    with pytest.raises(InputError, match=cause):
        read(time_s=times)


@pytest.mark.parametrize(("name", "other"), [("electric_w", "fuel_w"), ("fuel_w", "electric_w")])
def test_powers_under_100_must_be_in_kilowatts(read, name, other):
    assert columns(read(**{name: [0, 100, 0], other: None}))[name] == [100, 0]
    with pytest.raises(InputError, match=r"peak at 99\.9\. One is needed, in W"):
        read(**{name: [0, 99.9, 0], other: [2, 2, 2]})


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("time_s", 0, 1e10),
        ("flow_l_min", -2, 500),
        ("inlet_c", 0, 110),
        ("outlet_c", 0, 110),
        ("electric_w", -1e4, 1e7),
        ("fuel_w", -1e4, 1e7),
        ("solar_w", -1e4, 1e7),
        ("stored_kwh", -1e5, 1e5),
    ],
)
def test_each_column_has_its_range(read, name, low, high):
    for start in (low, high - 2):
        allowed = [start, start + 1, start + 2] if name == "time_s" else [low, high, start]
        assert len(read(**{name: allowed}).duration_s) == 2
    for beyond in (low - 0.0625, high + 0.0625):
        with pytest.raises(InputError, match=f"line .: {name} = .* is outside"):
            read(**{name: [beyond, beyond + 0.01, beyond + 0.02]})


@pytest.mark.parametrize(
    "stage",
    ["preparing", "tapping", "standing", "off", "v40", "static", "start_up", "learning", "smart"],
)
def test_a_stage_may_be_spelt_freely(read, stage):
    spelt = stage.upper().replace("_", "-")
    assert list(read(stage=["off", spelt, "Tapping"]).stage) == [stage, "tapping"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("taping", r"'taping'\. Did you mean tapping\.$"), ("x" * 50, "'x{40}'")],
)
def test_an_unknown_stage_is_refused(read, text, cause):
    with pytest.raises(InputError, match=f"line 3: there is no stage {cause}"):
        read(stage=["off", text, "off"])


def test_notices_survive_a_spreadsheet_s_empty_cells(tmp_path):
    text = f"# Notice: Virtual, not measured.,,,\n# Rig 2\n{CSV}# Notice: It tripped.;\t\n"
    (tmp_path / "log.csv").write_text(text)
    notices = read_log(tmp_path / "log.csv").notices
    assert [each.text for each in notices] == ["Virtual, not measured.", "It tripped."]
