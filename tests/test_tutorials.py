"""Each tutorial is followed, and what it tells the reader to expect is compared with what came."""

import csv
import json
import re
import subprocess
import sys

import pytest
from pytest import approx

from support import ROOT
from support.manual import fenced, follow

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="the commands are a POSIX shell's"),
]


def missing(page, *statements):
    text = " ".join((ROOT / page).read_text("utf-8").split())
    return [each for each in statements if each not in text]


def result(folder):
    return json.loads((folder / "result.json").read_text("utf-8"))


def backup_and_fraction(folder):
    year = result(folder)["annual"]
    return f"| {year['backup_heat_kwh']:.0f} kWh | {100 * year['solar_fraction']:.0f} % |"


def stagnation_hours(folder):
    return re.search(r"120 °C for about (\d+) h", " ".join(result(folder)["notices"]))[1]


def test_your_own_system(tmp_path):
    page = "docs/tutorial-system.md"
    printed = follow(page, tmp_path)
    year = result(tmp_path / "year")["annual"]
    assert not missing(
        page,
        f"| Load | {year['load_kwh']:.0f} kWh",
        f"| Solar | {year['solar_heat_kwh']:.0f} kWh",
        f"| Backup | {year['backup_heat_kwh']:.0f} kWh",
        f"| Tank loss | {year['tank_loss_kwh']:.0f} kWh",
        f"| Unmet | {year['unmet_kwh']:.0f} kWh",
        f"| None {backup_and_fraction(tmp_path / 'year')}",
        f"coil {backup_and_fraction(tmp_path / 'coil')}",
        f"thermostat {backup_and_fraction(tmp_path / 'cooler')}",
        f"collector {backup_and_fraction(tmp_path / 'larger')}",
        f"about {stagnation_hours(tmp_path / 'larger')} hours a year",
        f"two did for {stagnation_hours(tmp_path / 'year')}.",
    )
    assert all(each in printed for each in ("surrogate", "invented", "exchanger_w_k = 460"))


def test_coupling_to_a_building(tmp_path):
    page = "docs/tutorial-building.md"
    printed = follow(page, tmp_path)
    assert dict(fenced(page))["text"] in printed

    script = tmp_path / "room.py"
    script.write_text(script.read_text().replace("G_WALLS = 220, 110", "G_WALLS = 220, 220"))
    done = subprocess.run(
        [sys.executable, script], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    _, gave, got, room = map(float, re.findall(r"[\d.]+", done.stdout))
    assert gave == got
    assert not missing(page, f"gives {gave:.0f} kWh", f"ends at {room:.1f} °C")


def test_a_rig(tmp_path):
    page = "docs/tutorial-rig.md"
    command, greeting = dict(fenced(page))["console"].removeprefix("$ ").splitlines()
    first_terminal = [sys.executable, "-m", *command.split(), "--port", "0"]
    with subprocess.Popen(
        first_terminal, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as rig:
        try:
            serving = next(line for line in rig.stdout if line.startswith("Serving"))
            assert re.sub(r"\d+", "5020", serving).strip() == greeting
            printed = follow(page, tmp_path)
        finally:
            rig.terminate()
    for words in ("Nothing is amiss", "It failed.", "Cleared: Tripped"):
        assert words in printed

    lines = (tmp_path / "first" / "log.csv").read_text("utf-8").splitlines()
    *_, last = csv.DictReader(line for line in lines if not line.startswith("#"))
    assert float(last["loop_flow_l_min"]) == approx(3, abs=0.1)
    assert float(last["command_w"]) == approx(900, abs=50)
    assert "loop_flow" in result(tmp_path / "tripped")["cause"]

    demo, verdict = result(tmp_path / "demo"), result(tmp_path / "verdict")
    assert verdict["passed"]
    assert not missing(
        page,
        f"settles after {len(demo['days'])} days",
        f"| Solar heat | {demo['solar_heat_kwh']:.1f} kWh",
        f"| Qfuel | {verdict['q_fuel_kwh']:.1f} kWh",
        f"| Qelec | {verdict['q_elec_kwh']:.1f} kWh",
    )


def test_a_fit(tmp_path):
    page = "docs/tutorial-fit.md"
    assert "The test is complete." in follow(page, tmp_path)
    fit = result(tmp_path / "fitted")
    eta0, loss = fit["parameters"]["collector.eta0"], fit["parameters"]["tank.loss_w_k"]
    assert not missing(
        page,
        f"| 0.80 | {eta0['value']:.2f} | 0.70 |",
        f"| 1.67 | {loss['value']:.2f} | 3.00 |",
        f"within {fit['verification']['energy_error_percent']:.1f} %",
        f"It is about {fit['correlation'][0][1]:.1f},",
        f"have it {backup_and_fraction(tmp_path / 'promised')}",
        f"As fitted {backup_and_fraction(tmp_path / 'found')}",
    )
    # The page explains why both intervals miss the true values.
    assert eta0["low"] > 0.7
    assert loss["low"] > 3
