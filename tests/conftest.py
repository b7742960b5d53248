import os
import tempfile
from pathlib import Path

import fmpy
import pytest
from hypothesis import HealthCheck, settings

from support.hosts import KINDS, Host, built

# Apart from the user's cache, but shared by workers and runs: compiling takes a while.
os.environ.setdefault("SUNBENCH_CACHE", str(Path(tempfile.gettempdir()) / "sunbench-test-cache"))

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("quick"), max_examples=3000, phases=["generate"]
)
settings.load_profile("quick")


@pytest.fixture(scope="session", params=KINDS)
def kind(request):
    return request.param


@pytest.fixture(scope="session")
def fmus(kind):
    return built(kind)


@pytest.fixture(scope="session")
def folders(fmus, tmp_path_factory):
    return {
        name: Path(fmpy.extract(path, tmp_path_factory.mktemp(name))) for name, path in fmus.items()
    }


@pytest.fixture
def host(folders):
    """Give a function that instantiates an FMU by name."""
    made = []

    def make(name):
        made.append(Host(folders[name]))
        return made[-1]

    yield make
    for each in made:
        each.slave.fmi2FreeInstance(each.slave.component)
