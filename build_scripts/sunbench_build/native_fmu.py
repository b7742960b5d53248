"""The contents of an FMU whose libraries hold the compiled physics and need no Python."""

import struct
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from sunbench_fmu.fmi.declaration import Model, Value

from .compiled import link, made
from .compiler import require_zig
from .documentation import documentation_page
from .files import built_file, digest, source_digest
from .model_description import guid, model_description
from .model_header import model_header
from .platforms import NATIVE_TARGETS, Target

PAGE_BITS = 14  # Apple silicon maps 16 kB pages


def library(model: Model, header: str, shell: str, target: Target) -> Path:
    """Return the library of a C file in `shell/` with a `model.h`."""

    def make(path: Path) -> None:
        require_zig()
        path.with_name("model.h").write_text(header, encoding="ascii")
        # A library remembers the name under which it was linked.
        named = path.with_name(f"{model.name}{target.suffix}")
        link(model.name, shell, target, named)
        named.rename(path)

    name = f"{model.name}-{target.triple}-{digest({shell: header.encode()})}"
    return made(built_file(source_digest(), name), make)


def native_header(model: Model, start_values: Mapping[str, Value]) -> str:
    """Return the `model.h` of a native FMU for co-simulation."""
    return model_header(model, start_values, guid(model, start_values, "native"))


def universal(libraries: Sequence[bytes]) -> bytes:
    """Join Mach-O libraries into one, since FMI 2.0 has a single folder for all Macs."""
    page = 1 << PAGE_BITS
    header = struct.pack(">II", 0xCAFEBABE, len(libraries))
    body = b""
    for each in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<II", each, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(each), PAGE_BITS)
        body += each
    return header.ljust(page, b"\0") + body


def binaries(
    model: Model, header: str, shell: str, targets: Sequence[Target] = NATIVE_TARGETS
) -> dict[str, bytes]:
    """Return the libraries of a C file in `shell/` with a `model.h`, by their paths in an FMU."""
    with ThreadPoolExecutor() as pool:
        paths = pool.map(lambda target: library(model, header, shell, target), targets)
    by_path: dict[str, list[bytes]] = {}
    for target, each in zip(targets, paths, strict=True):
        path = f"binaries/{target.folder}/{model.name}{target.suffix}"
        by_path.setdefault(path, []).append(each.read_bytes())
    return {
        path: found[0] if len(found) == 1 else universal(found) for path, found in by_path.items()
    }


def native_contents(
    model: Model, start_values: Mapping[str, Value], targets: Sequence[Target] = NATIVE_TARGETS
) -> dict[str, bytes]:
    """Return the files of a model's native FMU by their paths in the archive."""
    header = native_header(model, start_values)
    return {
        "modelDescription.xml": model_description(model, start_values, "native"),
        "documentation/index.html": documentation_page(model, start_values),
    } | binaries(model, header, "fmi.c", targets)
