"""The hospital directory, and reports to an incident's status board."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Hospital, HospitalReport, Incident, Listing
from app.schemas.hospitals import HospitalEdit, HospitalIn, NewBoardHospital, ReportIn
from app.services.action import Action
from app.services.command.last_word import OVERTAKEN, column
from app.services.errors import Impossible, Invalid, NotFound
from app.services.storage.statements import said_of
from app.vocabulary import COLOURS

DISASTER_PLAN_WORDS = {
    True: "its own disaster plan is active",
    False: "its own disaster plan is not active",
    None: None,
}
TRAVEL = column("travel_minutes")
#: The fact, said of the incident, that a hospital was taken off its board.
UNLISTED = "unlisted"


def directory(
    session: Session, *, drill: bool = False, retired: bool = False, near: Incident | None = None
) -> list[Hospital]:
    """Hospitals that take casualties, and on request the made-up and retired ones too.

    They are in order of name, or nearest first if `near` has a place.
    """
    query = select(Hospital)
    if not drill:
        query = query.where(~Hospital.drill_only)
    if not retired:
        query = query.where(~Hospital.retired)

    def order(hospital: Hospital) -> tuple[bool, float, str, int]:
        miles = hospital.miles_from(near.latitude, near.longitude) if near else None
        return miles is None, miles or 0, hospital.name.casefold(), hospital.id

    return sorted(session.scalars(query), key=order)


def find_hospital(session: Session, hospital_id: int) -> Hospital:
    hospital = session.get(Hospital, hospital_id)
    if hospital is None:
        raise NotFound(f"The directory has no hospital with id {hospital_id}.")
    return hospital


def add_hospital(session: Session, *, facts: HospitalIn) -> Hospital:
    hospital = Hospital(**facts.model_dump(exclude={"occurred_at"}))
    session.add(hospital)
    session.flush()
    return hospital


def edit_hospital(session: Session, *, hospital_id: int, edit: HospitalEdit) -> Hospital:
    hospital = find_hospital(session, hospital_id)
    for name, value in edit.sent().items():
        setattr(hospital, name, value)
    return hospital


def _listing(act: Action, hospital_id: int) -> Listing | None:
    query = select(Listing).where(Listing.incident_id == act.incident.id, Listing.hospital_id == hospital_id)
    return act.session.scalar(query)


def lock_hospital(act: Action, hospital_id: int, *, field: str | None = None) -> Hospital:
    """Locks the hospital's row, because another incident may be taking its last place at this moment."""
    hospital = act.session.get(Hospital, hospital_id, with_for_update=True)
    if hospital is None or (hospital.drill_only and not (act.incident.drill or _listing(act, hospital_id))):
        message = f"The directory has no hospital with id {hospital_id} for this incident."
        raise Invalid(field, message) if field else NotFound(message)
    return hospital


def put_on_board(act: Action, hospital: Hospital) -> Listing:
    return _listing(act, hospital.id) or act.add(Listing(hospital_id=hospital.id))


def _taken_off_since(act: Action, hospital_id: int) -> bool:
    removals = said_of(act.session, act.incident, UNLISTED)
    return any(
        each.value["hospital_id"] == hospital_id and each.placed_at > act.placed_at for each in removals
    )


def _reported_since(act: Action, hospital_id: int) -> bool:
    reports = select(HospitalReport.id).filter_by(incident_id=act.incident.id, hospital_id=hospital_id)
    return bool(act.session.scalar(reports.where(HospitalReport.reported_at > act.placed_at).limit(1)))


def add_to_board(act: Action, *, facts: NewBoardHospital) -> Hospital:
    """Adds a new hospital to the directory and the board. Real incidents never see one added in a drill."""
    for known in directory(act.session, drill=act.incident.drill):
        if known.name.casefold() == facts.name.casefold():
            raise Invalid("name", f"{known.name} is already in the directory. Choose it from the list.")
    described = HospitalIn(**facts.model_dump(exclude={"travel_minutes"}), drill_only=act.incident.drill)
    hospital = add_hospital(act.session, facts=described)
    put_on_board(act, hospital).travel_minutes = facts.travel_minutes
    act.record("hospital.listed", f"{hospital.name} added to the directory and the board", undoable=False)
    return hospital


def take_off_board(act: Action, *, hospital_id: int) -> Hospital:
    hospital = lock_hospital(act, hospital_id)
    picture = act.picture()
    used = {each.hospital_id for each in picture.patients} | {each.hospital_id for each in picture.transports}
    if hospital.default or hospital_id in used:
        why = "is on every board by default" if hospital.default else "has been chosen for patients"
        raise Impossible(f"{hospital.name} {why}, so it stays. Mark it closed instead.")
    listing = _listing(act, hospital_id)
    if listing or act.seen != act.incident.sequence:
        act.say(act.incident, UNLISTED, {"hospital_id": hospital_id})
    stays = listing and _reported_since(act, hospital_id)
    if listing and not stays:
        act.session.delete(listing)
    act.record("hospital.unlisted", f"{hospital.name} taken off the board{OVERTAKEN if stays else ''}")
    return hospital


def record_report(act: Action, *, hospital_id: int, report: ReportIn) -> Hospital:
    """A travel time alone is not a report, so it neither renews old figures nor reopens a closed hospital."""
    hospital = lock_hospital(act, hospital_id)
    listing = _listing(act, hospital_id)
    if listing is None and not _taken_off_since(act, hospital_id):
        listing = put_on_board(act, hospital)
    figures = report.model_dump(include={*COLOURS, "critical", "non_critical"}, exclude_none=True)
    for word, colours in (("critical", {"red"}), ("non_critical", {"yellow", "green"})):
        if word in figures and colours & figures.keys():
            raise Invalid(word, f"Give this or {' and '.join(sorted(colours, reverse=True))}, not both.")
    said = [f"{places} {name.replace('_', '-')}" for name, places in figures.items()]
    if said or report.status or report.disaster_plan is not None or report.note:
        status = report.status or ("open" if said and "status" not in report.sent() else None)
        act.add(
            HospitalReport(
                **report.model_dump(include={"yellow", "green", "non_critical", "disaster_plan", "note"}),
                red=figures.get("red", report.critical),
                hospital_id=hospital.id,
                status=status,
                reported_by=report.reported_by or act.caller.name,
                reported_at=act.placed_at,
            )
        )
        said += filter(None, [status, DISASTER_PLAN_WORDS[report.disaster_plan]])
        said = said or ["note added"]
    elif act.role == "hospital" and report.travel_minutes is None:
        # Otherwise the hospital would be told "Saved" and believe that it had answered.
        raise Invalid("red", "Give at least one figure, or choose a status.")
    if listing and (minutes := report.travel_minutes) is not None:
        news = minutes != listing.travel_minutes or not said
        stands = TRAVEL.say(act, listing, minutes)
        said += [f"{minutes:g} min away{'' if stands else OVERTAKEN}"] if news else []
    summary = f"{hospital.name}: {', '.join(said) or 'on the board'}"
    if listing is None:
        summary += ". It was taken off the board after this, and stays off"
        act.witnessed = True
    act.record("hospital.reported", summary, reason=report.note)
    return hospital
