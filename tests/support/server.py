"""A real server on loopback, with its own database, running in a thread of the test."""

import ssl
import threading
import time
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
import uvicorn
from websockets.sync.client import connect

from app.database import Database
from app.schemas.access import TokenIn
from app.server import create_app, listen
from app.services import accounts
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


class LiveServer:
    def __init__(self, data_dir):
        self.settings = Settings(data_dir=data_dir, database_url=None)
        data_dir.mkdir(parents=True, exist_ok=True)
        (data_dir / "mci.sqlite3").write_bytes(_empty_database())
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
        self.app = create_app(self.settings)
        self._server = uvicorn.Server(
            uvicorn.Config(self.app, log_level="warning", timeout_graceful_shutdown=2)
        )
        self._thread = threading.Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()
        deadline = time.monotonic() + 30
        while not self._server.started:
            assert self._thread.is_alive() and time.monotonic() < deadline, "the server did not start"
            time.sleep(0.005)

    def stop(self):
        self._server.should_exit = True
        self._thread.join(10)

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
