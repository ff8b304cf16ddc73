"""A write changes one or two rows of a list, so the others are not drawn again."""

from collections.abc import Callable, Hashable

from app.models import Patient
from app.services.state.picture import Picture


def row(picture: Picture, *key: Hashable, caller: Callable[[], str]) -> str:
    """For `{% call %}`. The key is a name, and all that the body uses from outside it, besides `p`."""
    return picture.piece(key, caller)


def patient_row(picture: Picture, patient: Patient, name: str, caller: Callable[[], str]) -> str:
    return row(picture, name, patient, caller=caller)
