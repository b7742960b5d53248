"""What a job leaves in its output folder."""

import json
import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from sunbench_build.files import replacing

from .errors import writing_to

Folder = str | os.PathLike[str] | None


def write_files(folder: Path, contents: Mapping[str, bytes]) -> list[Path]:
    """Write files whole. None takes the place of an older one until all are written."""
    with writing_to(folder), ExitStack() as stack:
        for name, content in contents.items():
            stack.enter_context(replacing(folder / name)).write_bytes(content)
    return [folder / name for name in contents]


def write_job(
    out: Folder, job: str, document: Mapping[str, Any], files: Mapping[str, bytes] | None = None
) -> list[Path]:
    """Write a job's own files and its `result.json`, if there is a folder; return their paths."""
    if out is None:
        return []
    result = (json.dumps(document, indent=2, allow_nan=False) + "\n").encode()
    return write_files(Path(out), {**(files or {}), "result.json": result})
