"""The demo's drill, played once and then copied into each server that wants it."""

import sqlite3
from contextlib import closing
from datetime import timedelta

from app import clock
from app.demo.drill import Drill
from app.schemas.access import TokenIn
from app.services.access import accounts
from tests.support.driving import Incident

_played = {}


def drill_under_way(server, admin):
    """For a server that holds nothing yet."""
    with closing(sqlite3.connect(server.settings.data_dir / "mci.sqlite3")) as own:
        if _played:
            _played["copy"].backup(own)
            with server.database.write() as session:
                entry = TokenIn(name="Tester", kind="administrator")
                accounts.create_token(session, entry=entry, secret=server.token)
        else:
            began = Drill.begin(server.database, clock.now() - timedelta(minutes=24))
            _played.update(id=began.incident_id, copy=sqlite3.connect(":memory:"))
            own.backup(_played["copy"])
    return Incident(server, admin, _played["id"])
