"""The directory, and an incident's status board."""

from fastapi import APIRouter

from app.models import Hospital
from app.routes.api import serializers
from app.routes.api.scope import NOTHING, Anyone, AtHospital, Placing, Receiving, Staff
from app.routes.context import PathId
from app.schemas.fields import Input
from app.schemas.hospitals import (
    BoardHospitalOut,
    HospitalEdit,
    HospitalIn,
    HospitalOut,
    NewBoardHospital,
    ReportIn,
)
from app.services.state import status_board
from app.services.state.picture import Picture
from app.services.transport import hospitals, usual_hospitals

router = APIRouter(tags=["Hospitals"])


@router.get("/hospitals")
def list_directory(scope: Anyone, drill: bool = False, retired: bool = False) -> list[HospitalOut]:
    """Hospitals that take casualties. The flags add those made up for drills, and retired ones."""
    with scope.server.database.read() as session:
        return [
            HospitalOut.model_validate(each)
            for each in hospitals.directory(session, drill=drill, retired=retired)
        ]


@router.post("/hospitals", status_code=201)
def add_hospital(scope: Staff, body: HospitalIn) -> HospitalOut:
    return scope.write(
        body, lambda session: HospitalOut.model_validate(hospitals.add_hospital(session, facts=body))
    )


@router.patch("/hospitals/{hospital_id}")
def edit_hospital(scope: Staff, hospital_id: PathId, body: HospitalEdit) -> HospitalOut:
    """Changes only the fields that are sent."""
    return scope.write(
        body,
        lambda session: HospitalOut.model_validate(
            hospitals.edit_hospital(session, hospital_id=hospital_id, edit=body)
        ),
    )


def _line(picture: Picture, hospital: Hospital) -> BoardHospitalOut:
    return serializers.board_hospital(status_board.line_on_or_off_board(picture, hospital))


@router.get("/incidents/{incident_id}/hospitals")
def get_status_board(scope: Receiving) -> list[BoardHospitalOut]:
    """A hospital sees its own line only."""
    with scope.view() as picture:
        return [
            serializers.board_hospital(line)
            for line in picture.hospitals.values()
            if scope.caller.speaks_for(line.hospital.id, scope.incident_id)
        ]


@router.post("/incidents/{incident_id}/hospitals", status_code=201)
def add_to_board(scope: Placing, body: NewBoardHospital) -> BoardHospitalOut:
    """Adds a hospital that the directory lacks, to the directory and to this board."""
    return scope.act(body, lambda act: hospitals.add_to_board(act, facts=body), _line, wide=True)


@router.post("/incidents/{incident_id}/usual-hospitals")
def add_usual_hospitals(scope: Placing, body: Input = NOTHING) -> list[BoardHospitalOut]:
    """Puts the nearest hospitals on the board, or else those of last time. It gives the whole board."""
    return scope.act(
        body,
        usual_hospitals.add_usual,
        lambda picture, _: [serializers.board_hospital(line) for line in picture.hospitals.values()],
        wide=True,
    )


@router.put("/incidents/{incident_id}/hospitals/{hospital_id}")
def record_report(scope: AtHospital, hospital_id: PathId, body: ReportIn = ReportIn()) -> BoardHospitalOut:
    """Puts the hospital on the board and records its report. A colour left out keeps its last figure."""
    return scope.act(
        body, lambda act: hospitals.record_report(act, hospital_id=hospital_id, report=body), _line, wide=True
    )


@router.delete("/incidents/{incident_id}/hospitals/{hospital_id}")
def take_off_board(scope: Placing, hospital_id: PathId) -> HospitalOut:
    return scope.act(
        NOTHING,
        lambda act: hospitals.take_off_board(act, hospital_id=hospital_id),
        lambda _, hospital: HospitalOut.model_validate(hospital),
    )
