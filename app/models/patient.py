"""Patients, their triage results and their care."""

from datetime import datetime
from typing import Any, Literal, NamedTuple

from sqlalchemy import JSON, ForeignKey, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.models.base import KEEP_IDS, IncidentRow
from app.models.statement import Stamped
from app.models.transport import Transport
from app.rules import ages
from app.rules.facts import tourniquets_on
from app.rules.journeys.doubts import TOPIC as WHEREABOUTS
from app.rules.journeys.steps import Step
from app.rules.questions import Question
from app.vocabulary import AgeBand, Category, Disposition, HotZone, Method, Outcome, PatientStatus, Sex

NameSource = Literal["patient", "id", "belongings", "companion", "other"]
#: An assessment that is not someone's own look at one patient. `app/rules/standing.py` says how each counts.
AssessmentKind = Literal["renewal", "settlement", "answer", "worsening"]

#: Columns of a patient that only repeat the assessment that stands. They are worked out, never restored.
STANDING_COLUMNS = frozenset(
    {"category", "triaged_at", "triage_reason", "triage_warning", "triaged_as_child", "retriaged", "conflict"}
)


class Tourniquet(NamedTuple):
    limb: str | None
    since: datetime


class Patient(IncidentRow):
    __tablename__ = "patients"
    __table_args__ = (
        UniqueConstraint("incident_id", "number"),
        UniqueConstraint("incident_id", "tag_key"),
        KEEP_IDS,
    )

    number: Mapped[int]
    tag: Mapped[str | None]
    #: The tag as it is matched: case folded.
    tag_key: Mapped[str | None]
    name: Mapped[str | None]
    #: None when nobody recorded where the name came from.
    name_source: Mapped[NameSource | None] = mapped_column(String)
    name_confirmed_at: Mapped[datetime | None]
    name_confirmed_by: Mapped[str | None]
    #: Clothing, hair and marks. Like the name, it is only for roles that see names.
    description: Mapped[str | None]
    age_years: Mapped[float | None]
    age_band: Mapped[AgeBand | None] = mapped_column(String)
    #: The plan's, where it is not the usual one. With it, a row can say by itself whether it is a child.
    adult_age: Mapped[int | None]
    sex: Mapped[Sex | None] = mapped_column(String)
    location: Mapped[str | None]
    injuries: Mapped[str | None]
    needs: Mapped[list[str]] = mapped_column(default=list)
    #: Awaiting decontamination.
    contaminated: Mapped[bool] = mapped_column(default=False)
    decontaminated_at: Mapped[datetime | None]
    trapped: Mapped[bool] = mapped_column(default=False)
    #: The ribbon tied on in the hot zone, before decontamination and triage.
    hot_zone: Mapped[HotZone | None]
    area_id: Mapped[int | None] = mapped_column(ForeignKey("areas.id"))
    funnel_id: Mapped[int | None] = mapped_column(ForeignKey("areas.id"))
    #: The litter team that is fetching them.
    team_id: Mapped[int | None] = mapped_column(ForeignKey("teams.id"))
    found_at: Mapped[datetime]
    #: Entered after the incident was closed.
    late: Mapped[bool] = mapped_column(default=False)

    category: Mapped[Category | None]
    triaged_at: Mapped[datetime | None]
    triage_reason: Mapped[str | None]
    triage_warning: Mapped[str | None]
    triaged_as_child: Mapped[bool] = mapped_column(default=False)
    retriaged: Mapped[bool] = mapped_column(default=False)
    conflict: Mapped[bool] = mapped_column(default=False)

    admitted_at: Mapped[datetime | None]
    ready_at: Mapped[datetime | None]
    #: Treatment's order within a colour: higher goes first.
    precedence: Mapped[int] = mapped_column(default=0)
    #: The oldest tourniquet that is still on.
    tourniquet_at: Mapped[datetime | None]
    #: When each tourniquet went on, by limb, with "" for one whose limb was not given. None if none has one.
    tourniquets: Mapped[dict[str, str] | None] = mapped_column(JSON(none_as_null=True))
    death_confirmed_at: Mapped[datetime | None]
    released_at: Mapped[datetime | None]
    disposition: Mapped[Disposition | None] = mapped_column(String)
    #: By topic, the disagreements that nobody has settled. They are derived, and hold no name.
    questions: Mapped[dict[str, Any] | None] = mapped_column(JSON(none_as_null=True))
    #: The splits that took another person off this record. `app/rules/partings.py` reads them.
    partings: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))

    #: One column, so one patient in two vehicles cannot be stored.
    transport_id: Mapped[int | None] = mapped_column(ForeignKey("transports.id"), index=True)
    #: The colour that the load was checked against.
    loaded_as: Mapped[Category | None]
    #: Where the patient is going, or went. It starts as the load's destination.
    hospital_id: Mapped[int | None] = mapped_column(ForeignKey("hospitals.id"), index=True)
    arrived_at: Mapped[datetime | None]
    #: Where they had been sent, if they turned up somewhere else.
    expected_at_id: Mapped[int | None] = mapped_column(ForeignKey("hospitals.id"))
    #: A hospital that was expecting them until their load was changed.
    recalled_from_id: Mapped[int | None] = mapped_column(ForeignKey("hospitals.id"))
    #: First recorded at a hospital's door, so never part of the scene's flow.
    walk_in: Mapped[bool] = mapped_column(default=False)
    outcome: Mapped[Outcome | None]
    outcome_at: Mapped[datetime | None]
    #: The legs and stays before the present ones. None until a statement has been made of their whereabouts.
    earlier_steps: Mapped[list[dict[str, Any]] | None] = mapped_column(JSON(none_as_null=True))

    transport: Mapped[Transport | None] = relationship()

    @property
    def label(self) -> str:
        return self.tag or f"#{self.number}"

    @property
    def child(self) -> bool:
        adult_age = self.adult_age or ages.USUAL_ADULT_AGE
        return ages.is_child(
            self.age_years, self.age_band, adult_age=adult_age, by_triage=bool(self.triaged_as_child)
        )

    @property
    def name_confirmed(self) -> bool:
        return self.name is not None and self.name_confirmed_at is not None

    @property
    def worn_tourniquets(self) -> list[Tourniquet]:
        """Oldest first."""
        on = tourniquets_on({"tourniquets": self.tourniquets, "tourniquet_at": self.tourniquet_at})
        return [Tourniquet(limb or None, on[limb]) for limb in sorted(on, key=on.__getitem__)]

    @property
    def open_questions(self) -> list[Question]:
        return [Question.from_stored(*each) for each in (self.questions or {}).items()]

    @property
    def status(self) -> PatientStatus:
        if self.arrived_at:
            return "arrived"
        if self.transport:
            return "en_route" if self.transport.departed_at else "loaded"
        if self.released_at:
            return "released"
        return "treatment" if self.admitted_at else "scene"

    @property
    def delivered(self) -> bool:
        """Confirmed at a known hospital."""
        return self.arrived_at is not None and self.hospital_id is not None

    @property
    def waiting(self) -> bool:
        """At the scene and in no vehicle."""
        return self.status in ("scene", "treatment")

    @property
    def left_at(self) -> datetime | None:
        if self.earlier_steps:
            return Step.from_stored(self.earlier_steps[0]).began_at
        departed = self.transport.departed_at if self.transport else None
        return departed or self.arrived_at or self.released_at

    @property
    def died(self) -> bool:
        """Confirmed at the scene, or reported by a hospital. Every count of deaths goes by this."""
        return self.death_confirmed_at is not None or self.outcome == "died"

    @property
    def whereabouts_in_doubt(self) -> bool:
        return WHEREABOUTS in (self.questions or ())

    def journey(self) -> list[Step]:
        """Their legs and stays, in order."""
        steps, there = [*map(Step.from_stored, self.earlier_steps or ())], self.hospital_id
        if load := self.transport:
            steps.append(Step("leg", there, load.departed_at, self.arrived_at, load.id, load.unit_id))
        if self.arrived_at:
            over = self.outcome_at if self.outcome in ("discharged", "transferred", "died") else None
            steps.append(Step("stay", there, self.arrived_at, over, outcome=self.outcome))
        return steps

    @property
    def rank(self) -> tuple[int, bool, datetime, int]:
        """Within a colour: Treatment's order, then those marked ready, then the longest wait."""
        return -self.precedence, self.ready_at is None, self.found_at, self.id

    @property
    def cell(self) -> tuple[Category | None, PatientStatus]:
        return self.category, self.status


