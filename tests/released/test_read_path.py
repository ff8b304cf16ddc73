"""A program that reads an incident through the first release's classes gets what it got then."""

from datetime import timedelta

from app.services.copies import Copy
from app.services.reader import Reader

from app import clock
from app.models import Incident, LogEntry, Patient
from app.services import memory, mirror, plain_rows, snapshots


def test_its_own_cached_queries_follow_the_rows_the_time_and_the_database(server, incident, monkeypatch):
    notebook, runs, moment = mirror.Notebook(), [], [clock.now()]
    monkeypatch.setattr(clock, "now", lambda: moment[0])

    @memory.remembered
    def reds(picture):
        runs.append("reds")
        return len(picture.waiting_as("red"))

    time = memory.remembered(lambda picture: picture.now)
    entries = memory.remembered(lambda picture: picture.session.query(LogEntry).count())

    def look():
        with server.database.read() as session:
            picture = mirror.mirror_of(session, incident.id, notebook=notebook)
            return reds(picture), time(picture), entries(picture)

    assert look() == (0, moment[0], 1)
    incident.patient("red")
    moment[0] += memory.MOMENT
    assert look() == look() == (1, moment[0], 2)
    assert runs == ["reds", "reds"]


def test_each_released_kind_of_picture_can_still_be_made(server, incident):
    incident.patient("red")
    with server.database.read() as session:
        row = session.get(Incident, incident.id)
        recorded_at = session.query(LogEntry).filter_by(sequence=row.sequence).one().recorded_at
        snapshot = snapshots.snapshot(session, row.id, row.sequence, recorded_at)
        pictures = [
            Reader(session, row),
            Copy(session, row, snapshot.tables),
            mirror.Mirror(session, plain_rows.values_of(Incident, row), snapshot, None),
        ]
        assert [each.rows(Patient)[0].category for each in pictures] == ["red"] * 3
        assert [each.copied for each in pictures] == [False, True, True]
        pictures[1].now = row.opened_at + timedelta(minutes=7)
        assert pictures[1].minutes_since(row.opened_at) == 7
