"""A real server on loopback, the laptop under it, and the devices around it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import httpx

from app import clock
from app.database import Database
from app.services.timekeeping import server_clock
from benchmarks.fake_laptop import FakeLaptop
from tests.support.device import Device
from tests.support.driving import Incident
from tests.support.postgres import MEMORY
from tests.support.restores import Backups
from tests.support.server import LiveServer


class Socket:
    """Stands in for the boards' socket, which tells every device how far the log has got."""

    def __init__(self) -> None:
        self.log: dict[str, Any] | None = None


class Link:
    def __init__(self, client: httpx.Client, socket: Socket) -> None:
        self.client, self.socket = client, socket

    def request(self, method: str, path: str, **more: Any) -> httpx.Response:
        log = self.socket.log
        if method == "GET" and log:
            return httpx.Response(200, json=log)
        response = self.client.request(method, path, **more)
        if method == "GET":
            self.socket.log = response.json() if response.is_success else None
        elif log and int(response.headers.get("MCI-Epoch", 0)) == log["epoch"]:
            log["sequence"] = max(log["sequence"], int(response.headers["MCI-Sequence"]))
        return response


class Phone(Device):
    """It times its entries by a stopwatch from the server's time, with an error of its own."""

    def __init__(self, rig: "Rig", role: str, error: timedelta) -> None:
        self.laptop, self.error, self.offset = rig.laptop, error, timedelta()
        #: The true time at which it last heard from the server.
        self.heard_at = rig.laptop.true_time()
        client = rig.incident.client if role == "command" else rig.incident.as_role(role).client
        rig.socket.log = None
        super().__init__(Link(client, rig.socket), rig.incident.id, clock=self.now)

    def now(self) -> datetime:
        return self.laptop.true_time() + self.offset + self.error

    def look(self) -> bool:
        heard: bool = super().look()
        if heard:
            self.heard_at = self.laptop.true_time()
            if not self.outbox:  # Its waiting entries were all timed by one setting.
                self.offset = clock.now() - self.heard_at
        return heard


class Rig:
    def __init__(self, folder: Path, laptop: FakeLaptop, server: LiveServer, plan: str) -> None:
        self.laptop, self.server, self.socket = laptop, server, Socket()
        self.backups = Backups(server, folder)
        self.incident = Incident.open(server, server.client(server.token), plan)

    def restore(self, file: Path, *, fresh_machine: bool, reboot: bool) -> None:
        """The server then sets its clock as `mci serve` does. After a reboot it has only the laptop's."""
        self.backups.restore(file, fresh_machine=fresh_machine)
        if reboot:
            self.laptop.reboot()
        with closing(Database(self.server.settings)) as database:
            server_clock.start(database)
        self.socket.log = None


@contextmanager
def rig(plan: str) -> Iterator[Rig]:
    in_memory = MEMORY if Path(MEMORY).is_dir() else None
    with (
        TemporaryDirectory(prefix="mci-scene-", dir=in_memory) as folder,
        FakeLaptop(ticking=False).installed() as laptop,
    ):
        server = LiveServer(Path(folder) / "data")
        server_clock.start(server.database)
        server.start()
        try:
            yield Rig(Path(folder), laptop, server, plan)
        finally:
            server.close()
