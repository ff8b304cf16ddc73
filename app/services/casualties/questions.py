"""Opening and closing the questions on a patient's record."""

from dataclasses import replace
from datetime import datetime

from sqlalchemy import bindparam, select

from app.models import LogEntry, Mention, Patient
from app.models.patient import Alias
from app.rules.disputes import about_whose
from app.rules.questions import Question
from app.services.action import Action
from app.services.errors import Impossible, Invalid

#: Besides a color, these are the facts that must not be put on the wrong one of two people in silence.
DANGEROUS_IF_MISPLACED = ("tourniquet", "place", "death")
_AGAIN = "-again-"

_TAKING_APART = (
    select(LogEntry)
    .join(Mention)
    .where(Mention.patient_id == bindparam("patient"), LogEntry.sequence > bindparam("seen"))
    .where(LogEntry.action.in_(("patient.separated", "log.undone")))
)


def set_question(patient: Patient, topic: str, question: Question | None) -> None:
    """None closes the topic's question. Whatever derives a fact calls this each time."""
    was = (patient.questions or {}).get(topic)
    if question and was and was["stamp"].startswith(question.stamp + _AGAIN):
        return
    asked = {name: each for name, each in (patient.questions or {}).items() if name != topic}
    if question:
        asked[topic] = question.stored()
    if (asked or None) != patient.questions:
        patient.questions = dict(sorted(asked.items())) or None


def ask_again(act: Action, patient: Patient, question: Question) -> None:
    """Tells even the boards that had seen it. It stays so worded until there is something new to ask."""
    stamp = f"{question.stamp}{_AGAIN}{act.incident.sequence + 1}"
    text = f"Two people answered differently. {question.text}"
    set_question(patient, question.topic, replace(question, text=text, stamp=stamp))


def ask_whose(act: Action, patient: Patient, other: Patient | None) -> None:
    """Asks for both people to be checked, because an entry could be about either. None asks nothing."""
    for one, two in ((patient, other), (other, patient)):
        if one and two:
            set_question(one, "whose", about_whose(two.label, act.incident.sequence + 1))
            act.mentioned.append(one)


def _taken_apart_since(act: Action, patient: Patient) -> Patient | None:
    """Someone whom the author knew as merged into this patient, and who has their own record again."""
    if act.seen == act.incident.sequence:
        return None
    for entry in act.session.scalars(_TAKING_APART, {"patient": patient.id, "seen": act.seen or 0}).all():
        removed = (each for each in entry.changes if each["after"] is None)
        for merge in (each["before"] for each in removed if each["table"] == Alias.__tablename__):
            if act.seen is None:
                knew = datetime.fromisoformat(merge["occurred_at"]) <= act.at < entry.occurred_at
            else:
                knew = (merge.get("log_sequence") or 0) <= act.seen and entry.device != act.caller.device
            if knew and merge["merged_id"] and merge["patient_id"] == patient.id:
                return act.session.get(Patient, merge["merged_id"])
    return None


def ask_if_either(act: Action, patient: Patient) -> None:
    """For an entry whose author may not have heard that this record proved to be two people."""
    ask_whose(act, patient, act.or_else.get(patient.id) or _taken_apart_since(act, patient))


def require_open(patient: Patient, topic: str, answer: str) -> Question:
    question = next((each for each in patient.open_questions if each.topic == topic), None)
    if question is None:
        raise Impossible(f"That question about {patient.label} has already been settled.")
    answers = [each.answer for each in question.choices]
    if answer not in answers:
        raise Invalid("answer", f"Choose one of these answers: {', '.join(answers)}.")
    return question
