"""An incident's rows as the values that the transport rules take."""

from collections.abc import Iterable

from app.models import Patient, Transport, Unit
from app.rules.advice import Carrier, Loaded, Situation
from app.rules.loads import Destination, Rider
from app.services.state import exposure, shared_units
from app.services.state.records import Records


def rider(patient: Patient) -> Rider:
    return Rider(
        id=patient.id,
        label=patient.label,
        category=patient.category,
        age_years=patient.age_years,
        triaged_as_child=patient.triaged_as_child,
        age_band=patient.age_band,
        child=patient.child,
        needs=tuple(patient.needs),
        contaminated=patient.contaminated,
        trapped=patient.trapped,
        retriaged=patient.retriaged,
    )


def _carrier(unit: Unit, elsewhere: shared_units.Elsewhere | None = None) -> Carrier:
    return Carrier(
        unit.id, unit.call_sign, unit.kind, unit.attendants, elsewhere.warning("It") if elsewhere else None
    )


def situation(
    records: Records,
    *,
    waiting: Iterable[Patient],
    units: Iterable[Unit],
    hospitals: Iterable[Destination],
    unplaced: Iterable[Transport],
) -> Situation:
    busy = shared_units.busy_elsewhere(records)
    return Situation(
        plan=records.plan,
        waiting=[rider(each) for each in waiting],
        units=[_carrier(each, busy.get(each.id)) for each in units],
        hospitals=list(hospitals),
        loaded=[
            Loaded(
                _carrier(load.unit), [rider(each) for each in records.riders(load.id) if not each.arrived_at]
            )
            for load in unplaced
        ],
        trauma=records.incident.kind == "trauma",
        soonest_first=records.incident.soonest_care_first,
        maybe_exposed=frozenset(each.id for each in exposure.in_doubt(records)),
    )
