"""What the boards need from an incident's log, kept in memory and brought up to date one entry at a time."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from types import MappingProxyType

from app.models import Assessment, Incident
from app.services.caching.frozen_rows import Values
from app.services.caching.frozen_values import freeze
from app.services.storage.change_recorder import Change

#: Entries on one page of the timeline.
PAGE = 200
#: How many of its own triage entries a device is shown.
OWN_ENTRIES = 8
TRIAGE_ACTIONS = ("patient.added", "patient.triaged", "log.undone")
LEVEL_ACTIONS = ("level.declared", "log.undone")


def changes_level(changes: Iterable[Change]) -> bool:
    return any(each["table"] == Incident.__tablename__ and "level" in each["after"] for each in changes)


@dataclass(frozen=True, eq=False, slots=True)
class BriefEntry:
    """A `LogEntry` without its mentions and most of its changes, which for an import are thousands."""

    id: int
    incident_id: int
    sequence: int
    action: str
    summary: str
    reason: str | None
    actor: str
    role: str
    device: str
    occurred_at: datetime
    recorded_at: datetime
    late: bool
    undoable: bool
    undoes: int | None
    #: Only the first assessment that the entry added, if any. The timeline shows its color.
    changes: Sequence[Change]
    epoch: int | None = None
    sent_again: bool | None = None


_BRIEF_FIELDS = [each.name for each in fields(BriefEntry) if each.name != "changes"]


def _brief(values: Values) -> BriefEntry:
    added = (each for each in values["changes"] if each["table"] == Assessment.__tablename__)
    first = next((each for each in added if not each["before"]), None)
    return BriefEntry(
        **{name: values[name] for name in _BRIEF_FIELDS}, changes=freeze([first] if first else [])
    )


def _ending_with(entries: tuple[BriefEntry, ...], entry: BriefEntry, *, most: int) -> tuple[BriefEntry, ...]:
    return (*entries, entry)[-most:]


@dataclass(frozen=True)
class LogDigest:
    """Each list of entries has the oldest first."""

    latest: tuple[BriefEntry, ...] = ()
    triage_by_device: Mapping[str, tuple[BriefEntry, ...]] = field(default_factory=dict)
    last_by_role: Mapping[str, BriefEntry] = field(default_factory=dict)
    #: The sequence numbers of the entries that have been undone.
    undone: frozenset[int] = frozenset()
    #: The sequence number of the last entry that changed the level.
    level_changed_in: int | None = None

    def after(self, values: Values) -> "LogDigest":
        """A new digest, with one more entry of the log."""
        entry, by_device = _brief(values), self.triage_by_device
        if entry.action in TRIAGE_ACTIONS:
            own = _ending_with(by_device.get(entry.device, ()), entry, most=OWN_ENTRIES)
            by_device = MappingProxyType({**by_device, entry.device: own})
        level_changed = entry.action in LEVEL_ACTIONS and changes_level(values["changes"])
        return LogDigest(
            latest=_ending_with(self.latest, entry, most=PAGE),
            triage_by_device=by_device,
            last_by_role=MappingProxyType({**self.last_by_role, entry.role: entry}),
            undone=self.undone | {entry.undoes} if entry.undoes else self.undone,
            level_changed_in=entry.sequence if level_changed else self.level_changed_in,
        )
