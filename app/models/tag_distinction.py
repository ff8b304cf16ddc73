"""Near-twin tags that someone has told apart."""

from datetime import datetime

from sqlalchemy.orm import Mapped

from app.models.base import IncidentRow


class TagDistinction(IncidentRow):
    """A person's word that two records with nearly the same tag are two people."""

    __tablename__ = "tag_distinctions"

    #: These are no foreign keys, because an undo or a merge deletes a patient's row.
    patient_ids: Mapped[list[int]]
    #: What the two tags had in common. If they become twins in some other way, the question is asked again.
    shape: Mapped[str]
    decided_by: Mapped[str]
    decided_at: Mapped[datetime]
