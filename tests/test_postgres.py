"""Several servers on one PostgreSQL."""

import json
import time

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import event, text
from sqlalchemy.exc import IntegrityError
from websockets.exceptions import InvalidStatus

from app import postgres as sharing
from app.database import Database
from app.models import Base
from app.settings import Settings
from tests.support.driving import Incident, ok, refused
from tests.support.server import LiveServer, open_socket


@pytest.fixture
def backend(monkeypatch):
    """With no polling, only a notification can wake a board."""
    monkeypatch.setattr("app.live.hub.FALLBACK_SECONDS", 3600)
    return "postgresql"


def hear(socket, sequence):
    while json.loads(socket.recv(timeout=30))["sequence"] != sequence:
        pass


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_the_migrated_tables_match_the_models_and_keep_the_order_of_keys(server, incident):
    with server.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []
        kinds = set(connection.scalars(text("SELECT data_type FROM information_schema.columns")))
    assert "json" in kinds and "jsonb" not in kinds


def test_boards_hear_another_server_and_catch_up_after_the_database_crashes(postgres, server, twin, incident):
    elsewhere, key = Incident(twin, twin.client(server.token), incident.id), {"Idempotency-Key": "kept"}
    with open_socket(elsewhere.client, f"{incident.path}/live") as socket:
        hear(socket, 1)
        incident.patient("red")
        hear(socket, 2)

        postgres.stop()
        try:
            said = refused(incident.send("POST", "/patients", headers=key, category="yellow"), 503)
            assert "cannot reach its database" in said and str(postgres.port) not in said
            assert twin.client().get("/healthz").status_code == 503
            with pytest.raises(InvalidStatus, match="503"):
                open_socket(elsewhere.client, f"{incident.path}/live")
        finally:
            postgres.start()

        incident.patient("yellow", headers=key)  # Most likely before the other is listening again.
        hear(socket, 3)
        incident.patient("green")
        hear(socket, 4)
    assert elsewhere.colours() == {"red": 1, "yellow": 1, "green": 1}


def test_a_write_whose_link_breaks_at_the_commit_is_not_called_saved(postgres, server, incident):
    def cut(connection):
        with postgres.connect() as other:
            pid = connection.connection.driver_connection.info.backend_pid
            other.execute("SELECT pg_terminate_backend(%s, 5000)", [pid])

    event.listen(server.app.state.parts.database._writer, "commit", cut, once=True)
    key = {"Idempotency-Key": "cut"}
    assert "may not have been" in refused(incident.send("POST", "/patients", key, category="red"), 503)
    incident.patient("red", headers=key)
    assert (incident.colours(), incident.sequence) == ({"red": 1}, 2)


def test_a_read_sees_one_state_whatever_is_committed_meanwhile(server, incident):
    count = text("SELECT count(*) FROM patients")
    with server.database.write():
        pass  # The next session takes the connection that a writer had.
    with server.database.read() as session:
        session.execute(text("SELECT sequence FROM incidents"))
        incident.patient("red")
        assert session.scalar(count) == 0
    with server.database.read() as session:
        assert session.scalar(count) == 1


def test_servers_with_different_keys_say_so_and_honour_each_others_invitations(
    server, twin, incident, tmp_path, caplog
):
    def listeners():
        with server.database.read() as session:
            return session.scalar(text(f"SELECT count(*) FROM pg_locks WHERE classid = {sharing.KEY_LOCK}"))

    invitation = incident.post("/invitations", role="triage")
    shown = ok(twin.client(server.token).get(f"{incident.path}/invitations/{invitation['id']}"))
    assert shown["code"] == invitation["code"]
    until(lambda: listeners() == 2)
    caplog.clear()  # An earlier test's server may have been still on its way out.
    stranger = LiveServer(tmp_path / "other", server.settings.database_url)
    stranger.start()
    try:
        until(lambda: sharing.KEYS_DIFFER in caplog.text)
        Incident(stranger, stranger.client(invitation["token"]), incident.id).patient("red")
    finally:
        stranger.close()


def test_what_postgresql_cannot_hold_is_bad_input_and_its_errors_quote_no_row(server, admin):
    assert server.client().post("/sign-in", data={"username": "a\0", "password": "b"}).status_code == 422
    with pytest.raises(IntegrityError) as failed, server.database.write() as session:
        session.execute(text("INSERT INTO hospitals (name) VALUES (:name)"), {"name": "Test Name"})
    assert "not-null" in str(failed.value) and "Test Name" not in f"{failed.value} {failed.value.orig}"


def test_a_careless_default_of_the_database_does_not_weaken_a_write(server, tmp_path):
    careless = "?options=-csynchronous_commit=off -cdefault_transaction_isolation=serializable"
    url = server.settings.database_url.replace("postgresql:", "postgres:") + careless
    database = Database(Settings(data_dir=tmp_path, database_url=url))
    with database.write() as session:
        shown = [session.scalar(text(f"SHOW {n}")) for n in ("synchronous_commit", "transaction_isolation")]
    database.close()
    assert shown == ["on", "read committed"]
