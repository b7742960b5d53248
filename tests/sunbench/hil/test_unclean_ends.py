"""Signals, a full disk, and what the next run does after a kill."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import sunbench
from sunbench import InputError, RunError
from sunbench.hil.latch import mark_running
from sunbench.hil.result import Outcome
from support.devices import SET_POINT, WRITE
from support.plants import Plant, real_time_file, run_for

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@posix
@pytest.mark.parametrize(
    "name", ["SIGQUIT", "SIGUSR1", "SIGALRM", "SIGXCPU", "SIGTSTP", "SIGRTMAX"]
)
def test_any_signal_switches_off(tmp_path, clock, name):
    if not hasattr(signal, name):
        pytest.skip(f"there is no {name} here")
    number, plant = getattr(signal, name), Plant(clock)
    before = signal.getsignal(number)

    def send(values):
        assert callable(signal.getsignal(number))
        signal.raise_signal(number)

    assert run_for(tmp_path, 5, plant, send).ending.cause == f"Stopped by {name}."
    assert (plant.power, signal.getsignal(number)) == (0, before)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux catches these")
def test_a_sent_segmentation_fault_is_caught_and_a_real_one_does_not_hang():
    program = (
        "import ctypes, os, resource, signal\nfrom sunbench.hil.stops import stop_requests\n"
        "resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
        "with stop_requests() as asked: signal.raise_signal(signal.SIGSEGV)\n"
        "print(asked, flush=True)\nwith stop_requests(): ctypes.string_at(0)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.stdout.strip(), done.returncode) == (b"['SIGSEGV']", -signal.SIGSEGV)


@posix
@pytest.mark.parametrize("can_rename", [True, False])
def test_a_trip_latches_on_a_full_disk(tmp_path, clock, monkeypatch, can_rename):
    import resource

    usual, plant = resource.getrlimit(resource.RLIMIT_FSIZE), Plant(clock)

    def fill(values):
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, usual[1]))
        if not can_rename:
            monkeypatch.setattr(Path, "replace", lambda *_: os.close(-1))

    try:
        ending = run_for(tmp_path, 30, plant, fill).ending
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert (ending.outcome, plant.power) == (Outcome.TRIPPED, 0)
    with pytest.raises(RunError, match=r"disk may have been full.*hil reset"):
        run_for(tmp_path, 30, plant, resume=True)
    assert sunbench.reset_rig(tmp_path / "rig.toml")
    assert sunbench.reset_rig(tmp_path / "rig.toml") is None


def test_the_cause_is_told_when_the_report_cannot_be_written(tmp_path, clock):
    def block(values):
        (tmp_path / "rig_test" / "result.json").mkdir(exist_ok=True)

    plant = Plant(clock, flow=lambda time: 3 * (time < 2))
    with pytest.raises(RunError, match=r"(?s)low flow.*report could not be written"):
        sunbench.run_rig(real_time_file(tmp_path, 9), io=plant, watch=block)


def leave_on(folder, device):
    """Leave a rig and its folder as a kill does."""
    run_for(folder, 3, modbus=device.table())
    mark_running(folder / "rig.toml")
    device.bank.set_holding_registers(0, [700] + [1] * 10)


@pytest.mark.parametrize(
    "tables", [{}, {"system": "no-such-system"}, {"limits": {"power_w": "much"}}]
)
def test_a_refused_run_first_switches_off_and_says_so(tmp_path, device, tables):
    leave_on(tmp_path, device)
    with pytest.raises(InputError, match="safe values were written first"):
        run_for(tmp_path, 9, modbus=device.table(), **tables)
    assert (device[0], device[10]) == (0, 0)


def test_a_killed_test_resumes_from_the_safe_values(tmp_path, device):
    leave_on(tmp_path, device)
    device.powers.clear()
    test = run_for(tmp_path, 9, modbus=device.table(), resume=True)
    assert (test.is_valid, device.powers[0][1]) == (True, 0)
    assert "safe values were written first" in (tmp_path / "log.csv").read_text()
    again = run_for(tmp_path, 12, modbus=device.table(), resume=True)
    assert not any("cleanly" in each.text for each in again.notices)


def test_clearing_a_trip_does_not_forget_an_output_that_stayed_on(tmp_path, clock, device):
    device.fault = lambda function, address, request: 4 if clock.now > 2 else None
    assert "NOT CONFIRMED OFF" in run_for(tmp_path, 9, modbus=device.table()).ending.cause
    sunbench.reset_rig(tmp_path / "rig.toml")
    device.fault = lambda *request: None
    with pytest.raises(InputError, match="safe values were written first"):
        run_for(tmp_path, 9, modbus=device.table())
    assert device[0] == 0


def test_no_run_starts_while_a_rig_that_was_left_on_refuses_to_go_off(tmp_path, device):
    leave_on(tmp_path, device)
    device.fault = lambda function, address, request: 4 if address == 0 and function > 4 else None
    for _ in range(2):
        with pytest.raises(RunError, match="NOT CONFIRMED OFF: power"):
            run_for(tmp_path, 9, modbus=device.table(), resume=True)


@pytest.mark.parametrize(("keys", "word"), [({}, 0), ({"safe": 8}, 80)])
def test_a_trip_leaves_the_collector_sensor_cold(tmp_path, device, keys, word):
    device.plant.traits["flow"] = lambda time: 3 * (time < 3)
    write = WRITE | {"collector_sensor": SET_POINT | keys}
    assert "low flow" in run_for(tmp_path, 9, modbus=device.table(write=write)).ending.cause
    assert device[1] == word
