"""Hospital control's all-call, and whether the scene can reach control."""

from app.models import AllCall
from app.schemas.hospitals import AllCallOut
from app.services.action import Action
from app.services.command import incident_facts, stand_down
from app.services.command.last_word import OVERTAKEN
from app.services.errors import Impossible
from app.services.state.picture import Picture
from app.services.wording import plural


def send_all_call(act: Action, *, message: str | None) -> AllCall:
    """Every hospital on the board is asked again, whatever it reported before."""
    hospitals = act.view().hospitals
    if not hospitals:
        raise Impossible("No hospital is on the board to call. Add them first.")
    stand_down.lift(act)  # A second wave needs them again.
    act.record("control.called", f"All-call sent to {plural(len(hospitals), 'hospital')}", reason=message)
    return act.add(AllCall(message=message, sent_by=act.caller.name, sent_at=act.placed_at))


def all_call_state(picture: Picture, call: AllCall) -> AllCallOut:
    silent = [line.hospital.id for line in picture.unanswered(call)]
    return AllCallOut(
        id=call.id, message=call.message, sent_by=call.sent_by, sent_at=call.sent_at, unanswered=silent
    )


def set_reachable(act: Action, *, reachable: bool) -> None:
    stands = incident_facts.CONTROL_UNREACHABLE.say(act, act.incident, not reachable)
    state = "can be reached again" if reachable else "cannot be reached: Transportation picks the hospitals"
    act.record("control.reach", f"{act.plan.control_name} {state}{'' if stands else OVERTAKEN}")
