"""The list of people reported missing. The log speaks of each by its number, never its name."""

from app.models import MatchDecision, MissingPerson, Patient, ReportPair
from app.schemas.reunification import MissingPersonEdit, MissingPersonIn, Verdict
from app.services.action import Action
from app.services.errors import Impossible, Invalid, NotFound
from app.services.reunification import duplicates, lapses, matches, searches
from app.services.reunification.whereabouts import surviving
from app.services.state.picture import Picture

VERDICT_WORDS = {
    "confirmed": "confirmed as the match",
    "ruled_out": "ruled out",
    "possible": "undecided again",
}
PAIR_WORDS = {"confirmed": "one person", "ruled_out": "two people", "possible": "undecided again"}


def _record(act: Action, action: str, report: MissingPerson, what: str) -> MissingPerson:
    act.record(f"reunification.{action}", f"Missing person report {report.id}{what}")
    return report


def _require_something_to_match(report: MissingPerson) -> None:
    if not (report.name or report.description):
        raise Invalid("name", "Give a name or a description.")


def take_report(act: Action, *, entry: MissingPersonIn) -> MissingPerson:
    report = MissingPerson(**entry.sent(), taken_by=act.caller.name, reported_at=act.at)
    _require_something_to_match(report)
    return _record(act, "reported", act.add(report), " taken")


def edit_report(act: Action, *, report: MissingPerson, edit: MissingPersonEdit) -> MissingPerson:
    values, what = edit.sent(), " corrected"
    if "closed" in values:
        closed = values.pop("closed")
        for each in duplicates.groups(act.picture())[report.id]:
            each.closed_at = (each.closed_at or act.at) if closed else None
        what = " closed" if report.closed_at else " reopened"
    for name, value in values.items():
        setattr(report, name, value)
    _require_something_to_match(report)
    return _record(act, "edited", report, what)


def refer(act: Action, *, report: MissingPerson) -> MissingPerson:
    report.referred_at = act.at
    return _record(act, "referred", report, " referred to Command")


def shown_patient(picture: Picture, patient_id: int) -> Patient:
    """Finds a patient only if a search or a report has shown them, so that nobody can try ids one by one."""
    searched = [each for search in searches.every_search(picture) for each in search.patient_ids]
    matched = (each.patient for found in matches.by_report(picture).values() for each in found)
    patient = picture.find(Patient, patient_id)
    if patient is None or patient not in {*surviving(picture, searched), *matched}:
        raise NotFound("No search or report has turned up that record. Search for the person first.")
    return patient


def decide(act: Action, *, report: MissingPerson, patient_id: int, verdict: Verdict) -> MissingPerson:
    """Records whether a patient is the missing person.

    The patient's record is not changed, because a relative's word at a desk does not confirm a name.
    """
    picture = act.picture()
    patient = shown_patient(picture, patient_id)
    for match in matches.by_report(picture)[report]:
        if match.patient is patient and match.decision and match.verdict == verdict:
            return report
        if match.patient is not patient and match.verdict == verdict == "confirmed":
            raise Impossible(f"Record {match.patient.number} is already the match. Take that back first.")
    for other, rows in matches.decisions(picture)[report.id].items():
        for earlier in rows:
            # A lapsed confirmation of someone else must not come back beside this one.
            if other is patient or (verdict == "confirmed" and earlier.confirmed):
                act.session.delete(earlier)
    if verdict != "possible":
        act.add(
            MatchDecision(
                missing_person_id=report.id,
                patient_id=patient.id,
                confirmed=verdict == "confirmed",
                decided_by=act.caller.name,
                decided_at=act.at,
                evidence=lapses.match_evidence(picture, report, patient),
            )
        )
    return _record(act, "decided", report, f": record {patient.number} {VERDICT_WORDS[verdict]}")


def decide_pair(act: Action, *, report: MissingPerson, other_id: int, verdict: Verdict) -> MissingPerson:
    """Records whether two reports are of one person. Joined, they share their matches and close together."""
    picture = act.picture()
    if other_id == report.id:
        raise Invalid("other_id", "Choose two different reports.")
    groups = duplicates.groups(picture)
    pair = [report, picture.get(MissingPerson, other_id)]
    joined = groups[report.id] == groups[other_id]
    if joined and verdict == "confirmed":
        return report
    first, second = sorted(
        pair if joined else (groups[each.id][0] for each in pair), key=lambda each: each.id
    )
    for earlier in picture.rows(ReportPair):
        if earlier.second_id == second.id and (earlier.first_id == first.id or earlier.same):
            act.session.delete(earlier)
    if verdict != "possible":
        ids = {"first_id": first.id, "second_id": second.id}
        decided = {"same": verdict == "confirmed", "decided_by": act.caller.name, "decided_at": act.at}
        act.add(ReportPair(**ids, **decided, evidence=lapses.pair_evidence(first, second)))
    if verdict == "confirmed" and not (first.closed_at and second.closed_at):
        for each in (*groups[first.id], *groups[second.id]):
            each.closed_at = None
    _record(act, "paired", first, f" and report {second.id}: {PAIR_WORDS[verdict]}")
    return report
