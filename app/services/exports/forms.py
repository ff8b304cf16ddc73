"""The figures on the ICS forms that no board shows."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from app.models import LogEntry, MatchDecision, MissingPerson
from app.services.caching.log_digest import BriefEntry
from app.services.review import deaths as review_deaths
from app.services.state import log_queries
from app.services.state.picture import Picture

#: Log entries that are about the software and not the incident.
_HOUSEKEEPING = ("alert.", "invitation.", "reunification.", "export.", "drill.")
#: Those that an MCI log's other sections already show, or that concern one patient or unit.
_ROUTINE = ("patient.", "treatment.", "transport.", "unit.", "team.", "checklist.", "notification.")


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime
    #: It reaches back to the opening, and so takes in anything dated before that too.
    whole: bool

    def holds(self, moment: datetime) -> bool:
        return self.whole or moment >= self.start


def period(picture: Picture, hours: int | None) -> Period:
    """The last `hours` of the incident, or all of it."""
    opened, end = picture.incident.opened_at, picture.incident.closed_at or picture.as_of
    start = max(opened, end - timedelta(hours=hours)) if hours else opened
    return Period(start, end, start == opened)


def activity(picture: Picture, during: Period, role: str | None = None) -> list[log_queries.Line]:
    """In the order it happened."""
    found = [
        line
        for line in log_queries.latest(picture, limit=None)
        if during.holds(line.entry.occurred_at) and role in (None, line.entry.role)
        if not line.entry.action.startswith(_HOUSEKEEPING)
    ]
    return sorted(found, key=lambda line: (line.entry.occurred_at, line.entry.sequence))


def main_events(picture: Picture) -> list[log_queries.Line]:
    """What shaped the incident as a whole, and still stands."""
    skipped = (*_ROUTINE, "hospital.", "log.", "request.filled")
    lines = activity(picture, period(picture, None))
    return [each for each in lines if not each.undone and not each.entry.action.startswith(skipped)]


def public_status(picture: Picture, during: Period) -> dict[str, tuple[int, int]]:
    """ICS 209's block 31, as (this period, total). The first three add up to every patient."""
    deaths = review_deaths.deaths(picture)
    others = [each for each in picture.patients if each.id not in deaths]
    times = {
        "fatalities": list(deaths.values()),
        "black": [each.found_at for each in others if each.category == "black"],
        "injured": [each.found_at for each in others if each.category != "black"],
        "trapped": [each.found_at for each in picture.to_extract if each.trapped],
    }
    return {name: (sum(map(during.holds, moments)), len(moments)) for name, moments in times.items()}


def open_enquiries(picture: Picture) -> int:
    """Reports of missing people that nobody has closed or matched to a patient."""
    latest = {(each.missing_person_id, each.patient_id): each for each in picture.rows(MatchDecision)}
    matched = {each.missing_person_id for each in latest.values() if each.confirmed}
    return sum(not each.closed_at and each.id not in matched for each in picture.rows(MissingPerson))


def approvals(picture: Picture) -> dict[int, LogEntry | BriefEntry]:
    """By request, the last approval that stands."""
    return {
        change["id"]: line.entry
        for line in reversed(log_queries.latest(picture, limit=None, actions=("request.approved",)))
        for change in line.entry.changes
        if not line.undone and change["table"] == "requests"
    }
