"""Litter teams, and bringing patients out to Treatment."""

from app.models import Patient, Team
from app.schemas.scene import TeamIn
from app.services.action import Action
from app.services.casualties import facts, treatment
from app.services.errors import Impossible, Invalid
from app.services.state.picture import Picture
from app.services.wording import unused_name


def carrying(picture: Picture, team: Team) -> Patient | None:
    return next((each for each in picture.to_extract if each.team_id == team.id), None)


def _unassign(picture: Picture, team: Team) -> None:
    """Takes the team off every patient, even one who no longer needs to be carried.

    Otherwise, if that patient got worse, the board would show the team as already coming for them.
    """
    for patient in picture.patients:
        if patient.team_id == team.id:
            patient.team_id = None


def form_team(act: Action, *, entry: TeamIn) -> Team:
    teams = act.picture().teams
    name = entry.name or unused_name("Team", [each.name for each in teams])
    if any(each.name.casefold() == name.casefold() and not each.stood_down for each in teams):
        raise Invalid("name", f"There is already a team called {name}.")
    team = act.add(Team(name=name, members=entry.members or act.plan.litter_team_size))
    act.record("team.formed", f"Litter team formed: {name}, {team.members} strong")
    return team


def send_team(act: Action, *, team: Team, patient_id: int) -> Team:
    picture, patient = act.picture(), act.get(Patient, patient_id, field="patient_id")
    busy = carrying(picture, team)
    if busy and busy is not patient:
        raise Impossible(f"{team.name} is fetching {busy.label}. Deliver or recall it first.")
    if patient not in picture.to_extract:
        raise Impossible(f"{patient.label} is not waiting to be brought out.")
    if patient.team_id not in (None, team.id):
        raise Impossible(f"Another team is already fetching {patient.label}.")
    _unassign(picture, team)
    patient.team_id, team.stood_down = team.id, False
    act.record("team.sent", f"{team.name} sent for {patient.label}", patients=[patient])
    return team


def deliver(act: Action, *, team: Team, patient_id: int, area_id: int | None) -> Team:
    """The request names the patient, so that an out-of-date screen cannot deliver the team's next one."""
    patient = act.get(Patient, patient_id, field="patient_id")
    if patient.team_id != team.id and act.knows_all_of(patient):
        raise Impossible(f"{team.name} is no longer fetching {patient.label}.")
    treatment.admit(act, patient_ids=[patient.id], area_id=area_id)
    facts.say(act, patient, "trapped", trapped=False)
    patient.team_id = None
    act.record("team.delivered", f"{team.name} brought {patient.label} to Treatment", patients=[patient])
    return team


def recall(act: Action, *, team: Team, stand_down: bool) -> Team:
    picture = act.picture()
    patient = carrying(picture, team)
    _unassign(picture, team)
    team.stood_down = stand_down
    act.record(
        "team.recalled",
        f"{team.name} {'stood down' if stand_down else 'recalled'}",
        patients=[patient] if patient else [],
    )
    return team
