"""Patients, triage and treatment."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from app.models.patient import NameSource
from app.rules.ribbons import RESERVE
from app.schemas.fields import (
    Explained,
    Flag,
    Id,
    Input,
    Keywords,
    Line,
    Maybe,
    Number,
    Output,
    PatientIds,
    Prose,
    Whole,
    Word,
)
from app.schemas.findings import Findings
from app.vocabulary import AgeBand, Category, Disposition, HotZone, Limb, Method, Outcome, PatientStatus, Sex

Age = Annotated[Number, Field(ge=0, le=125)]
RibbonNumber = Annotated[Whole, Field(ge=1, lt=RESERVE.stop)]
EntryIds = Annotated[list[Id], Field(max_length=1000)]


class TriageQuestion(Input):
    method: Method
    findings: Findings = Field(default_factory=Findings)


class TriageAnswer(Output):
    category: Category | None
    reason: str
    next_question: str | None
    warning: str | None


class TriageIn(Input):
    category: Category | None = Field(
        None, description="Sent with a method, it overrides the method's result."
    )
    method: Method | None = None
    findings: Findings | None = None


class Details(Input):
    tag: Maybe[Word] = None
    name: Maybe[Line] = None
    name_source: NameSource | None = Field(None, description="Where the name came from. Null: not recorded.")
    description: Maybe[Prose] = Field(None, description="Clothing, hair and marks.")
    age_years: Age | None = None
    age_band: AgeBand | None = Field(None, description="How old they look. `age_years` outranks it.")
    sex: Sex | None = None
    location: Maybe[Line] = None
    injuries: Maybe[Prose] = None
    needs: Keywords = Field(default_factory=list)
    trapped: Flag = False


class PatientIn(TriageIn, Details):
    contaminated: Flag | None = Field(None, description="Default: true in a haz-mat incident.")
    tourniquet: Flag = False
    in_treatment: Flag = False
    area_id: Id | None = Field(None, description="Which treatment area, if there are several.")
    hot_zone: HotZone | None = Field(
        None, description="Ribboned in the hot zone, so awaiting decontamination."
    )
    funnel_id: Id | None = Field(None, description="A funnel point, whose next number becomes the tag.")
    ribbon_number: RibbonNumber | None = Field(
        None, description="One from `POST /ribbon-numbers`, written on a new patient. It becomes `number`."
    )


class PatientEdit(Details):
    contaminated: Flag = False


class GreensIn(Input):
    count: Annotated[Whole, Field(ge=1, le=500)]
    location: Maybe[Line] = None
    contaminated: Flag | None = Field(None, description="Default: true in a haz-mat incident.")
    funnel_id: Id | None = Field(None, description="A funnel point, whose next numbers become their tags.")
    ribbon_numbers: list[RibbonNumber] = Field(
        default_factory=list, max_length=500, description="As `ribbon_number`, for each of them in turn."
    )


class ResolveIn(Input):
    category: Category


class SplitIn(Input):
    tag: Maybe[Word] = Field(None, description="A new tag for the second person.")
    assessment_ids: EntryIds = Field(default_factory=list, description="Those that are the second person's.")
    note_ids: EntryIds = Field(default_factory=list, description="Likewise.")
    moves: list[Literal["name", "description", "tourniquet", "whereabouts"]] = Field(
        default_factory=list, max_length=4, description="What else is the second person's."
    )


class AdmitIn(Input):
    patient_ids: Annotated[PatientIds, Field(min_length=1)]


class ReceiveIn(AdmitIn):
    area_id: Id | None = Field(None, description="Which treatment area, if there are several.")


class ReadyIn(Input):
    ready: Flag = True


class TourniquetIn(Input):
    on: Flag = True
    limb: Limb | Literal["unknown"] | None = Field(
        None, description="Off with no limb takes them all off. `unknown` is one whose limb was not given."
    )
    same: Flag = Field(False, description="It is the one that has no limb yet, and keeps that one's time.")


class ReleaseIn(Explained):
    disposition: Disposition | None = Field(None, description="With one, no `reason` is needed.")


class Vitals(BaseModel):
    model_config = ConfigDict(extra="forbid")

    pulse: Annotated[Whole, Field(ge=0, le=350)] | None = None
    respiratory_rate: Annotated[Whole, Field(ge=0, le=150)] | None = None
    systolic: Annotated[Whole, Field(ge=0, le=350)] | None = None
    diastolic: Annotated[Whole, Field(ge=0, le=250)] | None = None
    spo2: Annotated[Whole, Field(ge=0, le=100)] | None = None
    gcs: Annotated[Whole, Field(ge=3, le=15)] | None = None
    avpu: Literal["alert", "voice", "pain", "unresponsive"] | None = None


class NoteIn(Input):
    vitals: Vitals = Field(default_factory=Vitals)
    treatments: list[Line] = Field(default_factory=list, max_length=20)
    text: Maybe[Prose] = None


class ChoiceOut(Output):
    answer: str
    label: str


class QuestionOut(Output):
    topic: str
    text: str
    choices: list[ChoiceOut]


class TourniquetOut(Output):
    limb: Limb | None
    since: datetime


class PatientOut(Output):
    id: int
    number: int
    label: str = Field(description="The tag, or # and the number.")
    tag: str | None
    name: str | None = Field(description="Null for roles that do not need names.")
    # These have defaults because an answer kept for a retry may have been stored without them.
    name_source: NameSource | None = None
    name_confirmed: bool = Field(False, description="Until this is true, show the name as unconfirmed.")
    name_confirmed_at: datetime | None = None
    name_confirmed_by: str | None = None
    description: str | None = Field(None, description="Null for roles that do not need names.")
    age_years: float | None
    age_band: AgeBand | None = None
    child: bool = Field(False, description="By their age, or else their band, or else triage by JumpSTART.")
    sex: Sex | None = None
    location: str | None
    injuries: str | None
    needs: list[str]
    contaminated: bool
    trapped: bool
    hot_zone: HotZone | None
    area_id: int | None
    team_id: int | None
    category: Category | None
    reason: str | None = Field(validation_alias="triage_reason")
    warning: str | None = Field(validation_alias="triage_warning")
    conflict: bool
    late: bool
    status: PatientStatus
    transport_id: int | None
    hospital_id: int | None
    found_at: datetime
    triaged_at: datetime | None
    admitted_at: datetime | None
    ready_at: datetime | None
    tourniquet_at: datetime | None = Field(description="The oldest that is still on.")
    tourniquets: list[TourniquetOut] = Field(default_factory=list, validation_alias="worn_tourniquets")
    decontaminated_at: datetime | None
    death_confirmed_at: datetime | None
    released_at: datetime | None
    disposition: Disposition | None = None
    arrived_at: datetime | None
    walk_in: bool
    outcome: Outcome | None
    questions: list[QuestionOut] = Field(
        default_factory=list, validation_alias="open_questions", description="Disagreements to settle."
    )

    model_config = ConfigDict(validate_by_name=True)


class AssessmentOut(Output):
    id: int
    category: Category | None
    method: Method | None
    findings: dict[str, Any]
    overrode: Category | None
    reason: str
    contested: bool
    author: str
    occurred_at: datetime


class NoteOut(Output):
    id: int
    vitals: dict[str, Any]
    treatments: list[str]
    text: str | None
    author: str
    occurred_at: datetime
