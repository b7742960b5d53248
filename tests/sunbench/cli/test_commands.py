import csv
import json
import os
import signal
import subprocess
import sys
import tomllib
from functools import partial

import pytest
from pytest import approx

import sunbench
from support import command, document, python

ANNUAL_KEYS = [
    "irradiation_kwh",
    "solar_heat_kwh",
    "backup_heat_kwh",
    "load_kwh",
    "unmet_kwh",
    "tank_loss_kwh",
    "auxiliary_electricity_kwh",
    "pump_hours",
    "balance_error_kwh",
    "stored_change_kwh",
    "solar_fraction",
]


def test_run_with_no_options_names_its_defaults():
    done = command("run")
    assert done.returncode == 0
    for chosen in ("swh-3", "3600 s", "fmu"):
        assert f"{chosen} (default)" in done.stdout
    for chosen in ("ErP_AVG", "ErP_SPS_I_L"):
        assert f"{chosen} (the system's own)" in done.stdout
    assert "the sun supplies" in done.stdout.splitlines()[1]
    assert "surrogate" in done.stdout


def test_run_writes_what_it_prints(tmp_path):
    options = ["--engine", "direct", "--load", "erp_ph_i_xl", "--set", "collector.area_m2=6"]
    found = document("run", "SWH-1", *options, "--step", 1000, "--out", tmp_path / "new")
    assert (found["load"], found["step_s"]) == ("ErP_PH_I_XL", 900)
    assert found["annual"]["irradiation_kwh"] == approx(6 * 1352.7, rel=1e-4)
    assert json.loads((tmp_path / "new" / "result.json").read_text()) == found
    with (tmp_path / "new" / "timeseries.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert (len(rows), len(found["monthly"])) == (8760, 12)
    assert set(ANNUAL_KEYS) <= set(found["annual"])
    for key in ANNUAL_KEYS[:8]:
        assert sum(float(row[key]) for row in rows) == approx(found["annual"][key], abs=1e-4)
        assert sum(month[key] for month in found["monthly"]) == approx(found["annual"][key])


def test_list_and_show():
    assert "ErP_SPS_I_XXL" in command("list").stdout
    assert {"name", "description"} <= set(document("list")["systems"][0])
    shown = tomllib.loads(command("show", "swh-3", "--set", "tank.volume_l=300").stdout)
    assert shown["tank"]["volume_l"] == 300


def test_build(tmp_path):
    files = document("build", "--out", tmp_path)["files"]
    assert {"CollectorLoop.fmu", "StratifiedTank.fmu", "SolarSystem.fmu"} <= {
        path.name for path in tmp_path.iterdir()
    }
    assert sorted(files) == sorted(map(str, tmp_path.iterdir()))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["run", "swh-33"], "Did you mean swh-3"),
        (["run", "--climate", "Mars"], "Mars"),
        (["run", "--step", "0"], "1 to 3600"),
        (["run", "--step", "nan"], "1 to 3600"),
        (["run", "--engine", "steam"], "steam"),
        (["run", "--set", "area"], "KEY=VALUE"),
        (["run", "--set", "collector.area_m2=4,5"], "decimal point"),
        (["run", "--out", __file__], "not a folder"),
        (["run", "--client", "Ann"], "give --out too"),
        (["run", "--out", "unwritten", "--logo", __file__], "not a whole PNG"),
        (["run", "--colour"], "--colour"),
        (["show", "."], "cannot be read"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(arguments, cause):
    done = command(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr


def test_a_failed_write_keeps_the_earlier_results(tmp_path, monkeypatch):
    result = sunbench.run(engine="direct")
    before = [path.read_bytes() for path in result.write(tmp_path)]

    def disk_full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("pathlib.Path.write_text", disk_full)
    with pytest.raises(sunbench.InputError, match="No space"):
        sunbench.run("swh-1", engine="direct").write(tmp_path)
    assert sorted(path.read_bytes() for path in tmp_path.iterdir()) == sorted(before)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_ends_cleanly():
    screen, terminal = os.openpty()
    arguments = [sys.executable, "-m", "sunbench", "run", "--step", "10"]
    environment = os.environ | {"TERM": "xterm"}
    # A shell's background job would hand down an ignored Ctrl-C.
    hear = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(arguments, stderr=terminal, env=environment, preexec_fn=hear) as process:
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    assert b"Traceback" not in os.read(screen, 100_000)


def test_help_imports_nothing_heavy():
    done = python("-X", "importtime", "-m", "sunbench", "--help")
    assert "validate" in done.stdout
    assert not any(name in done.stderr for name in ("numpy", "numba", "fmpy", "pydantic"))


def test_help_lists_each_command_under_its_task():
    sections = dict(each.split(":\n", 1) for each in command("--help").stdout.split("\n\n")[2:])
    assert "\n  rate " in sections["Test and rate"]
    assert sections["Simulate and design"].startswith("  run ")
    assert "Other commands" not in sections


def test_the_document_waits_for_no_saving_or_label():
    run = ("run", "task54", "--engine", "direct", "--json")
    done = python("-X", "importtime", "-m", "sunbench", *run)
    assert "solar_fraction" in done.stdout
    assert not any(name in done.stderr for name in ("sunbench.rating", "diagram", "report.cover"))


def test_the_terminal_waits_for_no_plotting_library():
    done = python("-X", "importtime", "-m", "sunbench", "run", "--engine", "direct")
    assert "Solar fraction" in done.stdout
    assert not any(name in done.stderr for name in ("matplotlib", "openpyxl", "jinja2"))
