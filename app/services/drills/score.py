"""What happened in a drill, against what was true. It sets no pass mark."""

from collections.abc import Iterator
from datetime import datetime
from statistics import median

from app.models import Assessment, HospitalReport, Patient
from app.rules.capacity import NON_CRITICAL, place_colour
from app.schemas.drills import Decision, HospitalScore, Milestone, PlacesScore, Score, Tally, Unnoticed, Wait
from app.services.drills.world import COMPUTER, World
from app.services.errors import Forbidden
from app.services.permissions import Caller, Can
from app.services.state.status_board import Line
from app.vocabulary import COLOURS, ROLES, Category

#: By how soon a colour brings care. So black for anyone living is under-triage, and red for the dead is over.
PRIORITY: tuple[Category, ...] = ("black", "gray", "green", "yellow", "red")
#: A change counts as unnoticed only if the patient then stayed at the scene for this many minutes.
TIME_TO_NOTICE = 2


def require_sight(world: World, caller: Caller) -> None:
    if world.drill.state != "ended" and not caller.can(Can.COMMAND, world.drill.incident_id):
        raise Forbidden("The score gives the answers away, so it opens when the drill has ended.")


def _decisions(world: World) -> Iterator[Decision]:
    """Every colour given, at first or on re-triage, against the true one at that minute."""
    records = world.records
    cards = {records[card.tag].id: card for card in world.cards if card.tag in records}
    for each in sorted(world.picture.rows(Assessment), key=lambda each: each.occurred_at):
        if each.category and (card := cards.get(each.patient_id)):
            minute = world.minute_of(each.occurred_at)
            true = card.condition_at(minute).colour
            gap = PRIORITY.index(each.category) - PRIORITY.index(true)
            yield Decision(
                card=card.face(minute),
                minute=round(minute, 1),
                given=each.category,
                true=true,
                verdict="over" if gap > 0 else "under" if gap < 0 else "right",
                author=each.author,
                by_computer=each.device.startswith(COMPUTER),
            )


def _tally(decisions: list[Decision], *, by_computer: bool) -> Tally:
    verdicts = [each.verdict for each in decisions if each.by_computer == by_computer]
    return Tally(given=len(verdicts), **{each: verdicts.count(each) for each in ("right", "over", "under")})


def _left_at(patient: Patient) -> datetime | None:
    return patient.left_at


def _minute_gone(world: World, patient: Patient | None) -> float | None:
    left_at = _left_at(patient) if patient else None
    return world.minute_of(left_at) if left_at else None


def _unnoticed(world: World) -> Iterator[Unnoticed]:
    records = world.records
    for card in world.cards:
        if card.change and (patient := records.get(card.tag)):
            stayed = (_minute_gone(world, patient) or world.minute) - card.change.at >= TIME_TO_NOTICE
            if stayed and world.minute_of(patient.triaged_at or patient.found_at) < card.change.at:
                face = card.face(card.change.at)
                yield Unnoticed(
                    card=face, minute=card.change.at, given=patient.category, true=card.change.colour
                )


def _departures(world: World) -> Iterator[tuple[Category, float, float | None]]:
    """For each patient found: their true colour on leaving, or now; the minute found; the minute gone."""
    records = world.records
    for card in world.cards:
        if card.found_at <= world.minute or card.tag in records:
            gone = _minute_gone(world, records.get(card.tag))
            yield card.condition_at(world.minute if gone is None else gone).colour, card.found_at, gone


def _milestones(world: World) -> list[Milestone]:
    def last(*colours: Category) -> float | None:
        minutes = [gone for colour, _, gone in _departures(world) if colour in colours]
        return None if None in minutes else max(filter(None, minutes), default=None)

    picture = world.picture
    triaged = [world.minute_of(each.occurred_at) for each in picture.rows(Assessment) if each.category]
    left = [
        world.minute_of(each.departed_at)
        for each in picture.transports
        if each.departed_at and not each.cancelled_at
    ]
    minutes = {
        "First triage": min(triaged, default=None),
        "First transport": min(left, default=None),
        "Last red gone": last("red"),
        "Last living patient gone": last(*COLOURS),
    }
    return [Milestone(name=name, minute=at if at is None else round(at, 1)) for name, at in minutes.items()]


def _waits(world: World) -> Iterator[Wait]:
    departures = list(_departures(world))
    for colour in COLOURS:
        theirs = [(found, gone) for each, found, gone in departures if each == colour]
        waits = [max(0, gone - found) for found, gone in theirs if gone is not None]
        yield Wait(
            colour=colour,
            patients=len(theirs),
            gone=len(waits),
            median_minutes=round(median(waits), 1) if waits else None,
            longest_minutes=round(max(waits), 1) if waits else None,
        )


def _places(colours: tuple[Category, ...], sent: list[Patient], reports: list[HospitalReport]) -> PlacesScore:
    """A report gives the places free then, so the whole offer adds those already in. A zero adds nothing."""
    theirs = [each for each in sent if place_colour(each.category) in colours]
    offers = [
        free
        and free + sum(bool(each.arrived_at and each.arrived_at <= report.reported_at) for each in theirs)
        for report in reports
        if (free := getattr(report, colours[0] if len(colours) == 1 else "non_critical")) is not None
    ]
    offered = max(offers, default=None)
    over = 0 if offered is None else max(0, len(theirs) - offered)
    return PlacesScore(colours=list(colours), offered=offered, sent=len(theirs), over=over)


def _hospital(world: World, line: Line, every_report: list[HospitalReport]) -> HospitalScore:
    sent = [
        each for each in world.picture.patients if each.hospital_id == line.hospital.id and _left_at(each)
    ]
    reports = [each for each in every_report if each.hospital_id == line.hospital.id]

    def shut(patient: Patient) -> bool:
        left_at = patient.transport and patient.transport.departed_at
        said = [each.status for each in reports if each.status and left_at and each.reported_at < left_at]
        return bool(said) and said[-1] != "open"

    groups: list[tuple[Category, ...]] = [(each,) for each in COLOURS]
    if all(line.destination.places[each].shared for each in NON_CRITICAL):
        groups[1:] = [NON_CRITICAL]
    return HospitalScore(
        id=line.hospital.id,
        name=line.hospital.name,
        places=[_places(each, sent, reports) for each in groups],
        sent_while_shut=sum(map(shut, sent)),
    )


def score(world: World) -> Score:
    picture, drill, records = world.picture, world.drill, world.records
    decisions = list(_decisions(world))
    reports = sorted(picture.rows(HospitalReport), key=lambda each: each.reported_at)
    matched = {each.id for each in records.values()}
    return Score(
        ended=drill.state == "ended",
        minutes=round(world.minute, 1),
        people=[each for each in ROLES if each in (drill.progress["ever_held"] or world.people)],
        patients=len(world.untriaged) + len(records),
        by_people=_tally(decisions, by_computer=False),
        by_computer=_tally(decisions, by_computer=True),
        mistakes=[each for each in decisions if each.verdict != "right"],
        unnoticed=list(_unnoticed(world)),
        missed=[card.face(world.minute) for card in world.untriaged],
        unmatched=[each.label for each in picture.patients if each.id not in matched],
        times=_milestones(world),
        waits=list(_waits(world)),
        hospitals=[
            _hospital(world, line, reports)
            for key, line in picture.hospitals.items()
            if key in world.hospitals or line.total_sent or line.destination.status == "open"
        ],
    )
