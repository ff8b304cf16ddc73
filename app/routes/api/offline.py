"""What a device needs in order to carry on when it has no signal."""

from typing import Annotated

from fastapi import APIRouter, Query

from app import clock
from app.routes.api.scope import Connected, Triaging
from app.schemas.fields import MAX_ID
from app.schemas.roster import EpochsOut, NumbersIn, NumbersOut, PastEpochOut, RosterOut, TimeOut
from app.services.action import lock_incident
from app.services.casualties import ribbon_numbers
from app.services.casualties.offline_index import roster
from app.services.incident_clock import real_now
from app.services.storage import epochs

router = APIRouter(tags=["Offline"])


@router.get("/time")
async def server_time() -> TimeOut:
    """For correcting `occurred_at` on a device whose clock is wrong."""
    return TimeOut(now=real_now(), moved=clock.setting().moved)


@router.get("/incidents/{incident_id}/roster")
def list_roster(scope: Triaging, after: Annotated[int, Query(ge=0, le=MAX_ID)] = 0) -> RosterOut:
    """Each patient's tags, colour and stage: all of them, or those changed since log entry `after`."""
    with scope.view() as picture:
        return roster(picture, after=after)


@router.post("/incidents/{incident_id}/ribbon-numbers", status_code=201)
def take_ribbon_numbers(scope: Triaging, body: NumbersIn = NumbersIn()) -> NumbersOut:
    """Numbers that nobody else will be given, to write on untagged patients. It makes no log entry."""
    return scope.write(
        body,
        lambda session: ribbon_numbers.lend(session, lock_incident(session, scope.incident_id), body.unused),
    )


@router.get("/incidents/{incident_id}/epochs")
def list_epochs(scope: Connected) -> EpochsOut:
    """Which entries this server still has, so that a device can tell what to send again after a restore."""
    with scope.read() as picture:
        incident = picture.incident
        return EpochsOut(
            opened_at=epochs.known_opening(incident),
            epoch=incident.epoch,
            sequence=incident.sequence,
            past=[PastEpochOut.model_validate(each) for each in epochs.past_epochs(incident)],
            closed=incident.closed_at is not None,
            erased=epochs.was_erased(picture.uncached_session(), incident),
        )