class PatientRow(Stamped, IncidentRow):
    __abstract__ = True

    patient_id: Mapped[int] = mapped_column(ForeignKey("patients.id"), index=True)


class Assessment(PatientRow):
    """One entry of a patient, or one re-triage. An entry with no colour has one too."""

    __tablename__ = "assessments"

    category: Mapped[Category | None]
    #: None when the responder chose the colour directly.
    method: Mapped[Method | None]
    findings: Mapped[dict[str, Any]]
    #: What the method gave, where the responder chose otherwise.
    overrode: Mapped[Category | None]
    reason: Mapped[str]
    warning: Mapped[str | None]
    device: Mapped[str]
    #: What else was entered with it, kept apart in case the tag turns out to be on two people.
    details: Mapped[dict[str, Any]]
    #: Part of an unresolved clash over a tag.
    contested: Mapped[bool] = mapped_column(default=False)
    kind: Mapped[AssessmentKind | None] = mapped_column(String)

    @property
    def arrival(self) -> tuple[int, int]:
        """Sorts them as they were received. Ids do not, since one that is sent again keeps its first id."""
        return self.log_sequence or 0, self.id


class CareNote(PatientRow):
    """Vitals, a treatment or a remark. Notes only add, so a stale screen overwrites nothing."""

    __tablename__ = "care_notes"

    vitals: Mapped[dict[str, Any]]
    treatments: Mapped[list[str]]
    text: Mapped[str | None]
    device: Mapped[str | None]


class Alias(PatientRow):
    """Something else that a patient answers to: a tag they once wore, or a record merged into theirs."""

    __tablename__ = "aliases"
    __table_args__ = (UniqueConstraint("incident_id", "tag_key"), KEEP_IDS)

    tag: Mapped[str | None]
    tag_key: Mapped[str | None]
    #: The id and number of the merged record. Its row is gone, so no count needs a filter.
    merged_id: Mapped[int | None] = mapped_column(index=True)
    merged_number: Mapped[int | None]
    #: What it takes to separate the two again. Empty for a replaced tag.
    merge: Mapped[dict[str, Any]] = mapped_column(default=dict)
    device: Mapped[str | None]

    @property
    def label(self) -> str:
        return self.tag or f"#{self.merged_number}"
