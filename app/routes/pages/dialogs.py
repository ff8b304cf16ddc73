"""The forms that open over a board, each drawn when it is opened."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.models import Area, IncidentRow, Invitation, Patient, ResourceRequest, Team, Transport, Unit
from app.routes.context import CurrentCaller, PathId, Server, reach_of
from app.routes.templating.environment import page
from app.schemas.incidents import known_zones
from app.services.access import invitations
from app.services.casualties import answers, triage
from app.services.command import positions
from app.services.errors import NotFound
from app.services.permissions import Can
from app.services.state import exposure, unit_needs
from app.services.state.picture import Picture, picture_of
from app.services.timekeeping import disagreements
from app.services.transport import forecasts, hospitals
from app.vocabulary import ROLES

router = APIRouter(prefix="/incidents/{incident_id}/dialogs")


@dataclass(frozen=True)
class Dialog:
    permission: Can
    #: Finds what the dialog is about, for those whose address ends in an id.
    subject: Callable[[Picture, int], object] | None = None
    #: Or else a query parameter that says so, and the values that it can have.
    keyed: tuple[str, Callable[[Picture], Collection[str]]] | None = None


def _row(model: type[IncidentRow]) -> Callable[[Picture, int], object]:
    return lambda picture, row_id: picture.get(model, row_id)


def _board_line(picture: Picture, hospital_id: int) -> object:
    if hospital_id not in picture.hospitals:
        raise NotFound("That hospital is not on this incident's board.")
    return picture.hospitals[hospital_id]


DIALOGS = {
    "level": Dialog(Can.COMMAND),
    "incident": Dialog(Can.COMMAND),
    "close": Dialog(Can.COMMAND),
    "invite": Dialog(Can.COMMAND),
    "phones": Dialog(Can.COMMAND),
    "invitation": Dialog(Can.GIVE_CODES, _row(Invitation)),
    "request": Dialog(Can.REQUEST),
    "fill": Dialog(Can.DISPATCH, _row(ResourceRequest)),
    "unable": Dialog(Can.DISPATCH, _row(ResourceRequest)),
    "add_unit": Dialog(Can.MANAGE_UNITS),
    "unit": Dialog(Can.MANAGE_UNITS, _row(Unit)),
    "find": Dialog(Can.TRIAGE),
    "patient": Dialog(Can.TRIAGE, _row(Patient)),
    "add_patient": Dialog(Can.TRIAGE),
    "add_hospital": Dialog(Can.PLACE),
    "report": Dialog(Can.PLACE, _board_line),
    "load": Dialog(Can.TRANSPORT, _row(Transport)),
    "arrival": Dialog(Can.PLACE, _row(Transport)),
    "destination": Dialog(Can.PLACE, _row(Transport)),
    "left_waiting": Dialog(Can.TRANSPORT),
    "forecast": Dialog(Can.DIRECT),
    "all_call": Dialog(Can.CONTROL),
    "outcome": Dialog(Can.RECEIVE, _row(Patient)),
    "own_patient": Dialog(Can.RECEIVE, _row(Patient)),
    "exposure": Dialog(Can.COMMAND),
    "duties": Dialog(Can.FOLLOW, keyed=("board", lambda _: ROLES)),
    "scene_report": Dialog(Can.COMMAND, keyed=("kind", lambda picture: picture.plan.reports)),
    "position": Dialog(Can.ON_SCENE, keyed=("key", lambda picture: picture.plan.positions)),
    "channel": Dialog(Can.ON_SCENE, keyed=("key", lambda picture: picture.plan.channels)),
    "progress": Dialog(Can.COMMAND),
    "demobilize": Dialog(Can.COMMAND),
    "hazard": Dialog(Can.ON_SCENE),
    "add_area": Dialog(Can.ON_SCENE),
    "area": Dialog(Can.ON_SCENE, _row(Area)),
    "area_choice": Dialog(Can.TREAT),
    "team": Dialog(Can.TRIAGE, _row(Team)),
    "departure": Dialog(Can.TRANSPORT),
    "transfer": Dialog(Can.RECEIVE, _board_line),
}


def _draw(
    request: Request,
    server: Server,
    caller: CurrentCaller,
    incident_id: int,
    name: str,
    subject_id: int | None,
) -> HTMLResponse:
    dialog = DIALOGS.get(name)
    if dialog is None or (dialog.subject is None) != (subject_id is None):
        raise NotFound("There is no such form.")
    caller.require(dialog.permission, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        queries: dict[str, Any] = {
            "can": partial(caller.can, incident_id=incident_id),
            "assessments": partial(triage.assessments_of, session),
            "disputed_name": partial(answers.disputed_name, session),
            "directory": partial(hospitals.directory, session, drill=picture.incident.drill),
            "run_card_at": partial(unit_needs.run_card, picture, patients=picture.expected_patients),
            "opened": partial(invitations.opened, keyring=server.keyring),
            "find_reach": partial(reach_of, request),
            "site": server.site,
            "forecast": partial(forecasts.forecast, picture),
            "roles": caller.roles(incident_id),
            "calls_for": partial(positions.calls_for, picture),
            "unchecked": partial(exposure.unchecked, picture),
            "zones": known_zones,
            "compare_clocks": partial(disagreements.compare, session, picture.incident),
        }
        subject = dialog.subject(picture, subject_id) if dialog.subject and subject_id else None
        if dialog.keyed:
            subject = key = request.query_params.get(dialog.keyed[0], "")
            if key not in dialog.keyed[1](picture):
                raise NotFound("There is no such form.")
            if dialog.keyed[0] == "board":
                caller.require_board(key, incident_id)
        if isinstance(subject, Invitation):
            invitations.require_sight(caller, incident_id, subject.role)
        elif isinstance(subject, Patient) and dialog.permission is Can.RECEIVE:
            caller.require_hospital(subject.hospital_id, incident_id)
        elif name == "transfer":
            caller.require_hospital(subject_id, incident_id)
        return page(
            f"dialogs/{name}.html",
            p=picture,
            subject=subject,
            url=request.url,
            query=request.query_params,
            **queries,
        )


@router.get("/{name}")
def dialog(
    request: Request, server: Server, caller: CurrentCaller, incident_id: PathId, name: str
) -> HTMLResponse:
    return _draw(request, server, caller, incident_id, name, None)


@router.get("/{name}/{subject_id}")
def dialog_about(
    request: Request,
    server: Server,
    caller: CurrentCaller,
    incident_id: PathId,
    name: str,
    subject_id: PathId,
) -> HTMLResponse:
    return _draw(request, server, caller, incident_id, name, subject_id)
