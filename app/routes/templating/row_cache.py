"""A write changes one or two rows of a list. These let a template keep the HTML of all the others."""

from collections.abc import Callable, Hashable

from app.models import Patient
from app.services.state.picture import Picture


def cached_row(picture: Picture, *key: Hashable, caller: Callable[[], str]) -> str:
    """For `{% call %}`. The key is a name, and then every variable besides `p` that the body uses."""
    return picture.queries.cached_part(picture, key, caller)


def cached_patient_row(picture: Picture, patient: Patient, name: str, caller: Callable[[], str]) -> str:
    """For a body that uses only `p` and the patient."""
    return cached_row(picture, name, patient, caller=caller)
