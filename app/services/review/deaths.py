"""Who has died, and when. Every report and export counts deaths here, so that they agree."""

from datetime import datetime

from app.models import Patient
from app.services.state import log_queries
from app.services.state.picture import Picture


def _logged_outcomes(picture: Picture) -> dict[int, datetime]:
    """The first release kept the time of an outcome only in the log."""
    return {
        change["id"]: line.entry.occurred_at
        for line in reversed(log_queries.latest(picture, limit=None, actions=("hospital.outcome",)))
        for change in line.entry.changes
        if change["table"] == Patient.__tablename__
    }


def deaths(picture: Picture) -> dict[int, datetime]:
    """By patient, when a death was confirmed at the scene or reported by a hospital."""
    dead = picture.anyone_with("died")
    known = {each.id: each.death_confirmed_at or each.outcome_at for each in dead}
    logged = {} if all(known.values()) else _logged_outcomes(picture)
    return {
        each.id: known[each.id] or logged.get(each.id) or each.arrived_at or each.found_at for each in dead
    }
