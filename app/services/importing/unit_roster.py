"""Bringing a roster of units into an incident."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from app.models import Unit
from app.plans import Plan
from app.rules.call_signs import call_sign_key, same_agency
from app.schemas.imports import Imported, RosterOptions
from app.schemas.resources import UnitIn
from app.services.action import Action
from app.services.importing import cells
from app.services.importing.bulk import Batch, values_of
from app.services.importing.cells import Unclear, plain, spellings
from app.services.importing.lines import Line, account, batches, joined, summary, undoable
from app.services.importing.tables import Layout, Record, Table
from app.services.resources import call_signs, unit_details, units
from app.services.state.picture import Picture

LAYOUT = Layout(
    {
        "call_sign": "Call sign,unit,unit id,unit name,unit number,unit no,radio name,designator,identifier,"
        "apparatus,vehicle,resource,name",
        "kind": "Kind,kind of unit,unit kind,unit type,type,vehicle type,apparatus type,resource type,level",
        "status": "Status,unit status",
        "assignment": "Assignment,assigned to,group",
        "attendants": "Attendants,riders",
        "mutual_aid": "Mutual aid agency,mutual aid,mutual aid from",
        "initial_alarm": "First alarm,initial alarm",
    },
    needs=("call_sign",),
    foreign="Tag,Tag number,Triage tag,Trauma level",
)
KINDS = spellings(
    {
        "als_ambulance": "als,medic,medic unit,als unit,paramedic,micu,advanced life support",
        "bls_ambulance": "bls,aid,aid unit,aid car,bls unit,basic,basic life support",
        "ambus": "ambulance bus",
        "bus": "coach,transit bus,school bus",
        "helicopter": "helo,air,air ambulance,airlift,medevac",
        "engine": "fire engine,pumper",
        "chief": "battalion,battalion chief,bc",
    }
)
STATUSES = spellings(
    {
        "staged": "staged,staging,in staging,on scene,at scene,arrived",
        "responding": "responding,en route,enroute,dispatched,on the way",
        "assigned": "assigned",
        "released": "released,cleared,cancelled,canceled",
    }
)


class Kinds:
    """A plan's kinds of unit, by key, by its own label, or by a usual word."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.words = {word: kind for word, kind in KINDS.items() if kind in plan.unit_kinds}
        self.words |= {plain(kind): kind for kind in plan.unit_kinds}
        self.words |= {plain(each.label): kind for kind, each in plan.unit_kinds.items()}

    def named(self, text: str) -> str | None:
        return self.words.get(plain(text))

    def of_call_sign(self, call_sign: str) -> str | None:
        return self.named(call_sign.rstrip("0123456789"))


@dataclass(kw_only=True, eq=False)
class UnitLine(Line):
    entry: UnitIn
    known: Unit | None = None
    changes: dict[str, Any] = field(default_factory=dict)
    arrives: bool = False


def _status(text: str) -> str:
    if plain(text) not in STATUSES:
        raise Unclear("is not responding, staged, assigned or released")
    return STATUSES[plain(text)]


def _entry(record: Record, options: RosterOptions) -> UnitIn:
    """Its kind is settled afterwards."""
    record.require_whole()
    group, status = record.read("assignment", plain), record.read("status", _status)
    if status == "assigned" and not group:
        raise Unclear("It is assigned, but to no group: triage, treatment or supplies.")
    agency = record.cells.get("mutual_aid", "")
    values = {
        "call_sign": record.cells.get("call_sign"),
        "kind": "other",
        "status": status or ("assigned" if group else options.status),
        "assignment": group,
        "attendants": record.read("attendants", cells.whole),
        "mutual_aid": None if plain(agency) in ("no", "n", "none", "false") else agency,
        "initial_alarm": record.read("initial_alarm", cells.yes_or_no),
    }
    return record.checked(UnitIn, values)


