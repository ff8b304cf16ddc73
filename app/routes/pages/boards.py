"""Each live screen's page, and the socket or the polls that keep it current."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Query, WebSocket
from fastapi.requests import HTTPConnection
from fastapi.responses import HTMLResponse, RedirectResponse

from app import clock
from app.live.frame import Frame
from app.routes import sockets
from app.routes.context import CurrentCaller, Parts, PathId, Server
from app.routes.pages import messages, reunification
from app.routes.pages.screens import DESK, HOME, NAMED, PATIENT, SCREENS, Showing, screen_named, tabs
from app.routes.templating.environment import page
from app.rules.triage import guide
from app.schemas.fields import MAX_ID
from app.services.command import incidents, plan_library
from app.services.drills import library
from app.services.errors import NotFound
from app.services.incident_clock import real_now
from app.services.permissions import Caller, Can
from app.services.state import log_queries
from app.vocabulary import METHODS

router = APIRouter()
router.include_router(reunification.router)
socket_router = APIRouter()

QueryId = Annotated[int | None, Query(ge=1, le=MAX_ID)]
Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])

GUIDES = {method: guide(method) for method in METHODS}


def _page(server: Parts, caller: Caller, showing: Showing, socket_path: str, **more: Any) -> HTMLResponse:
    showing.admit(caller)
    incident_id = showing.incident_id
    with server.database.read() as session:
        frame = Frame(session)
        picture = frame.picture(incident_id) if incident_id else None
        if (
            picture
            and showing.patient_id
            and not log_queries.latest(picture, limit=1, patient_id=showing.patient_id)
        ):
            raise NotFound("This incident has no such patient.")
        view = showing.render(frame, caller)
        return page(
            f"boards/{showing.screen.name}.html",
            p=picture,
            view=view,
            mark=messages.mark(view),
            board=showing.screen.name,
            user=caller,
            tabs=tabs(caller, incident_id) if incident_id else [],
            socket_path=socket_path,
            served_at=real_now(),
            clock_moved=clock.setting().moved,
            guides=GUIDES,
            **more,
        )


async def _live(socket: HTTPConnection, server: Parts, showing: Showing) -> HTMLResponse | None:
    # A board whose reader searches it, or asks for all, opens a socket with `all` in its address.
    showing = replace(showing, whole="all" in socket.query_params)
    return await sockets.serve(
        socket,
        server,
        incident_id=showing.incident_id,
        admit=showing.admit,
        render=showing.render,
        wording=messages.message,
        audience_of=showing.audience,
        follows_others=showing.screen.follows_others,
        greeting=messages.greeting(socket),
    )


def _socket_or_poll(path: str) -> Callable[[Endpoint], Endpoint]:
    """One function serves both, so whoever may open a board's socket may poll it, and no one else."""
    return lambda serve: socket_router.get(path, response_model=None)(socket_router.websocket(path)(serve))


@router.get("/")
def home(server: Server, caller: CurrentCaller) -> HTMLResponse:
    with server.database.read() as session:
        usual = next((each.plan.id for each in incidents.visible_incidents(session, caller)), None)
        plans = plan_library.all_plans(session)
    return _page(
        server, caller, Showing(HOME), "/live", plans=plans, usual_plan=usual, scenarios=library.listing()
    )


@_socket_or_poll("/live")
async def home_live(socket: HTTPConnection, server: Server) -> HTMLResponse | None:
    return await _live(socket, server, Showing(HOME))


@router.get("/dispatch")
def desk(server: Server, caller: CurrentCaller) -> HTMLResponse:
    """The dispatch board with no incident of its own, to leave open all shift."""
    return _page(server, caller, Showing(DESK), "/dispatch/live")


@_socket_or_poll("/dispatch/live")
async def desk_live(socket: HTTPConnection, server: Server) -> HTMLResponse | None:
    return await _live(socket, server, Showing(DESK))


@router.get("/incidents/{incident_id}")
def own_board(incident_id: PathId, caller: CurrentCaller) -> RedirectResponse:
    caller.require(Can.CONNECT, incident_id)
    return RedirectResponse(f"/incidents/{incident_id}/{caller.boards(incident_id)[0]}", 303)


@router.get("/incidents/{incident_id}/timeline/earlier")
def earlier_entries(
    server: Server, caller: CurrentCaller, incident_id: PathId, before: Annotated[int, Query(ge=1, le=MAX_ID)]
) -> HTMLResponse:
    caller.require(Can.SEE_LOG, incident_id)
    with server.database.read() as session:
        picture = Frame(session).picture(incident_id)
        return page(
            "earlier.html",
            p=picture,
            user=caller,
            lines=log_queries.latest(picture, limit=log_queries.PAGE, before=before),
        )


@router.get("/incidents/{incident_id}/patients/{patient_id}")
def patient(server: Server, caller: CurrentCaller, incident_id: PathId, patient_id: PathId) -> HTMLResponse:
    socket_path = f"/incidents/{incident_id}/patients/{patient_id}/live"
    return _page(server, caller, Showing(PATIENT, incident_id, patient_id), socket_path)


@_socket_or_poll("/incidents/{incident_id}/patients/{patient_id}/live")
async def patient_live(
    socket: HTTPConnection, server: Server, incident_id: PathId, patient_id: PathId
) -> HTMLResponse | None:
    return await _live(socket, server, Showing(PATIENT, incident_id, patient_id))


@router.get("/incidents/{incident_id}/hospital")
def hospital(
    server: Server, caller: CurrentCaller, incident_id: PathId, hospital_id: QueryId = None
) -> HTMLResponse:
    """A hospital's invitation opens its own. Command names one, or is asked to."""
    showing = Showing(SCREENS["hospital"], incident_id, hospital_id=hospital_id)
    showing.admit(caller)
    shown = showing.hospital_for(caller)
    with server.database.read() as session:
        lines = Frame(session).picture(incident_id).hospitals
        choices = [line for each, line in lines.items() if caller.speaks_for(each, incident_id)]
        socket_path = f"/incidents/{incident_id}/hospital/live" + (f"?hospital_id={shown}" if shown else "")
        return _page(server, caller, showing, socket_path, hospital_id=shown, choices=choices)


@_socket_or_poll("/incidents/{incident_id}/hospital/live")
async def hospital_live(
    socket: HTTPConnection, server: Server, incident_id: PathId, hospital_id: QueryId = None
) -> HTMLResponse | None:
    return await _live(socket, server, Showing(SCREENS["hospital"], incident_id, hospital_id=hospital_id))


@router.get("/incidents/{incident_id}/{name}")
def board(
    server: Server, caller: CurrentCaller, incident_id: PathId, name: str, area_id: QueryId = None
) -> HTMLResponse:
    socket_path = f"/incidents/{incident_id}/{name}/live" + (f"?area_id={area_id}" if area_id else "")
    return _page(server, caller, Showing(screen_named(name), incident_id, area_id=area_id), socket_path)


@_socket_or_poll("/incidents/{incident_id}/{name}/live")
async def board_live(
    socket: HTTPConnection, server: Server, incident_id: PathId, name: str, area_id: QueryId = None
) -> HTMLResponse | None:
    if name not in NAMED and isinstance(socket, WebSocket):
        await socket.close()
        return None
    return await _live(socket, server, Showing(screen_named(name), incident_id, area_id=area_id))
