"""Which patients might be, are and are not each person reported missing."""

from collections import defaultdict
from dataclasses import dataclass

from app.models import MatchDecision, MissingPerson, Patient
from app.rules.likeness import Likeness, Person, likeness
from app.schemas.reunification import MatchOut, MissingPersonOut, ReportedOut, Verdict
from app.services.caching.query_cache import cached_query
from app.services.reunification.whereabouts import person_of, person_out, surviving
from app.services.state.picture import Picture

#: The most possible matches that are shown for a report. Ruling one out brings up the next.
MOST_POSSIBLE = 5

Decisions = dict[Patient, list[MatchDecision]]


@dataclass(frozen=True)
class Match:
    patient: Patient
    verdict: Verdict
    decision: MatchDecision | None = None


@cached_query
def decisions(picture: Picture) -> dict[int, Decisions]:
    """By report, then by patient. A patient merged from two records may have one for each."""
    found: dict[int, Decisions] = defaultdict(lambda: defaultdict(list))
    for row in picture.rows(MatchDecision):
        for patient in surviving(picture, [row.patient_id]):
            found[row.missing_person_id][patient].append(row)
    return found


@cached_query
def _described_patients(picture: Picture) -> dict[Patient, Person]:
    people = ((each, person_of(each)) for each in picture.patients)
    return {each: person for each, person in people if person != Person(None, None)}


def _likeness(report: MissingPerson, person: Person) -> Likeness | None:
    return likeness(Person(report.name, report.description, report.age_years), person)


def _decided(patient: Patient, rows: list[MatchDecision]) -> Match:
    """If a merge joined a confirmed record to one that was ruled out, someone must decide again."""
    if len({each.confirmed for each in rows}) > 1:
        return Match(patient, "possible")
    return Match(patient, "confirmed" if rows[-1].confirmed else "ruled_out", rows[-1])


def _matches(picture: Picture, report: MissingPerson) -> list[Match]:
    judged = decisions(picture)[report.id]
    found = [_decided(patient, rows) for patient, rows in judged.items()]
    if not report.closed_at and all(each.verdict != "confirmed" for each in found):
        sought = Person(report.name, report.description, report.age_years)
        alike = {
            patient: like.score
            for patient, person in _described_patients(picture).items()
            if (like := likeness(sought, person)) and patient not in judged
        }
        best = sorted(alike, key=lambda each: -alike[each])[:MOST_POSSIBLE]
        found += [Match(each, "possible") for each in best]
    return sorted(found, key=lambda each: (each.verdict != "confirmed", each.verdict == "ruled_out"))


@cached_query
def by_report(picture: Picture) -> dict[MissingPerson, list[Match]]:
    return {each: _matches(picture, each) for each in picture.rows(MissingPerson)}


def _match_out(picture: Picture, report: MissingPerson, match: Match) -> MatchOut:
    like, decision = _likeness(report, person_of(match.patient)), match.decision
    return MatchOut(
        person=person_out(picture, match.patient),
        verdict=match.verdict,
        grounds=list(like.grounds) if like else [],
        decided_by=decision.decided_by if decision else None,
        decided_at=decision.decided_at if decision else None,
    )


def report_out(picture: Picture, report: MissingPerson) -> MissingPersonOut:
    matches = [_match_out(picture, report, each) for each in by_report(picture)[report]]
    return MissingPersonOut(**ReportedOut.model_validate(report).model_dump(), matches=matches)


def every_report(picture: Picture) -> list[MissingPersonOut]:
    """Open reports first, and the newest of those first. A patient's condition never affects the order."""
    reports = sorted(by_report(picture), key=lambda each: (each.closed_at is not None, -each.id))
    return [report_out(picture, each) for each in reports]
