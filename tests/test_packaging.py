"""The wheel holds all that a run needs. `.ci/run` also installs it with its dependencies."""

import json
import os
import zipfile

from pytest import approx

from support import ROOT, python


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    done = python("-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    done = python(
        "-c",
        "import json, sunbench, sunbench_profiles as p\n"
        "print(json.dumps([sunbench.__file__, p.__file__, sunbench.run().annual]))",
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "site")},
    )
    *files, annual = json.loads(done.stdout)
    assert all(file.startswith(str(tmp_path)) for file in files)
    assert annual["load_kwh"] == approx(2791, abs=1)
