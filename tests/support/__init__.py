"""What several test modules share."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
KWH = 3.6e6
HOUR = 3600.0


def kelvin(celsius):
    return celsius + 273.15


def shared(name):
    """Return a file that may not ship with the project, or skip the test."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} cannot be redistributed, and ../shared/data does not hold it")
    return path


def python(*arguments, **options):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        timeout=900,
        check=False,
        **options,
    )


def command(*arguments, **options):
    """Run `sunbench` as a user does."""
    done = python("-X", "utf8", "-m", "sunbench", *arguments, **options)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def document(*arguments, **options):
    """Return what a command prints with --json."""
    done = command(*arguments, "--json", **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)
