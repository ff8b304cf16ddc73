"""A drill that follows a scenario."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base

DrillState = Literal["ready", "running", "paused", "ended"]


class Drill(Base):
    """It is no `Row`, so its changes stay out of the log, where they would give the answers away."""

    __tablename__ = "drills"

    incident_id: Mapped[int] = mapped_column(ForeignKey("incidents.id"), primary_key=True)
    #: Its own copy, so that editing a scenario never changes a score.
    scenario_copy: Mapped[dict[str, Any]]
    seed: Mapped[int]
    #: The patients as the seed dealt them, with their tags.
    cards: Mapped[list[dict[str, Any]]]
    state: Mapped[DrillState] = mapped_column(String)
    speed: Mapped[int]
    #: Triage reads paper, so its board shows no card.
    printed_cards: Mapped[bool]
    #: The roles that people hold. The computer plays the rest.
    people: Mapped[list[str]]
    #: What the runner has done so far.
    progress: Mapped[dict[str, Any]]
    #: In real time. None unless it is running.
    next_step_at: Mapped[datetime | None] = mapped_column(index=True)
