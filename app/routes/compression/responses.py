"""Compresses pages, dialogs and JSON, except where the size of the result could give a secret away.

Text shrinks more when it repeats. So someone who can put guesses beside a secret, and see how long each
answer is, can work the secret out through TLS. That is the BREACH attack.
"""

import re

from starlette.datastructures import Headers
from starlette.middleware.gzip import GZipResponder
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.services.secrets import noting_secrets

LEAST_BYTES = 500
LEVEL = 6
#: The pages that have a secret in their own address, and the files that are already compressed.
_PLAIN_PATHS = ("/join/", "/setup/", "/static/")
_TEXT = re.compile(r"text/|application/(json|xml)")
_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))")


def takes_gzip(headers: Headers) -> bool:
    return bool(_GZIP.search(headers.get("accept-encoding", "").lower()))


def _may_compress(scope: Scope) -> bool:
    """The answer to a write is small, and repeats what was sent. Another site's link may carry a guess."""
    if scope.get("method") != "GET" or scope["path"].startswith(_PLAIN_PATHS):
        return False
    headers = Headers(scope=scope)
    elsewhere = headers.get("sec-fetch-site") in ("cross-site", "same-site")
    return takes_gzip(headers) and not (elsewhere and scope["query_string"])


class Compression:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _may_compress(scope):
            await self.app(scope, receive, send)
            return

        async def answer(scope: Scope, receive: Receive, send_compressed: Send) -> None:
            chosen = send

            async def choose(message: Message) -> None:
                nonlocal chosen
                if message["type"] == "http.response.start":
                    kind = Headers(raw=message.get("headers", [])).get("content-type", "")
                    chosen = send_compressed if _TEXT.match(kind) and not secrets else send
                await chosen(message)

            with noting_secrets() as secrets:
                await self.app(scope, receive, choose)

        await GZipResponder(answer, LEAST_BYTES, LEVEL)(scope, receive, send)
