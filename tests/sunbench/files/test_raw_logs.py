"""Loggers' layouts, clocks and spoilt rows. Row i holds a flow of i + 1 l/min."""

import datetime
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sunbench import InputError
from sunbench.files import log_file, log_text
from sunbench.files.columns import Column, read_columns, read_raw_columns
from sunbench.files.gaps import Cause
from sunbench.files.log_table import Clock
from sunbench.files.quantities import AIR, FLOW

EPOCH = datetime.datetime(1970, 1, 1)
HEADING = "time;flow_l_min;room_c"


def moments(start="2021-03-04 22:00", count=40, minutes=10):
    first = datetime.datetime.fromisoformat(start)
    return [first + datetime.timedelta(minutes=minutes * row) for row in range(count)]


def rows_of(times, stamp="%Y-%m-%d %H:%M", cells=";{},00;20,25"):
    return [each.strftime(stamp) + cells.format(row + 1) for row, each in enumerate(times)]


def read(path, lines=None, mapped=None, encoding="utf-8", **clock):
    if lines:
        path = path / "log.csv"
        path.write_text("\n".join([*lines, ""]), encoding)
    return read_raw_columns(path, {"flow": FLOW, "room": AIR}, mapped or {}, Clock(**clock))


def check(found, times, kept=None):
    kept = list(range(len(times)) if kept is None else kept)
    assert found.times_s.tolist() == [(times[row] - EPOCH).total_seconds() for row in kept]
    assert 60 * found.values["flow"] == approx(np.array(kept) + 1)
    assert found.values["room"] == approx(293.4)


def places(found):
    return [(each.cause, each.first_line, each.rows) for each in found.gaps().places]


