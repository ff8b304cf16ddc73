"""Who may have been exposed, when haz-mat is recognized after patients were found."""

from app.models import Incident, Patient
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records


def found_before(incident: Incident, patient: Patient) -> bool:
    """Whether they were found while nobody knew of the haz-mat."""
    return incident.exposure_asked_at is not None and patient.found_at <= incident.exposure_asked_at


def unchecked(records: Records) -> list[Patient]:
    """Those who were taken for clean, and have been neither marked nor decontaminated since."""
    return [
        each
        for each in records.patients
        if found_before(records.incident, each) and not (each.contaminated or each.decontaminated_at)
    ]


@cached_query
def in_doubt(records: Records) -> list[Patient]:
    """Empty once Command has said who was exposed."""
    incident = records.incident
    return unchecked(records) if incident.exposure_asked_at and not incident.exposure_answered_at else []
