"""Forms to print: filled from an incident, or blank for when the power fails."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from app.plans import Plan
from app.routes.api.exporting import Identities, export
from app.routes.api.scope import SeeingLog
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating.environment import page
from app.schemas.fields import Maybe
from app.services.command import plan_library
from app.services.errors import NotFound
from app.services.exports import forms, register
from app.services.exports.edition import Edition
from app.services.permissions import Can
from app.services.state import staffed_boards
from app.services.state.picture import Picture, picture_of
from app.vocabulary import Role

router = APIRouter()

Hours = Annotated[int, Query(ge=0, le=24 * 366)]
Sheets = Annotated[int, Query(ge=1, le=50)]


@dataclass(frozen=True)
class Form:
    title: str
    about: str
    landscape: bool = False
    needs: Can = Can.SEE_LOG


FILLED = {
    "register": Form("Casualty register", "Every patient, and where they went", landscape=True),
    "status-board": Form("Hospital status board", "Beds offered, sent and left", True, Can.PLACE),
    "mci-log": Form("Mass Casualty Incident Log", "Loads, notifications, callbacks and events", True),
    "ics-201": Form("ICS 201 Incident Briefing", "Situation, actions, organization and resources"),
    "ics-209": Form("ICS 209 Incident Status Summary", "Casualty figures and resources"),
    "ics-213rr": Form("ICS 213RR Resource Request", "One sheet for each request"),
    "ics-214": Form("ICS 214 Activity Log", "What was done, and when"),
}
BLANK = {
    "register": FILLED["register"],
    "status-board": FILLED["status-board"],
    "checklists": Form("Position checklists", "One sheet for each position"),
}


def _form(among: dict[str, Form], name: str) -> Form:
    if name not in among:
        raise NotFound(f"There is no such form. There are {', '.join(among)}.")
    return among[name]


@router.get("/incidents/{incident_id}/paperwork")
def paperwork(scope: SeeingLog) -> HTMLResponse:
    with scope.read() as picture:
        return page(
            "paper/index.html",
            p=picture,
            user=scope.caller,
            filled={name: form for name, form in FILLED.items() if scope.can(form.needs)},
            roles=staffed_boards.holders(picture),
        )


@router.get("/incidents/{incident_id}/paperwork/{form_name}")
def filled_form(
    scope: SeeingLog,
    form_name: str,
    identities: Identities = True,
    hours: Hours = 0,
    role: Maybe[Role] = None,
) -> HTMLResponse:
    form = _form(FILLED, form_name)
    scope.caller.require(form.needs, scope.incident_id)

    def render(edition: Edition) -> HTMLResponse:
        picture = edition.picture
        return page(
            f"paper/{form_name}.html",
            form=form,
            p=picture,
            plan=picture.plan,
            edition=edition,
            during=forms.period(picture, hours),
            role=role,
            user=scope.caller,
            forms=forms,
            register=register,
        )

    what = f"{form.title} opened for printing"
    return export(scope, render, kind=form_name.replace("-", "_"), what=what, identities=identities)


def _blank(name: str, plan: Plan, picture: Picture | None, sheets: int) -> HTMLResponse:
    form = _form(BLANK, name)
    return page(f"paper/blank/{name}.html", form=form, plan=plan, p=picture, edition=None, sheets=sheets)


@router.get("/incidents/{incident_id}/paperwork/blank/{form_name}")
def blank_for_incident(
    server: Server, caller: CurrentCaller, incident_id: PathId, form_name: str, sheets: Sheets = 1
) -> HTMLResponse:
    caller.require(Can.FOLLOW, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        return _blank(form_name, picture.plan, picture, sheets)


@router.get("/plans/{plan_id}/blank/{form_name}")
def blank_for_plan(server: Server, plan_id: str, form_name: str, sheets: Sheets = 1) -> HTMLResponse:
    with server.database.read() as session:
        return _blank(form_name, plan_library.find_plan(session, plan_id), None, sheets)
