"""An incident's level and details. On each, the last word stands."""

from sqlalchemy import func, select

from app.models import Incident, Patient
from app.schemas.fields import Input
from app.schemas.incidents import IncidentEdit
from app.services.action import Action
from app.services.command.last_word import LastWord, Standing, column


def _write_level(_act: Action, incident: Incident, _key: str, stands: Standing) -> None:
    incident.level = stands.value
    incident.level_declared_at = stands.first.occurred_at if stands.value else None


def _write_hazmat(act: Action, incident: Incident, _key: str, stands: Standing) -> None:
    """Everyone on the record was entered as clean because nobody knew. That is now in doubt."""
    if stands.value != incident.hazmat:
        found = select(func.max(Patient.found_at)).where(Patient.incident_id == incident.id)
        last_found = act.session.scalar(found) if stands.value else None
        incident.hazmat, incident.exposure_answered_at = stands.value, None
        incident.exposure_asked_at = max(last_found, act.at) if last_found else None


LEVEL = LastWord("level", lambda _act, row, _key: (row.level, row.level_declared_at), _write_level)
CONTROL_UNREACHABLE = column("control_unreachable")
DETAILS = {name: column(name) for name in IncidentEdit.model_fields if name not in Input.model_fields}
DETAILS["hazmat"] = LastWord("hazmat", lambda _act, row, _key: (row.hazmat, None), _write_hazmat)
ALL = (LEVEL, CONTROL_UNREACHABLE, *DETAILS.values())
