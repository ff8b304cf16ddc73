"""Bringing a list of hospitals into the directory."""

from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import insert
from sqlalchemy.orm import Session

from app.models import Hospital
from app.schemas.hospitals import HospitalIn
from app.schemas.imports import HospitalOptions, Imported
from app.services.importing import hospital_rows
from app.services.importing.cells import Unclear
from app.services.importing.hospital_matching import Index, Traits
from app.services.importing.lines import Line, account, joined
from app.services.importing.tables import Record, Table
from app.services.transport import hospitals

MOST_CHOICES = 5


@dataclass(kw_only=True, eq=False)
class HospitalLine(Line):
    facts: HospitalIn
    traits: Traits
    known: Hospital | None = None
    changes: dict[str, Any] = field(default_factory=dict)


def _describe(facts: HospitalIn) -> str:
    return joined(
        facts.trauma_level and f"Trauma {facts.trauma_level}",
        facts.pediatric_trauma_level and f"Peds {facts.pediatric_trauma_level}",
        facts.pediatric_only and "children only",
        facts.helipad and "helipad",
        *facts.capabilities,
        ", ".join(filter(None, (facts.address, facts.city, facts.state))),
        facts.phone,
    )


def _named(hospital: Hospital) -> str:
    return ", ".join(filter(None, (hospital.name, hospital.address, hospital.city)))


class _Review:
    def __init__(self, session: Session, table: Table, options: HospitalOptions) -> None:
        self.options, self.federal = options, hospital_rows.is_federal(table)
        self.index = Index(hospitals.directory(session, retired=True))
        #: A list gives each hospital once, so one that a row has claimed is no match for another.
        self.claimed: dict[Hospital, int] = {}
        self.seen: dict[tuple[str, str], int] = {}

    def read(self, record: Record) -> Line:
        label = record.cells.get("name", "")[:200]
        try:
            if outside := hospital_rows.outside_area(record, self.options):
                return Line(row=record.row, label=label, fate="filtered", reason=outside)
            facts = hospital_rows.facts_of(record, federal=self.federal)
            unfit = hospital_rows.takes_no_casualties(record)
        except Unclear as error:
            return Line(row=record.row, label=label, fate="skip", reason=str(error))
        traits = Traits.of(facts)
        line = HospitalLine(row=record.row, label=label, detail=_describe(facts), facts=facts, traits=traits)
        if unfit:
            line.mark("skip", unfit)
        elif (first := self.seen.setdefault((traits.listing, traits.state), line.row)) != line.row:
            return Line(row=line.row, label=label, fate="skip", reason=f"It repeats row {first}.")
        return line

    def _free(self, found: list[Hospital]) -> list[Hospital]:
        return [each for each in found if each not in self.claimed]

    def _sure(self, line: HospitalLine) -> list[Hospital]:
        near = self._free(self.index.near(line.traits))
        return [each for each in near if line.traits.surely(self.index.traits[each])]

    def match(self, lines: list[HospitalLine]) -> None:
        """The strongest evidence is used first, over the whole list."""
        fit, unfit = [each for each in lines if each.wanted], [each for each in lines if not each.wanted]
        for line in fit:
            if len(same := self._free(self.index.listed(line.traits))) == 1:
                self._claim(line, same[0])
        for line in fit:
            if not line.known and len(same := self._sure(line)) == 1:
                self._claim(line, same[0])
        for line in [each for each in fit if not each.known]:
            self._offer_matches(line)
        for line in unfit:
            self._offer_to_retire(line)

    def _offer_matches(self, line: HospitalLine) -> None:
        near = [*self.index.listed(line.traits), *self._sure(line), *self.index.near(line.traits)]
        signs = {each: line.traits.probably(self.index.traits[each]) for each in self._free(near)}
        likely = {str(each.id): each for each in [each for each in signs if signs[each]][:MOST_CHOICES]}
        if not likely:
            return
        question = "; or ".join(f"{each.name}, which has {signs[each]}" for each in likely.values())
        choices = {key: f"Same as {_named(each)}" for key, each in likely.items()}
        answer = line.ask(self.options, f"It may be {question}.", choices | {"new": "A different hospital"})
        if answer == "new":
            line.mark("add")
        elif answer:
            self._claim(line, likely[answer])

    def _offer_to_retire(self, line: HospitalLine) -> None:
        for known in self._sure(line):
            traits = self.index.traits[known]
            if (
                not known.retired
                and traits.name == line.traits.name
                and not traits.differs(line.traits, "street")
            ):
                question = f"{line.reason} It stays in the directory unless you retire it."
                if line.ask(self.options, question, {"retire": "Retire it: no longer takes casualties"}):
                    line.known, line.changes = known, {"retired": True}
                    line.mark("update", "It will be retired.")
                return

    def _claim(self, line: HospitalLine, known: Hospital) -> None:
        line.known, self.claimed[known] = known, line.row
        if known.retired:
            line.mark("skip", f"{known.name} is retired. Edit it in the directory to bring it back.")
            return
        line.changes = self._changes(line.facts, known)
        said = ", ".join(_change(name, getattr(known, name), new) for name, new in line.changes.items())
        other = f"In the directory as {known.name}. " if known.name != line.label else ""
        line.mark("update" if said else "unchanged", f"{other}{said and f'Sets {said}.'}".strip())

    def _changes(self, facts: HospitalIn, known: Hospital) -> dict[str, Any]:
        """The federal lists are years old, so they only fill blanks. An agency's own list also corrects."""
        given = {name: value for name, value in facts if name in facts.model_fields_set - {"name"}}
        if self.federal:
            given = {name: value for name, value in given.items() if not getattr(known, name)}
        given["capabilities"] = list(dict.fromkeys([*known.capabilities, *facts.capabilities]))
        return {name: value for name, value in given.items() if value != getattr(known, name)}


def _change(name: str, old: Any, new: Any) -> str:
    label = hospital_rows.LAYOUT.labels[name].lower()
    if isinstance(new, bool | list):
        return f"{label} to {', '.join(new) if isinstance(new, list) else 'yes' if new else 'no'}"
    return f"{label} to {new}" + ("" if old is None else f" (was {old})")


def review(session: Session, table: Table, options: HospitalOptions) -> list[Line]:
    hospital_rows.check_filters(table, options)
    reviewer = _Review(session, table, options)
    lines = [reviewer.read(record) for record in table.records()]
    reviewer.match([line for line in lines if isinstance(line, HospitalLine)])
    for line in lines:
        line.heed(options)
    return lines


def apply(session: Session, table: Table, options: HospitalOptions) -> Imported:
    lines = review(session, table, options)
    result = account(table, lines)
    store(session, lines)
    return result


def store(session: Session, lines: list[Line]) -> None:
    new = []
    for line in lines:
        if not isinstance(line, HospitalLine) or not (line.wanted or line.fate == "unchanged"):
            continue
        if line.known is None:
            new.append(line.facts.model_dump(exclude={"occurred_at"}) | {"listed_as": [line.traits.listing]})
            continue
        line.known.listed_as = list(dict.fromkeys([*(line.known.listed_as or ()), line.traits.listing]))
        for name, value in line.changes.items():
            setattr(line.known, name, value)
    if new:
        session.execute(insert(Hospital).execution_options(render_nulls=True), new)
