"""The after-action report and the replay."""

from datetime import timedelta
from math import ceil
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating.environment import page
from app.rules.axes import ticks
from app.services import review
from app.services.history import replay
from app.services.permissions import Can
from app.services.state import log_queries
from app.services.state.picture import Picture, picture_of

router = APIRouter(prefix="/incidents/{incident_id}")

Minute = Annotated[int | None, Query(ge=0, le=10**8)]


@router.get("/after-action")
def after_action(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.SEE_LOG, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        return page(
            "review/report.html", p=picture, user=caller, report=review.after_action(picture), ticks=ticks
        )


def _moment(picture: Picture, minute: int | None) -> dict[str, Any]:
    """The slider runs from the minute of the first entry until after the last, which is where it starts."""
    times = replay.recorded_times(picture)
    start = times[0].replace(second=0, microsecond=0)
    last = max(1, ceil((times[-1] - start) / timedelta(minutes=1)))
    minute = last if minute is None else min(minute, last)
    then = replay.at_moment(picture, start + timedelta(minutes=minute))
    lines = log_queries.latest(picture, limit=12, before=then.incident.sequence + 1)
    return {"p": then, "minute": minute, "last": last, "lines": lines, "sees_counts": True}


@router.get("/replay")
def replay_page(
    server: Server, caller: CurrentCaller, incident_id: PathId, minute: Minute = None
) -> HTMLResponse:
    caller.require(Can.SEE_LOG, incident_id)
    with server.database.read() as session:
        return page("review/replay.html", user=caller, **_moment(picture_of(session, incident_id), minute))


@router.get("/replay/moment")
def replay_moment(
    server: Server, caller: CurrentCaller, incident_id: PathId, minute: Minute = None
) -> HTMLResponse:
    caller.require(Can.SEE_LOG, incident_id)
    with server.database.read() as session:
        return page("review/moment.html", **_moment(picture_of(session, incident_id), minute))
