"""What devices have sent again since a restore lost it. `docs/restores.md` describes the exchange."""

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.models.base import Base


class ReturnedEntry(Base):
    """An entry of a lost log, and its number in the present one."""

    __tablename__ = "returned_entries"

    incident_id: Mapped[int] = mapped_column(ForeignKey("incidents.id"), primary_key=True)
    epoch: Mapped[int] = mapped_column(primary_key=True)
    former_sequence: Mapped[int] = mapped_column(primary_key=True)
    sequence: Mapped[int]


class FormerId(Base):
    """A lost patient or unit that someone entered afresh. Its old id finds the new row."""

    __tablename__ = "former_ids"

    table_name: Mapped[str] = mapped_column(primary_key=True)
    former_id: Mapped[int] = mapped_column(primary_key=True)
    row_id: Mapped[int]