def _settle_kind(line: UnitLine, record: Record, kinds: Kinds, options: RosterOptions) -> None:
    written, known, plan = record.cells.get("kind"), line.known, kinds.plan
    kind = kinds.named(written) if written else known.kind if known else kinds.of_call_sign(line.label)
    if kind is None:
        question = f"This plan has no kind called “{written[:60]}”." if written else "Its kind is not given."
        kind = line.ask(options, question, {key: each.label for key, each in plan.unit_kinds.items()})
    elif known and kind != known.kind:
        question = f"It is on the incident as {plan.kind_label(known.kind)}, not {plan.kind_label(kind)}."
        kind = line.ask(options, question, {key: plan.kind_label(key) for key in (known.kind, kind)})
    if kind:
        line.entry.kind = kind
        line.mark("add", "" if written or line.choices else "Its kind is taken from its call sign.")


def _compare(line: UnitLine, known: Unit, picture: Picture, *, status_given: bool) -> None:
    """The boards know better than a list where a unit is, unless they still have it responding."""
    entry, status = line.entry, picture.unit_status(known)
    for name in ("attendants", "mutual_aid", "kind"):
        value = getattr(entry, name)
        if value not in (None, getattr(known, name)):
            line.changes[name] = value
    line.arrives = status_given and status == "responding" and entry.status in ("staged", "assigned")
    said = [LAYOUT.labels[name].lower() for name in line.changes] + ["status"] * line.arrives
    line.mark("update" if said else "unchanged", f"Sets {', '.join(said)}." if said else "")
    line.detail = joined(
        picture.plan.kind_label(entry.kind), entry.status if line.arrives else status.replace("_", " ")
    )


def _known(by_key: Mapping[str, list[Unit]], entry: UnitIn, *, alone: bool) -> Unit | None:
    """`alone` says that the list has one agency for this call sign, so it may fill in a missing one."""
    found = by_key.get(call_sign_key(entry.call_sign), [])
    own = next((each for each in found if same_agency(each.mutual_aid, entry.mutual_aid)), None)
    unsaid = (each for each in found if not (each.mutual_aid and entry.mutual_aid))
    return own or (next(unsaid, None) if alone else None)


def review(picture: Picture, table: Table, options: RosterOptions) -> list[Line]:
    kinds, by_key = Kinds(picture.plan), call_signs.by_key(picture.units)
    #: By call sign, the row that first gave each agency.
    seen: dict[str, dict[str, int]] = {}
    records = list(table.records())
    agencies = {(each.cells.get("call_sign", ""), each.cells.get("mutual_aid", "")) for each in records}
    listed = Counter(key for key, _ in {(*map(call_sign_key, each),) for each in agencies})

    def read(record: Record) -> Line:
        label = record.cells.get("call_sign", "")[:200]
        try:
            line = UnitLine(row=record.row, label=label, entry=_entry(record, options))
        except Unclear as error:
            return Line(row=record.row, label=label, fate="skip", reason=str(error))
        rows, agency = seen.setdefault(call_sign_key(label), {}), call_sign_key(line.entry.mutual_aid or "")
        if agency in rows:
            return Line(row=line.row, label=label, fate="skip", reason=f"It repeats row {rows[agency]}.")
        rows[agency] = line.row
        line.known = _known(by_key, line.entry, alone=listed[call_sign_key(label)] == 1)
        _settle_kind(line, record, kinds, options)
        if line.wanted and line.known:
            _compare(line, line.known, picture, status_given="status" in record.cells)
        elif line.wanted:
            line.detail = joined(
                picture.plan.kind_label(line.entry.kind), line.entry.status, line.entry.mutual_aid
            )
        line.heed(options)
        return line

    return [read(record) for record in records]


def apply(act: Action, table: Table, options: RosterOptions) -> tuple[Batch, Imported]:
    picture = act.picture()
    lines = review(picture, table, options)
    result, owed, batch = account(table, lines), units.Owed(picture), Batch(act)
    wanted = [line for line in lines if isinstance(line, UnitLine) and line.wanted]
    keys = {unit.call_sign_key for unit in picture.units}
    new = (units.draft_unit(act, each.entry, owed, keys) for each in wanted if not each.known)
    batch.insert(Unit, [*map(values_of, new)])
    for some in batches([line for line in wanted if line.known]):
        for line in some:
            if line.known:
                unit_details.describe(act, line.known, line.changes)
            if line.known and line.arrives:
                units.place(act, line.known, line.entry.status, line.entry.assignment)
        act.session.flush()
    call_signs.tell_apart(act.picture().units)
    act.record("unit.imported", summary("Unit roster", result), undoable=undoable(lines))
    return batch, result
