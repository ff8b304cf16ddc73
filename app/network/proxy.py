"""Believing what a proxy says about a request, if it is one of the agency's own."""

from collections.abc import Iterable
from typing import Any, cast

from starlette.types import ASGIApp, Receive, Scope, Send
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware


class Forwarded:
    """Uvicorn's middleware sets the client and the scheme. Links and the origin check also need the host."""

    def __init__(self, app: ASGIApp, trusted: Iterable[object]) -> None:
        self._uvicorn_middleware = ProxyHeadersMiddleware(cast(Any, app), [str(each) for each in trusted])

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        hosts = [value for name, value in scope.get("headers", ()) if name == b"x-forwarded-host"]
        # If the header lists several hosts, the nearest proxy added the last one.
        host = b",".join(hosts).rpartition(b",")[2].strip()
        if host and scope.get("client") and scope["client"][0] in self._uvicorn_middleware.trusted_hosts:
            others = [each for each in scope["headers"] if each[0] != b"host"]
            scope["headers"] = [*others, (b"host", host)]
        await cast(ASGIApp, self._uvicorn_middleware)(scope, receive, send)
