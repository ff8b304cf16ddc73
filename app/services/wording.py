"""Small pieces of the sentences in the log and in refusals."""

from collections import Counter
from collections.abc import Sequence

from app.models import Patient
from app.vocabulary import UNTRIAGED, URGENCY

#: More patients than this are counted by colour instead of being listed.
MOST_LISTED = 4


def plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def by_colour(patients: Sequence[Patient]) -> str:
    counts = Counter(patient.category for patient in patients)
    return ", ".join(f"{counts[each]} {each or UNTRIAGED}" for each in URGENCY if counts[each])


def name_patients(patients: Sequence[Patient]) -> str:
    if len(patients) > MOST_LISTED:
        return by_colour(patients)
    return ", ".join(f"{patient.label} ({patient.category or UNTRIAGED})" for patient in patients)


def unused_name(label: str, names: list[str]) -> str:
    """The label with the next number, passing over any that someone has already typed."""
    taken, number = {name.casefold() for name in names}, len(names) + 1
    while f"{label} {number}".casefold() in taken:
        number += 1
    return f"{label} {number}"
