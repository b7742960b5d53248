"""Files that appear whole or not at all, and the cache of what was built."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import sunbench_fmu

PHYSICS_BUILDERS = ("compiled.py", "compiler.py", "records.py", "shell/kernel.c", "translation.py")
MASTER = "Master"
# A built wheel holds here what would otherwise be compiled into the cache.
SHIPPED = Path(__file__).parent / "shipped"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path that takes the place of `path` if the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def write(path: Path, content: bytes) -> Path:
    """Write a file atomically."""
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    return path


def sources(folder: Path) -> dict[str, bytes]:
    """Return the Python and C files under a folder by their relative paths."""
    found = {}
    for entry in sorted(os.scandir(folder), key=lambda each: each.name):
        if entry.name.endswith((".py", ".c", ".h")):
            found[entry.name] = Path(entry.path).read_bytes()
        elif entry.is_dir() and entry.name != "__pycache__":
            found |= {f"{entry.name}/{name}": text for name, text in sources(Path(entry)).items()}
    return found


def digest(contents: Mapping[str, bytes]) -> str:
    """Return a short hash of named contents."""
    hashed = hashlib.sha256()
    for name in sorted(contents):
        hashed.update(name.encode() + hashlib.sha256(contents[name]).digest())
    return hashed.hexdigest()[:16]


@cache
def model_sources() -> dict[str, bytes]:
    """Return the files of `sunbench_fmu`."""
    return sources(Path(sunbench_fmu.__file__).parent)


@cache
def source_digest() -> str:
    """Return a hash that changes with any edit to the models or to how they are built."""
    builders = sources(Path(__file__).parent)
    return digest(model_sources() | {f"build/{name}": text for name, text in builders.items()})


@cache
def physics_digest() -> str:
    """Return a hash of what the compiled physics is made from, which takes longest to build."""
    builders = {name: (Path(__file__).parent / name).read_bytes() for name in PHYSICS_BUILDERS}
    compiled = {name: text for name, text in model_sources().items() if not name.startswith("fmi/")}
    return digest(compiled | {f"build/{name}": text for name, text in builders.items()})


def key_of(name: str) -> str:
    """Return the hash that the compiled code of a model, or of the master, is kept under."""
    return source_digest() if name == MASTER else physics_digest()


@cache
def _stand_in() -> Path:
    folder = tempfile.mkdtemp(prefix="sunbench-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def cache_folder(key: str | None = None) -> Path:
    """Return a digest's folder in the cache, by default these sources'; or else a temporary one."""
    if not (root := os.environ.get("SUNBENCH_CACHE")):
        import platformdirs

        root = platformdirs.user_cache_dir("sunbench", False)
    folder = Path(root).absolute() / (key or source_digest())
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return _stand_in()
    return folder if os.access(folder, os.W_OK) else _stand_in()


def built_file(key: str, name: str) -> Path:
    """Return where a file that belongs to a hash is: in the wheel, or else in the cache."""
    shipped = SHIPPED / key / name
    return shipped if shipped.is_file() else cache_folder(key) / name
