"""The command structure and its paperwork. Keys are those of the incident's plan."""

from datetime import datetime
from typing import Any

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped

from app.models.base import KEEP_IDS, IncidentRow


class Posting(IncidentRow):
    """Who holds a position. One person may hold several."""

    __tablename__ = "postings"
    __table_args__ = (UniqueConstraint("incident_id", "position"), KEEP_IDS)

    position: Mapped[str]
    holder: Mapped[str]
    since: Mapped[datetime]


class Tick(IncidentRow):
    """One item of a position's checklist is done."""

    __tablename__ = "ticks"
    __table_args__ = (UniqueConstraint("incident_id", "position", "item"), KEEP_IDS)

    position: Mapped[str]
    #: Counted from 1.
    item: Mapped[int]
    done_by: Mapped[str]
    done_at: Mapped[datetime]


class RadioChannel(IncidentRow):
    __tablename__ = "radio_channels"
    __table_args__ = (UniqueConstraint("incident_id", "key"), KEEP_IDS)

    key: Mapped[str]
    name: Mapped[str]


class Report(IncidentRow):
    """One of the plan's reports, a progress report, or the briefing at a transfer of command."""

    __tablename__ = "reports"

    kind: Mapped[str]
    label: Mapped[str]
    answers: Mapped[dict[str, Any]]
    #: As it would be read over the radio.
    lines: Mapped[list[str]]
    author: Mapped[str]
    given_at: Mapped[datetime]


class Hazard(IncidentRow):
    __tablename__ = "hazards"

    text: Mapped[str]
    raised_by: Mapped[str]
    raised_at: Mapped[datetime]
    cleared_at: Mapped[datetime | None]
