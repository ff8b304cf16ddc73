"""Undoing what the first release recorded of a load, once baselines have been made of its columns."""

import pytest
from sqlalchemy import delete, select, update

from app.models import LogEntry, Patient, Statement
from tests.support.driving import refused


@pytest.fixture
def as_released(server, incident):
    """Leaves only what the first release would have stored so far, and gives the last entry's number."""

    def without_steps(values):
        return values and {name: each for name, each in values.items() if name != "earlier_steps"}

    def forget():
        with server.database.write() as session:
            session.execute(delete(Statement))
            session.execute(update(Patient).values(earlier_steps=None))
            for entry in session.scalars(select(LogEntry)).all():
                changes = [
                    each | {side: without_steps(each[side]) for side in ("before", "after")}
                    for each in entry.changes
                    if each["table"] != Statement.__tablename__
                ]
                session.execute(update(LogEntry).where(LogEntry.id == entry.id).values(changes=changes))
        return incident.sequence

    return forget


@pytest.fixture
def rider(incident):
    return incident.patient("green")


@pytest.fixture
def load(incident, rider):
    return incident.load(incident.unit(), [rider], incident.hospital())


def send_to(incident, load, hospital_id):
    incident.patch(f"/transports/{load['id']}", hospital_id=hospital_id)


def test_a_load_is_undone_after_it_was_redirected_and_sent_back(incident, rider, load, as_released):
    loaded = as_released()
    send_to(incident, load, incident.hospital()["id"])
    send_to(incident, load, load["hospital_id"])

    incident.undo(loaded)
    assert (incident.reread(rider)["transport_id"], incident.get("/transports")) == (None, [])

    incident.undo()
    incident.post(f"/transports/{load['id']}/arrive")
    assert incident.reread(rider)["status"] == "arrived"


def test_a_load_is_undone_after_its_rider_was_merged_and_separated(incident, rider, load, as_released):
    loaded = as_released()
    incident.on(rider, "merge", other_id=incident.patient("green")["id"], override_reason="Same")
    incident.on(rider, "separate")

    incident.undo(loaded)

    assert (incident.reread(rider)["transport_id"], incident.get("/transports")) == (None, [])


def test_an_undone_departure_stays_undone_when_more_is_said(incident, load, as_released):
    incident.post(f"/transports/{load['id']}/depart")
    departed, other = as_released(), incident.hospital()["id"]
    send_to(incident, load, other)

    incident.undo(departed)
    incident.patch(f"/transports/{load['id']}", add_patient_ids=[incident.patient("green")["id"]])

    (now,) = incident.get("/transports")
    assert (now["departed_at"], now["hospital_id"]) == (None, other)


def test_a_load_that_has_since_departed_is_not_undone(incident, load, as_released):
    loaded = as_released()
    incident.post(f"/transports/{load['id']}/depart")

    assert "later entries build on it" in refused(incident.try_undo(loaded), 409)
