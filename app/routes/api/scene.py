"""Areas, funnel points, litter teams and staging."""

from fastapi import APIRouter

from app.models import Area, Team, Transport, Unit
from app.routes.api import serializers
from app.routes.api.scope import NOTHING, CallingUp, OnScene, Transporting, Triaging
from app.routes.context import PathId
from app.schemas.fields import Input
from app.schemas.patients import PatientOut
from app.schemas.resources import UnitOut
from app.schemas.scene import (
    AreaEdit,
    AreaIn,
    AreaOut,
    CallUpIn,
    DeliveryIn,
    ErrandIn,
    MoveIn,
    NumberIn,
    RecallIn,
    TeamIn,
    TeamOut,
)
from app.schemas.transports import TransportOut
from app.services.casualties import areas, litter_teams
from app.services.resources import units
from app.services.transport import departures_and_arrivals

router = APIRouter(prefix="/incidents/{incident_id}", tags=["The scene"])


@router.get("/areas")
def list_areas(scope: OnScene) -> list[AreaOut]:
    with scope.read() as picture:
        return [areas.area_out(picture, each) for each in picture.areas]


@router.post("/areas", status_code=201)
def open_area(scope: OnScene, body: AreaIn) -> AreaOut:
    return scope.act(body, lambda act: areas.open_area(act, entry=body), areas.area_out)


@router.patch("/areas/{area_id}")
def edit_area(scope: OnScene, area_id: PathId, body: AreaEdit) -> AreaOut:
    return scope.act(
        body, lambda act: areas.edit_area(act, area=act.get(Area, area_id), edit=body), areas.area_out
    )


@router.post("/patients/{patient_id}/move")
def move_patient(scope: Triaging, patient_id: PathId, body: MoveIn) -> PatientOut:
    return scope.on_patient(body, patient_id, areas.move_patient, area_id=body.area_id)


@router.post("/patients/{patient_id}/number")
def number_patient(scope: Triaging, patient_id: PathId, body: NumberIn) -> PatientOut:
    """The funnel point's next number becomes the tag of a patient who has none."""
    return scope.on_patient(body, patient_id, areas.number_patient, funnel_id=body.funnel_id)


@router.get("/decontamination")
def list_decontamination_queue(scope: Triaging) -> list[PatientOut]:
    """In the order they should go through."""
    with scope.read() as picture:
        return scope.patients(picture, picture.decon_queue)


@router.get("/teams")
def list_teams(scope: Triaging) -> list[TeamOut]:
    with scope.read() as picture:
        return [serializers.team(picture, each) for each in picture.teams]


@router.post("/teams", status_code=201)
def form_team(scope: Triaging, body: TeamIn = TeamIn()) -> TeamOut:
    return scope.act(body, lambda act: litter_teams.form_team(act, entry=body), serializers.team)


@router.post("/teams/{team_id}/send")
def send_team(scope: Triaging, team_id: PathId, body: ErrandIn) -> TeamOut:
    return scope.act(
        body,
        lambda act: litter_teams.send_team(act, team=act.get(Team, team_id), patient_id=body.patient_id),
        serializers.team,
    )


@router.post("/teams/{team_id}/deliver")
def deliver(scope: Triaging, team_id: PathId, body: DeliveryIn) -> TeamOut:
    return scope.act(
        body,
        lambda act: litter_teams.deliver(
            act, team=act.get(Team, team_id), patient_id=body.patient_id, area_id=body.area_id
        ),
        serializers.team,
    )


@router.post("/teams/{team_id}/recall")
def recall_team(scope: Triaging, team_id: PathId, body: RecallIn = RecallIn()) -> TeamOut:
    return scope.act(
        body,
        lambda act: litter_teams.recall(act, team=act.get(Team, team_id), stand_down=body.stand_down),
        serializers.team,
    )


@router.get("/queue")
def get_queue(scope: CallingUp) -> list[UnitOut]:
    """Staged vehicles: those called up first, then the longest staged."""
    with scope.read() as picture:
        return [serializers.unit(picture, each) for each in picture.queue]


@router.post("/units/{unit_id}/call-up")
def call_up(scope: CallingUp, unit_id: PathId, body: CallUpIn = CallUpIn()) -> UnitOut:
    """Sends a unit to the loading zone. Setting it `staged` sends it back."""
    return scope.act(
        body,
        lambda act: units.call_up(act, unit=act.get(Unit, unit_id), area_id=body.area_id),
        serializers.unit,
    )


@router.post("/transports/{transport_id}/notice")
def log_load_notice(scope: Transporting, transport_id: PathId, body: Input = NOTHING) -> TransportOut:
    """Logs the call that the plan asks for with each load."""
    return scope.act(
        body,
        lambda act: departures_and_arrivals.log_notice(act, transport=act.get(Transport, transport_id)),
        serializers.transport,
    )
