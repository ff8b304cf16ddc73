"""Making the baselines of loads and whereabouts agree with the columns that an undo has put back."""

from collections.abc import Iterator
from typing import Any

from app.models import LogEntry, Patient, Statement, Transport
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.storage.tables import MODELS
from app.services.transport.journeys.carrying_over import carry_again
from app.services.transport.journeys.party import Subject, journey_statements
from app.services.transport.journeys.saying import FACT
from app.services.transport.journeys.standing import PATIENT_COLUMNS, TRIP_COLUMNS, settle

_DERIVED = {Patient.__tablename__: PATIENT_COLUMNS, Transport.__tablename__: TRIP_COLUMNS}


def wind_back_baselines(act: Action, entry: LogEntry) -> bool:
    """Call it before anything is derived. True if there were any to see to."""
    statements = [each for each in entry.changes if each["table"] == Statement.__tablename__]
    # An edit lists only the columns that changed, so it does not give the fact.
    spoke = any((each["before"] or each["after"]).get("fact", FACT) == FACT for each in statements)
    added = {each["id"]: each["after"] for each in statements if each["before"] is None}
    befores = dict(_columns_before(act, entry))
    if spoke:  # Only a row that it made baselines of was not derived already.
        carried = (each for each in added.values() if each["fact"] == FACT and is_baseline(each["value"]))
        found = (_find(act, each["subject_table"], each["subject_id"]) for each in carried)
        befores = {subject: befores.get(subject, {}) for subject in found if subject}
    said, derived = journey_statements(act, befores), []
    for subject, before in befores.items():
        baselines = [each for each in said[subject] if is_baseline(each.value)]
        if said[subject] or (isinstance(subject, Patient) and subject.earlier_steps is not None):
            derived.append(subject)
            if not spoke or any(each.id in added for each in baselines):
                carry_again(act, subject, baselines, before)
    if derived:
        settle(act, derived)  # This also replaces a baseline that went with the entry, if one is needed.
    return bool(derived)


def _find(act: Action, table: str, row_id: int) -> Subject | None:
    row = act.session.get(MODELS[table], row_id)
    return row if isinstance(row, Patient | Transport) else None


def _columns_before(act: Action, entry: LogEntry) -> Iterator[tuple[Subject, dict[str, Any]]]:
    """Each patient and load whose derived columns the entry edited, with what they held before."""
    for change in entry.changes:
        edited = change["after"] and (change["before"] or {}).keys() & _DERIVED.get(change["table"], ())
        if edited and (subject := _find(act, change["table"], change["id"])):
            yield subject, change["before"]
