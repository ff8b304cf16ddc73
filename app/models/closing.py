"""The times at which an incident was closed and reopened."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import IncidentRow


class Closing(IncidentRow):
    """An incident that the first release closed has none until it is reopened."""

    __tablename__ = "closings"

    closed_at: Mapped[datetime]
    reopened_at: Mapped[datetime | None]
    #: What other incidents had then sent to hospitals and heard from them. It says nothing of who anyone is.
    shared: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
