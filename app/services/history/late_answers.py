"""An answer to a question that someone else had settled, which its author could not know.

If it disagrees, neither answer stands and the question is open again. The log keeps both.
"""

from dataclasses import dataclass, replace

from sqlalchemy import select

from app.models import Assessment, LogEntry, Mention, Patient, Statement
from app.rules import disputes
from app.rules.questions import Choice, Question
from app.rules.statements import is_baseline
from app.services.action import Action
from app.services.casualties import answers, facts, triage
from app.services.casualties.questions import ask_again, set_question
from app.services.history import deriving
from app.services.storage.change_recorder import Change
from app.services.storage.tables import MODELS

#: The fact of the statement that says which answer was chosen.
FACT = "answer"
#: Their one answer says only that someone has looked, so it contradicts nothing.
CHECKS = ("whose", "check")


@dataclass(frozen=True)
class Settled:
    question: Question
    choice: Choice
    #: The last entry that settled it.
    entry: LogEntry


def note(act: Action, patient: Patient, topic: str, answer: str) -> None:
    act.say(patient, FACT, {"topic": topic, "answer": answer})


def _answer_in(entry: LogEntry, topic: str) -> str | None:
    added = (each["after"] for each in entry.changes if each["before"] is None)
    given = (each["value"] for each in added if each.get("fact") == FACT)
    return next((each["answer"] for each in given if each["topic"] == topic), None)


def _closed_by(entry: LogEntry, change: Change, topic: str) -> Question | None:
    """The question that this change closed, or replaced with a different one."""
    was, now = (((change[side] or {}).get("questions") or {}).get(topic) for side in ("before", "after"))
    if was is None or change["after"] is None:
        return None
    compared = "stamp" if topic in CHECKS or _answer_in(entry, topic) else "choices"
    return Question.from_stored(topic, was) if now is None or now[compared] != was[compared] else None


def settled_meanwhile(act: Action, patient: Patient, topic: str, answer: str) -> Settled | None:
    ids = {patient.id, act.addressed.get(patient.id, patient.id)}
    query = select(LogEntry).where(LogEntry.mentions.any(Mention.patient_id.in_(ids)))
    query = query.where(LogEntry.sequence > (act.seen or 0), LogEntry.device != act.caller.device)
    for entry in filter(act.made_before, act.session.scalars(query.order_by(LogEntry.sequence.desc())).all()):
        for change in entry.changes:
            own = change["table"] == Patient.__tablename__ and change["id"] in ids
            question = _closed_by(entry, change, topic) if own else None
            if question and (choice := next((e for e in question.choices if e.answer == answer), None)):
                return Settled(question, choice, entry)
    return None


def keep(act: Action, patient: Patient, settled: Settled) -> None:
    topic, choice = settled.question.topic, settled.choice
    earlier = _answer_in(settled.entry, topic)
    if _open_again(patient, settled.question):
        outcome = "The question is still open"
    elif topic in CHECKS or (choice.answer == earlier if earlier else _agrees(act, patient, settled)):
        outcome = "It agrees with the record"
    else:
        if earlier:
            _take_back(act, patient, settled.entry)
        _reopen(act, patient, settled)
        outcome = "It disagrees with the record, so the boards ask again"
    summary = f"{patient.label}: a late answer, “{choice.label}”. {outcome}"
    act.record("patient.answered", summary, patients=[patient])


def _open_again(patient: Patient, asked: Question) -> Question | None:
    alike = (each for each in patient.open_questions if each.topic == asked.topic)
    return next((each for each in alike if set(each.choices) == set(asked.choices)), None)


def _agrees(act: Action, patient: Patient, settled: Settled) -> bool:
    """For a question that an ordinary entry settled. An answer that cannot be compared does not agree."""
    answer, steps = settled.choice.answer, patient.journey()
    if settled.question.topic == "name":
        return answers.name_meant(act, patient, answer) == patient.name
    left = patient.status == "released"
    true_now = {
        "alive": patient.category != "black" and not patient.died,
        "dead": patient.died,
        "died": patient.died,
        "moved": not patient.died,
        "here": not left,
        "gone": left,
        "released": left,
        "aboard": patient.transport is not None,
        "not-aboard": patient.transport is None,
        "there": patient.arrived_at is not None,
        "not-there": patient.arrived_at is None,
        "both": sum(each.kind == "stay" for each in steps) > 1,
        f"hospital-{patient.hospital_id}": True,
    }
    return true_now.get(answer) or any(answer == f"unit-{each.unit_id}" for each in steps)


def _take_back(act: Action, patient: Patient, entry: LogEntry) -> None:
    """Removes what an answer said, and derives the record without it."""
    tables = (Statement.__tablename__, Assessment.__tablename__)
    added = [each for each in entry.changes if each["before"] is None and each["table"] in tables]
    said = [each for each in added if not _stands_in(each)]
    with facts.changing(act, patient):
        for change in said:
            if row := act.session.get(MODELS[change["table"]], change["id"]):
                act.session.delete(row)
        act.session.flush()
        triage.settle(act.session, patient)
        deriving.after_undo(act, said)


def _stands_in(change: Change) -> bool:
    """Whether it only gives, as a statement, what the columns held before the answer."""
    return is_baseline(change["after"].get("value", {}))


def _reopen(act: Action, patient: Patient, settled: Settled) -> None:
    """If the record has moved on, the first question no longer fits, and someone must check the patient."""
    if question := _open_again(patient, settled.question):
        ask_again(act, patient, question)
    else:
        news = f"A late answer, “{settled.choice.label}”, disagrees with the record"
        check = disputes.to_check("check", news, act.incident.sequence + 1)
        set_question(patient, check.topic, replace(check, boards=settled.question.boards))
