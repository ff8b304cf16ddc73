"""Loads, departures and arrivals."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter

from app.models import Transport
from app.routes.api import crews, serializers
from app.routes.api.scope import IncidentScope, Placing, Receiving, Transporting
from app.routes.context import PathId
from app.schemas.fields import Explained, Input
from app.schemas.patients import PatientOut
from app.schemas.transports import (
    ArrivalIn,
    ArrivalsIn,
    DepartIn,
    DepartureIn,
    TransportEdit,
    TransportIn,
    TransportOut,
)
from app.services.permissions import Can
from app.services.transport import crew_reports, departures_and_arrivals, loads

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Transport"])


def _on_transport(
    scope: IncidentScope, body: Input, transport_id: int, do: Callable[..., Transport], **values: Any
) -> TransportOut:
    return scope.act(
        body, lambda act: do(act, transport=act.get(Transport, transport_id), **values), serializers.transport
    )


@router.post("/transports", status_code=201)
def assign_transport(scope: Transporting, body: TransportIn) -> TransportOut:
    """409 if it is impossible, or with `warnings` if it is unwise and no reason is given."""
    return scope.act(body, lambda act: loads.assign_transport(act, order=body), serializers.transport)


@router.get("/transports")
def list_transports(scope: Placing) -> list[TransportOut]:
    with scope.read() as picture:
        return [serializers.transport(picture, each) for each in picture.transports]


@router.patch("/transports/{transport_id}")
def change_load(scope: Transporting, transport_id: PathId, body: TransportEdit) -> TransportOut:
    """Changes only what is sent, with the same warnings as a new load."""
    return _on_transport(scope, body, transport_id, loads.change_load, edit=body)


@router.post("/transports/{transport_id}/cancel")
def cancel_load(scope: Transporting, transport_id: PathId, body: Explained = Explained()) -> TransportOut:
    return _on_transport(scope, body, transport_id, loads.cancel_load, reason=body.reason)


@router.post("/transports/{transport_id}/depart")
def depart(scope: crews.OrTransporting, transport_id: PathId, body: DepartIn = DepartIn()) -> TransportOut:
    if crews.speaks_as_crew(scope, Can.TRANSPORT):
        return crews.on_own_load(scope, body, transport_id, crew_reports.leave)
    return _on_transport(
        scope, body, transport_id, departures_and_arrivals.depart, hospital_id=body.hospital_id
    )


@router.post("/transports/{transport_id}/arrive")
def arrive(scope: crews.OrReceiving, transport_id: PathId, body: ArrivalIn = ArrivalIn()) -> TransportOut:
    """Confirms everyone aboard."""
    if crews.speaks_as_crew(scope, Can.RECEIVE):
        return crews.on_own_load(scope, body, transport_id, crew_reports.arrive, hospital_id=body.hospital_id)
    return _on_transport(
        scope, body, transport_id, departures_and_arrivals.arrive, hospital_id=body.hospital_id
    )


@router.post("/transports/arrive")
def all_arrive(scope: Placing, body: ArrivalsIn) -> list[TransportOut]:
    """Confirms everyone on these loads, each at the hospital it was sent to, in one entry."""
    return scope.act(
        body,
        lambda act: departures_and_arrivals.all_arrive(
            act, transport_ids=body.transport_ids, hospital_ids=body.hospital_ids
        ),
        lambda picture, arrived: [serializers.transport(picture, each) for each in arrived],
    )


@router.post("/patients/{patient_id}/arrive")
def confirm_arrival(scope: Receiving, patient_id: PathId, body: ArrivalIn = ArrivalIn()) -> PatientOut:
    """Confirms one patient and leaves the rest of their load alone."""
    return scope.on_patient(
        body, patient_id, departures_and_arrivals.confirm_arrival, hospital_id=body.hospital_id
    )


@router.post("/departures", status_code=201)
def record_departure(scope: Transporting, body: DepartureIn) -> TransportOut:
    """Records a vehicle that has already left, on a roster or not. It needs no override."""
    return scope.act(
        body, lambda act: departures_and_arrivals.record_departure(act, gone=body), serializers.transport
    )
