"""What is really so of each person, and how the record is held to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from benchmarks.scene.rig import Phone
from tests.support.device import Entry

Record = dict[str, Any]


@dataclass(eq=False)
class Person:
    #: Where they were found. No two share a spot, so it shows which record is theirs.
    spot: str
    tag: str | None
    color: str
    tourniquets: set[str] = field(default_factory=set)
    #: `scene`, `released`, `en_route` or `arrived`.
    status: str = "scene"
    hospital_id: int | None = None
    #: The entry that each phone made on finding them. Two phones may each have found them.
    found_by: dict[Phone, Entry] = field(default_factory=dict)
    #: Someone else who wears the same tag.
    twin: "Person | None" = None
    #: When Command split or merged their record, and the entry that gave them a new one, if any.
    sorted_at: datetime | None = None
    new_record: Entry | None = None
    #: The load that is carrying them, and the device that recorded their last arrival.
    load: Entry | None = None
    confirmed_by: Phone | None = None

    @property
    def tangled(self) -> bool:
        """They share a record, or have two."""
        return bool(self.twin or len(self.found_by) > 1) and self.sorted_at is None

    def known_to(self, phone: Phone) -> Entry | None:
        """The entry whose record this phone would open for them. None if it has none to open."""
        heard = self.sorted_at is not None and phone.heard_at >= self.sorted_at
        if heard and self.new_record:
            return self.new_record
        if phone in self.found_by:
            return self.found_by[phone]
        first = next(iter(self.found_by.values()))
        listed = first.answer is not None and phone.online and not self.tangled
        return first if listed else None


def in_question(record: Record) -> bool:
    return bool(record["conflict"] or record["questions"])


def excuses(record: Record, *, clocks_right: bool) -> bool:
    """With the right times, the later entry is the true one, so only doubt over whose it is excuses."""
    whose = record["conflict"] or any(each["topic"] == "whose" for each in record["questions"])
    return bool(whose) if clocks_right else in_question(record)


def _differences(person: Person, record: Record) -> Iterator[tuple[str, object, object]]:
    status = "scene" if record["status"] == "treatment" else record["status"]
    yield "color", person.color, record["category"]
    yield "tourniquets", person.tourniquets, {each["limb"] for each in record["tourniquets"]}
    yield "whereabouts", (person.status, person.hospital_id), (status, record["hospital_id"])


@dataclass
class Verdict:
    faults: list[str] = field(default_factory=list)
    people: int = 0
    #: Those whose record differs from the truth, and has an open question.
    excused: int = 0
    #: Those whose record has an open question, right or wrong.
    asked: int = 0


def judge(people: list[Person], records: list[Record], *, clocks_right: bool) -> Verdict:
    verdict, unclaimed = Verdict(people=len(people)), {each["id"] for each in records}
    for person in people:
        own = [each for each in records if each["location"] == person.spot]
        own = own or [each for each in records if each["conflict"] and each["tag"] == person.tag]
        unclaimed -= {each["id"] for each in own}
        if len(own) != 1:
            verdict.faults.append(f"{person.spot} has {len(own)} records")
            continue
        wrong = [
            f"{person.spot}: {what} should be {true}, and the record has {held}"
            for what, true, held in _differences(person, own[0])
            if true != held
        ]
        verdict.asked += in_question(own[0])
        if excuses(own[0], clocks_right=clocks_right):
            verdict.excused += bool(wrong)
        else:
            verdict.faults += wrong
    verdict.faults += [f"Record {each} is nobody's" for each in sorted(unclaimed)]
    return verdict
