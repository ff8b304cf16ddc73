"""Finding a record for a late entry about someone whom an undo has removed."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Area, Assessment, LogEntry, Mention, Patient, Statement, Transport
from app.models.patient import Alias
from app.rules import disputes
from app.services.action import Action
from app.services.casualties import tags, triage
from app.services.casualties.questions import set_question
from app.services.state.records import Records
from app.services.storage import epochs
from app.services.storage.change_recorder import Change, revive
from app.services.storage.tables import MODELS


@dataclass(frozen=True)
class Removal:
    patient_id: int
    #: The changes of the first undo that removed them. A later one may also have removed later entries.
    changes: list[Change]
    #: The last undo that removed them.
    undo: LogEntry

    @property
    def columns(self) -> dict[str, Any]:
        return dict(next(each["before"] for each in self.changes if _removes(each, self.patient_id)))

    @property
    def rejoined_id(self) -> int | None:
        """The record that they had been split off, if the undo was of a split."""
        for change in (each for each in self.changes if each["before"] and each["after"]):
            if change["before"].get("patient_id") == self.patient_id:
                return int(change["after"]["patient_id"])
            if any(each["id"] == self.patient_id for each in change["before"].get("partings") or ()):
                return int(change["id"])
        return None


def _removes(change: Change, patient_id: int) -> bool:
    return (change["table"], change["id"], change["after"]) == (Patient.__tablename__, patient_id, None)


def _removal(session: Session, incident_id: int, patient_id: int) -> Removal | None:
    patient_id = epochs.present_id(session, Patient.__tablename__, patient_id) or patient_id
    query = select(LogEntry).join(Mention).where(Mention.patient_id == patient_id)
    query = query.where(LogEntry.incident_id == incident_id, LogEntry.undoes.is_not(None))
    entries = session.scalars(query.order_by(LogEntry.sequence))
    undos = [entry for entry in entries if any(_removes(each, patient_id) for each in entry.changes)]
    return Removal(patient_id, undos[0].changes, undos[-1]) if undos else None


def would_return_to(records: Records, patient_id: int) -> int | None:
    """The hospital that had this undone patient, if a late entry would bring back their own record."""
    if records.find_as_once_known(Patient, patient_id):
        return None
    removal = _removal(records.uncached_session(), records.incident.id, patient_id)
    if removal is None or removal.rejoined_id or not removal.columns["arrived_at"]:
        return None
    key, tagged = removal.columns["tag_key"], [*records.rows(Patient), *records.rows(Alias)]
    taken = key and any(isinstance(each, Patient | Alias) and each.tag_key == key for each in tagged)
    return None if taken else removal.columns["hospital_id"]


def unknown_removal(act: Action, patient_id: int) -> Removal | None:
    """The undo that removed this patient, if the author could not have known of it."""
    removal = _removal(act.session, act.incident.id, patient_id)
    if removal is None or not act.made_before(removal.undo):
        return None
    # Whoever undid a patient has taken back their own word that there is one.
    return removal if removal.rejoined_id or removal.undo.device != act.caller.device else None


def record_for(act: Action, patient_id: int) -> Patient | None:
    """The record that they rejoined, or whoever has their tag now, or else their own record again."""
    removal = unknown_removal(act, patient_id)
    if removal is None:
        return None
    tag = removal.columns["tag"]
    label = tag or f"#{removal.columns['number']}"
    if removal.rejoined_id:
        patient = act.get(Patient, removal.rejoined_id)
        news = f"A late entry was about {label}, whose split from this record was undone"
    elif tag and (wearer := tags.find_by_tag(act, tag)):
        patient, news = wearer, f"A late entry was about an earlier record of tag {tag}, which was undone"
    else:
        patient = _bring_back(act, removal)
        news = f"{label} had been undone, and is back because of a late entry about them"
    set_question(patient, "whose", disputes.to_check("whose", news, act.incident.sequence + 1))
    act.mentioned.append(patient)
    act.remarks.append(news)
    return patient


def _bring_back(act: Action, removal: Removal) -> Patient:
    """As they were first entered, less any area or load that has gone since."""
    session, columns = act.session, revive(Patient, removal.columns)
    for column in ("area_id", "funnel_id"):
        if columns[column] and session.get(Area, columns[column]) is None:
            columns[column] = None
    if columns["transport_id"] and session.get(Transport, columns["transport_id"]) is None:
        columns |= {"transport_id": None, "loaded_as": None, "earlier_steps": None}
        columns["hospital_id"] = columns["hospital_id"] if columns["arrived_at"] else None
    patient = act.add(Patient(id=removal.patient_id, **columns))
    for change in removal.changes:
        if change["after"] is None and _is_about(change, patient):
            model = MODELS[change["table"]]
            session.add(model(id=change["id"], **revive(model, change["before"])))
    session.flush()
    triage.settle(session, patient)
    return patient


def _is_about(change: Change, patient: Patient) -> bool:
    row = change["before"]
    if change["table"] == Statement.__tablename__:
        own = (row["subject_table"], row["subject_id"]) == (Patient.__tablename__, patient.id)
        return own and row["transport_id"] in (None, patient.transport_id)
    return bool(change["table"] == Assessment.__tablename__ and row["patient_id"] == patient.id)
