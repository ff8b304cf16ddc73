"""Alerts about things left too long. Each kind gives one alert, however many patients it covers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from app.plans.procedures import Thresholds
from app.vocabulary import Category, Role

MOST_NAMED = 3
MOST_SOUNDED = 60


@dataclass(frozen=True)
class Lead:
    """The way to what clears an alert: a dialog, another page, or one call to the API."""

    label: str
    dialog: str | None = None
    page: str | None = None
    action: str | None = None


@dataclass(frozen=True)
class Alert:
    key: str
    text: str
    boards: tuple[Role, ...]
    urgent: bool = False
    patient_id: int | None = None
    lead: Lead | None = None
    #: What it covers. Once seen, it comes back only for a new one. Without any, its key is its only subject.
    covers: tuple[str, ...] = ()
    #: The answers to a question, each of which settles it in one tap.
    choices: tuple[Lead, ...] = ()
    #: The one hospital that may see it on its board, if it names that hospital's patients.
    hospital_id: int | None = None
    #: It needs only to be read, so it goes behind those as urgent that need something done.
    news: bool = False

    @property
    def subjects(self) -> tuple[str, ...]:
        return self.covers or (self.key,)

    @property
    def newest(self) -> tuple[str, ...]:
        """Enough of its subjects for a board to tell that there is a new one."""
        return self.subjects[-MOST_SOUNDED:]


@dataclass(frozen=True, slots=True)
class Waiter:
    """A patient at the scene and in no vehicle. Times are minutes ago."""

    id: int
    label: str
    category: Category | None
    place: str
    waited: int
    triaged: int | None
    #: Differs after each re-triage.
    triage_stamp: str
    tourniquet: int | None
    in_treatment: bool
    #: Neither trapped nor awaiting decontamination.
    loadable: bool


@dataclass(frozen=True)
class Aged:
    """A report or a request, and its age in minutes."""

    id: int
    stamp: str
    name: str
    minutes: int


def _names(names: Sequence[str]) -> str:
    more = len(names) - MOST_NAMED
    return ", ".join(names[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _past(minutes: int | None, limit: int) -> bool:
    return minutes is not None and 0 < limit <= minutes


def reds_waiting(limits: Thresholds, waiters: Sequence[Waiter], *, idle_units: int) -> Iterator[Alert]:
    """`idle_units` are staged and can take a red. Reds beside them are not also reported as waiting long."""
    reds = [each for each in waiters if each.category == "red"]
    loadable = [each for each in reds if each.loadable]
    boards: tuple[Role, ...] = ("transportation", "medical", "command")
    many = _past(len(loadable), limits.idle_reds)
    if idle_units and (many or any(_past(each.waited, limits.idle_minutes) for each in loadable)):
        places = Counter(each.place for each in loadable).most_common()
        where = (
            _names([f"{count} at {place}" for place, count in places]) if places[1:] else f"at {places[0][0]}"
        )
        text = f"{_count(len(loadable), 'red')} waiting beside {_count(idle_units, 'idle unit')}: {where}."
        lead = Lead("Load them", page="transportation#panel-advice")
        covers = [f"idle-{each.id}" for each in loadable]
        # Having seen a red beside a unit must not silence that red's long wait.
        covers += [f"red-wait-{each.id}" for each in loadable if _past(each.waited, limits.red_wait_minutes)]
        yield Alert("idle", text, boards, True, lead=lead, covers=tuple(covers))
        reds = [each for each in reds if not each.loadable]
    if late := [each for each in reds if _past(each.waited, limits.red_wait_minutes)]:
        names = _names([each.label for each in late])
        text = f"Red, and at the scene for over {limits.red_wait_minutes} min: {names}."
        held = not any(each.loadable for each in late)
        yield Alert(
            "red-wait",
            text,
            boards,
            urgent=True,
            patient_id=late[0].id if held else None,
            lead=None if held else Lead("Ask for units", dialog="request"),
            covers=tuple(f"red-wait-{each.id}" for each in late),
        )


def care_overdue(limits: Thresholds, waiters: Sequence[Waiter]) -> Iterator[Alert]:
    stale = [
        each for each in waiters if each.category and retriage_overdue(limits, each.category, each.triaged)
    ]
    groups: tuple[tuple[Role, bool], ...] = (("triage", False), ("treatment", True))
    for board, in_treatment in groups:
        if due := [each for each in stale if each.in_treatment == in_treatment]:
            covers = tuple(f"retriage-{each.triage_stamp}" for each in due)
            text = f"Re-triage is overdue: {_names([each.label for each in due])}."
            yield Alert(f"retriage-{board}", text, (board,), patient_id=due[0].id, covers=covers)
    if tight := [each for each in waiters if _past(each.tourniquet, limits.tourniquet_minutes)]:
        names = _names([each.label for each in tight])
        text = f"Tourniquet on for over {limits.tourniquet_minutes} min: {names}."
        covers = tuple(f"tourniquet-{each.id}" for each in tight)
        yield Alert("tourniquet", text, ("treatment", "transportation"), True, tight[0].id, covers=covers)


def retriage_overdue(limits: Thresholds, category: Category, minutes: int | None) -> bool:
    return _past(minutes, limits.retriage_minutes.get(category, 0))


def loading_zone_empty(
    limits: Thresholds,
    waiters: Sequence[Waiter],
    *,
    in_zone: int,
    next_up: tuple[int, str] | None,
    trips: int,
) -> Iterator[Alert]:
    """`next_up` is the id and call sign at the head of the queue. Each trip empties the zone anew."""
    ready = any(each.loadable and each.category in ("red", "yellow", "green") for each in waiters)
    if limits.keep_loading_zone_filled and ready and not in_zone:
        lead = Lead("Ask for units", dialog="request")
        if next_up:
            lead = Lead(f"Call up {next_up[1]}", action=f"units/{next_up[0]}/call-up")
        text = "The loading zone is empty, and patients are waiting."
        yield Alert("zone", text, ("staging", "transportation"), lead=lead, covers=(f"zone-{trips}",))


def reports_stale(limit: int, reports: Sequence[Aged]) -> Iterator[Alert]:
    if old := sorted(
        (each for each in reports if _past(each.minutes, limit)), key=lambda each: -each.minutes
    ):
        text = f"Hospital beds are over {limit} min old: {_names([each.name for each in old])}."
        lead = Lead("Enter a report", dialog=f"report/{old[0].id}")
        covers = tuple(f"stale-{each.id}-{each.stamp}" for each in old)
        yield Alert("stale", text, ("control", "transportation"), lead=lead, covers=covers)


def requests_unanswered(
    limit: int, requests: Sequence[Aged], *, by: str, boards: tuple[Role, ...]
) -> Iterator[Alert]:
    if late := [each for each in requests if _past(each.minutes, limit)]:
        oldest = max(each.minutes for each in late)
        text = f"{by.capitalize()} has not answered for {oldest} min: {_names([each.name for each in late])}."
        covers = tuple(f"unanswered-{each.id}-{each.stamp}" for each in late)
        yield Alert(f"unanswered-{by}", text, boards, lead=Lead("Open requests", page=by), covers=covers)
