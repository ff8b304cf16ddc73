"""Settling a tag that was entered twice and may be on two people."""

from app.models import Assessment, Patient, Statement
from app.rules.statements import had_seen
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import facts, patient_entry, tags, triage
from app.services.casualties.dossier import challengers
from app.services.errors import Impossible
from app.services.identity import moving_entries, whereabouts
from app.services.storage.statements import as_said
from app.services.wording import name_patients
from app.vocabulary import Category


def _contested(act: Action, patient: Patient) -> list[Assessment]:
    """The clashing entries, in the order they were received."""
    contested = [each for each in triage.assessments_of(act.session, patient) if each.contested]
    if not contested:
        raise Impossible(f"{patient.label} has no tag clash to settle.")
    return sorted(contested, key=lambda each: each.arrival)


def _unseen(act: Action, entry: Assessment) -> bool:
    return entry.device != act.caller.device and act.had_heard(entry.log_sequence or 0) is False


def _settled_by(act: Action, patient: Patient) -> list[Assessment]:
    """The clashing entries that this settlement covers. If there are none, it only gives a color.

    Someone else may have settled the clash first, or the tag may have been entered yet again.
    """
    history = triage.assessments_of(act.session, patient)
    if patient.conflict:
        return [] if any(_unseen(act, each) for each in challengers(history)) else _contested(act, patient)
    beaten = any(each.kind == "settlement" and _unseen(act, each) for each in history)
    return [] if beaten else _contested(act, patient)


def resolve_clash(act: Action, *, patient: Patient, category: Category) -> Patient:
    """Settles a clash as one person, with this color."""
    with facts.changing(act, patient):
        for assessment in _settled_by(act, patient):
            assessment.contested = False
        settlement = triage.assess(act, TriageIn(category=category))
        settlement.kind, settlement.patient_id = "settlement", patient.id
        act.add(settlement)
        triage.settle(act.session, patient)
    summary = f"{patient.label} confirmed as one person, {patient.category}"
    if patient.conflict:
        summary += ". Another entry of this tag still clashes"
    act.record("patient.resolved", summary, patients=[patient])
    return patient


def take_back_states(act: Action, patient: Patient, leaving: Assessment) -> None:
    """The first person does not keep a tourniquet or a place in Treatment that was the second's."""
    staying = triage.assessments_of(act.session, patient)
    for state, column in (("tourniquet", "tourniquet_at"), ("in_treatment", "admitted_at")):
        if leaving.details.get(state) and getattr(patient, column) == leaving.occurred_at:
            own = (each.occurred_at for each in staying if each.details.get(state))
            setattr(patient, column, min(own, default=None))
    if leaving.details.get("in_treatment") and patient.admitted_at is None:
        patient.area_id = None


def _repeats(one: Assessment, other: Assessment) -> bool:
    """Whether one device entered the same color in the same named place."""
    here, there = ((each.details.get("location") or "").casefold() for each in (one, other))
    return bool(here) and (one.device, one.category, here) == (other.device, other.category, there)


def _made_after(assessment: Assessment, entry: Assessment) -> bool:
    """After a restore, a device's re-triage can arrive before its lost entry of that patient comes back."""
    if assessment.device == entry.device and entry.former and "tag_key" not in assessment.details:
        return not had_seen(as_said(entry, {}), as_said(assessment, {}))
    return assessment.arrival > entry.arrival


def split_record(act: Action, *, patient: Patient, tag: str | None) -> Patient:
    """Settles a clash as two people.

    The latest clashing entry becomes a new patient. If its device had not seen this tag before, all that
    the device has said since goes with it.
    """
    *others, latest = _contested(act, patient)
    repeats = []
    while len(others) > 1 and _repeats(others[-1], latest):
        repeats.append(latest)
        latest = others.pop()
    dossier = facts.reconcile(act, patient)
    history, was = dossier.assessments, dossier.stored("contaminated")
    since = [each for each in history if each is not latest and _made_after(each, latest)]
    first = {each.device for each in history if each is not latest and each not in since}
    theirs = {latest.device} - first
    notes = [each for each in act.picture().notes[patient.id] if each.device in theirs]
    second = patient_entry.patient_from(act, latest)
    tags.forget(act, patient, tag)
    tags.set_tag(act, second, tag)
    leaving = [each for each in since if each.device in theirs or each in repeats]
    moving_entries.hand_to(second, (*leaving, *notes, *moving_entries.said_by(dossier.statements, theirs)))
    for assessment in [latest, *repeats, *(others if len(others) == 1 else ())]:
        assessment.contested = False
    moving_entries.settle_both(act, (patient, second), was)
    journey = whereabouts.split_clash(act, patient, second, latest.log_sequence or 0, theirs)
    moving_entries.note_parting(act, patient, second, first, theirs)
    later: list[Assessment | Statement] = [*since, *journey]
    later += [each for each in dossier.statements if (each.log_sequence or 0) > (latest.log_sequence or 0)]
    # With only one device beside both people, nothing tells its later entries apart.
    # After a restore, the second person's device may already know of this split, and mean the first.
    known = (first if act.sent_again else first | theirs) if theirs else set()
    moving_entries.doubt_the_rest(
        act, (patient, second), (each for each in later if each.device not in known)
    )
    summary = f"{patient.label} was two people: {name_patients([patient, second])}"
    act.record("patient.split", summary, patients=[patient, second])
    return second
