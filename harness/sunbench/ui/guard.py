"""The gate before every request and websocket: only the workbench's own page gets through."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
REFUSAL = "Refused. Open the whole address that `sunbench ui` printed, with its token.\n"
# NiceGUI starts from an inline script, and Vue compiles templates in the browser.
POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'self' 'unsafe-inline'; img-src 'self' data:; connect-src 'self' ws://{host}; "
    "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


class Guard:
    """Checks host, origin and token. The token comes in the address, and then as a cookie."""

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token
        names = (LOOPBACK, "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())
        self._cookie = f"sunbench-{port}"  # cookies do not tell ports apart

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._token.encode())

    def _admits(self, request: HTTPConnection) -> bool:
        host = request.headers.get("host", "")
        own = f"http://{host}"
        if host not in self._hosts or request.headers.get("origin", own) != own:
            return False
        if self._is_token(request.query_params.get("token")):
            return True
        # A page on another port of this machine gets the cookie sent along too.
        is_own = request.headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        return is_own and self._is_token(request.cookies.get(self._cookie))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Pass a request on, or answer it with 403."""
        if scope["type"] == "lifespan":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        if not self._admits(request):
            if scope["type"] == "websocket":
                return await send({"type": "websocket.close"})
            return await PlainTextResponse(REFUSAL, 403)(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["content-security-policy"] = POLICY.format(host=request.headers["host"])
                headers["referrer-policy"] = "same-origin"
                headers["x-content-type-options"] = "nosniff"
                if "token" in request.query_params:
                    cookie = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("set-cookie", cookie)
            await send(message)

        return await self._app(scope, receive, send_with_headers)
