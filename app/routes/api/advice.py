"""Transport advice, the forecast, and hospital control."""

from fastapi import APIRouter

from app.models import Transport
from app.routes.api import serializers
from app.routes.api.scope import Controlling, Directing, Placing, Transporting
from app.routes.context import PathId
from app.schemas.advice import AcceptIn, AdviceOut, DestinationIn, ForecastOut
from app.schemas.hospitals import AllCallIn, AllCallOut, ReachIn
from app.schemas.incidents import IncidentOut
from app.schemas.receiving import InboundOut
from app.schemas.transports import TransportOut
from app.services.permissions import Can
from app.services.transport import accepting_advice, forecasts, hospital_control, inbound

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Advice and control"])


@router.get("/recommendations")
def get_recommendations(scope: Placing) -> AdviceOut:
    """Most urgent first. Each load's warnings assume that those before it are accepted."""
    with scope.view() as picture:
        return serializers.advice(picture)


@router.post("/recommendations/accept", status_code=201)
def accept_load(scope: Transporting, body: AcceptIn) -> TransportOut:
    """Loads exactly what is sent. If the advice has gone stale, any warning not shown gives a 409."""
    return scope.act(body, lambda act: accepting_advice.accept_load(act, order=body), serializers.transport)


@router.post("/transports/{transport_id}/destination")
def give_destination(scope: Placing, transport_id: PathId, body: DestinationIn) -> TransportOut:
    return scope.act(
        body,
        lambda act: accepting_advice.give_destination(
            act, transport=act.get(Transport, transport_id), order=body
        ),
        serializers.transport,
    )


@router.get("/forecast")
def get_forecast(scope: Directing) -> ForecastOut:
    with scope.view() as picture:
        return forecasts.forecast(picture)


@router.post("/all-calls", status_code=201)
def send_all_call(scope: Controlling, body: AllCallIn = AllCallIn()) -> AllCallOut:
    """Asks every hospital on the board for a new report."""
    return scope.act(
        body,
        lambda act: hospital_control.send_all_call(act, message=body.message),
        hospital_control.all_call_state,
    )


@router.get("/all-calls")
def list_all_calls(scope: Placing) -> list[AllCallOut]:
    with scope.view() as picture:
        return [hospital_control.all_call_state(picture, each) for each in picture.all_calls]


@router.put("/control")
def set_reachable(scope: Transporting, body: ReachIn) -> IncidentOut:
    """While control cannot be reached, Transportation picks the hospitals."""
    return scope.act(
        body,
        lambda act: hospital_control.set_reachable(act, reachable=body.reachable),
        lambda picture, _: serializers.incident(picture),
    )


@router.get("/unconfirmed")
def list_unconfirmed(scope: Placing) -> list[InboundOut]:
    """Patients who were sent and whom no one has confirmed, by load, the longest gone first."""
    with scope.view() as picture:
        return [
            serializers.inbound(picture, each, names=scope.can(Can.SEE_NAMES))
            for each in inbound.unconfirmed(picture)
        ]
