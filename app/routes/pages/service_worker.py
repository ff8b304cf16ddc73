"""The service worker. It is served from the root, because it can control only what is below its own path."""

import json
from functools import cache
from hashlib import sha256

from fastapi import APIRouter, Response

from app.paths import STATIC, TEMPLATES

router = APIRouter()


@cache
def _script() -> str:
    """Any change to a file or a template makes a new script, and so a browser fetches them all again."""
    files = sorted(
        each
        for each in STATIC.rglob("*")
        if each.suffix in (".css", ".js", ".mjs", ".wasm", ".svg") and "swagger-ui" not in each.parts
    )
    contents = (each.read_bytes() for each in (*files, *sorted(TEMPLATES.rglob("*.html"))))
    version = sha256(b"".join(contents)).hexdigest()[:16]
    paths = [f"/static/{each.relative_to(STATIC).as_posix()}" for each in files]
    source = (STATIC / "js" / "worker.js").read_text(encoding="utf-8")
    return f'const VERSION = "{version}", FILES = {json.dumps(paths)};\n{source}'


@router.get("/sw.js")
def service_worker() -> Response:
    return Response(_script(), media_type="text/javascript")
