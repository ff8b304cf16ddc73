"""The plans that an incident can be opened under: those built in, and those uploaded."""

from dataclasses import dataclass
from functools import lru_cache

from sqlalchemy import select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app import clock
from app.models import StoredPlan
from app.plans import Plan, PlanError, builtin_files, decode, id_problem, parse_plan, read_decoded
from app.schemas.plans import UploadedPlan
from app.services.errors import Impossible, NotFound
from app.services.permissions import Caller


@dataclass(frozen=True)
class Listing:
    id: str
    source: str
    #: None for an upload that this version's checks no longer pass. It can still be downloaded and mended.
    plan: Plan | None
    #: None for a built-in plan.
    stored: StoredPlan | None = None

    @property
    def name(self) -> str:
        return self.plan.name if self.plan else self.id


@lru_cache(maxsize=256)
def _usable(source: str) -> Plan | None:
    try:
        return parse_plan(source)
    except PlanError:
        return None


def listings(session: Session) -> dict[str, Listing]:
    found = {key: Listing(key, source, plan) for key, (plan, source) in builtin_files().items()}
    for row in session.scalars(select(StoredPlan).order_by(StoredPlan.plan_id)):
        found[row.plan_id] = Listing(row.plan_id, row.source, _usable(row.source), row)
    return found


def all_plans(session: Session) -> dict[str, Plan]:
    return {key: each.plan for key, each in listings(session).items() if each.plan}


def find_listing(session: Session, plan_id: str) -> Listing:
    found = listings(session)
    if plan_id not in found:
        raise NotFound(f"There is no plan called {plan_id}. The plans are {', '.join(found)}.")
    return found[plan_id]


def find_plan(session: Session, plan_id: str) -> Plan:
    if plan := find_listing(session, plan_id).plan:
        return plan
    raise NotFound(f"The plan {plan_id} no longer passes the checks. Download it and upload it to see why.")


def upload_plan(session: Session, caller: Caller, *, data: bytes) -> UploadedPlan:
    decoded = decode(data)
    plan = read_decoded(decoded)
    if problem := id_problem(plan):
        raise PlanError(problem)
    others = listings(session)
    earlier = others.pop(plan.id, None)
    row = (earlier and earlier.stored) or StoredPlan(plan_id=plan.id)
    row.source, row.uploaded_by, row.uploaded_at = decoded.text, caller.name, clock.now()
    session.add(row)
    try:
        session.flush()
    except IntegrityError as error:  # On PostgreSQL, two first uploads of one id can run at once.
        raise Impossible(f"Someone has just uploaded {plan.id}. Upload again to replace it.") from error
    notes = [decoded.caution] if decoded.caution else []
    if any(each.name == plan.name for each in others.values()):
        notes.append(f"Another plan is also called {plan.name}. Change the name to tell them apart.")
    return UploadedPlan(id=plan.id, name=plan.name, replaced=earlier is not None, notes=notes)


def remove_plan(session: Session, *, plan_id: str) -> Listing:
    listing = find_listing(session, plan_id)
    if listing.stored is None:
        raise Impossible(f"{listing.name} is built in, so it cannot be removed.")
    session.delete(listing.stored)
    return listing
