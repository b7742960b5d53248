"""Zip archives that are the same byte for byte at every build, and their unpacked copies."""

import io
import zipfile
from collections.abc import Mapping
from pathlib import Path

from .files import cache_folder, digest, write


def zipped(contents: Mapping[str, bytes]) -> bytes:
    """Return an archive of files, with no trace of when it was made."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(contents):
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            archive.writestr(member, contents[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def unpacked(name: str, contents: Mapping[str, bytes]) -> Path:
    """Return a folder in the cache that holds these files, writing any missing or altered."""
    folder = cache_folder() / f"{name}-{digest(contents)}"
    for member, content in contents.items():
        path = folder / member
        if not path.is_file() or path.read_bytes() != content:
            write(path, content)
    return folder
