"""What the boards need from an incident's log, kept up to date an entry at a time."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from app.models import Assessment, Incident, LogEntry
from app.services.caching import frozen_rows
from app.services.caching.frozen_rows import Values
from app.services.storage.change_recorder import Change

#: Entries on one page of the timeline.
PAGE = 200
OWN_ENTRIES = 8
TRIAGE_ACTIONS = ("patient.added", "patient.triaged", "log.undone")


def changes_level(changes: Iterable[Change]) -> bool:
    return any(each["table"] == Incident.__tablename__ and "level" in each["after"] for each in changes)


@dataclass(frozen=True)
class Digest:
    """Its entries are plain copies, oldest first. Of its changes each keeps the first new assessment."""

    latest: tuple[LogEntry, ...] = ()
    triage_by_device: dict[str, tuple[LogEntry, ...]] = field(default_factory=dict)
    last_by_role: dict[str, LogEntry] = field(default_factory=dict)
    undone: frozenset[int] = frozenset()
    level_changed_in: int | None = None

    def after(self, values: Values) -> "Digest":
        changes = values["changes"]
        new = (each for each in changes if each["table"] == Assessment.__tablename__ and not each["before"])
        first = next(new, None)
        entry = frozen_rows.make(LogEntry, values | {"changes": [first] if first else []}, {})
        own = self.triage_by_device
        if entry.action in TRIAGE_ACTIONS:
            own = own | {entry.device: (*own.get(entry.device, ())[1 - OWN_ENTRIES :], entry)}
        declared = entry.action in ("level.declared", "log.undone") and changes_level(changes)
        return replace(
            self,
            latest=(*self.latest[1 - PAGE :], entry),
            triage_by_device=own,
            last_by_role=self.last_by_role | {entry.role: entry},
            undone=self.undone | {entry.undoes} if entry.undoes else self.undone,
            level_changed_in=entry.sequence if declared else self.level_changed_in,
        )
