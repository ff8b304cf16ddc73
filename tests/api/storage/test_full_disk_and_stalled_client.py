"""A full disk, and a client that stops reading."""

import json
import socket
from contextlib import contextmanager

from sqlalchemy import event, text

from tests.support.driving import ok, refused
from tests.support.server import open_socket

#: PostgreSQL's own code for a full disk, raised as the transaction commits.
NO_ROOM = """
    CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS
        $$ BEGIN RAISE disk_full USING DETAIL = 'Failing row contains (Test Name)'; END $$;
    CREATE CONSTRAINT TRIGGER no_room AFTER INSERT ON patients INITIALLY DEFERRED
        FOR EACH ROW EXECUTE FUNCTION no_room()
"""


@contextmanager
def full_disk(server):
    engine = server.app.state.parts.database.engine

    def no_more_pages(connection, *_):
        connection.execute("PRAGMA max_page_count = 1")  # SQLite takes this as the present size.

    if engine.name == "sqlite":
        event.listen(engine, "checkout", no_more_pages)
        yield
        event.remove(engine, "checkout", no_more_pages)
        engine.dispose()
        return
    with engine.begin() as connection:
        connection.execute(text(NO_ROOM))
    try:
        yield
    finally:
        with engine.begin() as connection:
            connection.execute(text("DROP FUNCTION no_room CASCADE"))


def test_a_full_disk_is_named_and_the_same_write_is_saved_once_there_is_room(server, incident, caplog):
    def enter(number):
        return incident.send("POST", "/patients", headers={"Idempotency-Key": str(number)}, category="red")

    with full_disk(server):
        saved, answer = next((n, answer) for n in range(100) if not (answer := enter(n)).is_success)
        assert refused(answer, 503).startswith("Nothing was saved, because the server's disk is full")
        assert "MCI-Sequence" not in answer.headers
        assert (len(incident.get("/patients")), incident.sequence) == (saved, saved + 1)

    assert ok(enter(saved))["number"] == saved + 1
    assert (incident.colours(), incident.sequence) == ({"red": saved + 1}, saved + 2)
    assert "The database failed" in caplog.text and "Test Name" not in caplog.text


def test_a_board_that_stops_reading_delays_no_one_and_is_queued_nothing(server, incident):
    stalled = socket.socket()
    stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
    stalled.connect(("127.0.0.1", server.port))
    upgrade = (
        f"GET /incidents/{incident.id}/command/live HTTP/1.1\r\nHost: mci\r\n"
        f"Authorization: Bearer {server.token}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    )
    with stalled, open_socket(incident.client, f"{incident.path}/live") as reader:
        stalled.sendall(upgrade.encode())
        assert stalled.recv(12) == b"HTTP/1.1 101"
        link = server.link_to(stalled)
        # Small buffers fill in a few writes, where the usual ones would take thousands.
        link.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1)
        link.set_write_buffer_limits(1024)
        waiting = []
        for sequence in range(2, 22):
            incident.patient("red")
            while json.loads(reader.recv(timeout=30))["sequence"] < sequence:
                pass
            waiting.append(link.get_write_buffer_size())

        assert 1024 < waiting[-1] <= waiting[10]
