"""A log's files, and their lines in blocks, so that no whole text is ever held."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..errors import InputError
from .rows import LINES_PER_FILE, Lines, name_lines
from .text import ARCHIVE_MARKS, encodings_of
from .workbook import is_workbook, read_workbook

MOST_LOG_BYTES = 2_000_000_000
MOST_LOG_ROWS = 3_000_000  # over five years of minutes
MOST_FILES = 5000
BLOCK = 2_000_000  # characters
SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".log", ".lvm", ".xlsx")
UNDECODED = re.compile("[\udc80-\udcff]")


@dataclass(frozen=True)
class Source:
    """A log's file, or a folder and its files. It words the errors."""

    path: Path
    files: tuple[Path, ...]

    @property
    def names(self) -> tuple[str, ...]:
        """The names of a folder's files; none for a single file."""
        return () if self.files == (self.path,) else tuple(each.name for each in self.files)

    def locate(self, line: int) -> tuple[Path, int]:
        """Return the file and its own line, for one of the log's `Lines`."""
        number, own = divmod(line, LINES_PER_FILE)
        return self.files[max(number - 1, 0)], own

    def name(self, lines: Lines, stretches: Sequence[slice]) -> str:
        """Return stretches of rows in words."""
        return name_lines(lines, stretches, self.names)

    def error(self, cause: str, line: int | str | None = None) -> InputError:
        """Return the error to raise, at a line's number or at several lines in words."""
        path = self.path
        if isinstance(line, int):
            path, own = self.locate(line)
            line = f"line {own}"
        return InputError(f"{path}{f', {line}' if line else ''}: {cause}.")


def _count_lines(path: Path) -> int:
    if not path.is_file() or is_workbook(path):
        return 0
    with path.open("rb") as file:
        return sum(each.count(b"\n") for each in iter(partial(file.read, BLOCK), b""))


def source_of_log(path: Path) -> Source:
    """Find a log's files, and refuse them at once if they are too large."""
    try:
        files = [path]
        if path.is_dir():
            shown = (each for each in path.iterdir() if not each.name.startswith((".", "~$")))
            files = sorted(
                each for each in shown if each.suffix.lower() in SUFFIXES and each.is_file()
            )
        source = Source(path, tuple(files))
        if not files:
            raise source.error(f"holds no file that ends in {', '.join(SUFFIXES)}")
        if len(files) > MOST_FILES:
            raise source.error(f"holds more than the limit of {MOST_FILES} files")
        if sum(each.stat().st_size for each in files) > MOST_LOG_BYTES:
            raise source.error(f"is larger than the limit of {MOST_LOG_BYTES / 1e9:g} GB")
        # Twice the limit, since every other line may be empty. The rows are counted later.
        if sum(map(_count_lines, files)) > 2 * MOST_LOG_ROWS:
            raise source.error(f"has more than the limit of {MOST_LOG_ROWS} rows")
    except OSError as error:
        raise InputError(f"{error.filename or path}: cannot be read: {error.strerror}.") from None
    return source


def _workbook_lines(path: Path) -> list[str]:
    rows = read_workbook(path)
    lines = [""] * (rows[-1][0] if rows else 0)
    if not any(any(cells[1:]) for _, cells in rows):  # text pasted into one column
        for number, cells in rows:
            lines[number - 1] = cells[0]
        return [*lines, ""]
    width = max(len(cells) for _, cells in rows)
    for number, cells in rows:
        line = "\t".join(cell.replace("\t", " ").replace('"', "'") for cell in cells)
        lines[number - 1] = line + "\t" * (width - len(cells))
    return [*lines, ""]


def _decoded(line: str) -> str:
    """Take a line that is not UTF-8 as Windows-1252, which can alter no number."""
    if UNDECODED.search(line):
        line = line.encode(errors="surrogateescape").decode("cp1252", "replace")
    return line.replace("\xa0", " ").replace("\ufeff", "").replace("\u200b", "")


def _text_blocks(path: Path, file: io.BufferedReader) -> Iterator[list[str]]:
    start = file.peek(4096)[:4096]
    if start.startswith(ARCHIVE_MARKS):
        raise InputError(f"{path}: is an old workbook or an archive. Save it as .xlsx or as text.")
    # A power cut's NUL bytes would look like UTF-16.
    encoding = encodings_of(start[:4] + start[4:].replace(b"\0" * 4, b""))[0]
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    with io.TextIOWrapper(file, encoding, errors) as text:
        rest, block = "", text.read(BLOCK)
        while block:
            whole, block = rest + block, text.read(BLOCK)
            lines = (re.sub("\0+", "\0", whole) if "\0" in whole else whole).split("\n")
            rest = lines.pop().rstrip("\x1a")
            if len(rest) > BLOCK:
                raise InputError(f"{path}: is no table, since a line has over {BLOCK} characters.")
            lines += [] if block else [rest]
            yield lines if whole.isascii() else list(map(_decoded, lines))


def blocks_of(path: Path) -> Iterator[list[str]]:
    """Yield a file's lines, some thousands at a time. The very last follows the last line end."""
    if is_workbook(path):
        lines = _workbook_lines(path)
        yield from (lines[first : first + 20_000] for first in range(0, len(lines), 20_000))
        return
    try:
        with path.open("rb") as file:
            yield from _text_blocks(path, file)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
