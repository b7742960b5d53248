"""Tests that were not valid, on logs made by hand."""

from dataclasses import replace

import numpy as np
import pytest

from sunbench.bench.findings import SPOILT_MARK, Failure, FailureKind, Flaw
from sunbench.bench.outcome import outcome_of
from sunbench.notices import Kind, Notice
from sunbench_profiles.tapping import tapping_profile
from support import HOUR
from support.bench_logs import XS, Row, log_of, period, water
from support.lab import Lab, lab_test

DAY = [0.525, 0.525, 1.05]


def failure(log, procedure="G.1", profile=XS):
    return outcome_of(log, "Heater", procedure, profile).findings.failure


def kind(*arguments):
    found = failure(*arguments)
    return found and found.kind


@pytest.mark.parametrize(
    ("procedure", "inputs", "expected"),
    [
        ("G.1", {"electric": 2.05}, None),
        ("G.1", {"electric": 2.03}, Flaw.ENERGY_BALANCE),
        ("G.1", {"electric": 1.5, "stored": -0.7}, None),
        ("G.2", {"fuel": 2.0}, Flaw.ENERGY_BALANCE),
        ("F.2", {"electric": 1, "solar": 1.5}, None),
        ("F.2", {"electric": 1, "solar": 1}, Flaw.ENERGY_BALANCE),
        ("G.4", {"electric": 0.3}, None),
        ("G.4", {"electric": 0.28}, Flaw.ENERGY_BALANCE),
    ],
)
def test_no_more_heat_comes_out_than_went_in(procedure, inputs, expected):
    assert kind(log_of(*period(DAY, **inputs)), procedure) is expected


@pytest.mark.parametrize(("procedure", "cop"), [("G.1", 1), ("G.4", 3), ("F.2", 1)])
def test_a_tank_left_cold_is_found_although_the_day_s_balance_holds(procedure, cop):
    first, *rest = period(DAY)
    log = log_of(first._replace(electric=4 / cop * 60e3), *rest)
    assert kind(log, procedure) is Flaw.END_STATE


def test_a_store_that_cooled_for_hours_was_not_recharged():
    *rows, idle, _ = period(DAY)
    rows += [Row(HOUR, electric=4000), idle]
    assert "cooled for the last 9.9 h" in failure(log_of(*rows)).text


@pytest.mark.parametrize(
    ("procedure", "inlet", "room", "expected"),
    [
        ("G.1", 12.4, 22.9, None),
        ("G.1", 7.4, 20, Flaw.INLET),
        ("G.1", 10, 23.5, Flaw.ROOM),
        ("G.2", 10, 23.5, None),
        ("G.4", 11.5, 20, Flaw.INLET),
    ],
)
def test_each_procedure_has_its_bands(procedure, inlet, room, expected):
    log = log_of(*period([[water(kwh, inlet=inlet)] for kwh in DAY], electric=3, fuel=3))
    assert kind(replace(log, room_c=np.full(len(log.stage), room)), procedure) is expected


def test_a_device_does_not_fail_under_the_wrong_conditions():
    for inlet, expected in [(10, FailureKind.DRAW_ENERGY), (4, Flaw.INLET)]:
        draws = [[water(kwh, inlet=inlet)] for kwh in (0.525, 0.525, 0.7)]
        assert kind(log_of(*period(draws, electric=3))) is expected


@pytest.mark.parametrize(("watts", "expected"), [(0, None), (5, Flaw.LENGTH)])
def test_only_a_heater_without_standby_may_have_a_short_day(watts, expected):
    log = log_of(*period(DAY, 15, fuel=3))
    assert kind(replace(log, electric_w=log.electric_w + watts), "G.2") is expected


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"skipped": 0}, "The draw at 07:00 is missing"),
        ({"skipped": 10}, "The draw at 21:30 is missing"),
        ({"moved": 6}, "There is none at 12:45, but at 13:36."),
        ({"repeated": 6}, "The draw at 13:36 is not in the profile"),
    ],
)
def test_a_draw_is_named_wherever_the_log_starts(fault, words):
    log, _ = lab_test("G.1", "S", Lab(row_s=5, **fault))
    later = log[np.roll(np.arange(len(log.stage)), -7200)]
    for each in (log, later):
        assert words in failure(each, "G.1", tapping_profile("S")).text


def test_a_day_left_out_of_the_smart_week_is_no_saving():
    def week(stage, days):
        return [row for day in days for row in period(day, stage=stage, electric=sum(day) + 1)]

    rows = week("learning", [DAY] * 5 + [[]] * 2) + week("smart", [DAY] * 4 + [[]] * 3)
    assert kind(log_of(*rows), "H") is Flaw.MISSING_DRAW


def test_rows_that_hide_the_draws_do_not_blame_the_device():
    log, _ = lab_test("G.1", "S", Lab(row_s=120, lag_s=1))
    assert kind(log, "G.1", tapping_profile("S")) is Flaw.LONG_ROWS


def test_a_rig_s_weak_heater_spoils_a_day_that_is_otherwise_good():
    log = log_of(*period(DAY, electric=1, solar=1.5))
    remarks = [
        Notice(Kind.QUOTED, text) for text in ("A sensor stood still.", SPOILT_MARK + "Weak.")
    ]
    found = [outcome_of(log, "Heater", "F.2", XS, each) for each in (remarks[:1], remarks)]
    assert [each.findings.failure for each in found] == [None, Failure(Flaw.RIG_HEATER, "Weak.")]
