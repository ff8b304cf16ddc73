"""Answering a question about a patient. An answer is a new statement, by someone who has seen both sides."""

from sqlalchemy.orm import Session

from app.models import Patient
from app.rules import disputes
from app.rules.facts import FACTS
from app.rules.standing import disputing
from app.rules.statements import Said, in_order
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import facts, triage
from app.services.casualties.dossier import Dossier
from app.services.casualties.questions import set_question
from app.services.errors import Impossible

_LATE_ANSWERS = {"tourniquet": ("on", "off"), "trapped": ("yes", "no"), "contaminated": ("yes", "no")}
#: An answer on these is a finding in itself, so a late one is weighed like any other statement.
FINDINGS = ("color", *_LATE_ANSWERS)


def _record(act: Action, patient: Patient, outcome: str) -> None:
    act.record("patient.answered", f"{patient.label}: question settled, {outcome}", patients=[patient])


def _known(act: Action, said: Said) -> bool:
    return said.placed_at <= act.at if act.seen is None else said.sequence <= act.seen


def is_late(act: Action, patient: Patient, topic: str, answer: str) -> bool:
    """Whether this answers a question on a danger that was settled without its author's knowing.

    It is kept, because they may have looked at the patient and found otherwise.
    """
    if act.knows_all_of(patient):
        return False
    if topic == "color":
        return any(each.category == answer for each in Dossier(act.session, patient).assessments)
    return answer in _LATE_ANSWERS.get(topic, ())


def color(act: Action, patient: Patient, _topic: str, answer: str) -> None:
    """The answer takes the time of the look that it chooses, so it postpones no re-triage."""
    dossier = Dossier(act.session, patient)
    stands = triage.standing_in(dossier)
    sides = [stands, *disputing(dossier.assessments, stands, dossier.merges)] if stands else []
    if all(each.category != answer for each in sides):
        sides = dossier.assessments
    chosen = max((each for each in sides if each.category == answer), key=lambda each: each.occurred_at)
    assessment = triage.assess(act, TriageIn(category=chosen.category))
    assessment.kind, assessment.reason = "answer", "Chosen between results that disagreed"
    assessment.occurred_at, assessment.warning = chosen.occurred_at, chosen.warning
    triage.attach(act, patient, assessment)
    _record(act, patient, f"{patient.category}")


def flag(act: Action, patient: Patient, topic: str, answer: str) -> None:
    facts.say(act, patient, topic, **{topic: answer == "yes"})
    _record(act, patient, topic if answer == "yes" else f"not {topic}")


def tourniquet(act: Action, patient: Patient, topic: str, answer: str) -> None:
    """One that is still on keeps the time that it was applied."""
    dossier = facts.reconcile(act, patient, [topic])
    disputed = disputes.disputed_tourniquets(dossier.said(topic), dossier.merges, dossier.stored(topic))
    if not disputed:  # It was settled meanwhile, so the limbs are those that its author was asked about.
        seen = [each for each in dossier.said(topic) if _known(act, each)]
        disputed = disputes.disputed_tourniquets(
            seen, dossier.merges, FACTS[topic].stands(seen, dossier.merges)
        )
    for limb, dispute in disputed.items():
        since = {"since": disputes.applied_at(dispute).isoformat()} if answer == "on" else {}
        facts.say(act, patient, topic, on=answer == "on", limb=limb, **since)
    facts.derive(Dossier(act.session, patient), [topic])
    _record(act, patient, f"tourniquet {answer}")


def _other_name(dossier: Dossier) -> Said | None:
    return disputes.other_name(dossier.said("name"), dossier.merges, dossier.stored("name"))


def disputed_name(session: Session, patient: Patient) -> str | None:
    """For the patient's sheet. The question itself holds no name, because more boards see it."""
    rival = _other_name(Dossier(session, patient))
    return rival.value["name"] if rival else None


def name_meant(act: Action, patient: Patient, answer: str) -> str | None:
    """The name that a late answer chose, of the two that its author was shown."""
    dossier = Dossier(act.session, patient)
    known = [each for each in dossier.said("name") if _known(act, each)]
    stood = FACTS["name"].stands(known, dossier.merges)
    rival = disputes.other_name(known, dossier.merges, stood)
    chosen: str | None = (rival.value if rival and answer == "other" else stood)["name"]
    return chosen


def name(act: Action, patient: Patient, topic: str, answer: str) -> None:
    rival = _other_name(facts.reconcile(act, patient, [topic]))
    if answer == "keep":
        facts.say(act, patient, topic, name=patient.name)
    elif rival is None:
        raise Impossible(f"{patient.label} has no other name to use. Keep this one, or edit it.")
    else:
        confirmed = {"confirmed": True} if FACTS[topic].danger(rival) else {}
        source = rival.value.get("name_source")
        facts.say(act, patient, topic, name=rival.value["name"], name_source=source, **confirmed)
    _record(act, patient, "name kept" if answer == "keep" else "name changed")


def death(act: Action, patient: Patient, topic: str, answer: str) -> None:
    if answer == "dead":
        triage.attach(act, patient, triage.assess(act, TriageIn(category="black")))
    facts.say(act, patient, topic, dead=answer == "dead", alive=answer != "dead")
    _record(act, patient, "death confirmed" if answer == "dead" else "alive")


def leaving(act: Action, patient: Patient, _topic: str, answer: str) -> None:
    """One who has left keeps the way of leaving that was last given."""
    if answer == "here":
        facts.say(act, patient, "place", did="see")
    else:
        said = in_order(Dossier(act.session, patient).said("place"))
        given = [each.value["disposition"] for each in said if each.value.get("did") == "release"]
        facts.say(act, patient, "place", did="release", disposition=given[-1] if given else None)
    _record(act, patient, "at the scene" if answer == "here" else "left without transport")


def checked(act: Action, patient: Patient, topic: str, _answer: str) -> None:
    set_question(patient, topic, None)
    _record(act, patient, "color, tourniquet and whereabouts checked")
