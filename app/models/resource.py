"""Units, requests for them, and the notifications that a level calls for."""

from datetime import datetime

from sqlalchemy import CheckConstraint, ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import KEEP_IDS, IncidentRow
from app.vocabulary import Group, Role


class ResourceRequest(IncidentRow):
    __tablename__ = "requests"
    __table_args__ = (CheckConstraint("quantity > 0", name="quantity"), KEEP_IDS)

    kind: Mapped[str]
    quantity: Mapped[int]
    #: Units that filled it, were released and now fill another request. They are not owed a second time.
    sent_again: Mapped[int] = mapped_column(default=0)
    #: The level whose run card asked for it, or None if it was asked for by hand.
    level: Mapped[str | None]
    note: Mapped[str | None]
    requested_by: Mapped[str]
    requested_at: Mapped[datetime]
    #: The role that must pass it on before Dispatch sees it, and when it was last passed on.
    awaiting: Mapped[Role | None]
    passed_at: Mapped[datetime | None]
    acknowledged_at: Mapped[datetime | None]
    unable_at: Mapped[datetime | None]
    unable_reason: Mapped[str | None]
    cancelled_at: Mapped[datetime | None]


class Unit(IncidentRow):
    __tablename__ = "units"
    __table_args__ = (UniqueConstraint("incident_id", "call_sign_key"), KEEP_IDS)

    #: As the boards show it. Where two agencies' units share a call sign, it ends with the agency.
    call_sign: Mapped[str]
    #: The call sign without that ending. None if it has none.
    plain_call_sign: Mapped[str | None]
    call_sign_key: Mapped[str]
    kind: Mapped[str]
    #: Responders who will ride with the patients, which matters on a bus.
    attendants: Mapped[int | None]
    initial_alarm: Mapped[bool]
    request_id: Mapped[int | None] = mapped_column(ForeignKey("requests.id"), index=True)
    #: The group it is working for, which keeps it out of the queue for loads.
    assignment: Mapped[Group | None]
    #: When it first reached the scene. None while it is responding.
    arrived_at: Mapped[datetime | None]
    #: When it last joined the queue.
    staged_at: Mapped[datetime | None]
    #: When it was sent to the loading zone, and to which loading area if there are several.
    called_up_at: Mapped[datetime | None]
    area_id: Mapped[int | None] = mapped_column(ForeignKey("areas.id"))
    #: The agency of a mutual aid unit.
    mutual_aid: Mapped[str | None]
    released_at: Mapped[datetime | None]
    #: Since when it cannot move. Once it has no load, it counts as released.
    broken_at: Mapped[datetime | None]

    @property
    def own_call_sign(self) -> str:
        return self.plain_call_sign or self.call_sign


class Notification(IncidentRow):
    __tablename__ = "notifications"

    text: Mapped[str]
    #: The board that must make it.
    board: Mapped[Role] = mapped_column(default="dispatch")
    #: It belongs to demobilization, so it gets no callback of its own.
    closing: Mapped[bool] = mapped_column(default=False)
    due_at: Mapped[datetime]
    done_at: Mapped[datetime | None]
    done_by: Mapped[str | None]
