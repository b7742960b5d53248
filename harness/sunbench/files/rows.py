"""A log's rows: runs of them, and their lines in messages."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Lines = NDArray[np.int64]
Mask = NDArray[np.bool_]
MOST_NAMED = 5
# In a folder, a row's line is its own plus this times its file's number, from 1.
LINES_PER_FILE = 10**9


def runs(mask: Mask) -> list[slice]:
    """Return the stretches in which a mask is true."""
    edges = np.flatnonzero(np.diff(np.r_[False, mask, False]))
    return [slice(int(first), int(end)) for first, end in edges.reshape(-1, 2)]


def name_lines(lines: Lines, stretches: Sequence[slice], files: Sequence[str] = ()) -> str:
    """Return "lines 3 to 9, 12" for stretches of rows. `files` are the names in a log's folder."""

    def named(line: int) -> str:
        number, own = divmod(line, LINES_PER_FILE)
        if not number:
            return str(own)
        return f"{own} of {files[number - 1] if files else f'file {number}'}"

    ends = [(named(lines[each][0]), named(lines[each][-1])) for each in stretches[:MOST_NAMED]]
    words = [first if first == last else f"{first} to {last}" for first, last in ends]
    more = f" and {len(stretches) - MOST_NAMED} more places" if stretches[MOST_NAMED:] else ""
    return f"line{'' if words == [ends[0][0]] else 's'} {', '.join(words)}{more}"
