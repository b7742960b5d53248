"""The manual's code blocks, run as a reader would run them."""

import os
import re
import subprocess
import sys
from pathlib import Path

from support import ROOT

# Pages whose commands take long, and which the tests of their features therefore run.
RUN_ELSEWHERE = ("docs/rig.md", "docs/identification.md")


def fenced(page):
    return re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"))


def blocks(page):
    """The blocks to run or save. `text` and `console` blocks are only there to be read."""
    return [(kind, text) for kind, text in fenced(page) if kind not in ("text", "console")]


def follow(page, folder, leave_out=()):
    """Run each `sh` and `python` block, and return what they printed.

    Any other block is saved under the name in its first line. So a script to save is marked `py`.
    """
    printed = ""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for kind, text in blocks(page):
        if kind not in ("sh", "python"):
            (folder / text.split()[1].rstrip(",")).write_text(text, encoding="utf-8")
            continue
        lines = (line for line in text.splitlines(True) if not line.startswith(leave_out))
        program = ["bash", "-ec"] if kind == "sh" else [sys.executable, "-c"]
        done = subprocess.run(
            [*program, "".join(lines)],
            cwd=folder,
            env=os.environ | {"PATH": path},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert done.returncode == 0, (text, done.stdout, done.stderr)
        printed += done.stdout + done.stderr
    return printed
