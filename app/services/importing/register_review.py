"""Setting a paper register against an incident's patients. Nothing here changes anything."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from app.models import Assessment, Hospital, Patient, Statement
from app.schemas.imports import RegisterOptions
from app.services.casualties.ribbon_numbers import is_for_ribbons
from app.services.importing.cells import Unclear, plain
from app.services.importing.hospital_matching import telling_words
from app.services.importing.lines import Line, joined
from app.services.importing.register_rows import Casualty, casualty_of
from app.services.importing.tables import Record, Table
from app.services.importing.times import PaperClock
from app.services.resources import units
from app.services.state.picture import Picture
from app.services.transport import hospitals

#: The key, in an assessment's details, by which a second import knows the row that it came from.
MARK = "register_row"
FILLED = ("name", "age_years", "age_band", "sex", "description", "location", "injuries")


@dataclass(kw_only=True, eq=False)
class PatientLine(Line):
    casualty: Casualty
    fingerprint: str
    known: Patient | None = None
    hospital: Hospital | None = None
    #: For a row that disagrees with its tag's patient: `paper`, `board` or `clash`.
    answer: str | None = None
    #: Which of `contaminated` and `trapped` it adds to its tag's patient.
    dangers: tuple[str, ...] = ()


def arrives(line: PatientLine, patient: Patient) -> bool:
    """The paper confirms an arrival that the boards are still waiting for."""
    expected = line.hospital is None or patient.hospital_id in (None, line.hospital.id)
    moment, load = line.casualty.arrived, patient.transport
    return bool(moment and load and not patient.arrived_at and expected)


class _Review:
    def __init__(self, picture: Picture, options: RegisterOptions) -> None:
        self.picture, self.options = picture, options
        self.clock = PaperClock(picture.incident.timezone, picture.incident.opened_at, picture.as_of)
        by_id = {each.id: each for each in picture.patients}
        self.tagged = {
            tag.casefold(): by_id[key] for key, tags in picture.former_tags.items() for tag in tags
        }
        self.tagged |= {each.tag_key: each for each in picture.patients if each.tag_key}
        self.numbered = {str(each.number): each for each in picture.patients}
        self.named = {plain(each.name): each for each in picture.patients if each.name}
        entries = (each for each in picture.rows(Assessment) if MARK in each.details)
        self.imported = {each.details[MARK]: by_id[each.patient_id] for each in entries}
        self.units = {unit.call_sign_key for unit in picture.units}
        self.directory = hospitals.directory(picture.uncached_session(), drill=picture.incident.drill)
        self.hospitals: dict[str, list[Hospital]] = {}
        self.by_word: dict[str, set[Hospital]] = defaultdict(set)
        for hospital in {*self.directory, *(each.hospital for each in picture.hospitals.values())}:
            for word in (*telling_words(hospital.name), f"={plain(hospital.name)}"):
                self.by_word[word].add(hospital)
        self.alike: Counter[str] = Counter()
        self.first_with_tag: dict[str, PatientLine] = {}
        self.first_about: dict[Patient, int] = {}

    def read(self, record: Record) -> Line:
        label = record.cells.get("tag", "No tag")[:200]
        try:
            casualty = casualty_of(record, self.clock, self.options.day)
        except Unclear as error:
            return Line(row=record.row, label=label, fate="skip", reason=str(error))
        line = PatientLine(
            row=record.row, label=label, casualty=casualty, fingerprint=self._fingerprint(casualty)
        )
        line.category = casualty.entry.category
        self._identify(line)
        ageless = casualty.entry.age_band is None and casualty.entry.age_years is None
        if casualty.child and ageless and not line.known:
            casualty.entry.age_band = "child"  # A register has no triage history to show it.
        if line.wanted and casualty.hospital and casualty.gone:
            self._find_hospital(line, casualty.hospital)
        if line.wanted and line.known and line.answer != "clash":
            self._compare(line, line.known)
        line.detail = self._describe(line)
        line.heed(self.options)
        if line.fate != "skip" and casualty.entry.tag:
            self.first_with_tag.setdefault(casualty.entry.tag.casefold(), line)
        return line

    def _fingerprint(self, casualty: Casualty) -> str:
        """Two untagged rows that read the same are two people, so each is counted."""
        entry = casualty.entry
        who = (
            entry.tag.casefold()
            if entry.tag
            else (casualty.number, casualty.found, entry.age_years, entry.location)
        )
        key = sha256(repr((who, entry.category, plain(entry.name or ""))).encode()).hexdigest()[:20]
        self.alike[key] += not entry.tag
        return f"{key}-{self.alike[key]}"

    def _identify(self, line: PatientLine) -> None:
        key = (line.casualty.entry.tag or "").casefold()
        first, before = self.first_with_tag.get(key), self.imported.get(line.fingerprint)
        line.known = before or self.tagged.get(key) or self._by_number(line.casualty)
        if first and (before or first.fingerprint == line.fingerprint):
            line.mark("skip", f"It repeats the tag of row {first.row}.")
        elif first and (first.wanted or line.known):
            question = f"Row {first.row} has the same tag, with another color or name."
            self._ask(line, question, {"clash": "Enter both, flagged as maybe two people"})
        elif line.known and not before:
            self._check_agreement(line, line.known)
        elif not line.known:
            self._check_likeness(line)

    def _by_number(self, casualty: Casualty) -> Patient | None:
        """Every incident has a #1, so the time must agree as well."""
        patient = None if casualty.entry.tag else self.numbered.get(casualty.number or "")
        if patient and casualty.found and abs((patient.found_at - casualty.found).total_seconds()) < 60:
            return patient
        return None

    def _ask(self, line: PatientLine, question: str, choices: dict[str, str]) -> None:
        line.answer = line.ask(self.options, question, choices)
        if line.answer:
            line.mark("update", question)

    def _check_agreement(self, line: PatientLine, known: Patient) -> None:
        entry, clash = line.casualty.entry, {"clash": "Maybe two people: flag it, and the more urgent stands"}
        if entry.category and known.category not in (None, entry.category):
            choices = {"board": f"Keep {known.category}", "paper": f"Re-triage to {entry.category} now"}
            question = f"{known.label} is {known.category} on the boards, but {entry.category} here."
            self._ask(line, question, choices | clash)
        elif entry.name and known.name and set(plain(entry.name).split()) != set(plain(known.name).split()):
            question = f"{known.label} has another name on the boards."
            self._ask(line, question, {"board": "The same person: keep that name"} | clash)

    def _like(self, casualty: Casualty) -> tuple[Patient, str] | None:
        """Someone on the boards who may be this person, and what they share."""
        entry, wearer = casualty.entry, self.numbered.get(str(casualty.ribbon))
        namesake = self.named.get(plain(entry.name)) if entry.name else None
        if namesake and not (entry.tag and namesake.tag):
            return namesake, "name"
        return (wearer, "number") if wearer and is_for_ribbons(self.picture.incident, wearer.number) else None

    def _check_likeness(self, line: PatientLine) -> None:
        if found := self._like(line.casualty):
            other, shared = found
            question = (
                f"It may be {other.label} ({other.category or 'untriaged'}), who has the same {shared}."
            )
            choices = {"board": f"The same person: keep the color of {other.label}", "new": "Someone else"}
            self._ask(line, question, choices)
            if line.answer == "board":
                line.known = other
            elif line.answer:
                line.mark("add")

    def _candidates(self, name: str) -> list[Hospital]:
        """By its whole name or by part of it. One on the board comes before one that is not."""
        groups = [self.by_word[word] for word in telling_words(name)]
        found = self.by_word[f"={plain(name)}"] or (set.intersection(*groups) if groups else set())
        listed = {each for each in found if each.id in self.picture.hospitals}
        return sorted(listed or found, key=lambda each: (each.name, each.id))

    def _find_hospital(self, line: PatientLine, name: str) -> None:
        if name not in self.hospitals:
            self.hospitals[name] = self._candidates(name)
        found = self.hospitals[name]
        if len(found) == 1:
            line.hospital = found[0]
        elif not line.choices and not (line.known and line.known.hospital_id):
            offered = found or [each.hospital for each in self.picture.hospitals.values()]
            by_key = {str(each.id): each for each in offered[:20]}
            choices = {key: joined(each.name, each.city) for key, each in by_key.items()}
            which = "Several hospitals are" if found else "No hospital in the directory is"
            question = f"{which} called “{name[:60]}”."
            # The patient counts whatever is decided, and a load with no destination is chased by the boards.
            line.hospital = by_key.get(line.ask(self.options, question, choices) or "")
            line.mark("add", "" if line.hospital else f"{question} The destination is left unknown.")

    @cached_property
    def _spoken_of(self) -> set[tuple[int, str]]:
        said = (each for each in self.picture.rows(Statement) if each.subject_table == Patient.__tablename__)
        return {(each.subject_id, each.fact) for each in said}

    def _new_dangers(self, line: PatientLine, known: Patient) -> tuple[str, ...]:
        """Only those that the boards know nothing of. The paper does not undo a rescue or a decon."""
        if line.fingerprint in self.imported:
            return ()
        possible = {
            "contaminated": not known.decontaminated_at,
            "trapped": known.status == "scene" and not line.casualty.gone,
        }
        return tuple(
            name
            for name in possible
            if possible[name] and getattr(line.casualty.entry, name) and not getattr(known, name)
            if (known.id, name) not in self._spoken_of
        )

    def _compare(self, line: PatientLine, known: Patient) -> None:
        entry = line.casualty.entry
        said = [
            name.removesuffix("_years")
            for name in FILLED
            if getattr(entry, name) is not None and getattr(known, name) is None
        ]
        news = {
            "tag": entry.tag and not known.tag,
            "needs": set(entry.needs) - set(known.needs),
            "colour": line.answer == "paper" or (entry.category and not known.category),
            "departure": line.casualty.gone and known.waiting,
            "hospital": line.hospital and known.transport and not known.hospital_id,
            "arrival": arrives(line, known),
        }
        line.dangers = self._new_dangers(line, known)
        said += [*(name for name, new in news.items() if new), *line.dangers]
        notes = [f"Sets {', '.join(said)}."] if said else []
        if line.hospital and known.hospital_id not in (None, line.hospital.id):
            notes.append("The boards have another hospital, which stands.")
        if entry.category and known.category not in (None, entry.category) and line.answer != "paper":
            notes.append(f"Stays {known.category}.")
        if line.casualty.gone and known.status == "released":
            notes.append("The boards have them released at the scene, which stands.")
        if self.first_about.setdefault(known, line.row) != line.row:  # As under a former tag.
            line.mark("skip", f"It is {known.label}, as row {self.first_about[known]} is.")
            return
        line.mark("update" if said or line.answer else "unchanged", " ".join(notes))

    def _describe(self, line: PatientLine) -> str:
        it = line.casualty
        times = {"found": it.found, "left": it.left, "arrived": it.arrived}
        return joined(
            it.entry.name,
            it.entry.age_years is not None and f"age {it.entry.age_years:g}",
            it.unit and it.unit + ("" if units.call_sign_key(it.unit) in self.units else " (new unit)"),
            line.hospital.name if line.hospital else it.hospital,
            *(f"{name} {self.clock.show(moment)}" for name, moment in times.items() if moment),
        )


def review(picture: Picture, table: Table, options: RegisterOptions) -> list[Line]:
    reviewer = _Review(picture, options)
    lines = [reviewer.read(record) for record in table.records()]
    if rows := [str(line.row) for line in lines if line.reason.endswith("left unknown.")]:
        more = f" and {len(rows) - 10} more" if len(rows) > 10 else ""
        table.notes.append(
            f"The hospital is not recognized, and is left unknown, in row {', '.join(rows[:10])}{more}."
        )
    return lines
