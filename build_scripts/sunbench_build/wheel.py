"""A wheel that needs no compiler: `python -m sunbench_build.wheel FOLDER`, from a checkout.

It carries each platform's kernels, master, and native libraries, under the hashes of their sources.
"""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import chdir
from pathlib import Path

from sunbench_fmu.models import MODELS

from .compiled import make_library, object_file, translated
from .compiler import CompilerError
from .files import MASTER, SHIPPED
from .loading import library_path
from .native_fmu import library, native_header
from .platforms import NATIVE_TARGETS, Target

CHECKOUT = Path(__file__).parents[2]
PACKED = ("build_scripts", "fmu_src", "harness", "reference_profiles")
# numba and its LLVM are a quarter of an install, and only other processors still need them.
NEEDS_NUMBA = (
    "sys_platform != 'darwin' and platform_machine != 'x86_64' and platform_machine != 'AMD64'"
)


def _compiled_for(target: Target) -> Iterator[Path]:
    for name in (*MODELS, MASTER):
        yield make_library(name, target, library_path(name, target))
    for model in MODELS.values():
        yield object_file(model.name, target)
        yield library(model, native_header(model, {}), "fmi.c", target)


def build_wheel(folder: Path) -> Path:
    """Compile what is not yet in the cache, and write the wheel into a folder."""
    from hatchling.build import build_wheel as pack

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(translated, reversed(MODELS)))
        by_target = list(pool.map(lambda each: list(_compiled_for(each)), NATIVE_TARGETS))
    folder = folder.absolute()
    with tempfile.TemporaryDirectory() as name:
        copy = Path(name)
        for part in PACKED:
            shutil.copytree(CHECKOUT / part, copy / part, ignore=lambda *_: ["__pycache__"])
        shutil.copy(CHECKOUT / "README.md", copy)
        project = (CHECKOUT / "pyproject.toml").read_text(encoding="utf-8")
        project = re.sub(r'"(numba>=[^"]*)"', rf'"\1; {NEEDS_NUMBA}"', project)
        (copy / "pyproject.toml").write_text(project, encoding="utf-8")
        for path in (each for paths in by_target for each in paths):
            place = copy / SHIPPED.relative_to(CHECKOUT) / path.parent.name
            place.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, place)
        with chdir(copy):
            return folder / str(pack(str(folder)))


if __name__ == "__main__":
    if not (CHECKOUT / "pyproject.toml").is_file():
        sys.exit('Error: run this from a checkout, after pip install -e ".[wheel]".')
    try:
        print(f"Wrote {build_wheel(Path(sys.argv[1] if len(sys.argv) > 1 else 'dist'))}")
    except (CompilerError, ModuleNotFoundError) as error:
        sys.exit(f'Error: {error}. A wheel needs pip install -e ".[wheel]".')
