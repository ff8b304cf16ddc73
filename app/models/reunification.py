"""Enquiries after people.

A patient's id is no foreign key here, because an undo or a merge deletes a patient's row.
"""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import IncidentRow


class Search(IncidentRow):
    __tablename__ = "searches"

    query: Mapped[str]
    #: Those shown, best first.
    patient_ids: Mapped[list[int]]
    #: Those of them that were referred to Command at the time.
    referred_ids: Mapped[list[int]]
    #: How many more fitted, and were not shown.
    more: Mapped[int]
    searched_by: Mapped[str]
    device: Mapped[str]
    searched_at: Mapped[datetime]


class MissingPerson(IncidentRow):
    __tablename__ = "missing_persons"

    name: Mapped[str | None]
    age_years: Mapped[float | None]
    description: Mapped[str | None]
    #: Who is asking, and how to reach them.
    enquirer: Mapped[str | None]
    contact: Mapped[str | None]
    taken_by: Mapped[str]
    reported_at: Mapped[datetime]
    #: When the desk last chose to pass it to Command.
    referred_at: Mapped[datetime | None]
    closed_at: Mapped[datetime | None]


class MatchDecision(IncidentRow):
    """A person's word that a patient is, or is not, the one reported missing."""

    __tablename__ = "match_decisions"

    missing_person_id: Mapped[int] = mapped_column(ForeignKey("missing_persons.id"))
    patient_id: Mapped[int]
    confirmed: Mapped[bool]
    decided_by: Mapped[str]
    decided_at: Mapped[datetime]
    #: The facts that it was made on. `reunification/lapses.py` writes and reads them.
    evidence: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))


class ReportPair(IncidentRow):
    """A person's word that two reports are, or are not, of the same person."""

    __tablename__ = "report_pairs"

    #: The earlier report.
    first_id: Mapped[int] = mapped_column(ForeignKey("missing_persons.id"))
    second_id: Mapped[int] = mapped_column(ForeignKey("missing_persons.id"))
    same: Mapped[bool]
    decided_by: Mapped[str]
    decided_at: Mapped[datetime]
    evidence: Mapped[dict[str, Any]]


class ReferralClosure(IncidentRow):
    """Command has dealt with these enquiries. Referrals themselves are derived, as alerts are."""

    __tablename__ = "referral_closures"

    subjects: Mapped[list[str]]
    closed_by: Mapped[str]
    closed_at: Mapped[datetime]


#: What the log holds of these is for Command only.
ENQUIRY_TABLES = frozenset(
    each.__tablename__ for each in (Search, MissingPerson, MatchDecision, ReportPair, ReferralClosure)
)
