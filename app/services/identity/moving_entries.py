"""Moving what was said of a person along with them, when records are merged, split or separated."""

from collections.abc import Collection, Iterable, Sequence

from app.models import Assessment, CareNote, Patient, Statement
from app.rules import partings
from app.rules.facts import State
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.casualties import facts, triage
from app.services.casualties.dossier import Dossier
from app.services.casualties.questions import ask_whose


def hand_to(patient: Patient, rows: Iterable[Assessment | CareNote | Statement]) -> None:
    for row in rows:
        if isinstance(row, Statement):
            row.subject_id = patient.id
        else:
            row.patient_id = patient.id


def own_devices(leaving: Sequence[Assessment], history: Sequence[Assessment]) -> set[str]:
    """The devices that entered the second person, and have no assessment that stays with the first."""
    staying = {each.device for each in history if each not in leaving}
    return {each.device for each in leaving if "tag_key" in each.details} - staying


def said_by(statements: Iterable[Statement], devices: Collection[str]) -> list[Statement]:
    return [each for each in statements if each.device in devices and not is_baseline(each.value)]


def settle_both(act: Action, pair: tuple[Patient, Patient], contamination: State) -> None:
    """Derives each record from the entries that it now holds. `contamination` is what the one record had.

    Two people who shared a tag may have shared a hazard. So each needs decon, unless they have had it.
    In a haz-mat incident the second starts out needing it, even if the first has had it.
    """
    for person in pair:
        exposed = contamination["contaminated"] or person.contaminated
        triage.settle(act.session, person)
        facts.derive(Dossier(act.session, person))
        if exposed and not person.decontaminated_at:
            person.contaminated = True


def note_parting(act: Action, patient: Patient, second: Patient, first: set[str], theirs: set[str]) -> None:
    """Entries that are still on their way will then reach the right one of the two."""
    parting = partings.parting(
        second.id,
        first=first,
        second=theirs,
        by=act.caller.device,
        sequence=act.incident.sequence + 1,
        placed_at=act.placed_at,
    )
    patient.partings = [*(patient.partings or ()), parting | {"sent_again": act.sent_again}]


def doubt_the_rest(
    act: Action, pair: tuple[Patient, Patient], rest: Iterable[Assessment | Statement]
) -> None:
    """`rest` are the entries that nothing ties to either person. They stay with the first."""
    if any(map(_harms_the_wrong_person, rest)):
        ask_whose(act, *pair)


def _harms_the_wrong_person(entry: Assessment | Statement) -> bool:
    """A color, a tourniquet, a death, or leaving the scene."""
    if isinstance(entry, Assessment):
        return entry.category is not None
    return entry.fact in ("tourniquet", "death", "journey") or entry.value.get("did") == "release"
