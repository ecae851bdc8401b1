"""Lets only the user's own page through to the server.

Any site in the user's browser can send requests to 127.0.0.1, and so can every other user of the
machine. A foreign Origin shows the first, a foreign Host shows a site that has pointed its own name
here, and the secret in the page's address keeps out both of them and the other users.
"""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    # Plotly styles its own elements. No script can come from the text of a page.
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_FOREIGN = "Refused: this request does not come from rcfem's own page."
_NO_SECRET = "Refused. Open the whole address that `rcfem app` printed when it last started."


class Guard:
    def __init__(self, app: ASGIApp, port: int, secret: str) -> None:
        self._app, self._secret = app, secret.encode()
        ports = (f":{port}", "") if port == 80 else (f":{port}",)
        self._hosts = {name + each for name in ("127.0.0.1", "localhost") for each in ports}

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        hosts = [host.lower() for host in headers.getlist("host")]
        if len(hosts) != 1 or hosts[0] not in self._hosts:
            return _FOREIGN
        if any(origin.lower() != f"http://{hosts[0]}" for origin in headers.getlist("origin")):
            return _FOREIGN
        first = scope["path"].removeprefix("/").partition("/")[0].encode(errors="replace")
        return None if secrets.compare_digest(first, self._secret) else _NO_SECRET

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refusal = self._refusal(scope)
        app = self._app if refusal is None else PlainTextResponse(refusal, 403)
        await app(scope, receive, send_with_headers)
