"""Triage and re-triage."""

from typing import Any

from sqlalchemy.orm import Session

from app.models import Assessment, Patient
from app.rules import disputes
from app.rules.facts import FACTS
from app.rules.questions import Question
from app.rules.standing import disputing, standing
from app.rules.triage import METHOD_NAMES, evaluate
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import facts
from app.services.casualties.dossier import Dossier
from app.services.casualties.dossier import assessments_of as assessments_of
from app.services.casualties.questions import ask_if_either, set_question
from app.services.errors import Invalid
from app.vocabulary import UNTRIAGED, URGENCY

#: Any look at a patient bears on these: it shows that they are here, and whether they are alive.
_SHOWN_BY_A_LOOK = ("place", "death")


def assess(act: Action, choice: TriageIn, *, details: dict[str, Any] | None = None) -> Assessment:
    """Builds an assessment from a chosen color, a method's findings, both or neither. It is not saved."""
    findings = choice.findings.given() if choice.findings else {}
    result = Assessment(
        category=choice.category,
        method=choice.method,
        findings=findings,
        reason="Color chosen directly" if choice.category else "Not yet triaged",
        details=details or {},
        **act.stamp(),
    )
    if choice.method is None:
        if findings:
            raise Invalid("method", "Say which triage method these findings belong to.")
        return result
    name, outcome = METHOD_NAMES[choice.method], evaluate(choice.method, findings)
    if choice.category is None and outcome.category is None:
        raise Invalid("findings", f"{name} cannot give a color yet: it needs {outcome.next_question}.")
    if choice.category in (None, outcome.category):
        result.category, result.warning = outcome.category, outcome.warning
        result.reason = f"{name}: {outcome.reason}"
    elif outcome.category:
        result.overrode = outcome.category
        result.reason = f"Chosen over {name}, which gave {outcome.category}: {outcome.reason}"
    return result


def attach(act: Action, patient: Patient, assessment: Assessment) -> None:
    touched = FACTS if assessment.details else _SHOWN_BY_A_LOOK
    dossier = facts.reconcile(act, patient, touched)
    history = dossier.assessments
    assessment.patient_id = patient.id
    assessment.about_id = assessment.about_id or act.addressed.get(patient.id)
    history.append(act.add(assessment))
    if assessment.about_id:
        dossier = Dossier(act.session, patient)
    _settle(dossier)
    facts.derive(dossier, touched)
    ask_if_either(act, patient)


def seen_at_scene(act: Action, patient: Patient) -> None:
    """Cancels a patient's release if someone has seen them at the scene since."""
    if patient.released_at:
        facts.say(act, patient, "place", did="see")


def standing_in(dossier: Dossier) -> Assessment | None:
    return standing(dossier.assessments, dossier.merges if len(dossier.assessments) > 1 else ())


def settle(session: Session, patient: Patient, history: list[Assessment] | None = None) -> None:
    """Copies the assessment that stands onto the patient. Only this writes `STANDING_COLUMNS`."""
    dossier = Dossier(session, patient)
    if history:
        dossier.assessments = history
    _settle(dossier)
    facts.leave_morgue(session, patient)


def _settle(dossier: Dossier) -> None:
    patient, history, stands = dossier.patient, dossier.assessments, standing_in(dossier)
    category = stands.category if stands else None
    if category != patient.category:
        patient.precedence = 0  # A place at the front of one color's queue is no place in another's.
    if category != "black":
        patient.death_confirmed_at = None
    patient.category = category
    patient.triaged_at = stands.occurred_at if stands else None
    patient.triage_reason = stands.reason if stands else None
    patient.triage_warning = stands.warning if stands else None
    patient.triaged_as_child = any(each.method == "jumpstart" for each in history)
    patient.retriaged = sum(each.category is not None for each in history) > 1
    patient.conflict = any(each.contested for each in history)
    set_question(patient, "color", _question(dossier, stands) if stands and patient.retriaged else None)


def _question(dossier: Dossier, stands: Assessment) -> Question | None:
    """A tag clash is a question already."""
    rivals = [] if dossier.patient.conflict else disputing(dossier.assessments, stands, dossier.merges)
    if not rivals or stands.category is None:
        return None
    stamp = max(each.log_sequence or 0 for each in (stands, *rivals))
    return disputes.about_color(stands.category, filter(None, (each.category for each in rivals)), stamp)


def contest(history: list[Assessment], assessment: Assessment) -> None:
    """Marks a tag clash between a new entry and the one that stands.

    The more urgent color holds until someone settles the clash.
    """
    if not any(each.contested for each in history):
        (standing(history) or history[-1]).contested = True
    assessment.contested = True


def _overtaken_by_merge(act: Action, patient: Patient, assessment: Assessment) -> bool:
    """Whether this is a less urgent color that was given before a merge, but arrived after it.

    Had it arrived in time, the merge would have kept the more urgent color.
    """
    if patient.category is None or URGENCY.index(assessment.category) <= URGENCY.index(patient.category):
        return False
    merges = (each.occurred_at for each in act.picture().aliases[patient.id] if each.merged_id)
    return any((patient.triaged_at or act.at) <= act.at < merged_at for merged_at in merges)


def retriage(
    act: Action, *, patient: Patient, choice: TriageIn, reason: str | None = None, worse: bool = False
) -> Patient:
    assessment = assess(act, choice)
    if worse:
        assessment.kind = "worsening"
    assessment.reason = reason or assessment.reason
    if assessment.category is None:
        raise Invalid("category", "Choose a color, or give a method with its findings.")
    before = patient.category or UNTRIAGED
    if _overtaken_by_merge(act, patient, assessment):
        contest(assessments_of(act.session, patient), assessment)
    attach(act, patient, assessment)
    summary = f"{patient.label} re-triaged {before} to {assessment.category}. {assessment.reason}"
    if patient.category != assessment.category:
        why = "until the tag clash is resolved" if patient.conflict else "because that result is later"
        why = "because that is more urgent" if worse and not patient.conflict else why
        summary += f". Stays {patient.category} {why}"
    act.record("patient.triaged", summary, patients=[patient])
    return patient
