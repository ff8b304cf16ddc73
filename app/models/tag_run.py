"""The tags that have been printed, so that no number is printed twice."""

from datetime import datetime

from sqlalchemy.orm import Mapped

from app.models.base import Row


class TagRun(Row):
    __tablename__ = "tag_runs"

    tags: Mapped[list[str]]
    made_by: Mapped[str]
    made_at: Mapped[datetime]
    #: Why numbers that were already printed were printed again.
    override_reason: Mapped[str | None]
