"""Tags, names, merges and searches."""

from datetime import datetime
from typing import Literal

from pydantic import Field

from app.schemas.fields import Flag, Id, Input, Line, Output, Overridable, Word
from app.schemas.patients import EntryIds, PatientOut
from app.vocabulary import Category, PatientStatus

Matched = Literal["tag", "former_tag", "location", "name", "description"]


class ReplaceTagIn(Input):
    tag: Word = Field(description="The new tag.")


class ConfirmNameIn(Input):
    name: Line = Field(description="The name that was checked, as the record has it.")
    confirmed: Flag = True


class MergeIn(Overridable):
    other_id: Id = Field(description="The record that goes. Its id and tag then lead to this patient.")


class SeparateIn(Input):
    merged_id: Id | None = Field(None, description="If sent, it must be the record that was merged last.")
    assessment_ids: EntryIds | None = Field(
        None,
        description="Those since the merge that are the second person's. Default: those under their tag.",
    )
    note_ids: EntryIds = Field(default_factory=list, description="Likewise. Default: none.")
    moves: list[Literal["tourniquet", "whereabouts"]] = Field(
        default_factory=list, max_length=2, description="What else, recorded since, is the second person's."
    )


class ProspectOut(Output):
    category: Category | None
    status: PatientStatus
    look_alike: bool
    obstacle: str | None = Field(description="Why these two cannot be merged.")
    warnings: list[str] = Field(description="With any of these, the merge needs an `override_reason`.")


class MergedOut(Output):
    merged_id: int
    merged_number: int
    author: str
    occurred_at: datetime


class IdentityOut(Output):
    former_tags: list[str]
    look_alikes: list[str] = Field(description="Other patients' tags that are easily taken for this one.")
    other_names: list[str] = Field(description="From merged records, and never confirmed.")
    earlier_names: list[str] = Field(default_factory=list, description="Given before. Empty in a search.")
    merged: list[MergedOut] = Field(description="Oldest first.")


class HitOut(IdentityOut):
    patient: PatientOut
    matched: list[Matched]
    exact: bool = Field(description="The text is the whole of a tag that they wear or wore.")
