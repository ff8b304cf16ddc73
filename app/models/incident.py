"""An incident and its append-only log."""

from datetime import datetime
from functools import cached_property
from typing import Any

from sqlalchemy import JSON, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, object_session, relationship

from app.models.base import KEEP_IDS, Base, IncidentRow, Row
from app.plans import Plan
from app.vocabulary import IncidentKind


class Incident(Row):
    __tablename__ = "incidents"

    name: Mapped[str]
    #: The incident's own copy of its plan, so that editing a plan never rewrites history.
    plan_copy: Mapped[dict[str, Any]] = mapped_column(deferred=True)
    timezone: Mapped[str]
    kind: Mapped[IncidentKind]
    drill: Mapped[bool]
    hazmat: Mapped[bool]
    estimated_patients: Mapped[int | None]
    location: Mapped[str | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    level: Mapped[str | None]
    level_declared_at: Mapped[datetime | None]
    demobilizing_at: Mapped[datetime | None]
    #: When the hospitals were told to expect no more.
    stood_down_at: Mapped[datetime | None]
    #: When haz-mat was recognized, if patients had been found by then, and when Command said who was exposed.
    exposure_asked_at: Mapped[datetime | None]
    exposure_answered_at: Mapped[datetime | None]
    soonest_care_first: Mapped[bool] = mapped_column(default=False)
    control_unreachable: Mapped[bool] = mapped_column(default=False)
    opened_at: Mapped[datetime]
    closed_at: Mapped[datetime | None]
    #: The log entry in which its identities were last erased.
    erased_in: Mapped[int | None]
    #: A drill's own clock, which `incident_clock` reads. With none, the incident keeps real time.
    clock_segments: Mapped[list[dict[str, Any]] | None]
    #: The time of closing by the server's clock, if the incident has its own or the server's has been moved.
    really_closed_at: Mapped[datetime | None]
    #: The number of the last log entry.
    sequence: Mapped[int] = mapped_column(default=0)
    #: Never goes back, even on an undo: a number may already be written on a patient.
    last_patient_number: Mapped[int] = mapped_column(default=0)
    #: The first and last of each run of numbers that devices were given to write on ribbons.
    ribbon_numbers: Mapped[list[list[int]] | None] = mapped_column(JSON(none_as_null=True))
    #: The `horizon` of its last log entry.
    horizon: Mapped[datetime | None]
    #: A restore changes it, because the log's numbers since the backup are then given to other entries.
    epoch: Mapped[int] = mapped_column(default=1, server_default="1")
    #: A `storage.epochs.PastEpoch` for each earlier epoch, oldest first.
    past_epochs: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))
    #: When its last log entry was recorded. Its time never goes back past this.
    last_recorded_at: Mapped[datetime | None]
    #: `{seconds, opened_at}` for each correction of its times, oldest first, with the earlier opening.
    time_shifts: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))

    @property
    def openings(self) -> list[datetime]:
        """Each `opened_at` that it has had. Devices know it by the first, which never changes."""
        earlier = (datetime.fromisoformat(each["opened_at"]) for each in self.time_shifts or ())
        return [*earlier, self.opened_at]

    @cached_property
    def plan(self) -> Plan:
        """The copy never changes, so a server reads and checks it once."""
        session = object_session(self)
        if session is None or "shared" not in session.info:
            return Plan.model_validate(self.plan_copy)
        plans: dict[tuple[int, datetime], Plan] = session.info["shared"].setdefault("plans", {})
        key = self.id, self.opened_at  # A restored database may use the id for another incident.
        if key not in plans or "plan_copy" in vars(self):
            plans[key] = Plan.model_validate(self.plan_copy)
        return plans[key]


class LogEntry(IncidentRow):
    __tablename__ = "log_entries"
    __table_args__ = (
        UniqueConstraint("incident_id", "sequence"),
        UniqueConstraint("incident_id", "undoes"),
        KEEP_IDS,
    )

    sequence: Mapped[int]
    action: Mapped[str]
    #: One sentence for the timeline. It never holds a patient's name.
    summary: Mapped[str]
    reason: Mapped[str | None]
    actor: Mapped[str]
    role: Mapped[str]
    device: Mapped[str]
    occurred_at: Mapped[datetime]
    recorded_at: Mapped[datetime]
    #: `{table, id, before, after}` for each row touched. A new row has no `before`, a deleted one no `after`.
    changes: Mapped[list[dict[str, Any]]]
    #: Recorded after the incident was closed.
    late: Mapped[bool]
    undoable: Mapped[bool]
    #: The sequence number of the entry that this one takes back.
    undoes: Mapped[int | None]
    #: The last entry that its author had seen. None if it was dated on purpose.
    seen: Mapped[int | None]
    #: The latest place of this entry or any before it. Whoever has seen this entry is placed after that.
    horizon: Mapped[datetime | None]
    #: The incident's epoch when it was recorded. None for an entry that the first release stored.
    epoch: Mapped[int | None]
    #: What a device needs in order to send it again after a restore. It holds no name.
    ticket: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    #: A restore lost it, and a device sent it again.
    sent_again: Mapped[bool | None]

    mentions: Mapped[list["Mention"]] = relationship()


class Mention(Base):
    """Puts a log entry in a patient's history. It outlives a patient whose entry is undone."""

    __tablename__ = "mentions"

    entry_id: Mapped[int] = mapped_column(ForeignKey("log_entries.id"), primary_key=True)
    patient_id: Mapped[int] = mapped_column(primary_key=True, index=True)


class Acknowledgement(IncidentRow):
    """One board has seen one alert. Alerts themselves are derived, and known by their keys."""

    __tablename__ = "acknowledgements"
    __table_args__ = (UniqueConstraint("incident_id", "board", "alert"), KEEP_IDS)

    board: Mapped[str]
    alert: Mapped[str]
