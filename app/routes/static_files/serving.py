"""Answers requests under `/static/`."""

import mimetypes

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from app.routes.compression.responses import takes_gzip
from app.routes.static_files import edition

FOR_GOOD = "public, max-age=31536000, immutable"


def _answer(request: Request) -> Response:
    if request.method not in ("GET", "HEAD"):
        raise HTTPException(405, headers={"Allow": "GET, HEAD"})
    files, path = edition.current(), request.scope["path"]
    versioned = edition.VERSIONED.fullmatch(path)
    address = edition.ROOT + versioned[2] if versioned else path
    file = files.file(address)
    if file is None:
        raise HTTPException(404)
    # A page from before an upgrade may still ask for a file. It gets today's, which must not be kept as that.
    lasting = versioned and versioned[1] == files.version
    tag = f'W/"{files.version}"'
    headers = {"Cache-Control": FOR_GOOD if lasting else "no-cache", "ETag": tag, "Vary": "Accept-Encoding"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    content = file.content
    if takes_gzip(request.headers) and len(file.compressed) < 0.9 * len(content):
        content, headers["Content-Encoding"] = file.compressed, "gzip"
    return Response(content, headers=headers, media_type=mimetypes.guess_type(address)[0] or "text/plain")


async def static_files(scope: Scope, receive: Receive, send: Send) -> None:
    if scope["type"] != "http":
        await send({"type": "websocket.close"})
        return
    # A file is joined and compressed at its first request, which takes too long for the event loop.
    response = await run_in_threadpool(_answer, Request(scope))
    await response(scope, receive, send)
