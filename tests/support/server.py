"""A real server on loopback, with its own database, running in a thread of the test."""

import asyncio
import ssl
import threading
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import httpx
import uvicorn
from sqlalchemy import create_engine
from websockets.sync.client import connect

from app.database import Database
from app.routes.compression.messages import CompressingSockets
from app.schemas.access import TokenIn
from app.server import create_app, listen
from app.services.access import accounts
from app.services.secrets import new_secret
from app.settings import Settings

#: Loading the certificates takes longer than most tests, and plain HTTP never uses them.
_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def http_client(url, token=None):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=30, verify=_TLS)


def open_socket(client, path, **options):
    """A websocket to the client's server, with the client's token or cookies."""
    sent = client.build_request("GET", path)
    headers = {name: sent.headers[name] for name in ("authorization", "cookie") if name in sent.headers}
    return connect(str(sent.url.copy_with(scheme="ws")), additional_headers=headers, proxy=None, **options)


@cache
def _empty_database():
    """Migrated once, and copied for each server."""
    with TemporaryDirectory() as folder:
        database = Database(Settings(data_dir=folder, database_url=None))
        database.migrate()
        database.close()
        return (Path(folder) / "mci.sqlite3").read_bytes()


_first_engines = {}


def _first_engine(url):
    if url.drivername not in _first_engines:
        engine = create_engine("sqlite://" if url.drivername == "sqlite" else url, query_cache_size=5000)
        engine.connect().close()  # A dialect learns what the database can do from its first connection.
        engine.dispose()
        _first_engines[url.drivername] = engine
    return _first_engines[url.drivername]


def _engine_with_shared_sql(url, **options):
    """Its connections are its own. SQLAlchemy keeps compiled SQL by dialect, so both are shared."""
    engine, first = create_engine(url, **options), _first_engine(url)
    engine.dialect, engine._compiled_cache = first.dialect, first._compiled_cache
    return engine


_sharing_sql = patch("app.database.create_engine", _engine_with_shared_sql)
_prepared_routers = {}


def _new_app(settings):
    """FastAPI prepares a router's routes when they are first asked for. They hold no state, so are kept."""
    with _sharing_sql:
        app = create_app(settings)
    for place, route in enumerate(app.routes):
        if router := getattr(route, "original_router", None):
            app.routes[place] = _prepared_routers.setdefault(id(router), route)
    return app


class _PromptServer(uvicorn.Server):
    """Uvicorn's own waits in steps of a tenth of a second, which is longer than most tests."""

    def __init__(self, app):
        super().__init__(
            uvicorn.Config(
                app, log_level="warning", timeout_keep_alive=600, proxy_headers=False, ws=CompressingSockets
            )
        )
        self.serving = threading.Event()

    async def main_loop(self):
        self._loop, self._ticking = asyncio.get_running_loop(), asyncio.create_task(super().main_loop())
        self.serving.set()
        with suppress(asyncio.CancelledError):
            await self._ticking

    def ask_to_stop(self):
        self._loop.call_soon_threadsafe(self._ticking.cancel)

    async def shutdown(self, sockets=None):
        """Requests under way have two seconds to finish."""
        for server in self.servers:
            server.close()
        state, told, deadline = self.server_state, set(), time.monotonic() + 2
        while True:
            await asyncio.sleep(0.002)  # First, so that a connection just accepted is among them.
            for connection in state.connections - told:
                told.add(connection)
                connection.shutdown()
            if not (state.connections or state.tasks) or time.monotonic() > deadline:
                break
        for task in state.tasks:
            task.cancel()
        await self.lifespan.shutdown()


class LiveServer:
    def __init__(self, data_dir, database_url=None, *, fresh=True, **settings):
        """A `database_url` names a database that is already migrated."""
        self.settings = Settings(data_dir=data_dir, database_url=database_url, **settings)
        data_dir.mkdir(parents=True, exist_ok=True)
        if fresh and not database_url:
            (data_dir / "mci.sqlite3").write_bytes(_empty_database())
        with _sharing_sql:
            self.database = Database(self.settings)
        self.token = new_secret()
        with self.database.write() as session:
            accounts.create_token(
                session, entry=TokenIn(name="Tester", kind="administrator"), secret=self.token
            )
        self.port = 0
        self._clients = []

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def start(self):
        """After a `stop`, this comes back on the same port."""
        listener = listen("127.0.0.1", self.port)
        self.port = listener.getsockname()[1]
        self.app = _new_app(self.settings)
        self._server = _PromptServer(self.app)
        self._thread = threading.Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()
        deadline = time.monotonic() + 30
        while not self._server.serving.wait(0.1):
            assert self._thread.is_alive() and time.monotonic() < deadline, "the server did not start"

    def stop(self):
        if self._thread.is_alive():
            self._server.ask_to_stop()
            self._thread.join(30)
        assert not self._thread.is_alive(), "the server did not stop"

    def twin(self):
        """Another server on the same database, not yet started."""
        return LiveServer(self.settings.data_dir, self.settings.database_url, fresh=False)

    def link_to(self, socket):
        """The server's end of this connection."""
        links = (each.transport for each in tuple(self._server.server_state.connections))
        return next(each for each in links if each.get_extra_info("peername") == socket.getsockname())

    def client(self, token=None):
        """With no token, a stranger that keeps cookies as a browser does."""
        client = http_client(self.url, token)
        self._clients.append(client)
        return client

    def close(self):
        for client in self._clients:
            client.close()
        self.stop()
        self.database.close()
