"""The after-action report and the replay."""

from typing import Annotated

from fastapi import APIRouter, Query

from app.routes.api import serializers
from app.routes.api.scope import SeeingLog
from app.schemas.fields import MAX_ID, Moment
from app.schemas.review import AfterActionOut, ReplayOut
from app.services import review
from app.services.history import replay

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Review"])


@router.get("/after-action")
def after_action(scope: SeeingLog) -> AfterActionOut:
    with scope.read() as picture:
        return review.after_action(picture)


@router.get("/replay")
def as_it_stood(
    scope: SeeingLog,
    sequence: Annotated[int | None, Query(ge=1, le=MAX_ID)] = None,
    at: Annotated[Moment | None, Query()] = None,
) -> ReplayOut:
    """The incident just after a log entry, or else at a moment, or else now."""
    with scope.read() as picture:
        then = (
            replay.after_entry(picture, sequence)
            if sequence
            else replay.at_moment(picture, at or picture.as_of)
        )
        return ReplayOut(
            at=then.as_of,
            incident=serializers.incident(then),
            patients=scope.patients(then, then.patients),
            units=[serializers.unit(then, each) for each in then.units],
            requests=[serializers.request(then, each) for each in then.requests],
            transports=[serializers.transport(then, each) for each in then.transports],
            hospitals=[serializers.board_hospital(each) for each in then.hospitals.values()],
        )
