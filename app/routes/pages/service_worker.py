"""The service worker. It is served from the root, because it can control only what is below its own path."""

import json

from fastapi import APIRouter, Response

from app.routes.static_files import edition

router = APIRouter()


@router.get("/sw.js")
def service_worker() -> Response:
    """Any change to a file or a template makes a new script, and so a browser fetches them all again."""
    files = edition.current()
    source = files.with_versions(files.sources["/static/js/worker.js"].decode())
    script = f'const VERSION = "{files.version}", FILES = {json.dumps(files.fetched_by_scripts())};\n{source}'
    return Response(script, media_type="text/javascript")
