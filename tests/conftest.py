import os
import tempfile
from pathlib import Path

from hypothesis import HealthCheck, settings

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
settings.register_profile("long", settings.get_profile("quick"), max_examples=5000)
settings.load_profile("quick")
