"""Comparing clocks, and putting an incident's times right."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, FastAPI

from app import clock
from app.database import Session
from app.models import Incident, LogEntry
from app.routes.api.scope import Commanding, Connected
from app.schemas.clocks import ClockOut, CorrectionIn, ReadingIn
from app.schemas.roster import TimeOut
from app.services.incident_clock import real_now
from app.services.state.picture import picture_of
from app.services.timekeeping import correcting, disagreements, server_clock


@asynccontextmanager
async def _keeping_time(app: FastAPI) -> AsyncIterator[None]:
    with server_clock.running(app.state.parts.database):
        yield


router = APIRouter(prefix="/incidents/{incident_id}/clock", tags=["Clocks"], lifespan=_keeping_time)


def _show(session: Session, incident: Incident) -> ClockOut:
    found = disagreements.compare(session, incident)
    return ClockOut(
        now=real_now(incident),
        laptop_ahead=round(found.laptop),
        phones_ahead=round(found.phones.ahead) if found.phones else None,
        correction=found.correction,
        problem=found.in_words(incident),
    )


@router.get("")
def compare_clocks(scope: Commanding) -> ClockOut:
    with scope.server.database.read() as session:
        return _show(session, picture_of(session, scope.incident_id).incident)


@router.post("/readings")
def report_device_time(scope: Connected, body: ReadingIn) -> TimeOut:
    """Boards send this by themselves. Command is told when most devices disagree with the server."""
    disagreements.note_reading(scope.server.database, scope.caller.device, body.device_time)
    return TimeOut(now=real_now(), moved=clock.setting().moved)


@router.post("/correct")
def correct_times(scope: Commanding, body: CorrectionIn = CorrectionIn()) -> ClockOut:
    """Moves the server's clock, and the times of every open incident with it. Their order stays the same."""

    def work(session: Session) -> tuple[ClockOut, LogEntry | None]:
        entry = correcting.correct(session, scope.caller, scope.incident_id, now=body.now)
        session.flush()
        return _show(session, picture_of(session, scope.incident_id).incident), entry

    return scope.logged_write(body, work)
