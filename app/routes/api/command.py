"""The chart, checklists, reports, hazards and demobilization."""

from typing import Annotated

from fastapi import APIRouter, Path

from app.models import Hazard
from app.routes.api import serializers
from app.routes.api.scope import NOTHING, Commanding, Directing, Following, OnScene, Placing
from app.routes.context import PathId
from app.schemas.command import (
    BenchmarkOut,
    BroadcastOut,
    ChannelIn,
    ChannelOut,
    ChecklistOut,
    HazardIn,
    HazardOut,
    HolderIn,
    PositionOut,
    ProgressIn,
    ProgressOut,
    ReportIn,
    ReportOut,
    TickIn,
    TransferIn,
)
from app.schemas.fields import Input, Overridable
from app.schemas.incidents import IncidentOut
from app.schemas.resources import UnitOut
from app.services.command import hazards_and_level, positions, reports
from app.services.resources import demobilization
from app.services.state import scene_figures
from app.services.state.picture import Picture
from app.vocabulary import Role

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Command"])

PathKey = Annotated[str, Path(max_length=40)]


def _report(_picture: Picture, report: object) -> ReportOut:
    return ReportOut.model_validate(report)


def _hazard(_picture: Picture, hazard: Hazard) -> HazardOut:
    return HazardOut.model_validate(hazard)


@router.get("/positions")
def get_chart(scope: OnScene) -> list[PositionOut]:
    with scope.read() as picture:
        return positions.chart_of(picture)


@router.put("/positions/{position}")
def assign_position(scope: Directing, position: PathKey, body: HolderIn) -> PositionOut:
    return scope.act(
        body,
        lambda act: positions.assign_position(act, key=position, holder=body.holder),
        lambda picture, key: next(each for each in positions.chart_of(picture) if each.key == key),
    )


@router.post("/command-transfers", status_code=201)
def transfer_command(scope: Commanding, body: TransferIn) -> ReportOut:
    """Answers with the briefing. It changes nobody's access: invite the new commander separately."""
    return scope.act(body, lambda act: reports.transfer_command(act, transfer=body), _report)


@router.get("/checklists")
def get_checklists(scope: Following, board: Role) -> list[ChecklistOut]:
    scope.caller.require_board(board, scope.incident_id)
    with scope.read() as picture:
        return positions.checklists(picture, board)


@router.put("/checklists/{position}/{number}")
def tick(scope: Following, position: PathKey, number: PathId, body: TickIn = TickIn()) -> ChecklistOut:
    return scope.act(
        body,
        lambda act: positions.tick(act, key=position, number=number, done=body.done),
        lambda _, each: each,
    )


@router.get("/channels")
def list_channels(scope: Following) -> list[ChannelOut]:
    with scope.read() as picture:
        return positions.channels(picture)


@router.put("/channels/{channel}")
def set_channel(scope: Commanding, channel: PathKey, body: ChannelIn) -> ChannelOut:
    return scope.act(
        body,
        lambda act: positions.set_channel(act, key=channel, name=body.name),
        lambda picture, key: next(each for each in positions.channels(picture) if each.key == key),
    )


@router.get("/reports")
def list_reports(scope: OnScene) -> list[ReportOut]:
    with scope.read() as picture:
        return [_report(picture, each) for each in picture.reports]


@router.post("/reports", status_code=201)
def give_report(scope: Commanding, body: ReportIn) -> ReportOut:
    """One of the plan's reports. Its answers also set the rough count, location, hazards and areas."""
    return scope.act(body, lambda act: reports.give_report(act, report=body), _report)


@router.get("/progress-report")
def draft_progress_report(scope: Directing) -> ProgressOut:
    with scope.read() as picture:
        return ProgressOut(lines=reports.situation_lines(picture), due_at=reports.progress_due_at(picture))


@router.post("/progress-report", status_code=201)
def give_progress_report(scope: Commanding, body: ProgressIn = ProgressIn()) -> ReportOut:
    return scope.act(body, lambda act: reports.give_progress_report(act, report=body), _report)


@router.get("/benchmarks")
def list_benchmarks(scope: Directing) -> list[BenchmarkOut]:
    with scope.read() as picture:
        return [BenchmarkOut.model_validate(each) for each in scene_figures.benchmarks(picture)]


@router.get("/hazards")
def list_hazards(scope: Following) -> list[HazardOut]:
    with scope.read() as picture:
        return [_hazard(picture, each) for each in picture.hazards]


@router.post("/hazards", status_code=201)
def raise_hazard(scope: OnScene, body: HazardIn) -> HazardOut:
    """Anyone at the scene can. It reaches every board."""
    return scope.act(body, lambda act: hazards_and_level.raise_hazard(act, text=body.text), _hazard)


@router.post("/hazards/{hazard_id}/clear")
def clear_hazard(scope: Commanding, hazard_id: PathId, body: Input = NOTHING) -> HazardOut:
    return scope.act(
        body, lambda act: hazards_and_level.clear_hazard(act, hazard=act.get(Hazard, hazard_id)), _hazard
    )


@router.get("/broadcasts")
def list_broadcasts(scope: Directing) -> list[BroadcastOut]:
    """Standing hazards and the level, each with who has not acknowledged it."""
    with scope.read() as picture:
        return [BroadcastOut.model_validate(each) for each in hazards_and_level.current(picture)]


@router.post("/demobilize")
def begin_demobilization(scope: Commanding, body: Input = NOTHING) -> IncidentOut:
    """Adds the plan's closing calls and callbacks to the notifications."""
    return scope.act(body, demobilization.begin, lambda picture, _: serializers.incident(picture))


@router.post("/units/release")
def release_idle_units(scope: Commanding, body: Overridable = Overridable()) -> list[UnitOut]:
    """Releases every unit with no patient aboard, and cancels open requests."""
    return scope.act(
        body,
        lambda act: demobilization.release_idle_units(act, override_reason=body.override_reason),
        lambda picture, units: [serializers.unit(picture, each) for each in units],
    )


@router.post("/stand-down")
def stand_hospitals_down(scope: Placing, body: Overridable = Overridable()) -> IncidentOut:
    return scope.act(
        body,
        lambda act: demobilization.stand_hospitals_down(act, override_reason=body.override_reason),
        lambda picture, _: serializers.incident(picture),
    )
