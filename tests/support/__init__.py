"""What several test modules share."""

import json
import os
import re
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


def require(is_there, what):
    """Skip a test whose tool this machine lacks. `.ci/run` installs all, and allows no skip."""
    if not is_there:
        if os.environ.get("SUNBENCH_TEST_ALL"):
            pytest.fail(f"{what} is missing")
        pytest.skip(f"{what} is missing; .ci/run shows how to install it")


def figures(text):
    """Read lines of a name and a number, as the examples print them."""
    return {name: float(value) for name, value in re.findall(r"(?m)^([\w.]+) (-?\d\S*)", text)}
