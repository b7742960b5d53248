"""Each fault, with simulator and rig as two processes. Periods are counted by the heartbeat."""

import json
import signal
import sys
import time

import numpy as np
import pytest

import sunbench
from support import command
from support.rigs import WATCHDOG_S, Served, cable, start, until

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("rig"),
    pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals"),
]
# A row for each period, from noon; and patience with a machine that runs other tests too.
OPTIONS = {"cycle": "{ start_h = 12, hours = 5 }", "timing": "{ period_s = 0.2, time_scale = 50 }"}
OPTIONS |= {"limits.pump_cycles": "false", "limits.overrun_s": 2, "modbus.timeout_s": 20}
OPTIONS |= {"limits.retry_s": 0}


@pytest.fixture(scope="module")
def rig(tmp_path_factory):
    served = Served(tmp_path_factory.mktemp("rig"))
    yield served
    served.close()


class Trial:
    def __init__(self, rig, folder):
        self.rig, self.file, self.log = rig, folder / "rig.toml", folder / "rig_test" / "log.csv"
        self.file.write_text(rig.text)
        self.process = None

    def options(self, **more):
        return [f"--set={key}={value}" for key, value in (OPTIONS | more).items()]

    def heat(self, *flags, **more):
        self.rig.inject(0)
        before = self.rig.value("heartbeat")
        self.process = start("run", self.file, *flags, *self.options(**more))
        seen = {before}

        def is_heating():
            assert self.process.poll() is None, self.process.communicate()
            seen.add(self.rig.value("heartbeat"))
            return len(seen) > 4 and self.rig.value("heater") > 100

        until(is_heating)

    def end(self):
        """Return the simulator's last word, once the heater is off."""
        beat = self.rig.value("heartbeat")
        out, errors = self.process.communicate(timeout=120)
        assert (self.process.returncode, errors) == (1, "")
        assert self.rig.value("heater") == 0
        assert self.rig.value("heartbeat") - beat <= 2
        self.check_log()
        return json.loads(out)

    def check_log(self):
        text = self.log.read_text()
        heading, *rows = (line.split(",") for line in text.splitlines() if line[0] != "#")
        assert text.endswith("\n")
        assert {len(row) for row in rows} == {len(heading)}
        times = [float(row[0]) for row in rows]
        assert set(np.diff(times)) == {10}
        # The clock is the end of the period that was under way.
        assert times[-1] >= self.rig.value("clock") - 10


@pytest.fixture
def trial(rig, tmp_path):
    made = Trial(rig, tmp_path)
    yield made
    if made.process:
        made.process.kill()
        made.process.wait()


@pytest.mark.parametrize(
    ("fault", "words"), [(1, "low flow"), (2, "over-temperature"), (3, "stale"), (4, "implausible")]
)
def test_a_bad_reading_trips(trial, fault, words):
    trial.heat()
    trial.rig.inject(fault)
    assert words in trial.end()["cause"]
    assert [trial.rig.value(name) for name in ("power", "enable", "set_point")] == [0, 0, 0]


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_switches_off(trial, name):
    trial.heat()
    trial.process.send_signal(getattr(signal, name))
    assert trial.end()["cause"] == f"Stopped by {name}."
    assert trial.rig.value("power") == 0


def test_an_overrun_trips_and_stays_latched(trial):
    trial.heat()
    trial.process.send_signal(signal.SIGSTOP)
    time.sleep(2.5)
    assert (trial.rig.value("heater"), trial.rig.value("enable")) == (0, 1)  # by the watchdog
    trial.process.send_signal(signal.SIGCONT)
    assert "overrun" in trial.end()["cause"]

    with pytest.raises(sunbench.RunError, match=r"overrun.*hil reset"):
        sunbench.run_rig(trial.file, resume=True)
    assert "Cleared: Tripped" in command("hil", "reset", trial.file).stdout
    assert sunbench.reset_rig(trial.file) is None


@pytest.mark.parametrize("for_good", [False, True])
def test_a_lost_connection_trips_where_no_retry_is_allowed(trial, for_good):
    with cable(trial.rig.port) as (port, cut):
        trial.heat(**{"modbus.port": port})
        cut(for_good)
        time.sleep(WATCHDOG_S * for_good)
        found = trial.end()
    assert found["outcome"] == "tripped"
    assert ("watchdog must" in found["cause"]) == (trial.rig.value("power") > 0) == for_good


def test_after_kill_9_the_watchdog_acts_and_the_test_resumes(trial):
    trial.heat()
    assert "another simulator" in command("hil", "run", trial.file, "--resume").stderr
    trial.process.kill()
    trial.process.communicate()
    time.sleep(WATCHDOG_S + 0.1)
    assert trial.rig.value("heater") == 0 < trial.rig.value("power")
    trial.check_log()

    before = trial.log.read_text()
    trial.heat("--resume")
    trial.process.terminate()
    assert "interrupted at 12." in " ".join(trial.end()["notices"])
    assert trial.log.read_text().startswith(before)


def test_a_dry_run_writes_nothing(trial):
    trial.rig.inject(0)
    before = trial.rig.client.read_holding_registers(100, count=100).registers
    done = command("hil", "run", trial.file, "--dry-run", *trial.options(**{"cycle.hours": 0.01}))
    assert done.returncode == 0, done.stderr
    assert trial.rig.client.read_holding_registers(100, count=100).registers == before
    assert list(trial.file.parent.iterdir()) == [trial.file]


def test_a_rig_that_restarts_stays_cold(tmp_path):
    trial = Trial(Served(tmp_path / "first"), tmp_path)
    try:
        trial.heat()
        trial.rig.close()
        trial.rig = Served(tmp_path / "second", trial.rig.port)
        assert trial.end()["outcome"] == "tripped"
        assert trial.rig.value("heartbeat") == 0
    finally:
        trial.rig.close()
