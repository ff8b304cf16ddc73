"""What a merge, a split and a separation do to a patient's rides and arrivals.

The statements go with the person whom they were about, and each record's journey is then derived again.
"""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

from app.models import Patient, Statement, Transport
from app.rules.journeys.courses import Stage
from app.rules.statements import BASELINE, is_baseline
from app.services.action import Action
from app.services.storage.change_recorder import revive, snapshot
from app.services.transport.journeys import saying
from app.services.transport.journeys.carrying_over import carry_patient
from app.services.transport.journeys.party import gather, journey_statements
from app.services.transport.journeys.standing import Standing, settle

Values = dict[str, Any]

ARRIVAL = ("hospital_id", "arrived_at", "expected_at_id", "outcome")
RIDE = ("transport", "loaded_as", "recalled_from_id")
#: If one of these has changed since a merge, someone must say which of the two people made that journey.
JOURNEY = ("transport_id", "arrived_at")


def _statements(act: Action, patient: Patient) -> list[Statement]:
    return journey_statements(act, [patient])[patient]


def _give(rows: Sequence[Statement], patient: Patient) -> None:
    for row in rows:
        row.subject_id = patient.id
        patient.earlier_steps = patient.earlier_steps or []


def _copy(act: Action, row: Statement, patient: Patient) -> None:
    stamp = {name: getattr(row, name) for name in act.stamp()}
    value = row.value | ({BASELINE: patient.id} if is_baseline(row.value) else {})
    saying.keep(act, patient, row.value["word"], value, **stamp)
    patient.earlier_steps = patient.earlier_steps or []


def _began(stage: Stage) -> datetime | None:
    return stage.stay.said[0].placed_at if stage.stay else None


def _link_hospitals(act: Action, patient: Patient, other: Patient) -> list[Statement]:
    """Someone who was at one hospital, and got a new record at another, went from one to the other."""
    courses = Standing.of(act, gather(act, [patient, other])).courses
    both = [courses[each.id].stages for each in (patient, other) if each.id in courses]
    timed = [(began, stages) for stages in both if (began := _began(stages[0])) and stages[0].hospital_id]
    if len(timed) < len((patient, other)):
        return []
    (_, earlier), (came_at, later) = sorted(timed, key=lambda each: each[0])
    last = earlier[-1]
    if last.stay is None or later[0].hospital_id in [each.hospital_id for each in earlier]:
        return []
    return [saying.say_moved(act, patient, last.hospital_id, later[0].hospital_id, came_at)]


def join(act: Action, patient: Patient, other: Patient) -> Values:
    """Call it before `other` is deleted. Returns what the merge must keep, to be taken apart later."""
    settle(act, [patient, other])
    own, theirs = _statements(act, patient), _statements(act, other)
    linking = _link_hospitals(act, patient, other)
    _give(theirs, patient)
    patient.walk_in &= other.walk_in
    act.session.flush()
    sides = {"own": own, "theirs": theirs, "linking": linking}
    return {"journey": {side: [row.id for row in rows] for side, rows in sides.items()}}


def after_join(act: Action, patient: Patient) -> None:
    """Call it once the other record has gone."""
    settle(act, [patient])


def split(act: Action, patient: Patient, second: Patient, moves: Sequence[str]) -> None:
    if not (patient.walk_in or "whereabouts" in moves):
        return
    settle(act, [patient])
    rows = _statements(act, patient)
    if patient.walk_in:  # Neither of them was ever at the scene, and both came in at the first door.
        second.walk_in = True
        door = min(
            (each for each in rows if each.value["word"] == "arrived"), key=lambda each: each.occurred_at
        )
        _copy(act, door, second)
    else:
        _give(rows, second)
    settle(act, [patient, second])


