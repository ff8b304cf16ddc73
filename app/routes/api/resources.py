"""Units, requests, notifications and the run card."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter

from app.models import Notification, ResourceRequest, Unit
from app.routes.api import serializers
from app.routes.api.scope import (
    NOTHING,
    Directing,
    Dispatching,
    Following,
    IncidentScope,
    ManagingUnits,
    Requesting,
    SeeingRequests,
)
from app.routes.context import PathId
from app.schemas.fields import Explained, Input
from app.schemas.resources import (
    CardLine,
    FillIn,
    NeedLine,
    NotificationOut,
    RequestIn,
    RequestOut,
    UnitEdit,
    UnitIn,
    UnitOut,
    UnitStatusIn,
)
from app.services.resources import requests, units

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Units and requests"])


@router.post("/units", status_code=201)
def add_unit(scope: ManagingUnits, body: UnitIn) -> UnitOut:
    """The call sign of a responding or released unit checks that unit in."""
    return scope.act(body, lambda act: units.add_unit(act, entry=body), serializers.unit)


@router.get("/units")
def list_units(scope: ManagingUnits) -> list[UnitOut]:
    with scope.read() as picture:
        return [serializers.unit(picture, each) for each in picture.units]


@router.patch("/units/{unit_id}")
def edit_unit(scope: ManagingUnits, unit_id: PathId, body: UnitEdit) -> UnitOut:
    return scope.act(
        body, lambda act: units.edit_unit(act, unit=act.get(Unit, unit_id), edit=body), serializers.unit
    )


@router.post("/units/{unit_id}/status")
def set_unit_status(scope: ManagingUnits, unit_id: PathId, body: UnitStatusIn) -> UnitOut:
    """`staged` checks in a responding unit, or brings one back from a trip."""
    return scope.act(
        body,
        lambda act: units.report_status(act, unit=act.get(Unit, unit_id), report=body),
        serializers.unit,
    )


@router.get("/run-card")
def get_run_card(scope: SeeingRequests) -> list[CardLine]:
    with scope.read() as picture:
        return picture.run_card


@router.get("/needs")
def get_needs(scope: SeeingRequests) -> list[NeedLine]:
    """The plan's ratios for the patients still at the scene."""
    with scope.read() as picture:
        return picture.needs


@router.get("/requests")
def list_requests(scope: SeeingRequests) -> list[RequestOut]:
    with scope.read() as picture:
        return [serializers.request(picture, each) for each in picture.requests]


@router.post("/requests", status_code=201)
def request_units(scope: Requesting, body: RequestIn) -> RequestOut:
    """It is `proposed` until those above the caller in the plan's chain have passed it on."""
    return scope.act(body, lambda act: requests.request_units(act, wanted=body), serializers.request)


@router.post("/requests/acknowledge")
def acknowledge_all(scope: Dispatching, body: Input = NOTHING) -> list[RequestOut]:
    """Acknowledges every new request."""
    return scope.act(
        body,
        requests.acknowledge_all,
        lambda picture, rows: [serializers.request(picture, each) for each in rows],
    )


def _on_request(
    scope: IncidentScope, body: Input, request_id: int, do: Callable[..., ResourceRequest], **values: Any
) -> RequestOut:
    return scope.act(
        body, lambda act: do(act, request=act.get(ResourceRequest, request_id), **values), serializers.request
    )


@router.post("/requests/{request_id}/acknowledge")
def acknowledge_request(scope: Dispatching, request_id: PathId, body: Input = NOTHING) -> RequestOut:
    return _on_request(scope, body, request_id, requests.acknowledge)


@router.post("/requests/{request_id}/fill")
def fill_request(scope: Dispatching, request_id: PathId, body: FillIn) -> RequestOut:
    """Names some or all of the units, which join the incident as `responding`."""
    return _on_request(scope, body, request_id, requests.fill, sent=body)


@router.post("/requests/{request_id}/unable")
def report_unable(scope: Dispatching, request_id: PathId, body: Explained = Explained()) -> RequestOut:
    return _on_request(scope, body, request_id, requests.report_unable, reason=body.reason)


@router.post("/requests/{request_id}/approve")
def approve_request(scope: Directing, request_id: PathId, body: Input = NOTHING) -> RequestOut:
    """Passes a `proposed` request on, to the next in the plan's chain or to Dispatch."""
    return _on_request(scope, body, request_id, requests.approve)


@router.post("/requests/{request_id}/cancel")
def cancel_request(scope: Directing, request_id: PathId, body: Input = NOTHING) -> RequestOut:
    return _on_request(scope, body, request_id, requests.cancel)


@router.get("/notifications")
def list_notifications(scope: Following) -> list[NotificationOut]:
    """Those for the boards that the caller can work."""
    boards = scope.caller.roles(scope.incident_id)
    with scope.read() as picture:
        return [
            NotificationOut.model_validate(each) for each in picture.notifications if each.board in boards
        ]


@router.post("/notifications/{notification_id}/done")
def tick_off(scope: Following, notification_id: PathId, body: Input = NOTHING) -> NotificationOut:
    return scope.act(
        body,
        lambda act: requests.tick_off(act, notification=act.get(Notification, notification_id)),
        lambda _, row: NotificationOut.model_validate(row),
    )
