"""What people have said of a patient, a unit or a load. `app/rules/statements.py` puts it in order."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, Index
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import KEEP_IDS, IncidentRow


class Stamped:
    """Who said something, when, and knowing what. `Action.stamp` gives all of these.

    A row that the first release stored has only its author and its time.
    """

    author: Mapped[str]
    occurred_at: Mapped[datetime]
    #: Its place in the order of statements, which is its time unless its author's clock was behind.
    placed_at: Mapped[datetime | None]
    #: The log entry that brought it.
    log_sequence: Mapped[int | None]
    #: The last log entry that its author had seen. None if it was dated on purpose.
    seen: Mapped[int | None]
    #: The patient's record that it was about, if that record has since been merged into another.
    about_id: Mapped[int | None]
    #: `[epoch, log_sequence, seen]` in each log that a restore took from under it. Usually None.
    former: Mapped[list[list[int | None]] | None] = mapped_column(JSON(none_as_null=True))


class Statement(Stamped, IncidentRow):
    """It is kept even if it changes nothing when it arrives, because a late one may be placed before it."""

    __tablename__ = "statements"
    __table_args__ = (Index("ix_statements_subject", "subject_id", "subject_table"), KEEP_IDS)

    #: This is no foreign key, because an undo deletes a subject's row and may later put it back.
    subject_table: Mapped[str]
    subject_id: Mapped[int]
    #: What it speaks of, such as `tourniquet`.
    fact: Mapped[str]
    #: A key that holds free text is named for the patient's column, so that erasure finds it.
    value: Mapped[dict[str, Any]]
    device: Mapped[str]
    #: The load that it names besides its subject, by which a load finds everyone who was put on it.
    transport_id: Mapped[int | None] = mapped_column(index=True)
