"""Searches, people reported missing, and referrals to Command."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from app.models.patient import NameSource
from app.rules.likeness import words
from app.schemas.fields import Flag, Input, Line, Maybe, Output, Word
from app.schemas.patients import Age
from app.vocabulary import AgeBand, Sex

Whereabouts = Literal["at_scene", "on_the_way", "at_hospital", "left_scene", "refer_to_command"]
Verdict = Literal["possible", "confirmed", "ruled_out"]


def _has_a_word(text: str) -> str:
    if not words(text):
        raise ValueError(
            "Type at least two letters of a name or description, or one Chinese or Korean character"
        )
    return text


Searchable = Annotated[Line, AfterValidator(_has_a_word)]


class SearchIn(Input):
    query: Searchable = Field(description="A name, a description, or some of each.")


class PersonOut(Output):
    """All that Reunification ever learns of a patient. Add nothing clinical, and no tag, place or time."""

    patient_id: int
    number: int = Field(description="The record's number in this incident.")
    name: str | None
    name_confirmed: bool
    name_source: NameSource | None
    age_years: float | None
    age_band: AgeBand | None = None
    sex: Sex | None = None
    description: str | None
    whereabouts: Whereabouts
    hospital: str | None = Field(description="With `on_the_way` and `at_hospital`.")


class SearchOut(Output):
    id: int
    query: str
    searched_by: str
    searched_at: datetime
    result_count: int
    more: int = Field(description="How many more fitted and were not shown. Add a word to reach them.")


class ResultsOut(SearchOut):
    results: list[PersonOut]


class MissingPersonIn(Input):
    name: Maybe[Searchable] = None
    age_years: Age | None = None
    description: Maybe[Searchable] = None
    enquirer: Maybe[Line] = Field(None, description="Who is asking.")
    contact: Maybe[Line] = Field(None, description="How to reach them.")


class MissingPersonEdit(MissingPersonIn):
    closed: Flag = False


class VerdictIn(Input):
    verdict: Verdict = Field(description="`possible` takes a decision back.")


class MatchOut(Output):
    person: PersonOut
    verdict: Verdict
    grounds: list[str] = Field(description="Which of `name`, `description` and `age` agree.")
    decided_by: str | None
    decided_at: datetime | None
    was: Verdict | None = Field(None, description="The decision that lapsed, if its facts have changed.")
    lapsed_because: str | None = None


class ReportedOut(Output):
    id: int
    name: str | None
    age_years: float | None
    description: str | None
    enquirer: str | None
    contact: str | None
    taken_by: str
    reported_at: datetime
    referred_at: datetime | None
    closed_at: datetime | None


class MissingPersonOut(ReportedOut):
    matches: list[MatchOut] = Field(
        description="The confirmed one or the possible ones, then those ruled out."
    )
    joined: list[ReportedOut] = Field(default_factory=list, description="Later reports of the same person.")
    possible_duplicates: list[ReportedOut] = Field(
        default_factory=list, description="Other open reports that may be of the same person."
    )

    @property
    def reopened(self) -> bool:
        """Whether a decision has lapsed, and no match is confirmed in its place."""
        return any(each.was for each in self.matches) and self.matches[0].verdict != "confirmed"


class EnquiryOut(ReportedOut):
    confirmed: bool = Field(description="Whether someone has confirmed that this patient is the one sought.")


class ReferralOut(Output):
    key: str
    patient_id: int | None = Field(description="Null for a report that the desk chose to refer.")
    reason: str
    searches: list[SearchOut]
    missing_persons: list[EnquiryOut]
    closed_by: str | None
    closed_at: datetime | None


class ReferralKey(Input):
    key: Word
