"""Undoing a patient's entry also takes back the sex and age band that its author tapped afterward."""

from sqlalchemy import select

from app.models import LogEntry, Patient, Statement
from app.services.action import Action

TAPPED = ("sex", "age_band")


def take_back_tapped_details(act: Action, entry: LogEntry, patients: list[Patient]) -> None:
    """What anyone else has said of them is left, and so still stands in the way of the undo."""
    added = {
        each["id"]: each["after"]
        for each in entry.changes
        if each["table"] == Patient.__tablename__ and each["before"] is None
    }
    if entry.action != "patient.added" or len(patients) != 1 or patients[0].id not in added:
        return
    patient = patients[0]
    about = select(Statement).filter_by(subject_table=Patient.__tablename__, subject_id=patient.id)
    said = act.session.scalars(about.where(Statement.fact.in_(TAPPED))).all()
    if said and all(each.device == entry.device for each in said):
        for each in said:
            act.session.delete(each)
        for column in TAPPED:
            setattr(patient, column, added[patient.id].get(column))
        act.session.flush()
