"""The incident as it stood after any log entry, found by winding its present rows back through the log."""

from bisect import bisect_right
from datetime import datetime

from sqlalchemy import select

from app.models import Incident, LogEntry, Row
from app.services.caching import frozen_rows
from app.services.caching.frozen_rows import Values, frozen_row
from app.services.errors import NotFound
from app.services.incident_clock import time_in
from app.services.state.picture import Picture
from app.services.state.row_source import RowSource
from app.services.storage.change_recorder import Change, revive
from app.services.storage.tables import INCIDENT_MODELS, MODELS

Rows = dict[type[Row], dict[int, Values]]


def recorded_times(picture: Picture) -> list[datetime]:
    """When each entry reached the boards, by the incident's clock, in order. They never go back."""
    query = select(LogEntry.recorded_at).where(LogEntry.incident_id == picture.incident.id)
    times: list[datetime] = []
    for moment in picture.uncached_session().scalars(query.order_by(LogEntry.sequence)):
        times.append(max([time_in(picture.incident, moment), *times[-1:]]))
    return times


def _wind_back(rows: Rows, change: Change) -> None:
    model = MODELS[change["table"]]
    if model not in rows:  # The hospital directory, which has no history of its own.
        return
    table, row_id = rows[model], change["id"]
    if change["before"] is None:
        table.pop(row_id, None)
    elif change["after"] is None:
        table[row_id] = frozen_rows.defaults(model) | revive(model, change["before"]) | {"id": row_id}
    else:
        table[row_id] |= revive(model, change["before"])


def after_entry(picture: Picture, sequence: int, *, at: datetime | None = None) -> Picture:
    """`at` is the moment to measure waits from. By default it is when that entry was recorded."""
    session, incident = picture.uncached_session(), picture.incident
    if not 1 <= sequence <= incident.sequence:
        raise NotFound(f"The log has no entry {sequence}.")
    rows: Rows = {Incident: {incident.id: frozen_rows.values_of(Incident, incident)}}
    for model in INCIDENT_MODELS:
        rows[model] = {
            each["id"]: each for each in frozen_rows.read(session, model, model.incident_id == incident.id)
        }
    later = select(LogEntry.changes).where(LogEntry.incident_id == incident.id, LogEntry.sequence > sequence)
    for changes in session.scalars(later.order_by(LogEntry.sequence.desc())):
        for change in changes:
            _wind_back(rows, change)
    tables: dict[type[Row], dict[int, Row]] = {}
    for model in INCIDENT_MODELS:
        tables[model] = {key: frozen_row(model, rows[model][key], tables) for key in sorted(rows[model])}
    then = frozen_row(
        Incident, rows[Incident][incident.id] | {"sequence": sequence}, tables, plan=picture.plan
    )
    now = at or recorded_times(picture)[sequence - 1]
    # Other incidents keep logs of their own, so what they had sent by then is not known here.
    return Picture(session, then, source=RowSource(tables), now=now, alone=True)


def at_moment(picture: Picture, moment: datetime) -> Picture:
    """As the boards showed it. An entry that waited for a signal appears when it arrived."""
    return after_entry(picture, max(1, bisect_right(recorded_times(picture), moment)), at=moment)
