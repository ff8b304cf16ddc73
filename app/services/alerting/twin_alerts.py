"""Alerts for two records whose tags are nearly the same."""

from collections.abc import Iterator
from zlib import crc32

from app.models import Patient
from app.rules.alerts import Alert, Lead
from app.services.state import twin_tags
from app.services.state.picture import Picture
from app.vocabulary import UNTRIAGED


def _describe(picture: Picture, patient: Patient, tag: str) -> str:
    now = None if tag == patient.label else f"now {patient.label}"
    place = picture.place_of(patient) if patient.waiting else "has left"
    return f"{tag} ({', '.join(filter(None, (now, patient.category or UNTRIAGED, place)))})"


def alerts(picture: Picture) -> Iterator[Alert]:
    for twins in twin_tags.undecided(picture):
        first, second = twins.first, twins.second
        both = (_describe(picture, *each) for each in zip((first, second), twins.tags, strict=True))
        path = f"patients/{first.id}/twins/{second.id}"
        yield Alert(
            f"twins-{first.id}-{second.id}-{crc32(twins.shape.encode()):x}",
            f"Tags {' and '.join(both)} are nearly the same. Is this one person?",
            ("triage", "treatment", "transportation", "medical"),
            choices=(
                Lead("One person", action=f"{path}/same"),
                Lead("Two people", action=f"{path}/different"),
            ),
        )
