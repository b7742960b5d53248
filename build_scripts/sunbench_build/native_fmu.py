"""The contents of an FMU whose libraries hold the compiled physics and need no Python."""

import struct
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sunbench_fmu.fmi.declaration import Model, Value

from .archive import write
from .compiler import compile_c, require_zig
from .documentation import documentation_page
from .files import cache_folder, digest, physics_digest
from .model_description import guid, model_description
from .model_header import model_header
from .physics_ir import physics_ir
from .platforms import NATIVE_TARGETS, Target

SHELL = Path(__file__).parent / "shell"
PAGE_BITS = 14  # Apple silicon maps 16 kB pages


def _physics_object(model: Model, target: Target, workshop: Path) -> Path:
    path = cache_folder(physics_digest()) / f"{model.name}-{target.triple}.o"
    if not path.is_file():
        made = workshop / "physics.o"
        compile_c(target, "-c", "-Wno-override-module", physics_ir(model), "-o", made)
        write(path, made.read_bytes())
    return path


def _library(model: Model, header: str, shell: str, target: Target) -> bytes:
    path = cache_folder() / f"{model.name}-{target.triple}-{digest({shell: header.encode()})}"
    if not path.is_file():
        with tempfile.TemporaryDirectory() as folder:
            workshop = Path(folder)
            (workshop / "model.h").write_text(header, encoding="ascii")
            made = workshop / f"{model.name}{target.suffix}"
            physics = _physics_object(model, target, workshop)
            sources = (SHELL / shell, physics)
            compile_c(target, "-shared", "-s", "-I", workshop, *sources, "-lm", "-o", made)
            write(path, made.read_bytes())
    return path.read_bytes()


def universal(libraries: Sequence[bytes]) -> bytes:
    """Join Mach-O libraries into one, since FMI 2.0 has a single folder for all Macs."""
    page = 1 << PAGE_BITS
    header = struct.pack(">II", 0xCAFEBABE, len(libraries))
    body = b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), PAGE_BITS)
        body += library
    return header.ljust(page, b"\0") + body


def binaries(
    model: Model, header: str, shell: str, targets: Sequence[Target] = NATIVE_TARGETS
) -> dict[str, bytes]:
    """Return the libraries of a C file in `shell/` with a `model.h`, by their paths in an FMU."""
    require_zig()
    physics_ir(model)
    with ThreadPoolExecutor() as pool:
        libraries = pool.map(lambda target: _library(model, header, shell, target), targets)
    by_path: dict[str, list[bytes]] = {}
    for target, library in zip(targets, libraries, strict=True):
        path = f"binaries/{target.folder}/{model.name}{target.suffix}"
        by_path.setdefault(path, []).append(library)
    return {
        path: found[0] if len(found) == 1 else universal(found) for path, found in by_path.items()
    }


def native_contents(
    model: Model, start_values: Mapping[str, Value], targets: Sequence[Target] = NATIVE_TARGETS
) -> dict[str, bytes]:
    """Return the files of a model's native FMU by their paths in the archive."""
    header = model_header(model, start_values, guid(model, start_values, "native"))
    return {
        "modelDescription.xml": model_description(model, start_values, "native"),
        "documentation/index.html": documentation_page(model, start_values),
    } | binaries(model, header, "fmi.c", targets)
