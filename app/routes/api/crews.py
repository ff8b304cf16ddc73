"""A crew's view of its unit, and its reports. Leaving and arriving are in `transports.py`."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends

from app.models import Transport, Unit
from app.routes.api import serializers
from app.routes.api.scope import NOTHING, Allow, AllowOrCrew, IncidentScope
from app.routes.context import PathId
from app.schemas.crews import (
    CrewLoadOut,
    CrewOut,
    DestinationOut,
    DiversionIn,
    NoticeOut,
    RiderOut,
    SeenIn,
    UnitState,
    WorseIn,
)
from app.schemas.fields import Input
from app.schemas.transports import TransportOut
from app.services.action import Action
from app.services.alerting import crew_notices
from app.services.errors import NotFound
from app.services.permissions import Can
from app.services.state.picture import Picture
from app.services.transport import crew_loads, crew_reports, crew_rights

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Crews"])

Crewing = Annotated[IncidentScope, Depends(Allow(Can.CREW))]
OrTransporting = Annotated[IncidentScope, Depends(AllowOrCrew(Can.TRANSPORT))]
OrReceiving = Annotated[IncidentScope, Depends(AllowOrCrew(Can.RECEIVE))]
OrCallingUp = Annotated[IncidentScope, Depends(AllowOrCrew(Can.CALL_UP))]

#: These speak of beds, of other patients and of other responders.
_NOT_FOR_CREWS: dict[str, Any] = {"warnings": [], "override_reason": None, "notified_by": None}


def speaks_as_crew(scope: IncidentScope, permission: Can) -> bool:
    """Someone who holds this permission as well speaks as a crew only from the crew's board."""
    from_its_board = scope.request.headers.get("mci-board") == "crew"
    return scope.can(Can.CREW) and (from_its_board or not scope.can(permission))


def on_own_load(
    scope: IncidentScope,
    body: Input,
    transport_id: int,
    do: Callable[..., None],
    find: Callable[[Action, int], Transport] = crew_rights.own_load,
    **values: Any,
) -> TransportOut:
    def report(act: Action) -> Transport:
        transport = find(act, transport_id)
        do(act, transport=transport, **values)
        return transport

    def show(picture: Picture, transport: Transport) -> TransportOut:
        ours = transport.unit_id in scope.caller.own_units(scope.incident_id)
        hidden = _NOT_FOR_CREWS if ours else _NOT_FOR_CREWS | {"patient_ids": []}
        return serializers.transport(picture, transport).model_copy(update=hidden)

    return scope.act(body, report, show)


def _on_unit(
    scope: IncidentScope, body: Input, unit_id: int, do: Callable[..., None], **values: Any
) -> UnitState:
    def report(act: Action) -> Unit:
        unit = act.get(Unit, unit_id) if act.can(Can.CALL_UP) else crew_rights.own_unit(act, unit_id)
        do(act, unit=unit, **values)
        return unit

    return scope.act(body, report, _state)


def _state(picture: Picture, unit: Unit) -> UnitState:
    return UnitState(
        id=unit.id, label=unit.call_sign, status=picture.unit_status(unit), broken_at=unit.broken_at
    )


def _load(run: crew_loads.Run, load: Transport) -> CrewLoadOut:
    return CrewLoadOut(
        id=load.id,
        status=load.status,
        hospital=DestinationOut.model_validate(run.hospital) if run.hospital else None,
        eta=run.eta,
        patients=[RiderOut.model_validate(each) for each in run.patients],
    )


@router.get("/crew")
def get_crew(scope: Crewing) -> CrewOut:
    """The caller's own unit, its load, and the alerts that it has not acknowledged."""
    unit_id = scope.caller.own_unit(scope.incident_id) or 0
    with scope.view() as picture:
        run = crew_loads.run_of(picture, unit_id)
        if run.unit is None:
            raise NotFound("Your unit is no longer on this incident. Ask Staging for a new code.")
        return CrewOut(
            **_state(picture, run.unit).model_dump(),
            load=_load(run, run.load) if run.load else None,
            alerts=[NoticeOut.model_validate(each) for each in crew_notices.unseen(picture, unit_id)],
        )


@router.post("/crew/acknowledgements")
def acknowledge_as_crew(scope: Crewing, body: SeenIn) -> UnitState:
    unit_id = scope.caller.own_unit(scope.incident_id) or 0
    return _on_unit(scope, body, unit_id, crew_notices.acknowledge, key=body.key)


@router.post("/transports/{transport_id}/worse")
def report_worse(scope: Crewing, transport_id: PathId, body: WorseIn) -> TransportOut:
    """Re-triages one patient of the crew's own load, and alerts Transportation and the hospital."""
    find = partial(crew_rights.load_with, patient_id=body.patient_id)
    return on_own_load(scope, body, transport_id, crew_reports.report_worse, find, report=body)


@router.post("/transports/{transport_id}/divert")
def divert(scope: Crewing, transport_id: PathId, body: DiversionIn) -> TransportOut:
    """The crew is taking its own load to another hospital. It needs no override."""
    return on_own_load(scope, body, transport_id, crew_reports.divert, hospital_id=body.hospital_id)


@router.post("/units/{unit_id}/breakdown")
def report_breakdown(scope: OrCallingUp, unit_id: PathId, body: Input = NOTHING) -> UnitState:
    """Any load stays aboard until it is handed over. With none, the unit counts as released."""
    return _on_unit(scope, body, unit_id, crew_reports.break_down)


@router.post("/units/{unit_id}/moving")
def report_moving(scope: OrCallingUp, unit_id: PathId, body: Input = NOTHING) -> UnitState:
    """Ends a breakdown."""
    return _on_unit(scope, body, unit_id, crew_reports.move_again)


@router.post("/units/{unit_id}/available")
def report_available(scope: OrCallingUp, unit_id: PathId, body: Input = NOTHING) -> UnitState:
    """The unit joins the queue for loads."""
    return _on_unit(scope, body, unit_id, crew_reports.become_available)
