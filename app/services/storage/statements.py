"""Reading statements, and giving them to the rules."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import bindparam, select
from sqlalchemy.orm import Session

from app.models import Assessment, CareNote, Incident, IncidentRow, Statement
from app.models.patient import Alias
from app.rules.statements import Said

_ABOUT = (
    select(Statement)
    .where(Statement.subject_table == bindparam("table"), Statement.subject_id == bindparam("id"))
    .order_by(Statement.id)
)


def statements_about(session: Session, subject: Incident | IncidentRow) -> list[Statement]:
    """In the order that they were received."""
    return list(session.scalars(_ABOUT, {"table": subject.__tablename__, "id": subject.id}))


def as_said(row: Statement | Assessment | CareNote | Alias, value: Mapping[str, Any]) -> Said:
    return Said(
        value=value,
        occurred_at=row.occurred_at,
        placed_at=row.placed_at or row.occurred_at,
        device=row.device or "",
        author=row.author,
        sequence=row.log_sequence or 0,
        seen=row.seen,
        serial=row.id or 0,
        about=row.about_id,
        former=row.former or (),
    )


def said_of(session: Session, subject: Incident | IncidentRow, fact: str) -> list[Said]:
    """Everything said of one fact. Pass it to `in_order`."""
    return [as_said(each, each.value) for each in statements_about(session, subject) if each.fact == fact]
