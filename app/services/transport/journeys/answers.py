"""Settling a question about where a patient is."""

from app.models import Patient, Unit
from app.services.action import Action
from app.services.casualties import facts
from app.services.errors import Impossible
from app.services.transport.journeys import saying
from app.services.transport.journeys.party import gather
from app.services.transport.journeys.standing import Standing, settle


def answer_whereabouts(act: Action, patient: Patient, _topic: str, answer: str) -> None:
    """The statements that the answer calls wrong are kept, and no longer count for this patient."""
    now = Standing.of(act, gather(act, [patient]))
    doubt = now.doubt(patient)
    way = next((each for each in doubt.ways if each.answer == answer), None) if doubt else None
    if doubt is None or way is None:
        raise Impossible(f"That question about {patient.label} has already been settled.")
    saying.say(act, patient, "withdrawn", ids=[each.serial for each in way.wrong], doubt=doubt.key)
    if way.left:
        load = now.party.loads[way.left.id]
        saying.say(act, load, "departed").occurred_at = min(act.at, load.unit_freed_at or act.at)
    if way.carrier:
        ride, unit_id = way.carrier
        if trip := act.picture().trip_of(act.get(Unit, unit_id)):
            raise Impossible(
                f"{trip.unit.call_sign} has been given another load. Change or cancel that first."
            )
        saying.say(act, now.party.loads[ride.id], "unit", unit_id=unit_id)
    if way.moved:
        left, came = way.moved
        saying.say_moved(act, patient, left.hospital_id, came.hospital_id, came.said[0].placed_at)
    settle(act, [patient])
    act.record("transport.settled", f"{patient.label}, whereabouts settled: {way.label}", patients=[patient])


def answer_release(act: Action, patient: Patient, topic: str, answer: str) -> None:
    """For a patient who is on a load, and is also recorded as having left without one."""
    if answer == "aboard":
        facts.say(act, patient, topic, did="see")
    elif load := patient.transport:
        saying.say(act, patient, "taken_off", transport_id=load.id)
        settle(act, [load, patient])
    outcome = "on the load" if answer == "aboard" else "left without transport"
    act.record("transport.settled", f"{patient.label}, whereabouts settled: {outcome}", patients=[patient])
