"""Rows and derived values as the API gives them."""

from typing import Any

from app import clock
from app.models import LogEntry, Patient, ResourceRequest, Team, Transport, Unit
from app.rules.advice import Proposal
from app.schemas.advice import AdviceOut, DestinationAdvice, IdleUnit, LoadAdvice, WaitingPatient
from app.schemas.hospitals import BoardHospitalOut
from app.schemas.identity import HitOut, IdentityOut, MergedOut
from app.schemas.incidents import CountsOut, IncidentOut, LogEntryOut
from app.schemas.patients import PatientOut
from app.schemas.receiving import InboundOut
from app.schemas.resources import RequestOut, UnitOut
from app.schemas.scene import TeamOut
from app.schemas.transports import TransportOut
from app.services.casualties.names import NAME_COLUMNS
from app.services.casualties.patient_search import Hit
from app.services.state.picture import Picture
from app.services.state.status_board import Line
from app.services.storage import epochs
from app.services.transport.inbound import Inbound

_NAMELESS = {**dict.fromkeys((*NAME_COLUMNS, "description")), "name_confirmed": False}


def _build(schema: Any, row: object, **derived: Any) -> dict[str, Any]:
    """The schema's fields: those given, and the rest from the row."""
    return {name: derived[name] if name in derived else getattr(row, name) for name in schema.model_fields}


def incident(picture: Picture) -> IncidentOut:
    suggested = picture.suggested_level
    return IncidentOut(
        **_build(
            IncidentOut,
            picture.incident,
            plan=picture.plan.id,
            protocols_open=picture.protocols_open,
            suggested_level=suggested.id if suggested else None,
            counts=CountsOut.model_validate(picture.counts),
        )
    )


def patient(row: Patient, *, names: bool) -> PatientOut:
    output = PatientOut.model_validate(row)
    return output if names else output.model_copy(update=_NAMELESS)


def identity(picture: Picture, row: Patient, *, names: bool) -> IdentityOut:
    return IdentityOut(
        former_tags=picture.former_tags[row.id],
        look_alikes=picture.look_alikes.get(row.id, []),
        other_names=picture.other_names(row) if names else [],
        merged=[MergedOut.model_validate(each) for each in picture.aliases[row.id] if each.merged_id],
    )


def hit(picture: Picture, found: Hit, *, names: bool) -> HitOut:
    known = dict(identity(picture, found.patient, names=names))
    return HitOut(**_build(HitOut, found, patient=patient(found.patient, names=names), **known))


def unit(picture: Picture, row: Unit) -> UnitOut:
    trip = picture.trip_of(row)
    state = {"status": picture.unit_status(row), "transport_id": trip and trip.id}
    return UnitOut(**_build(UnitOut, row, **state, call_sign=row.own_call_sign, label=row.call_sign))


def request(picture: Picture, row: ResourceRequest) -> RequestOut:
    order = picture.order_for(row)
    unit_ids = [each.id for each in order.units]
    return RequestOut(
        **_build(RequestOut, row, status=order.status, outstanding=order.outstanding, unit_ids=unit_ids)
    )


def transport(picture: Picture, row: Transport) -> TransportOut:
    return TransportOut(
        **_build(TransportOut, row, patient_ids=[each.id for each in picture.carried_by(row)])
    )


def board_hospital(line: Line) -> BoardHospitalOut:
    places, report = line.destination.places, line.report
    return BoardHospitalOut(
        **_build(
            BoardHospitalOut,
            line.destination,
            offered={colour: each.offered for colour, each in places.items()},
            sent={colour: each.sent for colour, each in places.items()},
            remaining={colour: each.left for colour, each in places.items()},
            shared=any(each.shared for each in places.values()),
            kind=line.hospital.kind,
            total_sent=line.total_sent,
            disaster_plan=line.disaster_plan,
            note=line.note,
            reported_by=report and report.reported_by,
            reported_at=report and report.reported_at,
            stale=line.stale,
        )
    )


def log_entry(entry: LogEntry, *, changes: bool = True) -> LogEntryOut:
    """`changes` holds whole rows, names included."""
    place = {"epoch": entry.epoch or epochs.FIRST, "sent_again": bool(entry.sent_again)}
    return LogEntryOut(**_build(LogEntryOut, entry, changes=entry.changes if changes else [], **place))


def _proposal(proposal: Proposal) -> dict[str, Any]:
    ids = {"unit_id": proposal.unit.id, "hospital_id": proposal.hospital.id}
    return {**ids, "patient_ids": [each.id for each in proposal.riders], "reasons": proposal.reasons}


def advice(picture: Picture) -> AdviceOut:
    given = picture.advice
    return AdviceOut(
        loads=[LoadAdvice(**_proposal(each), warnings=each.warnings) for each in given.loads],
        destinations=[
            DestinationAdvice(
                **_proposal(each),
                warnings=each.hospital_warnings,
                transport_id=picture.trips[each.unit.id].id,
            )
            for each in given.destinations
        ],
        waiting=[
            WaitingPatient(patient_id=each.id, reason=given.waiting[each.id])
            for each in picture.waiting
            if each.id in given.waiting
        ],
        idle=[IdleUnit(unit_id=unit_id, reason=reason) for unit_id, reason in given.idle.items()],
        missing=given.missing,
    )


def inbound(picture: Picture, coming: Inbound, *, names: bool) -> InboundOut:
    load = coming.load
    return InboundOut(
        transport_id=load.id,
        call_sign=load.unit.call_sign,
        hospital_id=load.hospital_id,
        departed_at=load.departed_at,
        minutes_gone=clock.minutes_between(load.departed_at, picture.as_of) if load.departed_at else None,
        eta=coming.eta,
        overdue=coming.overdue,
        patients=[patient(each, names=names) for each in coming.patients],
    )


def team(picture: Picture, row: Team) -> TeamOut:
    patient_id = next((each.id for each in picture.to_extract if each.team_id == row.id), None)
    return TeamOut(**_build(TeamOut, row, patient_id=patient_id))
