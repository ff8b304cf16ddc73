"""Reading the patients and loads that depend on each other, with all that was said of them.

That is usually one load and its riders. It grows only by a handover, a transfer or a change of load.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from sqlalchemy import BindParameter, bindparam, select

from app.models import Patient, Statement, Transport
from app.rules.journeys.words import saying
from app.rules.statements import Said
from app.services.action import Action
from app.services.storage.statements import as_said
from app.services.transport.journeys.carrying_over import carry_load, carry_patient
from app.services.transport.journeys.saying import FACT

Subject = Patient | Transport

_IDS: BindParameter[list[int]] = bindparam("ids", expanding=True)
_ABOUT = (
    select(Statement).where(Statement.subject_id.in_(_IDS), Statement.fact == FACT).order_by(Statement.id)
)
_NAMING = select(Statement.subject_table, Statement.subject_id).where(Statement.transport_id.in_(_IDS))
_ABOARD = select(Patient).where(Patient.transport_id.in_(_IDS))


@dataclass
class Party:
    patients: dict[int, Patient] = field(default_factory=dict)
    loads: dict[int, Transport] = field(default_factory=dict)
    said: dict[Subject, list[Said]] = field(default_factory=dict)


def journey_statements(act: Action, subjects: Iterable[Subject]) -> dict[Subject, list[Statement]]:
    act.session.flush()
    by_key = {(each.__tablename__, each.id): each for each in subjects}
    found: dict[Subject, list[Statement]] = defaultdict(list)
    for row in act.session.scalars(_ABOUT, {"ids": [row_id for _, row_id in by_key]}):
        if subject := by_key.get((row.subject_table, row.subject_id)):
            found[subject].append(row)
    return found


def _said(act: Action, subjects: list[Subject]) -> dict[Subject, list[Said]]:
    rows = journey_statements(act, subjects)
    return {subject: [as_said(each, each.value) for each in rows[subject]] for subject in subjects}


def _read(act: Action, subjects: list[Subject], *, carry: bool) -> dict[Subject, list[Said]]:
    for each in subjects:
        if carry and isinstance(each, Patient) and each.earlier_steps is None:
            carry_patient(act, each, each.transport)
    said = _said(act, subjects)
    bare = [each for each in subjects if isinstance(each, Transport) and not saying(said[each], "opened")]
    for load in bare if carry else ():
        carry_load(act, load)
    return said | _said(act, [*bare]) if carry and bare else said


def _linked(act: Action, said: dict[Subject, list[Said]]) -> list[Subject]:
    session = act.session
    named = (
        each.value.get("transport_id") or each.value.get("after") for some in said.values() for each in some
    )
    keys = {(Transport.__tablename__, each) for each in named if each}
    found: list[Subject | None] = []
    if load_ids := [each.id for each in said if isinstance(each, Transport)]:
        found += session.scalars(_ABOARD, {"ids": load_ids})
        keys |= {(table, row_id) for table, row_id in session.execute(_NAMING, {"ids": load_ids})}
    for table, row_id in sorted(keys):
        found.append(
            session.get(Patient, row_id) if table == Patient.__tablename__ else session.get(Transport, row_id)
        )
    return [each for each in found if each]


def gather(act: Action, subjects: Iterable[Subject], *, carry: bool = True) -> Party:
    """With `carry`, columns that no statement accounts for are first made into statements."""
    party, unread = Party(), list(dict.fromkeys(subjects))
    while unread:
        said = _read(act, unread, carry=carry)
        party.said |= said
        unread = [each for each in dict.fromkeys(_linked(act, said)) if each not in party.said]
    for subject, some in party.said.items():
        if isinstance(subject, Transport):
            party.loads[subject.id] = subject
        elif some or subject.earlier_steps is not None:
            party.patients[subject.id] = subject
    return party
