"""What every request passes first: the limits and the origin check. It also sets the protective headers."""

import mimetypes
import re
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.routes.context import DEVICE, address_of, credentials_of
from app.routes.limits import request_sizes
from app.routes.limits.request_rates import Rates
from app.routes.templating.environment import page

POLICY = (
    # The barcode reader is WebAssembly. This lets it compile, and still forbids `eval`.
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; "
    "object-src 'none'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
#: Python takes these from the system, and Windows often has `.js` as plain text, which `nosniff` won't run.
MEDIA_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
}
#: An export or a filled form adds an entry to the log, and a backup puts every name on the reader's disk.
GUARDED_READS = re.compile(r"(/api/v1)?/(incidents/[^/]+/(exports|paperwork)/[^/]+|backups/download)/?$")
ELSEWHERE = "This request came from another site's page. Open it from your board."

_RAW_HEADERS = [(name.lower().encode(), value.encode()) for name, value in HEADERS.items()]


def _from_another_site(connection: HTTPConnection) -> bool:
    """A page elsewhere can make a browser send its cookie, but not a token, nor these headers falsely.

    Browsers send `Sec-Fetch-Site` only over HTTPS and to localhost, so plain HTTP falls back on `Referer`.
    """
    scope, headers = connection.scope, connection.headers
    if scope.get("method") in ("GET", "HEAD") and not GUARDED_READS.match(scope["path"]):
        return False
    site = headers.get("sec-fetch-site")
    if site not in (None, "same-origin", "none"):
        return True
    source = headers.get("origin", None if site else headers.get("referer"))
    try:
        return source is not None and urlsplit(source).netloc != headers.get("host")
    except ValueError:
        return True


def _refusal(scope: Scope, status: int, message: str, wait: int = 0) -> Response:
    response: Response
    if scope["type"] == "http" and not scope["path"].startswith("/api/"):
        response = page("refusal.html", status=status, message=message)
    else:
        response = JSONResponse({"detail": message}, status)
    if wait:
        response.headers["Retry-After"] = str(wait)
    return response


def _with_headers(send: Send, caching: bytes) -> Send:
    async def send_with_headers(message: Message) -> None:
        if message["type"] == "http.response.start":
            given = list(message.get("headers", ()))
            names = {name for name, _ in given}
            added = (each for each in (*_RAW_HEADERS, (b"cache-control", caching)) if each[0] not in names)
            message["headers"] = [*given, *added]
        await send(message)

    return send_with_headers


class BrowserGuard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.rates = Rates()
        for suffix, media_type in MEDIA_TYPES.items():
            mimetypes.add_type(media_type, suffix)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self.app(scope, receive, send)
        elif scope["type"] == "http" and scope["path"].startswith("/static/"):
            # Not counted: each phone that joins fetches them all.
            await self.app(scope, receive, _with_headers(send, b"no-cache"))
        else:
            await self._guard(HTTPConnection(scope), receive, _with_headers(send, b"no-store"))

    async def _guard(self, connection: HTTPConnection, receive: Receive, send: Send) -> None:
        scope, credentials = connection.scope, credentials_of(connection)
        key = hash(credentials.cookie if credentials.bearer is None else credentials.bearer)
        answer: ASGIApp = self.app
        if wait := self.rates.wait(key, address_of(connection)):
            answer = _refusal(scope, 429, "Too many requests from this device. Try again in a moment.", wait)
        elif excess := request_sizes.head_excess(scope):
            answer = _refusal(scope, *excess)
        elif credentials.bearer is None and _from_another_site(connection):
            answer = _refusal(scope, 403, ELSEWHERE)
        elif scope["type"] == "websocket" and self.rates.has_most_sockets(key):
            answer = _refusal(scope, 429, "This device has too many sockets open. Close some.", 5)
        elif "json" in connection.headers.get("content-type", "").lower():
            receive = request_sizes.checking_json(receive)

        if scope["type"] == "websocket":
            with self.rates.socket(key):
                await answer(scope, receive, send)
        else:
            await answer(scope, receive, send)
        if DEVICE in scope:
            self.rates.recognise(key, scope[DEVICE])
