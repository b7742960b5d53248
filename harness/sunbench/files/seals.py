"""A checksum inside a file, which shows that Sunbench wrote it and that nobody has changed it.

CSV and JSON have no room for a comment, so the seal of a file beside them lists their checksums.
"""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

DIGITS = 16
BLANK = b"0" * DIGITS
WORDS = b"Written by Sunbench, checksum "
SEAL = re.compile(WORDS + rb"([0-9a-f]{16})((?: [^\s=]+=[0-9a-f]{16})*)")
SEALED_SUFFIXES = (".html", ".toml", ".txt", ".ssp", ".mo")
Entry = tuple[str, str]  # a file's name and its checksum


@dataclass(frozen=True)
class Seal:
    """Whether a file is as it was written, and the files beside it that it vouches for."""

    is_intact: bool
    entries: frozenset[Entry]


def checksum(content: bytes | Path) -> str:
    """Return the start of the SHA-256 of some bytes, or of a file."""
    if isinstance(content, bytes):
        return hashlib.sha256(content).hexdigest()[:DIGITS]
    with content.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:DIGITS]


def _last_seal(data: bytes) -> re.Match[bytes] | None:
    # A user's text, such as a name, may quote a seal. Ours comes after all such text.
    return SEAL.match(data, max(data.rfind(WORDS), 0))


def _with_checksum(data: bytes, seal: re.Match[bytes]) -> bytes:
    before, after = data[: seal.start(1)], data[seal.end(1) :]
    return before + checksum(before + BLANK + after).encode() + after


def _seal_text(entries: Iterable[Entry]) -> bytes:
    return WORDS + BLANK + "".join(f" {name}={each}" for name, each in sorted(entries)).encode()


def _completed(data: bytes) -> bytes:
    seal = _last_seal(data)
    return _with_checksum(data, seal) if seal else data


def sealed(name: str, data: bytes, entries: Iterable[Entry] = ()) -> bytes:
    """Return a file with its seal as a comment, or unchanged if its format has none."""
    text = _seal_text(entries)
    if name.endswith(".html"):
        return _completed(data + b"\n<!-- " + text + b" -->\n")
    if name.endswith(".toml"):
        return _completed(data + b"\n# " + text + b"\n")
    if name.endswith(".mo"):
        return _completed(data + b"// " + text + b"\n")
    if name.endswith(".txt"):  # a sequence, where it stands above the columns' headings
        return _completed(data.replace(b"\n* ", b"\n* " + text + b"\r\n* ", 1))
    if name.endswith(".ssp"):  # a zip archive ends with the length of its comment
        return _completed(data[:-2] + len(text).to_bytes(2, "little") + text)
    return data


def resealed(data: bytes, entries: Iterable[Entry]) -> bytes:
    """Return a sealed text file with other entries."""
    seal = _last_seal(data)
    assert seal
    return _completed(data[: seal.start()] + _seal_text(entries) + data[seal.end() :])


def read_seal(data: bytes) -> Seal | None:
    """Return a file's seal, or None if it has none."""
    if not (seal := _last_seal(data)):
        return None
    pairs = (each.partition("=") for each in seal[2].decode(errors="replace").split())
    entries = frozenset((name, each) for name, _, each in pairs)
    return Seal(_with_checksum(data, seal) == data, entries)
