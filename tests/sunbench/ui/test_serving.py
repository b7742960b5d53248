"""The command, and whom its server answers."""

import http.client
import socket
from urllib.parse import urlsplit

import pytest

from support import command, python
from support.workbench import served

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}
ROUTES = {
    "page": ("GET", "/", {}, 200),
    "upload": ("POST", "/upload?kind=system&name=mine.toml", {}, 200),
    "NiceGUI's upload": ("POST", "/_nicegui/client/none/upload/1", {}, None),
    "polling": ("GET", f"{SOCKET}polling", {}, 200),
    "websocket": ("GET", f"{SOCKET}websocket", UPGRADE, 101),
}


@pytest.mark.slow
def test_only_its_own_page_is_answered_on_any_route(tmp_path):
    with served(tmp_path) as address:
        own = urlsplit(address)

        def answer(method, path, headers):
            connection = http.client.HTTPConnection(own.hostname, own.port, timeout=120)
            connection.request(method, path, headers=headers)
            response = connection.getresponse()
            connection.close()
            return response

        assert own.hostname == "127.0.0.1"
        cookie = answer("GET", f"/?{own.query}", {}).headers["Set-Cookie"].partition(";")[0]
        good = {"Cookie": cookie, "Origin": f"http://{own.netloc}"}
        foreign = f"example.invalid:{own.port}"
        for name, (method, path, headers, status) in ROUTES.items():
            if status:  # the workbench has no use for NiceGUI's uploads
                assert answer(method, path, good | headers).status == status, name
            for fault in (
                {"Cookie": ""},
                {"Cookie": cookie[:-1]},
                {"Host": foreign, "Origin": f"http://{foreign}"},
                {"Origin": "http://example.invalid"},
                {"Origin": f"http://127.0.0.1:{own.port + 1}"},
                {"Origin": "null"},
                {"Sec-Fetch-Site": "same-site"},
            ):
                assert answer(method, path, good | headers | fault).status == 403, (name, fault)
        assert answer("GET", f"/?{own.query}", {"Host": foreign}).status == 403
        assert answer("GET", "/?token=%C3%A4", {}).status == 403
    assert not list(tmp_path.iterdir())


def test_a_bad_file_and_a_port_in_use_get_clear_errors(tmp_path):
    (file := tmp_path / "mine.toml").write_text("format = 1\n[tank]\nvolume = 3\n")
    done = command("ui", file, "--no-browser")
    assert done.returncode == 2
    assert "mine.toml, line 3: tank.volume is not a known key" in done.stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = command("ui", "--port", str(taken.getsockname()[1]), "--no-browser")
    assert done.returncode == 2
    assert "Give another --port" in done.stderr


def test_without_the_extra_the_command_says_what_to_install():
    hidden = "import sys; sys.modules['nicegui'] = None; from sunbench.cli import main; main()"
    done = python("-c", hidden, "ui")
    assert done.returncode == 2
    assert 'pip install "sunbench[ui]"' in done.stderr
