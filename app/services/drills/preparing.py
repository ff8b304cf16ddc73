"""Setting a drill up, ready to start."""

from sqlalchemy.orm import Session

from app.models import Drill, Hospital
from app.schemas.drills import DrillIn
from app.schemas.hospitals import HospitalFacts, HospitalIn, ReportIn
from app.schemas.incidents import IncidentIn
from app.schemas.resources import UnitIn
from app.services.action import Action, acting
from app.services.command import incidents
from app.services.drills import library
from app.services.drills.cards import deal
from app.services.drills.scenario import MadeUpHospital, Scenario
from app.services.errors import Invalid
from app.services.incident_clock import set_speed
from app.services.permissions import Caller
from app.services.resources import units
from app.services.transport import hospitals


def prepare(session: Session, caller: Caller, *, order: DrillIn) -> Action:
    scenario = library.chosen(order)
    facts = IncidentIn(
        **scenario.model_dump(include={"name", "location", "kind", "hazmat"}),
        **order.model_dump(include={"plan", "timezone", "occurred_at"}),
        estimated_patients=sum(len(case.injuries) for case in scenario.waves[0].patients),
        drill=True,
    )
    incident = incidents.open_incident(session, caller, facts=facts).incident
    set_speed(incident, 0, incident.opened_at)
    seed = scenario.seed if order.seed is None else order.seed
    with acting(session, incident, caller, occurred_at=incident.opened_at) as act:
        progress = {"hospitals": _list_hospitals(act, scenario), "due": _send_units(act, scenario)}
        session.add(
            Drill(
                **order.model_dump(include={"speed", "printed_cards", "people"}),
                incident_id=incident.id,
                scenario_copy=scenario.model_dump(mode="json", exclude_none=True),
                seed=seed,
                cards=[each.model_dump(mode="json") for each in deal(scenario, seed)],
                state="ready",
                progress=progress | {"done": [], "joined": [], "ever_held": []},
            )
        )
        act.witness("drill.prepared", f"Drill set up: {scenario.name}, seed {seed}")
    return act


def _made_up(session: Session, wanted: MadeUpHospital) -> Hospital:
    """Drills share their hospitals, or each one would add its own to the directory."""
    facts = wanted.model_dump(include=set(HospitalFacts.model_fields) - {"occurred_at"})
    for known in hospitals.directory(session, drill=True):
        if known.drill_only and all(getattr(known, name) == value for name, value in facts.items()):
            return known
    return hospitals.add_hospital(session, facts=HospitalIn(**facts, drill_only=True))


def _list_hospitals(act: Action, scenario: Scenario) -> list[int]:
    """The agency's own are on every board. They start closed, since the computer cannot speak for them."""
    listed = []
    for each in scenario.hospitals:
        hospital = _made_up(act.session, each)
        hospitals.put_on_board(act, hospital).travel_minutes = each.travel_minutes
        listed.append(hospital.id)
    for other in sorted(act.picture().hospitals.keys() - set(listed)):
        hospitals.record_report(
            act, hospital_id=other, report=ReportIn(status="closed", note="Not in this drill")
        )
    return listed


def _send_units(act: Action, scenario: Scenario) -> dict[str, float]:
    arrivals = {}
    for each in scenario.units:
        entry = UnitIn(
            call_sign=each.call_sign, kind=each.kind, attendants=each.attendants, status="responding"
        )
        try:
            arrivals[str(units.add_unit(act, entry=entry).id)] = each.at
        except Invalid as error:
            raise Invalid("plan", f"The scenario's {each.call_sign} cannot be sent. {error}") from error
    return arrivals