@pytest.mark.parametrize(
    ("top", "stamp"),
    [
        (["Plant 7", "", HEADING, "-;l/min;°C"], "%d.%m.%Y %H:%M"),
        (["Datum;time;flow_l_min;room_c"], "%d.%m.%y;%H:%M:%S"),
        (["time;Tag;flow_l_min;room_c"], "%H:%M;%Y%m%d"),
        (["date;Zeit;flow_l_min;room_c"], "%m/%d/%Y;%I:%M %p"),
        (["time;;", ";flow_l_min;room_c"], "%d/%m/%Y %H:%M"),
        (["time;flow;room", ";l/min;°C"], "%y-%m-%d %H:%M"),
        ([HEADING], "%d-%b-%Y %H:%M:%S.000"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_layout_reads_like_the_plain_one(tmp_path, top, stamp, encoding):
    found = read(tmp_path, top + rows_of(moments(), stamp) + ["End"], encoding=encoding)
    check(found, moments())
    assert places(found) == []


def test_a_heading_over_two_columns_tells_them_from_others(tmp_path):
    lines = [";Store;;Loop;", "time;V;T;V;T", *rows_of(moments(), cells=";7;7;{};20.25")]
    mapped = {"flow": Column(column="Loop V"), "room": Column(column="loop T")}
    check(read(tmp_path, lines, mapped), moments())
    with pytest.raises(InputError, match="columns 2 and 4 are both V"):
        read(tmp_path, lines, {"flow": Column(column="V")})


def test_a_workbook_with_dates_and_times_apart(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Date", "Time", "flow_l_min", "room_c"])
    for row, each in enumerate(moments()):
        book.active.append([each.date(), each.time(), row + 1, 20.25])
    book.save(tmp_path / "log.xlsx")
    check(read(tmp_path / "log.xlsx"), moments())


def test_labview_counts_its_rows_and_keeps_a_pause_between_segments(tmp_path):
    def segment(time, first):
        top = ["Channels\t2", "Date\t2021/03/04", f"Time\t{time}", "Delta_X\t0,5\t0,5"]
        top += ["***End_of_Header***", "X_Value\tflow_l_min\troom_c\tComment"]
        return top + [f"\t{row},0\t20,25" for row in range(first, first + 20)]

    lines = ["LabVIEW Measurement\t", *segment("10:00:00", 1), *segment("10:01:00", 21)]
    lines[10] = "\0" * 9
    found = read(tmp_path, lines)
    kept = np.delete(np.arange(40), 3)
    assert found.times_s.tolist() == (kept / 2 + 50 * (kept >= 20)).tolist()
    assert 60 * found.values["flow"] == approx(kept + 1)


def test_dates_that_nothing_settles_need_the_key(tmp_path):
    times = moments("2021-03-04 08:00")
    lines = [HEADING, *rows_of(times, "%m/%d/%Y %H:%M")]
    with pytest.raises(InputError, match=r"line 2: .* Give date_order"):
        read(tmp_path, lines)
    check(read(tmp_path, lines, date_order="month_first"), times)


def test_a_folder_is_joined_by_time_whatever_its_names_and_overlaps(tmp_path):
    rows = rows_of(moments())
    rows[30] = rows[30][:19]
    (tmp_path / "b.csv").write_text("\n".join([HEADING, *rows[:15][::-1]]))
    (tmp_path / "a.csv").write_text("\n".join([HEADING, *rows[12:]]))
    (tmp_path / "notes.txt").write_text("Cleaned on Monday")
    found = read(tmp_path)
    check(found, moments(), np.delete(np.arange(40), 30))
    assert places(found) == [(Cause.REPEATED_ROW, 2, 3), (Cause.TORN_ROW, 20, 1)]
    assert found.gaps().places[1].file == "a.csv"
    assert "notes.txt" in found.notes[0]


def test_a_file_s_name_gives_the_date(tmp_path):
    rows = rows_of(moments(), "%H:%M")
    for name, part in (("log_20210304.csv", rows[:12]), ("2021-03-05.csv", rows[12:])):
        (tmp_path / name).write_text("\n".join([HEADING, *part]))
    check(read(tmp_path), moments())


def test_headings_that_come_again_may_have_another_order(tmp_path):
    later = rows_of(moments(), cells=";20,25;{},00")[25:]
    found = read(tmp_path, [HEADING, *rows_of(moments())[:25], "time;room_c;flow_l_min", *later])
    check(found, moments())
    assert places(found) == [(Cause.REPEATED_HEADING, 27, 1)]


def test_a_last_number_that_is_cut_off_is_not_used(tmp_path):
    (tmp_path / "log.csv").write_text("\n".join([HEADING, *rows_of(moments())])[:-4])
    check(read(tmp_path / "log.csv"), moments(), range(39))


@pytest.mark.parametrize("minutes", [1, 15, 60])
@pytest.mark.parametrize(
    ("zone", "offset_h", "start"),
    [
        ("Europe/Vienna", 1, "2021-03-27 22:00"),
        ("Europe/Vienna", 1, "2021-10-30 22:00"),
        ("America/Denver", -7, "2021-11-06 22:00"),
        ("Australia/Sydney", 10, "2021-04-03 22:00"),
    ],
)
def test_local_time_is_put_on_standard_time(tmp_path, zone, offset_h, start, minutes):
    times = moments(start, 480 // minutes, minutes)
    standard = datetime.timezone(datetime.timedelta(hours=offset_h))
    local = [each.replace(tzinfo=standard).astimezone(ZoneInfo(zone)) for each in times]
    lines = [HEADING, *rows_of(local)]
    found = read(tmp_path, lines, time_zone=zone)
    check(found, times)
    assert found.utc_offset_h == offset_h
    if minutes < 60:
        check(found := read(tmp_path, lines), times)
        assert "summer time" in found.notes[0]
        with pytest.raises(InputError, match=r"jumps by an hour.* site\.time_zone"):
            read(tmp_path, lines, utc_offset_h=offset_h)


def test_a_log_without_summer_time_is_refused_in_a_zone_that_has_it(tmp_path):
    with pytest.raises(InputError, match=r"lines 26 to 31: .* keeps no summer time"):
        read(tmp_path, [HEADING, *rows_of(moments("2021-03-27 22:00"))], time_zone="Europe/Vienna")


@pytest.mark.parametrize(
    ("steps", "lost"),
    [([10, 30, 10], 2), ([1, 1, 10, 1, 1], 0), ([60, 60, 10], 0), ([10, 20], 0), ([10, 100], 9)],
)
def test_only_a_lone_long_step_is_missing_rows(tmp_path, steps, lost):
    lines = ["time_s,room_c", *(f"{time},20" for time in np.cumsum([10] * 60 + steps))]
    assert read(tmp_path, lines).lost.sum() == lost


SPOILERS = {
    Cause.NUL_BYTES: lambda row, cut: [row[:cut] + "\0" * 500],
    Cause.TORN_ROW: lambda row, cut: [row[:cut] if cut % 2 else row[:cut] + ";" + row],
    Cause.STAMP_OUT_OF_ORDER: lambda row, _: ["2000" + row[4:]],
    Cause.REPEATED_ROW: lambda row, _: [row, row],
    Cause.REPEATED_HEADING: lambda row, _: [HEADING, row],
}


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.dictionaries(
        st.integers(2, 97),
        st.tuples(st.sampled_from(list(SPOILERS)), st.integers(1, 20)),
        max_size=5,
    ),
    st.sampled_from([700, 1500, 10**6]),
)
def test_spoilt_rows_are_counted_and_alter_no_other(tmp_path_factory, faults, block):
    times, lines = moments(count=100), [HEADING]
    for number, row in enumerate(rows_of(times)):
        cause, cut = faults.get(number, (None, 0))
        lines += SPOILERS[cause](row, cut) if cause else [row]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(log_text, "BLOCK", block)
        found = read(tmp_path_factory.mktemp("log"), lines)
    harmless = (Cause.REPEATED_ROW, Cause.REPEATED_HEADING)
    kept = [row for row in range(100) if row not in faults or faults[row][0] in harmless]
    check(found, times, kept)
    counted = [cause for cause, _, rows in places(found) for _ in range(rows)]
    assert sorted(counted) == sorted(cause for cause, _ in faults.values())
    assert found.lost.sum() == 100 - len(kept)


def test_a_number_with_two_readings_needs_another_that_settles_it(tmp_path):
    lines = [HEADING, *rows_of(moments(), cells=";{},000;20,250")]
    with pytest.raises(InputError, match="fraction or thousands"):
        read(tmp_path, lines)
    lines[-1] = lines[-1][:-1]
    check(read(tmp_path, lines), moments())


@pytest.mark.parametrize(
    ("module", "limit"),
    [(log_text, "MOST_LOG_BYTES"), (log_text, "MOST_LOG_ROWS"), (log_file, "MOST_LOG_ROWS")],
)
def test_a_log_past_a_limit_is_refused(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(InputError, match="the limit of"):
        read(tmp_path, [HEADING, *rows_of(moments())])


def test_the_strict_reader_takes_no_error_code(tmp_path):
    (tmp_path / "log.csv").write_text("time_s,room_c\n0,20\n60,888.8\n120,20\n")
    with pytest.raises(InputError, match="not filled: error code of room_c in 1 row from line 3"):
        read_columns(tmp_path / "log.csv", {"room": AIR}, {})
