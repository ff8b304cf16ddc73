"""What a retry may be told. An outbox outlives a sign-in, so its entry may come again from another role."""

from typing import Any

from app.models.reunification import ENQUIRY_TABLES
from app.services.casualties.names import NAME_COLUMNS
from app.services.errors import Forbidden
from app.services.permissions import Caller, Can

_NAMELESS: dict[str, Any] = {
    **dict.fromkeys((*NAME_COLUMNS, "description")),
    "name_confirmed": False,
    "other_names": [],
}
NOT_YOURS = "This entry was saved, but under another role. Your role cannot see its answer."


def sight_of(caller: Caller, incident_id: int) -> str:
    """Two callers with the same sight are shown the same things in this incident."""
    hospitals = sorted(hospital for incident, hospital in caller.hospitals if incident == incident_id)
    crews = (f"crew-{unit}" for unit in sorted(set(caller.own_units(incident_id))))
    return " ".join(map(str, (*caller.roles(incident_id), *hospitals, *crews)))


def narrowed(answer: Any, caller: Caller, incident_id: int) -> Any:
    """A stored answer, as this caller would have been given it. They have passed its route's own check."""
    if isinstance(answer, list):
        return [narrowed(each, caller, incident_id) for each in answer]
    if not isinstance(answer, dict):
        return answer
    if "changes" in answer:
        return _log_entry(answer, caller, incident_id)
    if "hospital_id" in answer and answer.keys() & {"injuries", "patient_ids"}:  # A patient or a load.
        at_scene = caller.can(Can.ON_SCENE, incident_id)
        if not (at_scene or caller.speaks_for(answer["hospital_id"], incident_id)):
            raise Forbidden(NOT_YOURS)
    if answer.keys() & {"injuries", "other_names"} and not caller.can(Can.SEE_NAMES, incident_id):
        answer = answer | {name: blank for name, blank in _NAMELESS.items() if name in answer}
    return {name: narrowed(each, caller, incident_id) for name, each in answer.items()}


def _log_entry(entry: dict[str, Any], caller: Caller, incident_id: int) -> dict[str, Any]:
    own_board = entry["role"] in caller.roles(incident_id) and entry["role"] != "hospital"
    if not (own_board or caller.can(Can.SEE_LOG, incident_id)):
        raise Forbidden(NOT_YOURS)
    inquiry = any(each["table"] in ENQUIRY_TABLES for each in entry["changes"])
    return (
        entry
        if caller.can(Can.COMMAND if inquiry else Can.SEE_NAMES, incident_id)
        else entry | {"changes": []}
    )
