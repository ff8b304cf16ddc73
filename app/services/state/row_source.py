"""Where a picture gets its rows."""

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Executable, bindparam, or_, select
from sqlalchemy.orm import Session

from app.models import Hospital, HospitalReport, IncidentRow, Patient
from app.models.patient import Alias
from app.services.caching.frozen_rows import Tables
from app.services.caching.log_digest import LogDigest

R = TypeVar("R", bound=IncidentRow)


def on_board(ids: Any) -> ColumnElement[bool]:
    """These hospitals, and those that are on every incident's board."""
    return or_(Hospital.id.in_(ids), Hospital.default & ~Hospital.retired)


@cache
def _all_of(model: type[IncidentRow]) -> Executable:
    return select(model).where(model.incident_id == bindparam("id")).order_by(model.id)


@cache
def _one_of(model: type[IncidentRow]) -> Executable:
    return select(model).where(model.id == bindparam("id"))


def read_table(session: Session, model: type[R], incident_id: int) -> list[R]:
    return list(session.scalars(_all_of(model), {"id": incident_id}))


def read_row(session: Session, model: type[R], row_id: int) -> R | None:
    """The id of a merged record gives the patient that it became."""
    in_session = session.identity_key(model, row_id) in session.identity_map
    row: R | None = (
        session.get(model, row_id) if in_session else session.scalar(_one_of(model), {"id": row_id})
    )
    if row is None and model is Patient:
        survivor = session.scalar(select(Alias.patient_id).where(Alias.merged_id == row_id))
        return session.get(model, survivor) if survivor else None
    return row


class RowSource:
    """Holds any frozen tables that it is given. Everything else comes from the database."""

    def __init__(self, tables: Tables | None = None, digest: LogDigest | None = None) -> None:
        self.tables: Tables = tables or {}
        self.digest = digest

    def hospitals(self, session: Session, ids: Iterable[int]) -> list[Hospital]:
        return list(session.scalars(select(Hospital).where(on_board(ids)).order_by(Hospital.id)))

    def patients_sent_by(self, session: Session, incident_id: int) -> list[Patient]:
        query = select(Patient).where(Patient.incident_id == incident_id, Patient.hospital_id.is_not(None))
        return list(session.scalars(query.order_by(Patient.id)))

    def reports_of(self, session: Session, incident_id: int) -> list[HospitalReport]:
        return read_table(session, HospitalReport, incident_id)
