"""The pages used between incidents: the directory, accounts, backups and the API's reference."""

from datetime import datetime
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.routes.api.backups import Keeper
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.middleware import POLICY
from app.routes.templating.environment import page
from app.services.access import accounts
from app.services.backups import listing
from app.services.command import incidents
from app.services.storage.erasures import last_erasures
from app.services.transport import hospitals

router = APIRouter()


@router.get("/hospitals")
def directory(server: Server, caller: CurrentCaller) -> HTMLResponse:
    caller.require_account("administrator", "staff")
    with server.database.read() as session:
        listed = hospitals.directory(session, drill=True, retired=True)
        return page("office/directory.html", user=caller, hospitals=listed)


@router.get("/hospitals/new")
def new_hospital(caller: CurrentCaller) -> HTMLResponse:
    caller.require_account("administrator", "staff")
    return page("office/hospital.html", hospital=None)


@router.get("/hospitals/{hospital_id}")
def edit_hospital(server: Server, caller: CurrentCaller, hospital_id: PathId) -> HTMLResponse:
    caller.require_account("administrator", "staff")
    with server.database.read() as session:
        return page("office/hospital.html", hospital=hospitals.find_hospital(session, hospital_id))


@router.get("/accounts")
def access(server: Server, caller: CurrentCaller) -> HTMLResponse:
    caller.require_account("administrator")
    with server.database.read() as session:
        return page(
            "office/accounts.html",
            user=caller,
            accounts=accounts.list_accounts(session),
            tokens=accounts.list_tokens(session),
        )


def _server_time(moment: datetime) -> str:
    local = moment.astimezone()
    return f"{local:%b} {local.day} {local:%Y, %H:%M %Z}"


@router.get("/backups")
def backups(server: Server, caller: CurrentCaller, keeper: Keeper) -> HTMLResponse:
    caller.require_account("administrator")
    shelf = listing.overview(keeper)
    with server.database.read() as session:
        every = incidents.visible_incidents(session, caller)
        return page(
            "office/backups.html",
            user=caller,
            shelf=shelf,
            closed=[each for each in every if each.closed_at],
            any_open=any(not each.closed_at for each in every),
            erased=last_erasures(session),
            when=_server_time,
        )


@router.get("/docs")
def reference() -> HTMLResponse:
    response = page("office/reference.html")
    response.headers["Content-Security-Policy"] = f"{POLICY}; style-src 'self' 'unsafe-inline'"
    return response


@router.get("/openapi.json")
def description(request: Request) -> dict[str, Any]:
    schema: dict[str, Any] = request.app.openapi()
    return schema
