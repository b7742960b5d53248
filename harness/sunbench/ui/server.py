"""Serves the workbench on loopback until it is interrupted."""

import os
import secrets
import signal
import socket
import tempfile
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request
from starlette.requests import ClientDisconnect

from ..errors import InputError
from .desk import Desk
from .draft import from_command_line, from_kind
from .guard import LOOPBACK, Guard

FIRST_KIND = "boiler"
ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">'
    '<circle cx="8" cy="8" r="7" fill="#e69f00"/></svg>'
)


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise InputError(f"Port {port} cannot be used: {cause}. Give another --port.") from None
    # Else each small answer waits for the acknowledgement of the one before.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _application(desk: Desk, scratch: Path, ready: Callable[[], None]) -> FastAPI:
    # NiceGUI reads this when it is imported, and would else look into the working folder.
    os.environ["NICEGUI_STORAGE_PATH"] = str(scratch / "storage")
    from nicegui import app, ui

    from .page import build_page

    application = FastAPI(openapi_url=None)

    @application.post("/upload")
    async def upload(kind: str, name: str, request: Request) -> dict[str, str]:
        try:
            return {"ticket": await desk.uploads.receive(kind, name, request.stream())}
        except (InputError, ClientDisconnect) as error:
            return {"error": str(error)}

    @ui.page("/", response_timeout=60)
    def page() -> None:
        build_page(desk)

    app.on_startup(desk.settled)
    app.on_startup(ready)
    app.on_shutdown(desk.workers.close)
    ui.run_with(
        application,
        title="Sunbench",
        favicon=ICON,
        language="en-US",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=30,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    return application


def serve(source: str | None, port: int, announce: Callable[[str], None]) -> None:
    """Open a system file or a built-in system. `announce` is called with the page's address."""
    draft = from_command_line(source) if source else from_kind(FIRST_KIND)
    token = secrets.token_urlsafe(24)
    # uvicorn raises the signal again when it has stopped, and the scratch folder must still go.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        _listening(port) as listener,
        tempfile.TemporaryDirectory(prefix="sunbench-", ignore_cleanup_errors=True) as folder,
    ):
        port, desk = listener.getsockname()[1], Desk(draft, Path(folder))
        with closing(desk.workers):
            address = f"http://{LOOPBACK}:{port}/?token={token}"
            application = _application(desk, Path(folder), lambda: announce(address))
            config = uvicorn.Config(
                Guard(application, port, token),
                log_level="error",
                proxy_headers=False,
                ws_per_message_deflate=False,
                timeout_graceful_shutdown=3,
            )
            uvicorn.Server(config).run([listener])
