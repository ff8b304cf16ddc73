"""Everything that has been said of one patient, in the form that the rules take."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Assessment, Patient, Statement
from app.models.patient import Alias
from app.rules.facts import FACTS, Entry, State
from app.rules.statements import Merge, Said, in_order
from app.services.storage.statements import as_said, statements_about

_ASSESSMENTS = (
    select(Assessment)
    .where(Assessment.patient_id == bindparam("patient"))
    .order_by(Assessment.occurred_at, Assessment.id)
)
_MERGES = select(Alias).where(Alias.patient_id == bindparam("patient"), Alias.merged_id.is_not(None))


def assessments_of(session: Session, patient: Patient) -> list[Assessment]:
    return list(session.scalars(_ASSESSMENTS, {"patient": patient.id}))


def challengers(history: Sequence[Assessment]) -> list[Assessment]:
    """The entries that raised a clash, without the one that they clashed with."""
    return sorted((each for each in history if each.contested), key=lambda each: each.arrival)[1:]


def _founders_and_doubtful(history: Sequence[Assessment]) -> tuple[list[Assessment], list[Assessment]]:
    """The entry that began each record, and the entries that may be about someone else.

    Of several entries of one tag, the first in the order begins the record, whichever arrived first.
    """
    if len(history) == 1:
        return list(history), []
    founders, doubtful = [], challengers(history)
    for about in {each.about_id for each in history}:
        first, *rest = sorted((each for each in history if each.about_id == about), key=lambda e: e.arrival)
        entries = [first, *(each for each in rest if "tag_key" in each.details)]
        founder = in_order(as_said(each, {"entry": each}) for each in entries)[0].value["entry"]
        founders.append(founder)
        if founder is not first and founder in doubtful:
            doubtful = [each for each in dict.fromkeys([*doubtful, *entries]) if each is not founder]
    return founders, doubtful


def merged_into(session: Session, patient: Patient) -> list[Alias]:
    return list(session.scalars(_MERGES, {"patient": patient.id}))


@dataclass
class Dossier:
    """Each part is read once, when it is first needed. Make a new dossier after moving or removing rows."""

    session: Session
    patient: Patient

    @cached_property
    def assessments(self) -> list[Assessment]:
        return assessments_of(self.session, self.patient)

    @cached_property
    def statements(self) -> list[Statement]:
        return [each for each in statements_about(self.session, self.patient) if each.fact in FACTS]

    @cached_property
    def merges(self) -> list[Merge]:
        if not any(each.about_id for each in self.assessments) and not any(
            each.about_id for each in self.statements
        ):
            return []
        return [
            Merge(as_said(each, {}), each.merge.get("into_id", self.patient.id), each.merged_id or 0)
            for each in merged_into(self.session, self.patient)
        ]

    def said(self, fact: str) -> list[Said]:
        founders, doubtful = _founders_and_doubtful(self.assessments)
        found = [as_said(each, each.value) for each in self.statements if each.fact == fact]
        for each in self.assessments:
            entry = Entry(each.details, each.category, each in founders, each in doubtful, each.kind is None)
            if each.kind != "renewal" and (value := FACTS[fact].entered(entry)):
                found.append(as_said(each, value))
        return found

    def derived(self, fact: str) -> State:
        return FACTS[fact].stands(self.said(fact), self.merges)

    def stored(self, fact: str) -> State:
        return {column: getattr(self.patient, column) for column in FACTS[fact].blank}
