"""Alerts for matches that must be decided again. They name nobody, because their text goes into the log."""

from collections.abc import Iterator
from zlib import crc32

from app.models import MatchDecision
from app.rules.alerts import Alert, Lead
from app.services.reunification import duplicates, lapses, matches
from app.services.reunification.whereabouts import surviving
from app.services.state.picture import Picture


def _lapsed(picture: Picture) -> dict[MatchDecision, str]:
    """A confirmed match whose record was taken back is among them, until another is confirmed."""
    groups, by_report = duplicates.groups(picture), matches.by_report(picture)
    found = {each.lapsed: each.why for listed in by_report.values() for each in listed if each.lapsed}
    for row in picture.rows(MatchDecision):
        if row.confirmed and not surviving(picture, [row.patient_id]):
            listed = by_report[groups[row.missing_person_id][0]]
            if all(each.verdict != "confirmed" for each in listed):
                found[row] = lapses.of_match(picture, row)
    return {decision: why for decision, why in found.items() if why}


def alerts(picture: Picture) -> Iterator[Alert]:
    if not picture.rows(MatchDecision):
        return
    for decision, why in _lapsed(picture).items():
        number = duplicates.groups(picture)[decision.missing_person_id][0].id
        yield Alert(
            f"lapsed-{decision.id}-{crc32(why.encode()):x}",
            f"Missing person report {number} has lost its confirmed match: {why}. "
            "The family may have been told wrongly."
            if decision.confirmed
            else f"A record ruled out for missing person report {number} is undecided again: {why}.",
            ("command", "reunification"),
            urgent=decision.confirmed,
            lead=Lead(
                "Decide again", dialog=f"/incidents/{picture.incident.id}/reunification/reports/{number}"
            ),
        )
