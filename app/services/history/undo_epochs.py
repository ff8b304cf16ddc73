"""Which entry an undo means, now that a restore may have given its number to another."""

from app.services.action import Action
from app.services.errors import Impossible
from app.services.storage import epochs

LOST = "Nothing was undone. That entry was lost when a backup was restored, and has not come back."
AMBIGUOUS = (
    "Nothing was undone. A backup was restored, so two entries may have had this number. "
    "Reload the page, or send the `epoch` of the entry that you mean."
)


def entry_meant(act: Action, sequence: int) -> int:
    """The present number of the entry that had this number in the epoch that the author named."""
    incident = act.incident
    if act.epoch == incident.epoch:
        return sequence
    if act.epoch is None:
        if any(_given_twice(sequence, each) for each in epochs.past_epochs(incident)):
            raise Impossible(AMBIGUOUS)
        return sequence
    found = epochs.present_number(act.session, incident, act.epoch, sequence)
    if found is None:
        raise Impossible(LOST)
    return found


def _given_twice(sequence: int, past: epochs.PastEpoch) -> bool:
    reached = past.get("reached")
    return sequence > past["sequence"] and (reached is None or sequence <= reached)
