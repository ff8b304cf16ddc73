"""Making an entry that comes back reach the same patients and units, whatever has come back before it."""

from itertools import count
from typing import Any

from sqlalchemy import func, select

from app.models import Area, FormerId, LogEntry, Mention, Patient, Unit
from app.schemas.fields import Input
from app.schemas.patients import GreensIn, PatientIn
from app.schemas.resources import UnitIn
from app.services.action import Action
from app.services.casualties.tags import find_by_tag, set_tag
from app.services.errors import Impossible
from app.services.history import undone_patients
from app.services.history.undo_epochs import entry_meant
from app.services.resending.tickets import Ticket, spread
from app.services.resources.units import find_unit
from app.services.storage import epochs
from app.services.storage.pins import Pins
from app.services.storage.tables import MODELS

PATIENTS, UNITS, AREAS = Patient.__tablename__, Unit.__tablename__, Area.__tablename__


def recognize(act: Action, ticket: Ticket) -> None:
    """If someone has entered one of its lost patients or units afresh, the old id now means that one."""
    for former_id, tag in ticket.worn.items():
        wearer = find_by_tag(act, tag) if tag and not _find(act, Patient, former_id) else None
        if wearer and not _was_in_its_log(act, ticket, wearer):
            _note_former_id(act, PATIENTS, former_id, wearer.id)
    for former_id, call_sign in ticket.call_signs.items():
        unit = None if _find(act, Unit, former_id) else find_unit(act, call_sign)
        if unit:
            _note_former_id(act, UNITS, former_id, unit.id)
    for table, former_id, row_id in ticket.former_ids:
        _note_former_id(act, table, former_id, row_id)


def former_ids(act: Action, ticket: Ticket) -> list[tuple[str, int, int]]:
    """What a second restore would otherwise forget of the rows that this entry first made."""
    found = (
        (table, each, epochs.present_id(act.session, table, each))
        for table in (PATIENTS, UNITS)
        for each in ticket.ids(table)
    )
    return [*ticket.former_ids, *((table, each, now) for table, each, now in found if now)]


def _note_former_id(act: Action, table: str, former_id: int, row_id: int) -> None:
    act.session.merge(FormerId(table_name=table, former_id=former_id, row_id=row_id))
    act.session.flush()


def _find(act: Action, model: type[Patient] | type[Unit] | type[Area], row_id: int) -> Any:
    return act.picture().find_as_once_known(model, row_id)


def entry_about(act: Action, patient_id: int, *, last: bool) -> int | None:
    pick = func.max if last else func.min
    query = select(pick(LogEntry.sequence)).join(Mention).where(Mention.patient_id == patient_id)
    return act.session.scalar(query.where(LogEntry.incident_id == act.incident.id))


def _was_in_its_log(act: Action, ticket: Ticket, patient: Patient) -> bool:
    """If so, the lost log held them as another person than the one whom this entry is about."""
    first = entry_about(act, patient.id, last=False)
    return first is not None and bool(epochs.former_number(act.session, act.incident, ticket.epoch, first))


def require_turn(act: Action, ticket: Ticket) -> None:
    """A clash or a load can turn on which of two entries about a patient arrived first."""
    earlier = (epochs.present_number(act.session, act.incident, ticket.epoch, each) for each in ticket.after)
    if ticket.in_order and not all(earlier):
        raise Impossible("An earlier entry about the same patient has not come back.")


def why_needless(act: Action, ticket: Ticket, body: Input) -> str | None:
    """The summary to log, if what has happened since the restore leaves this entry nothing to do."""
    if isinstance(body, UnitIn) and any(_find(act, Unit, each) for each in ticket.ids(UNITS)):
        return f"{body.call_sign} was already checked in again"
    if ticket.about and all(_undone_later(act, ticket, each) for each in ticket.about):
        return "An entry about a patient whose own entry was later undone"
    if ticket.undoes and _nothing_to_undo(act, entry_meant(act, ticket.undoes)):
        return "An undo that has nothing left to take back"
    return None


def _undone_later(act: Action, ticket: Ticket, patient_id: int) -> bool:
    last = None if _find(act, Patient, patient_id) else entry_about(act, patient_id, last=True)
    then = last and epochs.former_number(act.session, act.incident, ticket.epoch, last)
    if last and then is None:  # The undo was made without this entry, which may show that it was wrong.
        return undone_patients.unknown_removal(act, patient_id) is None
    return then is not None and then > ticket.sequence


