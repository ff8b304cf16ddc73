"""An undo restores each row separately. These checks refuse one that leaves the rows in contradiction."""

from collections.abc import Iterator
from typing import TypeVar

from app.models import (
    Assessment,
    CareNote,
    HospitalReport,
    IncidentRow,
    Listing,
    LogEntry,
    Patient,
    Transport,
)
from app.models.patient import Alias
from app.services.casualties import triage
from app.services.history import journey_checks
from app.services.state import log_queries
from app.services.state.picture import Picture
from app.services.storage.change_recorder import Change

R = TypeVar("R", bound=IncidentRow)


def breaks_anything(picture: Picture, entry: LogEntry, patients: list[Patient]) -> bool:
    """`picture` is the incident with `entry` taken back, and `patients` are those the entry names."""
    return (
        any(_transport_contradictions(picture, entry))
        or any(_scene_contradictions(picture))
        or any(_has_broken_triage_history(picture, each) for each in patients)
        or _hides_a_later_report(picture, entry)
        or _alters_a_later_clash(picture, entry, patients)
    )


def _transport_contradictions(picture: Picture, entry: LogEntry) -> Iterator[bool]:
    """Columns that are derived from statements agree with each other already."""
    derived = journey_checks.spoken_of(picture)
    changed = {each["id"] for each in entry.changes if each["table"] == Transport.__tablename__}
    yield journey_checks.only_an_outcome_remains(picture, entry)
    for transport in picture.transports:
        aboard = picture.aboard[transport.id]
        if (transport.__tablename__, transport.id) not in derived:
            arrived = [patient for patient in aboard if patient.arrived_at]
            yield bool(aboard) == bool(transport.cancelled_at)
            yield bool(aboard) and transport.departed_at is None and bool(arrived or transport.unit_freed_at)
            yield bool(aboard) and bool(transport.arrived_at) != (len(arrived) == len(aboard))
            yield any(each.hospital_id != transport.hospital_id for each in aboard if not each.arrived_at)
        elif transport.unit_freed_at and not transport.departed_at and transport.id in changed:
            yield not all(each.questions for each in aboard)
        if transport.holds_unit:
            unit = transport.unit
            yield bool(unit.arrived_at is None or unit.released_at or unit.assignment)
    for patient in picture.patients:
        yield bool(patient.transport and patient.released_at and not patient.arrived_at)
        if (patient.__tablename__, patient.id) not in derived:
            yield bool(patient.outcome and not patient.arrived_at)
            yield bool(patient.hospital_id and not (patient.transport or patient.arrived_at))
            yield bool(patient.arrived_at and not (patient.transport or patient.hospital_id))


def _scene_contradictions(picture: Picture) -> Iterator[bool]:
    busy_teams = [each.team_id for each in picture.patients if each.team_id]
    yield len(busy_teams) != len(set(busy_teams))
    yield any(team.stood_down and team.id in busy_teams for team in picture.teams)
    areas_for_the_living = {area.id for area in picture.areas if area.kind != "morgue"}
    yield any(each.area_id in areas_for_the_living and not each.admitted_at for each in picture.patients)
    yield any(each.called_up_at and picture.unit_status(each) != "staged" for each in picture.units)
    yield any(each.awaiting and (each.acknowledged_at or each.unable_at) for each in picture.requests)


def _has_broken_triage_history(picture: Picture, patient: Patient) -> bool:
    """Every patient needs at least one assessment, and a tag clash needs at least two contested ones."""
    history = triage.assessments_of(picture.uncached_session(), patient)
    return not history or sum(each.contested for each in history) == 1


def added_since(picture: Picture, entry: LogEntry, model: type[R]) -> list[R]:
    """The rows that later entries added and that still exist."""
    rows = (
        picture.find(model, change["id"])
        for later in log_queries.entries_after(picture, entry.sequence)
        for change in later.changes
        if change["table"] == model.__tablename__ and change["before"] is None
    )
    return [row for row in rows if row]


def _hides_a_later_report(picture: Picture, entry: LogEntry) -> bool:
    """Undoing the entry that first put a hospital on the board would also hide its later reports."""
    unlisted = {
        change["after"]["hospital_id"]
        for change in entry.changes
        if change["table"] == Listing.__tablename__ and change["before"] is None
    }
    return bool(unlisted) and any(
        report.hospital_id in unlisted for report in added_since(picture, entry, HospitalReport)
    )


def _alters_a_later_clash(picture: Picture, entry: LogEntry, patients: list[Patient]) -> bool:
    """Whether this entry changed which assessments are contested, and a later clash depends on that.

    Undoing it could then let a less urgent color replace a red.
    """
    marked = any(
        change["table"] == Assessment.__tablename__ and change["before"] and change["after"]
        for change in entry.changes
    )
    ids = {patient.id for patient in patients}
    return marked and any(
        each.contested and each.patient_id in ids for each in added_since(picture, entry, Assessment)
    )


def identity_obstacle(picture: Picture, entry: LogEntry) -> str | None:
    """A refusal, if the undo could put a color or a name on the wrong person. Call it before undoing."""
    ids = {mention.patient_id for mention in entry.mentions}
    triaged = [each for each in entry.changes if each["table"] == Assessment.__tablename__]
    if triaged and any(
        each.merged_id and each.patient_id in ids for each in added_since(picture, entry, Alias)
    ):
        return "This cannot be undone, because the record has been merged since. Separate it, or re-triage."
    if any(moved_to_another_patient(each) for each in triaged):
        later = (*added_since(picture, entry, Assessment), *added_since(picture, entry, CareNote))
        if any(each.patient_id in ids for each in later):
            return (
                "This cannot be undone, because later entries could be either person's. "
                "Open the patient, and separate or merge the records there."
            )
    if any(_confirms_another_name(picture, entry, each) for each in entry.changes):
        return "This cannot be undone, because it would show a name as confirmed that nobody confirmed."
    return None


def moved_to_another_patient(change: Change) -> bool:
    """Whether the change moved an assessment from one patient to another.

    A split that ended a tag clash does not count. Undoing it brings back the clash, so no color is hidden.
    """
    edited = change["before"] if change["after"] and change["table"] == Assessment.__tablename__ else None
    return edited is not None and "patient_id" in edited and "contested" not in edited


def _confirms_another_name(picture: Picture, entry: LogEntry, change: Change) -> bool:
    if change["table"] != Patient.__tablename__ or not (change["before"] and change["after"]):
        return False
    before, patient = change["before"], picture.find(Patient, change["id"])
    if "name" in before:
        return "name_confirmed_at" not in before and patient is not None and patient.name_confirmed
    if not before.get("name_confirmed_at") or patient is None:
        return False
    names_since = (
        each["before"]["name"]
        for later in log_queries.entries_after(picture, entry.sequence)
        for each in later.changes
        if (each["table"], each["id"]) == (change["table"], change["id"]) and "name" in (each["before"] or ())
    )
    return bool(next(names_since, patient.name) != patient.name)
