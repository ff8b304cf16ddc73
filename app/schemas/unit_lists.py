"""Several units, typed in one box."""

from pydantic import Field

from app.schemas.fields import Output, Prose, Word
from app.schemas.resources import Cautious, UnitStatus

MOST_UNITS = 50


class UnitListIn(Cautious):
    call_signs: Prose = Field(description='Such as "M12, M33, A8".')
    kinds: dict[Word, Word] = Field(
        default_factory=dict,
        max_length=MOST_UNITS,
        description="By call sign as typed, a kind to use instead of the one that its prefix suggests.",
    )


class UnitReading(Output):
    typed: str
    call_sign: str
    kind: str | None = Field(description="Null if the prefix does not say.")
    status: UnitStatus | None = Field(description="Null unless the unit is on this incident already.")
