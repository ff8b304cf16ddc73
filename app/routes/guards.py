"""What protects a browser: the origin check and the response headers."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

POLICY = (
    # The barcode reader is WebAssembly. This lets it compile, and still forbids `eval`.
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; "
    "img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def _from_another_site(scope: Scope) -> bool:
    """A page elsewhere can make a browser send its cookie, but not a token or a false Origin."""
    headers = Headers(scope=scope)
    if scope.get("method") in ("GET", "HEAD") or "origin" not in headers:
        return False
    if headers.get("authorization", "").lower().startswith("bearer "):
        return False
    try:
        return urlsplit(headers["origin"]).netloc != headers.get("host")
    except ValueError:
        return True


class BrowserGuard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                caching = "no-cache" if scope["path"].startswith("/static/") else "no-store"
                for name, value in {**HEADERS, "Cache-Control": caching}.items():
                    headers.setdefault(name, value)
            await send(message)

        answer = self.app
        if scope["type"] == "websocket" and _from_another_site(scope):
            answer = WebSocketClose()
        elif scope["type"] == "http" and _from_another_site(scope):
            answer = JSONResponse({"detail": "This request came from another site's page."}, 403)
        await answer(scope, receive, send_with_headers)
