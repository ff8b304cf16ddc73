"""One trip of one unit. `services/transport/journeys/standing.py` writes its unit, hospital and times."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import JSON, ForeignKey, Index, false, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import KEEP_IDS, IncidentRow
from app.models.resource import Unit
from app.vocabulary import ACCEPTED_ADVICE, RECORDED_GONE, RECORDED_LATE, ChosenBy

TransportStatus = Literal["loaded", "en_route", "arrived", "handed_over", "cancelled"]

_HOLDS_UNIT = text("cancelled_at IS NULL AND unit_freed_at IS NULL")


class Transport(IncidentRow):
    __tablename__ = "transports"
    __table_args__ = (
        Index(
            "one_trip_per_unit",
            "unit_id",
            unique=True,
            sqlite_where=_HOLDS_UNIT,
            postgresql_where=_HOLDS_UNIT,
        ),
        KEEP_IDS,
    )

    unit_id: Mapped[int] = mapped_column(ForeignKey("units.id"))
    hospital_id: Mapped[int | None] = mapped_column(ForeignKey("hospitals.id"))
    chosen_by: Mapped[ChosenBy | None]
    #: The warnings that were overridden, and why.
    warnings: Mapped[list[str]] = mapped_column(default=list)
    override_reason: Mapped[str | None]
    area_id: Mapped[int | None] = mapped_column(ForeignKey("areas.id"))
    #: The plan's call about this load.
    notified_at: Mapped[datetime | None]
    notified_by: Mapped[str | None]
    loaded_at: Mapped[datetime]
    departed_at: Mapped[datetime | None]
    #: When the last patient aboard was confirmed.
    arrived_at: Mapped[datetime | None]
    #: When the unit came back or was released. Its patients may still be unconfirmed.
    unit_freed_at: Mapped[datetime | None]
    cancelled_at: Mapped[datetime | None]
    #: When another vehicle took the load on, and whether that was because this one had broken down.
    handed_over_at: Mapped[datetime | None]
    broke_down: Mapped[bool] = mapped_column(default=False, server_default=false())
    #: The hospital that a transfer left. None for a load from the scene.
    from_hospital_id: Mapped[int | None]
    #: The patients who rode in it and have since gone on, in another vehicle or to another hospital.
    former_ids: Mapped[list[int] | None] = mapped_column(JSON(none_as_null=True))
    #: Each time that its crew chose another hospital: the statement's `id`, `from_id` and `hospital_id`.
    diversions: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))

    unit: Mapped[Unit] = relationship()

    @property
    def status(self) -> TransportStatus:
        if self.cancelled_at:
            return "cancelled"
        if self.arrived_at:
            return "arrived"
        if self.handed_over_at:
            return "handed_over"
        return "en_route" if self.departed_at else "loaded"

    @property
    def ended_at(self) -> datetime | None:
        """When its last patient left the vehicle."""
        return self.arrived_at or self.handed_over_at

    @property
    def as_advised(self) -> bool:
        """Whether its warnings were all on advice that someone accepted."""
        return (self.override_reason or "").startswith(f"{ACCEPTED_ADVICE}:")

    @property
    def overridden(self) -> bool:
        """Whether someone was warned, and went ahead."""
        unasked = self.as_advised or self.override_reason in (None, RECORDED_LATE, RECORDED_GONE)
        return bool(self.warnings) and not unasked

    @property
    def holds_unit(self) -> bool:
        return self.cancelled_at is None and self.unit_freed_at is None
