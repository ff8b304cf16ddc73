"""Warning a board before it takes a unit that is carrying a patient at another incident."""

from collections.abc import Iterable

from app.models import Unit
from app.schemas.resources import Cautious
from app.services.action import Action
from app.services.errors import Unwise
from app.services.state import shared_units


def check(act: Action, units: Iterable[Unit], consent: Cautious) -> None:
    """Call it once the action is described. A caller that did not ask to be warned is never refused."""
    picture = act.picture()
    warnings = [
        load.warning(unit.call_sign) for unit in units if (load := shared_units.load_elsewhere(picture, unit))
    ]
    if warnings and consent.warn_first and not consent.override_reason:
        raise Unwise(warnings)
    if warnings and consent.override_reason and act.entry:
        act.entry.reason = f"{consent.override_reason} (warned: {' '.join(warnings)})"
