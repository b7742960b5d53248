"""Files from the browser, kept in a scratch folder and no larger than their readers take."""

import re
import secrets
from collections.abc import AsyncIterable
from pathlib import Path

from ..errors import InputError
from ..files import log_text, sheet, toml
from .draft import base_name

MOST_BYTES = {
    "system": toml.MOST_BYTES,
    "table": sheet.MOST_BYTES,
    "log": log_text.MOST_LOG_BYTES,
    "logo": 2_000_000,
}
LONGEST_NAME = 200  # [bytes]


class Uploads:
    """Each file has a folder of its own, so that it keeps its name and replaces nothing."""

    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch
        self._paths: dict[str, Path] = {}

    async def receive(self, kind: str, name: str, chunks: AsyncIterable[bytes]) -> str:
        """Store a file, and return the ticket for it."""
        plain = re.sub(r'[\x00-\x1f<>:"|?*]', "_", base_name(name))
        if kind not in MOST_BYTES or not plain.strip(". ") or len(plain.encode()) > LONGEST_NAME:
            raise InputError(f"{name[:80]}: cannot be uploaded under this name.")
        ticket = secrets.token_hex(8)
        path, size = self._scratch / ticket / plain, 0
        try:
            path.parent.mkdir()
            with path.open("xb") as file:
                async for chunk in chunks:
                    if (size := size + len(chunk)) > MOST_BYTES[kind]:
                        limit = f"{MOST_BYTES[kind] / 1e6:g} MB"
                        raise InputError(f"{plain}: is larger than the limit of {limit}.")
                    file.write(chunk)
            self._paths[ticket] = path
        except OSError as error:
            raise InputError(f"{plain}: cannot be stored: {error.strerror}.") from None
        finally:
            if ticket not in self._paths:
                path.unlink(missing_ok=True)
        return ticket

    def path(self, ticket: str) -> Path:
        """Return where a file is kept."""
        return self._paths[ticket]

    def without_folders(self, message: str) -> str:
        """Return a message that calls files as the user knows them."""
        return re.sub(re.escape(str(self._scratch)) + r"[/\\]\w+[/\\]", "", message)
