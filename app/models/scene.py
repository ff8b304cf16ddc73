"""The ground: its areas, and the teams that carry patients across it."""

from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import IncidentRow
from app.vocabulary import AreaKind


class Area(IncidentRow):
    __tablename__ = "areas"

    kind: Mapped[AreaKind]
    name: Mapped[str]
    place: Mapped[str | None]
    closed: Mapped[bool] = mapped_column(default=False)

    #: A corridor's.
    entry: Mapped[str | None]
    exit: Mapped[str | None]
    direction: Mapped[str | None]

    #: Recon's estimates for a division.
    recon_total: Mapped[int | None]
    recon_red: Mapped[int | None]
    recon_yellow: Mapped[int | None]
    recon_black: Mapped[int | None]
    recon_trapped: Mapped[int | None]

    #: A funnel point's. The last number given never goes back, even on an undo: it is written on a patient.
    first_number: Mapped[int | None]
    last_number: Mapped[int | None]


class Team(IncidentRow):
    """A litter team. The patient it is fetching names it."""

    __tablename__ = "teams"

    name: Mapped[str]
    members: Mapped[int]
    stood_down: Mapped[bool] = mapped_column(default=False)
