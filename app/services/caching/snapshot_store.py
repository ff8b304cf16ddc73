"""The last few snapshots of each incident that is in use, shared by every thread of a server.

There is no lock. Two threads may each overwrite the other's new snapshot, which costs only a second read.
"""

from datetime import datetime

from sqlalchemy.orm import Session

from app.services.caching import snapshots
from app.services.caching.snapshots import Snapshot

#: With several, a reader whose transaction began a few writes ago still finds one that is not ahead of it.
KEPT_VERSIONS = 8
KEPT_INCIDENTS = 32

#: By incident, the oldest first. The incident that was written to last is at the end.
Store = dict[int, tuple[Snapshot, ...]]


def _store(session: Session) -> Store:
    store: Store = session.info["shared"].setdefault("snapshots", {})
    return store


def find_snapshot(
    session: Session, incident_id: int, sequence: int, recorded_at: datetime
) -> Snapshot | None:
    """The snapshot from after this log entry, if it is in the store."""
    for each in _store(session).get(incident_id, ()):
        if (each.sequence, each.recorded_at) == (sequence, recorded_at):
            return each
    return None


def snapshot_after(session: Session, incident_id: int, sequence: int, recorded_at: datetime) -> Snapshot:
    """Finds it, or makes and stores it. The session must see the incident as it was after this entry."""
    if found := find_snapshot(session, incident_id, sequence, recorded_at):
        return found
    store = _store(session)
    versions = store.get(incident_id, ())
    base = next((each for each in reversed(versions) if each.sequence <= sequence), None)
    made = snapshots.advance(session, incident_id, base) if base else None
    if base and made is None:  # After an erasure or a restore, the stored ones are all wrong.
        versions = ()
    made = made or snapshots.load(session, incident_id)
    _put(store, incident_id, (*versions, made)[-KEPT_VERSIONS:])
    return made


def _put(store: Store, incident_id: int, versions: tuple[Snapshot, ...]) -> None:
    store.pop(incident_id, None)  # This moves it to the end.
    store[incident_id] = tuple(sorted(versions, key=lambda each: each.sequence))
    for unused in list(store)[:-KEPT_INCIDENTS]:
        store.pop(unused, None)
