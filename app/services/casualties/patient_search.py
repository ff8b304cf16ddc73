"""Finding patients by part of a tag, name, place or description. The user always picks from the list."""

from dataclasses import dataclass

from app.models import Patient
from app.rules.legible import tag_key
from app.rules.likeness import names_them
from app.rules.misreading import words
from app.schemas.identity import Matched
from app.services.state.records import Records


@dataclass(frozen=True)
class Hit:
    patient: Patient
    matched: list[Matched]
    #: The text is the whole of a tag that they wear or wore.
    exact: bool


def _searchable(records: Records, patient: Patient, *, names: bool) -> dict[Matched, list[str]]:
    known: dict[Matched, list[str | None]] = {
        "tag": [patient.label],
        "former_tag": [*records.former_labels(patient)],
        "location": [patient.location],
    }
    if names:
        known |= {"name": [patient.name, *records.other_names(patient)], "description": [patient.description]}
    return {field: [word for text in texts for word in words(text)] for field, texts in known.items()}


def _has_word(field: Matched, known: list[str], wanted: str) -> bool:
    """A description matches from the start of a word, or "male" would find every female."""
    return any(each.startswith(wanted) if field == "description" else wanted in each for each in known)


def search(records: Records, text: str, *, names: bool) -> list[Hit]:
    """Those who match every word: a whole tag first, then the newest, then names spelled another way."""
    wanted, hits, spelled_otherwise = words(text), [], []
    for patient in reversed(records.patients):
        known = _searchable(records, patient, names=names)
        found = [{field for field in known if _has_word(field, known[field], word)} for word in wanted]
        tags = (patient.label, *records.former_labels(patient))
        exact = any(tag_key(tag) == tag_key(text) for tag in tags)
        if exact or (found and all(found)):
            hits.append(
                Hit(patient, [field for field in known if any(field in each for each in found)], exact)
            )
        elif names and any(names_them(text, each) for each in (patient.name, *records.other_names(patient))):
            spelled_otherwise.append(Hit(patient, ["name"], exact=False))
    return sorted(hits, key=lambda hit: not hit.exact) + spelled_otherwise
