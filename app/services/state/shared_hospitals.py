"""What other incidents have sent to this one's hospitals, and have heard from them."""

from collections import defaultdict

from sqlalchemy import bindparam, or_, select

from app.models import HospitalReport, Incident, Patient
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records

_SHARING = select(Incident.id).where(
    Incident.id != bindparam("id"),
    ~Incident.drill,
    Incident.opened_at <= bindparam("until"),
    or_(Incident.closed_at.is_(None), Incident.closed_at >= bindparam("since")),
)


@cached_query
def sharing_incidents(records: Records) -> list[int]:
    """The other real incidents that ran at the same time as this one. A drill shares with none."""
    incident = records.incident
    if incident.drill or records.alone:
        return []
    span = {
        "id": incident.id,
        "since": incident.opened_at,
        "until": incident.closed_at or records.expiring_now(),
    }
    return list(records.uncached_session().connection().scalars(_SHARING, span))


@cached_query
def reports_by_hospital(records: Records) -> dict[int, list[HospitalReport]]:
    """The one that happened last comes first."""
    found = records.rows(HospitalReport)
    for other in sharing_incidents(records):
        until = records.incident.closed_at or records.expiring_now()
        found += [each for each in records.read_reports_of(other) if each.reported_at <= until]
    reports = defaultdict(list)
    for report in sorted(found, key=lambda each: (each.reported_at, each.id), reverse=True):
        reports[report.hospital_id].append(report)
    return reports


def sent_by_others(records: Records) -> list[Patient]:
    """Other incidents' patients who are at a hospital or bound for one."""
    return [patient for other in sharing_incidents(records) for patient in records.read_sent_by(other)]
