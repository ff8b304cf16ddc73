"""Starts the demo with the given `mci`, and opens every board and every file that the boards use."""

import json
import re
import subprocess
import sys
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from websockets.sync.client import connect

from app.vocabulary import ROLES


def visit(link: str) -> None:
    origin, token = link.split("/join/")
    browser = build_opener(HTTPCookieProcessor(), ProxyHandler({}))
    incident = browser.open(link, timeout=120).url.removeprefix(origin).rpartition("/")[0]

    def read(path: str) -> str:
        return browser.open(origin + path, timeout=60).read().decode(errors="replace")

    pages = [f"{incident}/{name}" for name in (*ROLES, "paperwork/ics-201", "exports/register.xlsx")]
    pages[-1] = f"/api/v1{pages[-1]}"
    text = "".join(read(path) for path in (*pages, "/", "/plans", "/docs", "/sw.js"))
    files = set(re.findall(r'"(/static/[^"?]+\.\w+)', text))
    assert files and all(read(path) for path in files)
    assert len(json.loads(read("/api/v1/plans"))) >= 4
    assert json.loads(read(f"/api/v1{incident}"))["counts"]["total"] > 0
    address = f"ws{origin.removeprefix('http')}{incident}/command/live"
    with connect(address, additional_headers={"Authorization": f"Bearer {token}"}, proxy=None) as socket:
        assert "data-sequence" in socket.recv(60)
    print(f"Opened {len(ROLES)} boards, {len(files)} static files and a socket.")


with subprocess.Popen([sys.argv[1], "serve", "--demo", "--port", "0"], stdout=subprocess.PIPE) as server:
    try:
        visit(next(line for line in server.stdout if b"/join/" in line).decode().split()[-1])
    finally:
        server.terminate()
