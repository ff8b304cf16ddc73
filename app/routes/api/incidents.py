"""Incidents, their level, their alerts and their log."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query

from app.database import Session
from app.models import LogEntry
from app.models.reunification import ENQUIRY_TABLES
from app.routes.api import serializers
from app.routes.api.scope import (
    NOTHING,
    Anyone,
    Commanding,
    Connected,
    Following,
    IncidentScope,
    SeeingLog,
    Staff,
)
from app.routes.context import PathId
from app.schemas.fields import MAX_ID, Input, Overridable
from app.schemas.incidents import (
    AcknowledgementIn,
    AcknowledgementOut,
    AlertOut,
    IncidentEdit,
    IncidentIn,
    IncidentOut,
    LevelIn,
    LogEntryOut,
)
from app.services.alerting import board_alerts
from app.services.command import incidents
from app.services.history import undo
from app.services.permissions import Caller, Can
from app.services.resources import requests
from app.services.state import log_queries
from app.services.state.picture import Picture
from app.services.transport import usual_hospitals
from app.vocabulary import Role

router = APIRouter(prefix="/incidents", tags=["Incidents"])


def _show(picture: Picture, _result: object) -> IncidentOut:
    return serializers.incident(picture)


def _as_seen_by(caller: Caller, picture: Picture) -> IncidentOut:
    output = serializers.incident(picture)
    return output if caller.can(Can.SEE_COUNTS, output.id) else output.model_copy(update={"counts": None})


def _entry(scope: IncidentScope, entry: LogEntry) -> LogEntryOut:
    enquiry = any(each["table"] in ENQUIRY_TABLES for each in entry.changes)
    return serializers.log_entry(entry, changes=scope.can(Can.COMMAND if enquiry else Can.SEE_NAMES))


@router.post("", status_code=201)
def open_incident(scope: Staff, body: IncidentIn) -> IncidentOut:
    def work(session: Session) -> tuple[IncidentOut, LogEntry | None]:
        also = usual_hospitals.put_up if body.usual_hospitals else None
        act = incidents.open_incident(session, scope.caller, facts=body, also=also)
        return serializers.incident(act.picture()), act.entry

    return scope.logged_write(body, work)


@router.get("")
def list_incidents(scope: Anyone) -> list[IncidentOut]:
    """Those the caller has a role in, newest first."""
    with scope.server.database.read() as session:
        return [
            _as_seen_by(scope.caller, Picture(session, each))
            for each in incidents.visible_incidents(session, scope.caller)
            if scope.caller.can(Can.FOLLOW, each.id)
        ]


@router.get("/{incident_id}")
def get_incident(scope: Following) -> IncidentOut:
    with scope.view() as picture:
        return _as_seen_by(scope.caller, picture)


@router.patch("/{incident_id}")
def edit_incident(scope: Commanding, body: IncidentEdit) -> IncidentOut:
    """Changes only the fields that are sent."""
    return scope.act(body, lambda act: incidents.edit_incident(act, edit=body), _show, wide=True)


@router.post("/{incident_id}/level")
def declare_level(scope: Commanding, body: LevelIn) -> IncidentOut:
    """Declares the level, and requests what its run card still lacks."""
    return scope.act(body, lambda act: requests.declare_level(act, level_id=body.level), _show, wide=True)


@router.post("/{incident_id}/close")
def close_incident(scope: Commanding, body: Overridable = Overridable()) -> IncidentOut:
    """409 with `warnings` while anyone is unaccounted for, unless a reason is given."""
    return scope.act(
        body,
        lambda act: incidents.close_incident(act, override_reason=body.override_reason),
        _show,
        wide=True,
    )


@router.post("/{incident_id}/reopen")
def reopen_incident(scope: Commanding, body: Input = NOTHING) -> IncidentOut:
    return scope.act(body, incidents.reopen_incident, _show, wide=True)


@router.get("/{incident_id}/alerts")
def list_alerts(scope: Following, board: Role | Literal["solo"]) -> list[AlertOut]:
    """What that board has not yet acknowledged."""
    scope.caller.require_board(board, scope.incident_id)
    with scope.view() as picture:
        return [
            AlertOut.model_validate(each)
            for each in board_alerts.alerts_for(picture, board, scope.caller.own_hospital(scope.incident_id))
        ]


@router.post("/{incident_id}/acknowledgements")
def acknowledge_alert(scope: Following, body: AcknowledgementIn) -> AcknowledgementOut | None:
    """Null if the alert had already cleared."""
    scope.caller.require_board(body.board, scope.incident_id)
    hospital_id = body.hospital_id or scope.caller.own_hospital(scope.incident_id)
    if body.hospital_id:
        scope.caller.require_hospital(body.hospital_id, scope.incident_id)
    return scope.act(
        body,
        lambda act: board_alerts.acknowledge(act, board=body.board, key=body.key, hospital_id=hospital_id),
        lambda _, row: AcknowledgementOut.model_validate(row) if row else None,
    )


@router.get("/{incident_id}/log")
def read_log(scope: SeeingLog, after: Annotated[int, Query(ge=0, le=MAX_ID)] = 0) -> list[LogEntryOut]:
    """The `MCI-Epoch` header gives the incident's `epoch`. If that has changed, see `/epochs`."""
    with scope.read() as picture:
        scope.response.headers["MCI-Epoch"] = str(picture.incident.epoch)
        return [_entry(scope, each) for each in log_queries.entries_after(picture, after)]


@router.post("/{incident_id}/log/{sequence}/undo")
def undo_entry(scope: Connected, sequence: PathId, body: Input = NOTHING) -> LogEntryOut:
    """Takes back the caller's own entry or a subordinate's, and answers with the new entry."""
    return scope.act(
        body,
        lambda act: undo.undo(act, sequence=sequence),
        lambda _, entry: _entry(scope, entry),
    )
