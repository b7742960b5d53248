"""What a user puts at the head of a report: a title, a client's name and a logo."""

import base64
import io
import os
import warnings
from pathlib import Path

from ..errors import InputError
from .content import Cover

LARGEST_LOGO_BYTES = 2_000_000
MOST_LOGO_PIXELS = 25_000_000
LONGEST_TEXT = 200
SVG = "{http://www.w3.org/2000/svg}"


def _is_svg(path: Path, data: bytes) -> bool:
    from xml.etree import ElementTree

    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        return False
    if root.tag != f"{SVG}svg":
        return False
    # An <img> runs none, but a reader may open the picture by itself.
    for element in root.iter():
        scripted = (
            name.startswith("on") or value.strip().lower().startswith("javascript:")
            for name, value in element.attrib.items()
        )
        if element.tag.endswith("}script") or any(scripted):
            raise InputError(f"{path}: the logo holds a script. Save it as plain SVG or as PNG.")
    return True


def _media_type(path: Path, data: bytes) -> str:
    if _is_svg(path, data):
        return "image/svg+xml"
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
            if image.width * image.height > MOST_LOGO_PIXELS:
                raise Image.DecompressionBombError
            image.load()
    except Image.DecompressionBombError:
        most = MOST_LOGO_PIXELS // 10**6
        raise InputError(f"{path}: the logo has over {most} million pixels.") from None
    except (OSError, SyntaxError, ValueError):
        raise InputError(f"{path}: the logo is not a whole PNG, JPEG or SVG picture.") from None
    return "image/png" if image.format == "PNG" else "image/jpeg"


def _address(path: Path) -> str:
    try:
        if not path.is_file():
            raise InputError(f"{path}: there is no such file for the logo.")
        with path.open("rb") as file:
            data = file.read(LARGEST_LOGO_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: the logo cannot be read: {error.strerror}.") from None
    if len(data) > LARGEST_LOGO_BYTES:
        raise InputError(f"{path}: the logo is larger than {LARGEST_LOGO_BYTES // 10**6} MB.")
    return f"data:{_media_type(path, data)};base64,{base64.b64encode(data).decode()}"


def _one_line(name: str, text: str | None) -> str | None:
    if text is not None and not isinstance(text, str):
        raise InputError(f"The report's {name} must be text, not {text!r}.")
    words = " ".join((text or "").split())
    if len(words) > LONGEST_TEXT:
        raise InputError(f"The report's {name} is longer than {LONGEST_TEXT} characters.")
    return words or None


def checked_cover(
    title: str | None, client: str | None, logo: str | os.PathLike[str] | None
) -> Cover:
    """Return a report's head, with its logo read and checked."""
    path = None if logo is None else Path(logo)
    address = None if path is None else _address(path)
    return Cover(_one_line("title", title), _one_line("client", client), path, address)
