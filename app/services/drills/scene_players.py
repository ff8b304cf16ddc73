"""How the computer plays the roles that handle patients."""

from random import Random

from app.models import Patient
from app.schemas.advice import AcceptIn, DestinationIn
from app.schemas.patients import NoteIn, PatientEdit, Vitals
from app.schemas.scene import TeamIn
from app.schemas.transports import TransportEdit
from app.services.casualties import litter_teams, patient_entry, treatment, triage
from app.services.drills.turn import Turn
from app.services.transport import accepting_advice, departures_and_arrivals, loads

#: Minutes from being found until a patient is washed, is carried to Treatment, and can be loaded.
DECONTAMINATION, CARRY, PACKAGING = 3, 2, 4
#: Minutes to notice a change, to load a unit and to confirm a death.
NOTICING, LOADING, CONFIRMING = 1, 1, 5
#: Minutes that Transportation leaves a person in Treatment to work, unless they mark a patient ready.
PATIENCE = 12
LOADS_AT_ONCE = 3
#: What the demo leaves alone.
SPARE_UNITS, SPARE_INCOMING = 3, 4
SPARE_WAITING = {"red": 2, "yellow": 5}


def play_triage(turn: Turn) -> None:
    method = turn.incident.plan.default_method
    if turn.once("litter team", 2):
        with turn.acting("triage") as act:
            litter_teams.form_team(act, entry=TeamIn())
    for card in turn.untriaged:
        with turn.acting("triage") as act:
            patient_entry.add_patient(act, entry=card.entry(turn.minute, method))
    records = turn.records
    for card in turn.cards:
        if card.tag in records and records[card.tag].category is None:
            with turn.acting("triage") as act:
                triage.retriage(act, patient=records[card.tag], choice=card.triage(turn.minute, method))
    washed = [each for each in turn.picture.decon_queue if turn.since(each.found_at) >= DECONTAMINATION]
    for patient in washed:
        with turn.acting("triage") as act:
            patient_entry.edit_patient(act, patient=patient, edit=PatientEdit(contaminated=False))


def play_treatment(turn: Turn) -> None:
    for card, patient in turn.worsened:
        if card.change and turn.minute >= card.change.at + NOTICING:
            with turn.acting("treatment") as act:
                triage.retriage(
                    act, patient=patient, choice=card.triage(turn.minute, act.plan.default_method)
                )
    _admit(turn)
    for patient in turn.picture.waiting:
        if patient.category == "black":
            if not patient.death_confirmed_at and turn.since(patient.found_at) >= CONFIRMING:
                with turn.acting("treatment") as act:
                    treatment.confirm_death(act, patient=patient)
        elif patient.category == "red" and patient.admitted_at and not turn.picture.notes[patient.id]:
            _take_vitals(turn, patient)


def _admit(turn: Turn) -> None:
    outside = (each for each in turn.picture.waiting if not each.admitted_at and not each.contaminated)
    living = sorted((each for each in outside if each.category != "black"), key=lambda each: each.id)
    carried = [
        each.id for each in turn.share(living, spare=SPARE_INCOMING) if turn.since(each.found_at) >= CARRY
    ]
    if carried:
        with turn.acting("treatment") as act:
            treatment.admit(act, patient_ids=carried)


def _take_vitals(turn: Turn, patient: Patient) -> None:
    random = Random(f"{turn.drill.seed} {patient.label}")
    vitals = Vitals(pulse=random.randint(112, 138), systolic=random.randint(76, 100))
    with turn.acting("treatment") as act:
        treatment.add_note(act, patient=patient, note=NoteIn(vitals=vitals, treatments=["Oxygen"]))


def play_transportation(turn: Turn) -> None:
    _send_off(turn)
    if not turn.picture.control_places:
        place_loads(turn, "transportation")
    for _ in range(LOADS_AT_ONCE - sum(each.status == "loaded" for each in turn.picture.open_loads)):
        if not _load(turn):
            break


def _packaged(turn: Turn) -> set[int]:
    delay = PATIENCE if "treatment" in turn.drill.people else PACKAGING
    waiting = turn.picture.waiting
    if turn.is_demo:
        queues = {colour: [each for each in waiting if each.category == colour] for colour in SPARE_WAITING}
        waiting = [
            each for key, spare in SPARE_WAITING.items() for each in turn.share(queues[key], spare=spare)
        ]
    return {each.id for each in waiting if each.ready_at or turn.since(each.found_at) >= delay}


def _load(turn: Turn) -> bool:
    picture, packaged = turn.picture, _packaged(turn)
    if not packaged or not turn.share(picture.queue, spare=SPARE_UNITS):
        return False
    load = next((each for each in picture.advice.loads if each.riders[0].id in packaged), None)
    if load is None:
        return False
    order = AcceptIn(
        unit_id=load.unit.id,
        patient_ids=[each.id for each in load.riders],
        hospital_id=None if picture.control_places else load.hospital.id,
        warnings=load.boarding_warnings if picture.control_places else load.warnings,
    )
    with turn.acting("transportation") as act:
        accepting_advice.accept_load(act, order=order)
    return True


def _send_off(turn: Turn) -> None:
    for load in turn.picture.open_loads:
        if load.status == "loaded" and load.hospital_id and turn.since(load.loaded_at) >= LOADING:
            diverting = turn.picture.hospitals[load.hospital_id].destination.status != "open"
            with turn.acting("transportation") as act:
                # A load that was sent there despite a warning goes.
                if diverting and not load.warnings:
                    loads.change_load(act, transport=load, edit=TransportEdit(hospital_id=None))
                else:
                    departures_and_arrivals.depart(act, transport=load)
        if load.departed_at and turn.picture.needs_notice(load):
            with turn.acting("transportation") as act:
                departures_and_arrivals.log_notice(act, transport=load)


def place_loads(turn: Turn, role: str) -> None:
    for transport in turn.share(turn.picture.unplaced, spare=1):
        advised = (each for each in turn.picture.advice.destinations if each.unit.id == transport.unit_id)
        if load := next(advised, None):
            order = DestinationIn(hospital_id=load.hospital.id, warnings=load.hospital_warnings)
            with turn.acting(role) as act:
                accepting_advice.give_destination(act, transport=transport, order=order)
