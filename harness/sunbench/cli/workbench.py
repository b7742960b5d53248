"""`sunbench ui`."""

from typing import Annotated

import typer

from ..errors import require_extra

FILE_HELP = "A system file to edit and save, or a built-in name. By default, a new system."
PORT_HELP = "The port on this machine. By default, any free one."


def workbench(
    file: Annotated[str | None, typer.Argument(help=FILE_HELP)] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help=PORT_HELP, show_default=False)
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Edit a system in the browser, and see its year."""
    for module in ("nicegui", "tomlkit"):
        require_extra(module, "ui")
    import threading
    import webbrowser

    from ..ui.server import serve

    def announce(address: str) -> None:
        print(f"The workbench is at {address}\nPress Ctrl-C to stop it.", flush=True)
        if not no_browser:
            # Some browsers' commands return only when their window is closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(file, port, announce)
