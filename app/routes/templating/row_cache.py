"""A write changes one or two rows of a list, so the others are not drawn again."""

from collections.abc import Callable, Hashable

from app.models import Patient
from app.services.state.picture import Picture


def cached_row(picture: Picture, *key: Hashable, caller: Callable[[], str]) -> str:
    """For `{% call %}`. The key is a name, and all that the body uses from outside it, besides `p`."""
    return picture.piece(key, caller)


def cached_patient_row(picture: Picture, patient: Patient, name: str, caller: Callable[[], str]) -> str:
    return cached_row(picture, name, patient, caller=caller)
