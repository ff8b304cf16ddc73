"""By table and fact, what works out again the units, the requests and the incident itself after an undo."""

from collections.abc import Callable
from typing import Any

from app.models import Incident, ResourceRequest, Unit
from app.services.action import Action
from app.services.command import chart_facts, incident_facts
from app.services.resources import requests, unit_details, unit_status

DERIVERS: dict[tuple[str, str], Callable[[Action, Any], None]] = {
    (Unit.__tablename__, unit_status.FACT): unit_status.derive_after_undo,
    (ResourceRequest.__tablename__, requests.UNABLE): requests.derive_reason,
    **{(Unit.__tablename__, each.fact): each.derive for each in unit_details.DETAILS.values()},
    **{(Incident.__tablename__, each.fact): each.derive for each in (*incident_facts.ALL, *chart_facts.ALL)},
}
