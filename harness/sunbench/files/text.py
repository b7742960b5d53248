"""Users' text files, however their editor saved them."""

import codecs
import logging
import re
from pathlib import Path

from ..errors import InputError

# The longer marks first: UTF-32's begins like UTF-16's.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
ARCHIVE_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")
# What Western text in Windows-1252 hardly has: a run of special letters, or a piece of UTF-8.
NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]")


def encodings_of(data: bytes) -> tuple[str, ...]:
    """Return the encodings to try, for a file that starts with these bytes."""
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return (encoding,)
    start = data[:400]
    if start[1::2].count(0) > len(start) / 3:
        return ("utf-16-le",)
    if start[::2].count(0) > len(start) / 3:
        return ("utf-16-be",)
    # Keys and numbers are ASCII, so a wrong code page can alter no figure.
    return ("utf-8", "cp1252", "latin-1")


def read_text(path: Path, most_bytes: int) -> str:
    """Return a file's text, with plain line ends and spaces."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if len(data) > most_bytes:
        raise InputError(f"{path}: is larger than the limit of {most_bytes / 1e6:g} MB.")
    if data.startswith(ARCHIVE_MARKS):
        raise InputError(f"{path}: is a workbook or an archive. Save or unpack it as plain text.")
    for encoding in encodings_of(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            if encoding in ("cp1252", "latin-1") and (odd := NOT_WESTERN.search(data)):
                logging.getLogger("sunbench").warning(
                    "Warning: %s, line %d: is not UTF-8, and its text may be garbled. Numbers are "
                    "not affected. Save the file as UTF-8.",
                    path,
                    data.count(b"\n", 0, odd.start()) + 1,
                )
            text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
            return text.rstrip("\x1a")
    raise InputError(f"{path}: is not a text file. Save it as plain text in UTF-8.")
