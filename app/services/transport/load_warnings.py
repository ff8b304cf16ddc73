"""Checking a load for warnings, and recording why someone overrode them.

The warnings themselves are worded in `app/rules/loads.py`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from app.models import Transport
from app.rules.loads import load_warnings
from app.services.action import Action
from app.services.errors import Unwise
from app.services.state import status_board
from app.services.state.advice_inputs import rider
from app.services.state.picture import Picture
from app.vocabulary import ACCEPTED_ADVICE


@dataclass(frozen=True)
class Consent:
    """What the user has agreed to."""

    override_reason: str | None = None
    #: The warnings on the advice that they accepted.
    shown: Sequence[str] = ()
    #: True if the same advice would be given now. Its warnings assume that the loads advised ahead of it
    #: are made too, so they already cover any warning on this load alone.
    fresh: bool = False
    #: Warnings that come from the advice having changed.
    objections: Sequence[str] = ()


def warnings_for(picture: Picture, transport: Transport) -> list[str]:
    """What is unwise about this load as things stand now."""
    aboard = [patient for patient in picture.aboard[transport.id] if not patient.arrived_at]
    without = {patient.id for patient in aboard}
    line = (
        status_board.line_without(picture, transport.hospital_id, without) if transport.hospital_id else None
    )
    unit = transport.unit
    broken = (
        [f"{unit.call_sign} has broken down."]
        if unit.broken_at and unit.broken_at <= transport.loaded_at
        else []
    )
    return broken + load_warnings(
        picture.plan,
        kind=transport.unit.kind,
        riders=[rider(patient) for patient in aboard],
        destination=line.destination if line else None,
        trauma=picture.incident.kind == "trauma",
        urgent_waiting=any(each.waiting and each.category in ("red", "yellow") for each in picture.patients),
    )


def check(act: Action, transport: Transport, consent: Consent) -> str | None:
    """Raises `Unwise` for a new warning, unless the user gave a reason. Returns any reason to log."""
    warnings = warnings_for(act.view(), transport)
    known = {*transport.warnings, *consent.shown}
    if consent.fresh:
        # Current advice is never refused. But a warning that nobody saw must not be saved as overridden.
        warnings = [each for each in warnings if each in known]
    new = [] if consent.fresh else [each for each in (*consent.objections, *warnings) if each not in known]
    if new and not consent.override_reason:
        raise Unwise(new)
    reasons = [f"{ACCEPTED_ADVICE}: {' '.join(consent.shown)}"] if consent.shown else []
    if new or (reasons and not transport.overridden):
        transport.override_reason = consent.override_reason if new else reasons[0]
    transport.warnings = list(dict.fromkeys([*warnings, *consent.shown]))
    if new:
        reasons.append(f"{consent.override_reason} (warned: {' '.join(new)})")
    return " ".join(reasons) or None
