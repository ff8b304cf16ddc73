"""What a crew reports from its vehicle. Each has already happened, so no warning stands in its way."""

from app.models import Hospital, Transport, Unit
from app.rules.journeys.words import hospital_of
from app.schemas.crews import WorseIn
from app.schemas.patients import TriageIn
from app.services.action import Action
from app.services.casualties import triage
from app.services.command.last_word import OVERTAKEN
from app.services.errors import Invalid
from app.services.resources import unit_status, units
from app.services.transport import crew_rights, departures_and_arrivals, load_warnings, loads
from app.services.transport.journeys.saying import say
from app.services.transport.journeys.standing import ride_of, settle
from app.services.wording import name_patients
from app.vocabulary import RECORDED_LATE, URGENCY, WORSE_ON_THE_WAY


def _shows_it_moves(act: Action, transport: Transport) -> None:
    """It is said even of a unit in good order, because word of an earlier breakdown may be yet to come."""
    unit_status.say(act, crew_rights.carrier_of(act, transport), "mended")


def _record(act: Action, action: str, transport: Transport, words: str) -> None:
    """The crew is told the summary, so it names nobody whom another vehicle took on."""
    unit, aboard = crew_rights.carrier_of(act, transport), act.picture().carried_by(transport)
    summary = f"{unit.call_sign} {words}"
    if unit is not transport.unit:
        summary += f". Its load had been changed to {transport.unit.call_sign}"
    elif aboard:
        summary += f": {name_patients(aboard)}"
    act.record(action, summary, patients=aboard)


def leave(act: Action, *, transport: Transport) -> None:
    _shows_it_moves(act, transport)
    departures_and_arrivals.depart(
        act, transport=transport, crew_of=crew_rights.carrier_of(act, transport).id
    )
    _record(act, "transport.departed", transport, "departed")


def _heading_for(act: Action, transport: Transport) -> int | None:
    """The hospital that the crew had in front of it, which a change that never reached it does not alter."""
    first, *later = ride_of(act, transport).bounds
    return hospital_of([first, *(each for each in later if crew_rights.knew_of(act, each))][-1])


def arrive(act: Action, *, transport: Transport, hospital_id: int | None) -> None:
    hospital_id = hospital_id or _heading_for(act, transport)
    _shows_it_moves(act, transport)
    load = departures_and_arrivals.mark_load_arrived(act, transport, hospital_id)
    hospital = act.session.get(Hospital, reached) if (reached := hospital_id or load.hospital_id) else None
    where = hospital.name if hospital else "an unknown hospital"
    _record(act, "transport.arrived", transport, f"arrived at {where}")


def divert(act: Action, *, transport: Transport, hospital_id: int) -> None:
    load, hospital = loads.in_hand(act, transport), loads.destination(act, hospital_id)
    loads.require_unconfirmed(act, load, act.picture().carried_by(load), hospital_id)
    say(act, load, "bound", hospital_id=hospital_id, chosen_by="crew")
    settle(act, [load])
    warnings = load_warnings.warnings_for(act.view(), load)
    if not set(warnings) <= set(load.warnings):
        load.override_reason = RECORDED_LATE
    load.warnings = warnings
    _record(act, "transport.diverted", transport, f"is diverting to {hospital.name}")
    if load.hospital_id != hospital_id:
        act.remarks.append(OVERTAKEN.removeprefix(". "))


def report_worse(act: Action, *, transport: Transport, report: WorseIn) -> None:
    """It is a re-triage, even if the color stays the same."""
    patient = crew_rights.own_patient(act, transport, report.patient_id)
    if URGENCY.index(report.category) > URGENCY.index(patient.category) and act.knows_all_of(patient):
        raise Invalid(
            "category", f"{patient.label} is {patient.category}, so {report.category} is not worse."
        )
    choice = TriageIn(category=report.category)
    triage.retriage(act, patient=patient, choice=choice, reason=WORSE_ON_THE_WAY, worse=True)


def break_down(act: Action, *, unit: Unit) -> None:
    """Its load stays aboard until Transportation hands it over."""
    unit_status.say(act, unit, "broken")
    act.record("unit.broke_down", f"{unit.call_sign} broke down{'' if unit.broken_at else OVERTAKEN}")


def move_again(act: Action, *, unit: Unit) -> None:
    unit_status.say(act, unit, "mended")
    act.record("unit.mended", f"{unit.call_sign} is moving again{OVERTAKEN if unit.broken_at else ''}")


def become_available(act: Action, *, unit: Unit) -> None:
    units.set_status(act, unit=unit, status="staged")
