"""Baselines: statements that stand in for changes that left none.

The first release kept only columns, and a few things still write them directly, such as an import. Before
a fact is derived, a baseline records what its columns hold. So nothing is lost, and a late entry is still
weighed against it. Each kind of fact says which columns mean what, and leaves the rest to this module.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from app.models import Incident, IncidentRow, LogEntry, Patient, Statement
from app.rules.statements import BASELINE, Said, is_baseline
from app.schemas.fields import EARLIEST


def baseline(
    subject: Incident | IncidentRow,
    fact: str,
    value: Mapping[str, Any],
    since: datetime | None,
    *,
    after: Sequence[Said] = (),
    written_by: LogEntry | None = None,
) -> Statement:
    """A row for the caller to add. It is placed at `since`, but never before `after`, which is in order.

    Everyone is taken to have seen it, unless it is known which entry wrote the columns.
    """
    row = Statement(subject_table=subject.__tablename__, subject_id=subject.id, fact=fact)
    row.value = {**value, BASELINE: subject.id}
    row.occurred_at = row.placed_at = moment = since or EARLIEST
    row.author = row.device = ""
    if written_by:
        row.author, row.device, row.log_sequence = written_by.actor, written_by.device, written_by.sequence
    if after and (last := after[-1]).placed_at >= moment:
        row.occurred_at, row.placed_at = last.occurred_at, last.placed_at
        row.device, row.log_sequence = last.device, last.sequence
    return row


def outlasts_undo(row: Statement, entry: LogEntry, *, moves_entries: bool) -> bool:
    """Whether a statement that this entry added stays when the entry is undone.

    A baseline tells of an earlier change, so it does. But an undo makes one only to put the record back, and
    a merge, a split or a separation makes a patient's for the record as it then is.
    """
    its_own = entry.undoes or (moves_entries and row.subject_table == Patient.__tablename__)
    return is_baseline(row.value) and not its_own


def wind_back(row: Statement, before: Mapping[str, Any]) -> None:
    """The change that it stands in for is being undone, so it must say what the columns held before."""
    row.value = {name: before.get(name, value) for name, value in row.value.items()}
