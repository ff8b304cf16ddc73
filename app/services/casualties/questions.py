"""Opening and closing the questions on a patient's record."""

from app.models import Patient
from app.rules.disputes import about_whose
from app.rules.questions import Question
from app.services.action import Action
from app.services.errors import Impossible, Invalid

#: Besides a color, these are the facts that must not be put on the wrong one of two people in silence.
DANGEROUS_IF_MISPLACED = ("tourniquet", "place", "death")


def set_question(patient: Patient, topic: str, question: Question | None) -> None:
    """None closes the topic's question. Whatever derives a fact calls this each time."""
    asked = {name: each for name, each in (patient.questions or {}).items() if name != topic}
    if question:
        asked[topic] = question.stored()
    if (asked or None) != patient.questions:
        patient.questions = dict(sorted(asked.items())) or None


def ask_whose(act: Action, patient: Patient, other: Patient | None) -> None:
    """Asks for both people to be checked, because an entry could be about either. None asks nothing."""
    for one, two in ((patient, other), (other, patient)):
        if one and two:
            set_question(one, "whose", about_whose(two.label, act.incident.sequence + 1))
            act.mentioned.append(one)


def require_open(patient: Patient, topic: str, answer: str) -> Question:
    question = next((each for each in patient.open_questions if each.topic == topic), None)
    if question is None:
        raise Impossible(f"That question about {patient.label} has already been settled.")
    answers = [each.answer for each in question.choices]
    if answer not in answers:
        raise Invalid("answer", f"Choose one of these answers: {', '.join(answers)}.")
    return question
