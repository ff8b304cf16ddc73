"""Calling a test server's application with no client and no socket, for tests that ask thousands of times."""

import asyncio
from dataclasses import dataclass, field
from json import dumps, loads
from urllib.parse import urlsplit

from fastapi.routing import _IncludedRouter


def remember_routing(monkeypatch):
    """FastAPI tries each route in turn, at each level of routers. Its first answer for a path is kept."""
    search, found = _IncludedRouter._match, {}

    def match(router, scope):
        key = (id(router), scope.get("method"), scope["path"])
        if key not in found:
            found[key] = search(router, scope)
        return found[key]

    monkeypatch.setattr(_IncludedRouter, "_match", match)


@dataclass
class Answer:
    url: object
    status_code: int = 0
    headers: dict = field(default_factory=dict)
    content: bytes = b""

    @property
    def text(self):
        return self.content.decode(errors="replace")

    def json(self):
        return loads(self.content)

    async def take(self, message):
        if message["type"].endswith("response.start"):
            self.status_code = message["status"]
            self.headers = {name.decode(): value.decode() for name, value in message["headers"]}
        elif message["type"].endswith("response.body"):
            self.content += message.get("body", b"")
        elif not self.status_code:
            self.status_code = 101 if message["type"] == "websocket.accept" else 403


class Direct:
    """Has the token or the cookies that `client` has now. The verb SOCKET opens a websocket and hangs up."""

    def __init__(self, server, client, address="127.0.0.1"):
        sent = client.build_request("GET", "/").headers
        self._headers = {name: sent[name] for name in ("host", "authorization", "cookie") if name in sent}
        self._server, self._address = server, address

    def request(self, *arguments, **options):
        return self.start(*arguments, **options).result(60)

    def start(self, verb, path, *, json=None, content=b"", headers=None):
        """Gives a future, so that many can be under way at once."""
        headers, content = self._headers | (headers or {}), content if json is None else dumps(json)
        content = content.encode() if isinstance(content, str) else content
        if json is not None:
            headers["content-type"] = "application/json"
        call = self._call(verb, urlsplit(path), headers | {"content-length": str(len(content))}, content)
        return asyncio.run_coroutine_threadsafe(call, self._server._server._loop)

    async def _call(self, verb, url, headers, content):
        scope = {
            "asgi": {"version": "3.0", "spec_version": "2.4"},
            "path": url.path,
            "query_string": url.query.encode(),
            "headers": [(name.lower().encode(), value.encode()) for name, value in headers.items()],
            "client": (self._address, 1),
            "server": ("127.0.0.1", self._server.port),
            "extensions": {"websocket.http.response": {}},
        }
        if verb == "SOCKET":
            scope |= {"type": "websocket", "scheme": "ws"}
            messages = [{"type": "websocket.connect"}, {"type": "websocket.disconnect", "code": 1000}]
        else:
            scope |= {"type": "http", "scheme": "http", "method": verb}
            messages = [{"type": "http.request", "body": content}, {"type": "http.disconnect"}]

        async def receive():
            return messages.pop(0)

        answer = Answer(url)
        await self._server.app(scope, receive, answer.take)
        return answer
