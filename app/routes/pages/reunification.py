"""The forms that open over the reunification board. None of them is given a patient's row."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.models import MissingPerson
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating.environment import page
from app.services.permissions import Can
from app.services.reunification import matches, missing_persons, whereabouts
from app.services.state.picture import picture_of

router = APIRouter(prefix="/incidents/{incident_id}/reunification")


@router.get("/reports/{missing_id}")
def report(server: Server, caller: CurrentCaller, incident_id: PathId, missing_id: PathId) -> HTMLResponse:
    caller.require(Can.REUNITE, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        shown = matches.report_out(picture, picture.get(MissingPerson, missing_id))
        return page("dialogs/missing_person.html", p=picture, report=shown)


@router.get("/records/{patient_id}")
def record(server: Server, caller: CurrentCaller, incident_id: PathId, patient_id: PathId) -> HTMLResponse:
    caller.require(Can.REUNITE, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        person = whereabouts.person_out(picture, missing_persons.shown_patient(picture, patient_id))
        return page("dialogs/match.html", person=person, reports=matches.every_report(picture))
