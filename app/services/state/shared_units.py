"""Units that are carrying a patient at another open incident."""

from dataclasses import dataclass

from sqlalchemy import bindparam, func, select

from app.models import Incident, Transport, Unit
from app.rules.call_signs import call_sign_key, same_agency
from app.services.caching.query_cache import cached_query
from app.services.state.concurrent_incidents import concurrent
from app.services.state.records import Records

_CARRYING = (
    select(Transport.id, Transport.incident_id, Transport.loaded_at, Incident.name, Unit.mutual_aid)
    .add_columns(func.coalesce(Unit.plain_call_sign, Unit.call_sign).label("call_sign"))
    .join(Unit, Unit.id == Transport.unit_id)
    .join(Incident, Incident.id == Transport.incident_id)
    .where(
        Transport.incident_id.in_(bindparam("ids", expanding=True)),
        Transport.cancelled_at.is_(None),
        Transport.unit_freed_at.is_(None),
        Transport.arrived_at.is_(None),
        Transport.handed_over_at.is_(None),
    )
    .order_by(Transport.id)
)


@dataclass(frozen=True)
class Elsewhere:
    transport_id: int
    incident_name: str
    agency: str | None

    def warning(self, call_sign: str) -> str:
        return f"{call_sign} is carrying a patient at another incident, {self.incident_name}."


@cached_query
def _carrying(records: Records) -> dict[str, list[Elsewhere]]:
    """By the key of the call sign."""
    running = {each.id: each for each in concurrent(records) if each.closed_at is None}
    found: dict[str, list[Elsewhere]] = {}
    if running and records.incident.closed_at is None:
        for row in records.uncached_session().connection().execute(_CARRYING, {"ids": list(running)}):
            if running[row.incident_id].shares(row.loaded_at):
                load = Elsewhere(row.id, row.name, row.mutual_aid)
                found.setdefault(call_sign_key(row.call_sign), []).append(load)
    return found


def load_elsewhere(records: Records, unit: Unit) -> Elsewhere | None:
    """A unit may be mutual aid at only one of the two, so a blank agency is no sign of another unit.

    A kind that is never advised, such as a private car, has a description and not a call sign.
    """
    vehicle = records.plan.unit_kinds[unit.kind].vehicle
    if unit.released_at or (vehicle and not vehicle.advised):
        return None
    loads = _carrying(records).get(call_sign_key(unit.own_call_sign), ())
    agency = unit.mutual_aid
    return next(
        (each for each in loads if not (each.agency and agency) or same_agency(each.agency, agency)), None
    )


@cached_query
def busy_elsewhere(records: Records) -> dict[int, Elsewhere]:
    """By the id of this incident's unit."""
    if not _carrying(records):
        return {}
    wanted = (unit for unit, status in records.unit_statuses if status != "at_hospital")
    return {unit.id: load for unit in wanted if (load := load_elsewhere(records, unit))}
