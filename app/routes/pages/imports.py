"""Importing lists, with a preview."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.models import Incident
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating.environment import page
from app.services.importing import sheets
from app.services.permissions import Caller, Can
from app.services.state.picture import picture_of

router = APIRouter()


def _page(caller: Caller, kind: str, incident: Incident | None) -> HTMLResponse:
    return page("office/import.html", user=caller, kind=kind, limits=sheets, incident=incident)


def _incident_page(server: Server, caller: Caller, incident_id: int, kind: str) -> HTMLResponse:
    with server.database.read() as session:
        return _page(caller, kind, incident=picture_of(session, incident_id).incident)


@router.get("/hospitals/import")
def import_hospitals(caller: CurrentCaller) -> HTMLResponse:
    caller.require_account("administrator", "staff")
    return _page(caller, "hospitals", incident=None)


@router.get("/incidents/{incident_id}/units/import")
def import_units(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.MANAGE_UNITS, incident_id)
    return _incident_page(server, caller, incident_id, "units")


@router.get("/incidents/{incident_id}/register/import")
def import_register(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.TRANSPORT, incident_id)
    return _incident_page(server, caller, incident_id, "register")
