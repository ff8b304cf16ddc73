"""How the server's clock is set, and what is known of whether it is right."""

from datetime import datetime
from typing import Any

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base


class ServerClock(Base):
    """There is one row. A backup holds it, so a restore brings back the clock that its times go with."""

    __tablename__ = "server_clock"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    #: `{host, zero, laptop_ahead, alive}` by `clock.Setting.run`. `alive` is a stopwatch reading.
    machines: Mapped[dict[str, Any]]
    moved: Mapped[int] = mapped_column(BigInteger)
    #: `{ahead, at}` by device, oldest first: the seconds by which its own clock was ahead of the server's.
    readings: Mapped[dict[str, Any]]
    #: The seconds by which the laptop was ahead when Command last corrected the times. That is not news.
    known_laptop_error: Mapped[float]
    #: The latest moment at which the clock is taken to have been right.
    right_until: Mapped[datetime | None]
    #: The first moment since then at which the stopwatch may have stopped.
    doubted_at: Mapped[datetime | None]