def split_clash(
    act: Action, patient: Patient, second: Patient, began: int, theirs: Collection[str]
) -> list[Statement]:
    """A journey that the second person's device began is theirs. `began` is the clash's log entry.

    Returns the first word of one that began during the clash and stays with the first person.
    """
    first = min(_statements(act, patient), key=lambda each: each.id, default=None)
    if first is None or is_baseline(first.value) or (first.log_sequence or 0) < began:
        return []
    if first.device not in theirs:
        return [first]
    split(act, patient, second, ["whereabouts"])
    return []


def separate(act: Action, pair: tuple[Patient, Patient], kept: Values, now: Values, moved: Patient) -> None:
    """Gives each person back the journey that they had before the merge.

    What was recorded after the merge goes to the one whose journey it continues, and otherwise to `moved`.
    """
    first, second = pair
    befores = dict(zip(pair, (kept["first"], kept["second"]), strict=True))
    second.earlier_steps = [] if second.transport_id or second.arrived_at else second.earlier_steps
    sides = kept.get("journey") or _rebuild(act, befores, kept, now)
    rows = _statements(act, first)
    for row in rows:
        if row.id in sides["linking"]:
            act.session.delete(row)
    _give([each for each in rows if each.id in sides["theirs"]], second)
    known = {row_id for ids in sides.values() for row_id in ids}
    heir = _heir(first, befores, moved)
    for row in (each for each in rows if each.id not in known):
        riders = [
            each for each, was in befores.items() if row.transport_id == was["transport_id"] is not None
        ]
        owner, *others = riders or [heir]
        _give([row], owner)
        for each in others:
            _copy(act, row, each)
    for person, was in befores.items():
        person.walk_in = bool(was["walk_in"])
    settle(act, pair)


def _heir(merged: Patient, befores: dict[Patient, Values], moved: Patient) -> Patient:
    ridden = {each.transport_id for each in merged.journey()} - {None}
    there = [each for each, was in befores.items() if was["arrived_at"]]
    there.sort(key=lambda each: befores[each]["hospital_id"] == merged.hospital_id)
    if len({befores[each]["hospital_id"] for each in there}) > 1:
        return there[-1]
    fitting = there or [each for each, was in befores.items() if was["transport_id"] in ridden]
    return moved if moved in fitting or not fitting else fitting[0]


def _rebuild(act: Action, befores: dict[Patient, Values], kept: Values, now: Values) -> dict[str, list[int]]:
    """A merge by the first release kept two rows and no statements, so each side's are made from its row."""
    merged, _ = befores
    first = next((each.transport_id for each in merged.journey()), None)
    load = act.get(Transport, first) if first else None
    rode = load is not None and any(was["transport_id"] == load.id for was in befores.values())
    arrived = any(each.kind == "stay" for each in merged.journey()) and any(
        was["arrived_at"] for was in befores.values()
    )
    same_outcome = now["outcome"] == kept["joined"]["outcome"]
    replaced = {"boarded": rode, "arrived": arrived, "outcome": arrived and same_outcome, "recalled": True}
    if merged.earlier_steps is None:
        if load and kept["load_before"]:
            _take_back_arrival(load, kept)
        carry_patient(act, merged, load, leaving_out=[word for word, known in replaced.items() if known])
    for row in _statements(act, merged):
        if is_baseline(row.value) and replaced[row.value["word"]]:
            act.session.delete(row)
    made = []
    for person, was in befores.items():
        columns = ("found_at", "loaded_as", "recalled_from_id", *(ARRIVAL if arrived else ()))
        past = Patient(id=person.id, **revive(Patient, {each: was[each] for each in columns}))
        made += carry_patient(act, past, load if rode and was["transport_id"] else None)
        person.earlier_steps = []
    act.session.flush()
    return {"own": [each.id for each in made], "theirs": [], "linking": []}


def _take_back_arrival(load: Transport, kept: Values) -> None:
    """Restores the load's departure and hospital, if the merge took them from a walk-in's arrival."""
    before, after, held = revive(Transport, kept["load_before"]), kept["load_after"], snapshot(load)
    for column in ("departed_at", "hospital_id"):
        if held[column] == after[column] and not load.unit_freed_at:
            setattr(load, column, before[column])
