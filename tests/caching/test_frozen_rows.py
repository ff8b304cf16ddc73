"""Every thread shares the rows in memory, so each one is all that its model promises, and cannot change."""

import copy

import pytest

from app.models import Hospital, Incident, Patient
from app.services.caching.frozen_rows import values_of
from app.services.caching.snapshots import SNAPSHOT_MODELS
from app.services.state.cached_picture import cached_picture_of
from app.services.state.picture import picture_of


@pytest.fixture
def pictures(server, incident):
    """The same incident with frozen rows, and from its tables."""
    hospital = incident.hospital(latitude=47.6, longitude=-122.6)
    red = incident.patient("red", needs=["burn"])
    incident.on(red, "notes", vitals={"pulse": 130})
    incident.load(incident.unit(), [red], hospital, override_reason="No burn center")
    with server.database.read() as session:
        yield cached_picture_of(session, incident.id), picture_of(session, incident.id)


def test_a_frozen_row_is_its_model_with_every_column_and_method(pictures):
    frozen, stored = pictures
    for model in SNAPSHOT_MODELS:
        assert all(isinstance(row, model) for row in frozen.rows(model))
        assert [values_of(model, row) for row in frozen.rows(model)] == [
            values_of(model, row) for row in stored.rows(model)
        ]
    assert values_of(Incident, frozen.incident) == values_of(Incident, stored.incident)
    (line,), (patient,) = frozen.hospitals.values(), frozen.rows(Patient)
    assert isinstance(line.hospital, Hospital)
    assert line.hospital.miles_from(47.7, -122.6) == pytest.approx(6.9, abs=0.1)
    assert (patient.status, patient.transport.unit.call_sign) == ("loaded", "Unit 2")


@pytest.mark.parametrize(
    "change",
    [
        lambda picture: setattr(picture.patients[0], "category", "green"),
        lambda picture: setattr(picture.patients[0], "status", "arrived"),
        lambda picture: setattr(picture.incident, "sequence", 0),
        lambda picture: delattr(picture.units[0], "call_sign"),
        lambda picture: picture.patients[0].needs.append("head"),
        lambda picture: picture.notes_of(picture.patients[0].id)[0].vitals.update(pulse=60),
        lambda picture: picture.incident.plan_copy["levels"][0].clear(),
    ],
)
def test_nothing_in_a_frozen_row_can_be_changed(pictures, change):
    with pytest.raises(TypeError, match="frozen copy"):
        change(pictures[0])


def test_a_copy_of_a_frozen_list_is_an_ordinary_one(pictures):
    needs = copy.deepcopy(pictures[0].patients[0].needs)
    needs.append("head")
    assert (needs, pictures[0].patients[0].needs) == (["burn", "head"], ["burn"])
