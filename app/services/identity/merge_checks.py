"""What a merge of two records would give, and what stands in its way. Nothing here changes a record."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.models import Patient
from app.rules.misreading import same_name
from app.services.state.records import Records
from app.vocabulary import URGENCY, Category, PatientStatus

_FURTHEST: tuple[PatientStatus, ...] = ("arrived", "en_route", "loaded", "released", "treatment", "scene")
#: Two guesses at one person's age are seldom further apart.
MOST_YEARS_APART = 15


@dataclass(frozen=True)
class Prospect:
    category: Category | None
    status: PatientStatus
    look_alike: bool
    #: Why it cannot be done.
    obstacle: str | None
    #: Why it needs a reason.
    warnings: list[str]


def more_urgent(kept: Patient, other: Patient) -> Patient:
    """The record with the more urgent color. If the colors are equal, one with a triage warning wins."""
    return min(kept, other, key=lambda each: (URGENCY.index(each.category), not each.triage_warning))


def status_of(kept: Patient, other: Patient) -> PatientStatus:
    """The status of whichever record is further along.

    A release does not count if the other record shows the patient at the scene after it.
    """
    for gone, here in ((kept, other), (other, kept)):
        seen = max(filter(None, (here.found_at, here.triaged_at, here.admitted_at)))
        if gone.status == "released" and gone.released_at and here.waiting and seen > gone.released_at:
            return "treatment" if gone.admitted_at or here.admitted_at else "scene"
    return min(kept.status, other.status, key=_FURTHEST.index)


def _obstacles(kept: Patient, other: Patient) -> Iterator[str]:
    if kept is other:
        yield f"Both of these are {kept.label}: they are one record already."
    for one, two in ((kept, other), (other, kept)):
        if one.conflict:
            yield f"{one.label} may itself be two people. Settle its tag clash first."
        if one.category is None and two.category in ("gray", "black"):
            yield f"Triage {one.label} first. Merging would make them {two.category} unexamined."
    went_on = any(one.delivered and two.walk_in for one, two in ((kept, other), (other, kept)))
    if kept.transport and other.transport and kept.transport is not other.transport and not went_on:
        yield (
            f"{kept.label} is on {kept.transport.unit.call_sign}'s load and {other.label} is on "
            f"{other.transport.unit.call_sign}'s. One person cannot be on both: take one off its load first."
        )


def _warnings(kept: Patient, other: Patient) -> Iterator[str]:
    """These go into the log, so they never hold a name."""
    colour, status = more_urgent(kept, other).category, status_of(kept, other)
    for one, two in ((kept, other), (other, kept)):
        if one.waiting and status in ("en_route", "arrived", "released"):
            yield (
                f"{one.label} is listed at the scene and {two.label} has left it. "
                "If they are two people, nobody will come for the first."
            )
        if one.category == "black" and colour != "black":
            death = ", and the death is no longer confirmed" if one.death_confirmed_at else ""
            yield f"{one.label} is black and {two.label} is {colour}. They will be {colour}{death}."
    if kept.delivered and other.delivered and kept.hospital_id != other.hospital_id:
        yield (
            f"Two hospitals have confirmed {kept.label} and {other.label}. "
            "They will be one person who went from the first to the second."
        )
    if kept.name and other.name and not same_name(kept.name, other.name):
        yield "The two records have different names."
    ages = [each.age_years for each in (kept, other) if each.age_years is not None]
    aged = all(each.child or each.age_band or each.age_years is not None for each in (kept, other))
    if ages and max(ages) - min(ages) > MOST_YEARS_APART:
        yield f"One is aged {min(ages):g} and the other {max(ages):g}."
    elif aged and len(ages) < 2 and kept.child != other.child:
        yield "One is a child and the other an adult."
    if {kept.sex, other.sex} == {"female", "male"}:
        yield "One is female and the other male."


def prospect(records: Records, kept: Patient, other: Patient) -> Prospect:
    obstacle = next(_obstacles(kept, other), None)
    alike = other.label in records.look_alikes.get(kept.id, ())
    warnings = list(_warnings(kept, other))
    if alike:
        warnings.append(f"Tags {kept.label} and {other.label} look alike, and may be on two people.")
    colour = more_urgent(kept, other).category
    return Prospect(colour, status_of(kept, other), alike, obstacle, [] if obstacle else warnings)
