"""Saving a draft over the file that it came from, or as an archive with the files that it names."""

import filecmp
import io
import shutil
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from sunbench_build.files import replacing

from ..errors import InputError
from ..files.writing import writing_to
from .draft import Draft, base_name
from .edits import with_value


def save(draft: Draft, home: Path, last_seen: bytes) -> bytes:
    """Write the file and put uploads beside it. Return its bytes, which were `last_seen`."""
    with writing_to(home):
        if home.exists() and home.read_bytes() != last_seen:
            raise InputError(
                f"{home}: was changed by another program, so it is not replaced. "
                "Download the system file instead."
            )
        beside = {home.parent / name: source for name, source in draft.used_files().items()}
        for target, source in beside.items():
            if target.exists() and not filecmp.cmp(target, source, shallow=False):
                raise InputError(
                    f"{target}: differs from your upload of that name, so nothing is saved. "
                    "Upload it under another name."
                )
        for target, source in beside.items():
            if not target.exists():
                with replacing(target) as temporary:
                    shutil.copyfile(source, temporary)
        content = draft.text().replace("\n", "\r\n" if b"\r\n" in last_seen else "\n").encode()
        with replacing(home.resolve()) as temporary:
            temporary.write_bytes(content)
            if home.exists():
                shutil.copymode(home, temporary)
    return content


def archive(contents: Mapping[str, bytes]) -> bytes:
    """Return a zip file."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in contents.items():
            file.writestr(name, content)
    return packed.getvalue()


def bundle(draft: Draft) -> bytes:
    """Return a zip file of the system and the files that it names, which runs where it is put."""
    contents: dict[str, bytes] = {}
    data = draft.data
    for key, name in draft.names().items():
        if file := draft.file_name(name):
            packed, content = base_name(file), draft.files[file].read_bytes()
            if packed == draft.name or contents.get(packed, content) != content:
                packed = f"{key}-{packed}"
            contents[packed] = content
            if packed != file:
                data = with_value(data, key, packed + name.removeprefix(file))
    return archive({draft.name: replace(draft, data=data).text().encode(), **contents})