def _nothing_to_undo(act: Action, sequence: int) -> bool:
    ours = LogEntry.incident_id == act.incident.id
    changes = act.session.scalar(select(LogEntry.changes).where(ours, LogEntry.sequence == sequence))
    return not changes or bool(
        act.session.scalar(select(LogEntry.id).where(ours, LogEntry.undoes == sequence))
    )


def prepare(act: Action, ticket: Ticket, body: Input) -> Pins:
    """Adjusts `body` to the record as it is now, and gives the ids and numbers for the rows that it adds."""
    if isinstance(body, PatientIn):
        _aim_at_its_patient(act, ticket, body)
    do_without_lost_places(act, body)
    rows: dict[str, list[dict[str, Any]]] = {
        table: [{"id": each} for each in ticket.ids(table)] for table in ticket.made if table in MODELS
    }
    for columns, number in zip(rows.get(PATIENTS, ()), spread(ticket.numbers), strict=True):
        if not act.session.scalar(select(Patient.id).filter_by(incident_id=act.incident.id, number=number)):
            columns["number"] = number
    for columns in rows.get(AREAS, ()):
        if columns["id"] in ticket.funnels:
            columns["first_number"] = ticket.funnels[columns["id"]]
    for table, wanted in rows.items():
        model = MODELS[table]
        taken = set(act.session.scalars(select(model.id).where(model.id.in_(ticket.ids(table)))))
        for columns in wanted:
            if columns["id"] in taken:
                del columns["id"]
    return Pins(act.incident.sequence + 1, ticket.former, rows, _free_tags(act, ticket))


def _free_tags(act: Action, ticket: Ticket) -> dict[int, str]:
    return {id_: tag for id_, tag in ticket.worn.items() if tag and not find_by_tag(act, tag)}


def _aim_at_its_patient(act: Action, ticket: Ticket, body: PatientIn) -> None:
    """An entry finds its patient by their tag, which entries that have not come back may have changed."""
    if not ticket.tags:  # It entered a known tag again.
        known = next((_find(act, Patient, each) for each in ticket.about), None)
        if known is None or known.tag is None:
            raise Impossible("The first entry of this tag has not come back.")
        if body.tag is None or find_by_tag(act, body.tag) is not known:
            body.tag = known.tag
    elif tag := ticket.tags[0]:
        wearer = find_by_tag(act, tag)
        if wearer and _was_in_its_log(act, ticket, wearer):
            if ticket.in_order and wearer.id < ticket.ids(PATIENTS)[0]:
                raise Impossible(f"The entry that freed tag {tag} has not come back.")
            # One of the two had this tag corrected or undone. Until that comes back, both are counted.
            tag = next(each for n in count(2) if not find_by_tag(act, each := f"{tag} ({n})"))
        body.tag = tag


def do_without_lost_places(act: Action, body: Input) -> None:
    """A patient is counted at once, even if the device that opened their area never comes back."""
    if isinstance(body, PatientIn | GreensIn) and body.funnel_id and not _find(act, Area, body.funnel_id):
        body.funnel_id = None
    if isinstance(body, PatientIn) and body.area_id and not _find(act, Area, body.area_id):
        body.area_id, body.in_treatment = None, body.category != "black"


def finish(act: Action, ticket: Ticket, pins: Pins) -> None:
    if pins.unexpected_patients:
        raise Impossible("The patient that this entry is about has not come back.")
    for patient_id in ticket.ids(PATIENTS):  # Their funnel point may not have come back.
        patient, tag = act.session.get(Patient, patient_id), pins.funnel_tags.get(patient_id)
        if patient and tag and patient.tag is None:
            set_tag(act, patient, tag)


def still_lost(act: Action, ticket: Ticket) -> list[str]:
    """The patients and units that this entry is about, and that the server does not have."""
    made = ticket.ids(UNITS)
    patients = [
        tag or "an untagged patient" for id_, tag in ticket.about.items() if not _find(act, Patient, id_)
    ]
    units = [name for id_, name in ticket.call_signs.items() if id_ not in made and not _find(act, Unit, id_)]
    return list(dict.fromkeys([*units, *patients]))
