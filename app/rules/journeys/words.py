"""What can be said of a load or of a patient's whereabouts, and how two such statements relate."""

from collections.abc import Iterable
from typing import Literal

from app.rules.statements import Said

#: Of a load. `opened` gives its unit. `bound` gives its hospital, and `arrived` speaks for everyone aboard.
LoadWord = Literal["opened", "bound", "unit", "departed", "arrived", "cancelled", "crossed"]
#: Of a patient. `withdrawn` answers a question, by listing the statements that were wrong.
PatientWord = Literal["boarded", "taken_off", "arrived", "outcome", "transferred", "recalled", "withdrawn"]


def saying(statements: Iterable[Said], *words: LoadWord | PatientWord) -> list[Said]:
    return [each for each in statements if each.value["word"] in words]


def hospital_of(said: Said) -> int | None:
    return said.value.get("hospital_id")


def knew(reader: Said, other: Said) -> bool:
    """Whether the author of `reader` knew of `other`. The order of their arrival makes no difference."""
    if reader.seen is None or reader.device == other.device:
        return other.placed_at <= reader.placed_at
    return other.sequence <= reader.seen


def follows(later: Said, earlier: Said) -> bool:
    """Whether `later` builds on `earlier`.

    Someone who dates an entry on purpose has before them whatever was entered live, whichever time is later.
    """
    written_up = later.seen is None and earlier.value.get("live") and earlier.sequence < later.sequence
    return bool(written_up) or (earlier.placed_at, earlier.sequence) <= (later.placed_at, later.sequence)
