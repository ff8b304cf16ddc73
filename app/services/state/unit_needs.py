"""Units needed, requested and arrived."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime

from app.models import Incident, ResourceRequest, Unit
from app.plans import Plan
from app.rules import ratios, run_cards
from app.rules.counts import Counts
from app.schemas.resources import CardLine, NeedLine, RequestStatus
from app.services.state.records import Records


@dataclass(frozen=True)
class Order:
    """A request, with the units sent for it."""

    #: Each read has a new row for it, so comparing it would make every order differ from the last.
    incident: Incident = field(compare=False)
    request: ResourceRequest
    units: list[Unit]

    @property
    def label(self) -> str:
        return self.incident.plan.kind_label(self.request.kind)

    @property
    def sent(self) -> int:
        return len(self.units) + self.request.sent_again

    @property
    def unfilled(self) -> int:
        return max(0, self.request.quantity - self.sent)

    @property
    def status(self) -> RequestStatus:
        if not self.unfilled:
            return "filled"
        if self.request.cancelled_at:
            return "cancelled"
        if self.request.unable_at:
            return "unable"
        if self.request.awaiting:
            return "proposed"
        return "acknowledged" if self.request.acknowledged_at or self.sent else "requested"

    @property
    def outstanding(self) -> int:
        """What Dispatch still owes."""
        return self.unfilled if self.status in ("requested", "acknowledged") else 0

    @property
    def asked(self) -> int:
        return self.sent if self.status in ("cancelled", "proposed") else self.request.quantity

    @property
    def pending(self) -> int:
        """Still to come, whether it has reached Dispatch or not."""
        return self.unfilled if self.status == "proposed" else self.outstanding

    @property
    def since(self) -> datetime:
        """When it reached whoever has it now."""
        return self.request.passed_at or self.request.requested_at


def orders(records: Records) -> list[Order]:
    sent = defaultdict(list)
    for unit in records.units:
        sent[unit.request_id].append(unit)
    return [Order(records.incident, request, sent[request.id]) for request in records.requests]


def counts_toward_card(plan: Plan, unit: Unit) -> bool:
    return unit.released_at is None and (plan.counts_initial_alarm or not unit.initial_alarm)


def run_card(records: Records, level: str | None, *, patients: int) -> list[CardLine]:
    """A line for each kind on the level's card, and for any other that was asked for or came."""
    plan = records.plan
    card = run_cards.card(plan, level, patients) if level else {}
    units = [unit for unit in records.units if counts_toward_card(plan, unit)]
    named = Counter(unit.kind for unit in units)
    asked: Counter[str] = Counter()
    owed: Counter[str] = Counter()
    for order in orders(records):
        asked[order.request.kind] += order.asked
        owed[order.request.kind] += order.outstanding
    arrived = run_cards.allocate(plan, card, Counter(unit.kind for unit in units if unit.arrived_at))
    coming = run_cards.allocate(plan, card, named)
    lacking = run_cards.lacking(plan, card, named + owed)
    return [
        CardLine(
            kind=kind,
            label=plan.kind_label(kind),
            needed=card.get(kind, 0),
            requested=asked[kind],
            responding=max(0, coming.get(kind, 0) - arrived.get(kind, 0)),
            arrived=arrived.get(kind, 0),
            lacking=lacking.get(kind, 0),
        )
        for kind in plan.unit_kinds
        if kind in card or asked[kind] or named[kind]
    ]


def need_lines(records: Records, counts: Counts) -> list[NeedLine]:
    """The plan's ratios for the patients who have not left, against the units that are here for them."""
    plan = records.plan
    needed = ratios.needs(
        plan, red=counts.on_scene("red"), yellow=counts.on_scene("yellow"), green=counts.on_scene("green")
    )
    here = [unit for unit, status in records.unit_statuses if status in ("staged", "assigned", "loaded")]
    spare = Counter(unit.kind for unit, status in records.unit_statuses if status == "responding")
    for order in orders(records):
        spare[order.request.kind] += order.pending
    carrying = {kind for ratio in plan.ratios.values() if not ratio.group for kind in ratio.kinds}
    spare.update(unit.kind for unit in here if not unit.assignment and unit.kind not in carrying)
    lines = []
    for key, ratio in plan.ratios.items():
        assigned = sum(unit.kind in ratio.kinds and unit.assignment == ratio.group for unit in here)
        lacking = max(0, needed[key] - assigned) if ratio.kinds else 0
        pending = _draw(spare, ratio.kinds, lacking)
        lines.append(
            NeedLine(
                key=key,
                label=ratio.label,
                needed=needed[key],
                assigned=assigned if ratio.kinds else None,
                pending=pending,
                short=lacking - pending,
                kind=ratio.kinds[0] if ratio.kinds else None,
            )
        )
    return lines


def _draw(spare: Counter[str], kinds: list[str], wanted: int) -> int:
    """Takes up to `wanted` units out of `spare`, so that none is counted toward two needs."""
    drawn = 0
    for kind in kinds:
        taken = min(spare[kind], wanted - drawn)
        spare[kind] -= taken
        drawn += taken
    return drawn
