"""Which patients might be, are and are not each person reported missing."""

from collections import defaultdict
from dataclasses import dataclass, replace

from app.models import MatchDecision, MissingPerson, Patient
from app.rules.likeness import Likeness, Person, likeness
from app.schemas.reunification import MatchOut, MissingPersonOut, ReportedOut, Verdict
from app.services.caching.query_cache import cached_query
from app.services.reunification import duplicates, lapses
from app.services.reunification.duplicates import Group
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
    #: The decision that no longer stands, and why.
    lapsed: MatchDecision | None = None
    why: str | None = None


@cached_query
def decisions(picture: Picture) -> dict[int, Decisions]:
    """By report, then by patient, whether or not they stand. Joined reports share theirs."""
    found: dict[int, Decisions] = defaultdict(lambda: defaultdict(list))
    for row in picture.rows(MatchDecision):
        for patient in surviving(picture, [row.patient_id]):
            for report in duplicates.groups(picture)[row.missing_person_id]:
                found[report.id][patient].append(row)
    return found


@cached_query
def _described_patients(picture: Picture) -> dict[Patient, Person]:
    people = ((each, person_of(each)) for each in picture.patients)
    return {each: person for each, person in people if person != Person(None, None)}


def _likeness(group: Group, person: Person) -> Likeness | None:
    return max(filter(None, (likeness(lapses.sought(each), person) for each in group)), default=None)


def _decided(picture: Picture, patient: Patient, rows: list[MatchDecision]) -> Match:
    """A patient who was merged from two records may have a decision for each."""
    reasons = {each: lapses.of_match(picture, each) for each in rows}
    gravest = max(rows, key=lambda each: (each.confirmed, not reasons[each], each.id))
    if len({each.confirmed for each in rows}) > 1:
        return Match(patient, "possible", None, gravest, f"record {patient.number} was also ruled out")
    if reasons[gravest]:
        return Match(patient, "possible", None, gravest, reasons[gravest])
    return Match(patient, "confirmed" if gravest.confirmed else "ruled_out", gravest)


def _one_confirmed(found: list[Match]) -> list[Match]:
    """Two reports that are joined may each have had a match. At most one of those is right."""
    if sum(each.verdict == "confirmed" for each in found) < 2:
        return found
    why = "two records were confirmed for one person"
    return [
        replace(each, verdict="possible", decision=None, lapsed=each.decision, why=why)
        if each.verdict == "confirmed"
        else each
        for each in found
    ]


def _matches(picture: Picture, group: Group) -> list[Match]:
    judged = decisions(picture)[group[0].id]
    found = _one_confirmed([_decided(picture, patient, rows) for patient, rows in judged.items()])
    settled = group[0].closed_at and not any(each.lapsed for each in found)
    if not settled and all(each.verdict != "confirmed" for each in found):
        alike: dict[Patient, float] = {}
        for sought in map(lapses.sought, group):
            for patient, person in _described_patients(picture).items():
                if (like := likeness(sought, person)) and patient not in judged:
                    alike[patient] = max(like.score, alike.get(patient, 0))
        best = sorted(alike, key=lambda each: -alike[each])[:MOST_POSSIBLE]
        found += [Match(each, "possible") for each in best]
    return sorted(found, key=lambda each: (each.verdict != "confirmed", each.verdict == "ruled_out"))


@cached_query
def by_report(picture: Picture) -> dict[MissingPerson, list[Match]]:
    groups = duplicates.groups(picture)
    found = {key: _matches(picture, group) for key, group in groups.items() if group[0].id == key}
    return {each: found[groups[each.id][0].id] for each in picture.rows(MissingPerson)}


def _match_out(picture: Picture, group: Group, match: Match) -> MatchOut:
    like, decision, lapsed = _likeness(group, person_of(match.patient)), match.decision, match.lapsed
    return MatchOut(
        person=person_out(picture, match.patient),
        verdict=match.verdict,
        grounds=list(like.grounds) if like else [],
        decided_by=decision.decided_by if decision else None,
        decided_at=decision.decided_at if decision else None,
        was=None if lapsed is None else "confirmed" if lapsed.confirmed else "ruled_out",
        lapsed_because=match.why,
    )


@cached_query
def _confirmed(picture: Picture) -> dict[int, int]:
    """By the earliest report of each group that has a confirmed match, that patient's id."""
    groups = duplicates.groups(picture)
    return {
        groups[report.id][0].id: found[0].patient.id
        for report, found in by_report(picture).items()
        if found and found[0].verdict == "confirmed"
    }


def _maybe_the_same(picture: Picture, report: MissingPerson) -> list[MissingPerson]:
    """The other open reports that describe the same person, or have the same confirmed match."""
    if report.closed_at:
        return []
    confirmed = _confirmed(picture)
    sharing = {other for other, patient_id in confirmed.items() if patient_id == confirmed.get(report.id)}
    ids = (duplicates.alike(picture, report.id) | sharing) - duplicates.told_apart(picture, report.id)
    others = (duplicates.groups(picture)[each][0] for each in sorted(ids - {report.id}))
    return [each for each in others if not each.closed_at][:MOST_POSSIBLE]


def report_out(picture: Picture, report: MissingPerson) -> MissingPersonOut:
    """A report that was joined to an earlier one is answered as that one."""
    group = duplicates.groups(picture)[report.id]
    first, *joined = group
    return MissingPersonOut(
        **ReportedOut.model_validate(first).model_dump(),
        matches=[_match_out(picture, group, each) for each in by_report(picture)[first]],
        joined=[ReportedOut.model_validate(each) for each in joined],
        possible_duplicates=[ReportedOut.model_validate(each) for each in _maybe_the_same(picture, first)],
    )


def every_report(picture: Picture) -> list[MissingPersonOut]:
    """Those that must be decided again come first, then the open ones, each with the newest first.

    A patient's condition never affects the order.
    """
    groups = duplicates.groups(picture)
    reports = [report_out(picture, group[0]) for key, group in groups.items() if group[0].id == key]
    return sorted(reports, key=lambda each: (not each.reopened, each.closed_at is not None, -each.id))
