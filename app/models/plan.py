"""Plans that an agency has uploaded."""

from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Row


class StoredPlan(Row):
    __tablename__ = "stored_plans"

    plan_id: Mapped[str] = mapped_column(unique=True)
    #: The file's text, comments and all.
    source: Mapped[str]
    uploaded_by: Mapped[str]
    uploaded_at: Mapped[datetime]
