"""Columns that were written with no statement, as by the first release or an import."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import insert

from app.models import Incident, IncidentRow, Statement
from app.rules.statements import Said
from app.schemas.fields import EARLIEST
from app.services.action import Action


def keep_baseline(
    act: Action,
    subject: Incident | IncidentRow,
    fact: str,
    value: dict[str, Any],
    *,
    after: Sequence[Said],
    since: datetime | None,
) -> None:
    """Stores what the columns hold as a statement that follows `after`, which must be in order.

    It goes around the log. Nobody said it in this action, so undoing the action must leave it in place.
    """
    moment = since or EARLIEST
    stamp: dict[str, Any] = {"occurred_at": moment, "placed_at": moment, "device": ""}
    if after and (last := after[-1]).placed_at >= moment:
        stamp = {"occurred_at": last.occurred_at, "placed_at": last.placed_at, "device": last.device}
        stamp["log_sequence"] = last.sequence
    about = {"incident_id": act.incident.id, "subject_table": subject.__tablename__, "subject_id": subject.id}
    row = about | stamp | {"fact": fact, "value": value, "author": ""}
    act.session.connection().execute(insert(Statement), row)
