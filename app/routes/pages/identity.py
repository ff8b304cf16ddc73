"""The dialogs that merge, split and separate patients' records."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.models import Patient
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.pages.boards import QueryId
from app.routes.templating.environment import page
from app.services.casualties import triage
from app.services.errors import NotFound
from app.services.identity import merge_checks, separating
from app.services.permissions import Can
from app.services.state.picture import Picture, picture_of

router = APIRouter(prefix="/incidents/{incident_id}/patients/{patient_id}/dialogs")


def _comparison(picture: Picture, patient: Patient, other_id: int | None) -> dict[str, Any]:
    other = picture.get(Patient, other_id or 0)
    return {"other": other, "prospect": merge_checks.prospect(picture, patient, other)}


#: What each needs besides its patient.
QUERIES: dict[str, Callable[[Picture, Patient, int | None], dict[str, Any]]] = {
    "merge": lambda *_: {},
    "compare": _comparison,
    "split": lambda p, patient, _: {"assessments": triage.assessments_of(p.uncached_session(), patient)},
    "separate": lambda p, patient, _: {"merge": separating.last_merge(p, patient)},
}


@router.get("/{name}")
def identity_dialog(
    server: Server,
    caller: CurrentCaller,
    incident_id: PathId,
    patient_id: PathId,
    name: str,
    other_id: QueryId = None,
) -> HTMLResponse:
    caller.require(Can.TRIAGE, incident_id)
    if name not in QUERIES:
        raise NotFound("There is no such form.")
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        patient = picture.get(Patient, patient_id)
        return page(
            f"identity/{name}.html",
            p=picture,
            patient=patient,
            names=caller.can(Can.SEE_NAMES, incident_id),
            sees_notes=caller.can(Can.SEE_LOG, incident_id),
            **QUERIES[name](picture, patient, other_id),
        )
