"""The hospital directory, and what hospitals report during an incident."""

from datetime import datetime

from sqlalchemy import ForeignKey, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import KEEP_IDS, IncidentRow, Row
from app.rules.travel import distance_km
from app.vocabulary import HospitalKind, HospitalStatus

KM_PER_MILE = 1.609344


class Hospital(Row):
    __tablename__ = "hospitals"

    name: Mapped[str]
    kind: Mapped[HospitalKind] = mapped_column(String, default="hospital", server_default="hospital")
    trauma_level: Mapped[int | None]
    pediatric_trauma_level: Mapped[int | None]
    pediatric_only: Mapped[bool]
    helipad: Mapped[bool]
    capabilities: Mapped[list[str]]
    phone: Mapped[str | None]
    latitude: Mapped[float | None]
    longitude: Mapped[float | None]
    #: On every open incident's board without being put there.
    default: Mapped[bool] = mapped_column("is_default")
    #: Made up for practice, and never offered to a real incident.
    drill_only: Mapped[bool]
    #: No longer takes casualties. It stays for the incidents that used it.
    retired: Mapped[bool] = mapped_column(default=False)
    address: Mapped[str | None]
    city: Mapped[str | None]
    state: Mapped[str | None]
    postal_code: Mapped[str | None]
    #: How imported lists gave its name and street, so that a match is decided only once.
    listed_as: Mapped[list[str] | None]

    def miles_from(self, latitude: float | None, longitude: float | None) -> float | None:
        """In a straight line. None unless both places are known."""
        if latitude is None or longitude is None or self.latitude is None or self.longitude is None:
            return None
        return distance_km((latitude, longitude), (self.latitude, self.longitude)) / KM_PER_MILE


class Listing(IncidentRow):
    """A hospital's line on one incident's status board."""

    __tablename__ = "listings"
    __table_args__ = (UniqueConstraint("incident_id", "hospital_id"), KEEP_IDS)

    hospital_id: Mapped[int] = mapped_column(ForeignKey("hospitals.id"))
    travel_minutes: Mapped[float | None]


class HospitalReport(IncidentRow):
    """Places free at one moment. What was not said is None, and the earlier word stands."""

    __tablename__ = "hospital_reports"

    hospital_id: Mapped[int] = mapped_column(ForeignKey("hospitals.id"), index=True)
    red: Mapped[int | None]
    yellow: Mapped[int | None]
    green: Mapped[int | None]
    #: Places that yellows and greens share, where a hospital gives one figure for both.
    non_critical: Mapped[int | None]
    status: Mapped[HospitalStatus | None]
    #: The hospital's own alert. It says nothing about whether it takes patients.
    disaster_plan: Mapped[bool | None]
    note: Mapped[str | None]
    reported_by: Mapped[str]
    reported_at: Mapped[datetime]


class AllCall(IncidentRow):
    """Control has asked every hospital for a report. Any report made after it is an answer."""

    __tablename__ = "all_calls"

    message: Mapped[str | None]
    sent_by: Mapped[str]
    sent_at: Mapped[datetime]
