"""The after-action report and the replay. Minutes are whole, and rounded down as on the boards."""

from datetime import datetime

from pydantic import Field

from app.schemas.fields import Output
from app.schemas.hospitals import BoardHospitalOut
from app.schemas.incidents import CountsOut, IncidentOut
from app.schemas.patients import PatientOut
from app.schemas.resources import RequestOut, UnitOut
from app.schemas.transports import TransportOut
from app.vocabulary import Category


class Milestone(Output):
    key: str
    label: str
    at: datetime | None = Field(description="Null if it has not happened.")
    minutes: int | None = Field(description="From the report's `timed_from`.")


class Waits(Output):
    """Minutes from being found to leaving the scene, by present colour."""

    category: str
    left: int
    still_there: int
    shortest: int | None
    median: int | None
    longest: int | None


class Point(Output):
    at: datetime
    values: dict[str, int]


class Load(Output):
    places: str = Field(description="A color, or `non-critical` where yellows and greens share beds.")
    offered: int | None = Field(description="The most it had room for in all. Null if it never said.")
    sent: int


class HospitalLoad(Output):
    hospital_id: int
    name: str
    total_sent: int
    walk_ins: int
    deaths: int = 0
    sent_on: int = Field(0, description="Those of `total_sent` who went on to another hospital.")
    loads: list[Load]


class Supplied(Output):
    kind: str
    label: str
    requested: int
    arrived: int
    unasked: int = Field(description="Units that arrived for no request, such as the first alarm.")
    median_minutes: int | None = Field(description="From the request to the unit's arrival.")


class CategoryChange(Output):
    patient_id: int
    label: str
    at: datetime
    before: Category
    after: Category
    worse: bool
    author: str
    reason: str


class Override(Output):
    at: datetime
    actor: str
    what: str
    reason: str


class AfterActionOut(Output):
    opened_at: datetime
    timed_from: datetime = Field(description="The opening, or when a patient was first found if earlier.")
    until: datetime
    counts: CountsOut
    unaccounted: int
    deaths: int = Field(0, description="Confirmed at the scene, or reported by a hospital.")
    milestones: list[Milestone]
    waits: list[Waits]
    stages: list[Point]
    hospitals: list[HospitalLoad]
    supplied: list[Supplied]
    supply: list[Point]
    category_changes: list[CategoryChange]
    overrides: list[Override]


class ReplayOut(Output):
    at: datetime
    incident: IncidentOut
    patients: list[PatientOut]
    units: list[UnitOut]
    requests: list[RequestOut]
    transports: list[TransportOut]
    hospitals: list[BoardHospitalOut]
