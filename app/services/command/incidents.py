"""Opening, describing, closing and reopening an incident."""

from collections.abc import Callable

from sqlalchemy import select
from sqlalchemy.orm import Session
from tzlocal import get_localzone_name

from app.models import Incident, Notification, Patient
from app.schemas.incidents import IncidentEdit, IncidentIn, known_zones
from app.services.action import Action, acting, when
from app.services.command import closing, incident_facts, plan_library
from app.services.command.last_word import OVERTAKEN
from app.services.errors import Invalid, NotFound, Unwise
from app.services.permissions import Caller
from app.services.state.picture import Picture
from app.services.timekeeping import server_clock
from app.services.wording import by_colour, plural
from app.vocabulary import DISPOSITION_WORDS, STATUS_WORDS, Role

HAZMAT_NOTICE = "Hospitals and all responding agencies: haz-mat, patients may be contaminated"


def open_incident(
    session: Session, caller: Caller, *, facts: IncidentIn, also: Callable[[Action], object] | None = None
) -> Action:
    """What `also` does is part of the same log entry."""
    try:
        plan = plan_library.find_plan(session, facts.plan)
    except NotFound as error:
        raise Invalid("plan", str(error)) from error
    server_clock.prepare_for_incident(session)
    incident = Incident(
        **facts.model_dump(exclude={"plan", "timezone", "occurred_at", "usual_hospitals"}),
        plan_copy=plan.model_dump(mode="json"),
        timezone=facts.timezone or _server_zone(),
        opened_at=when(facts.occurred_at),
    )
    with acting(session, incident, caller, occurred_at=incident.opened_at) as act:
        session.add(incident)
        session.flush()
        _warn_of_hazmat(act)
        if also:
            also(act)
        estimate = facts.estimated_patients
        about = "" if estimate is None else f", about {plural(estimate, 'patient')}"
        what = "Drill" if facts.drill else "Incident"
        act.record("incident.opened", f"{what} opened under the {plan.name} plan{about}", undoable=False)
    return act


def _server_zone() -> str:
    try:
        name = get_localzone_name()
    except (LookupError, ValueError):  # The machine's zone settings contradict each other.
        return "UTC"
    return name if name in known_zones() else "UTC"


def _warn_of_hazmat(act: Action) -> None:
    if act.incident.hazmat:
        require_notifications(act, [HAZMAT_NOTICE])


def require_notifications(
    act: Action, texts: list[str], *, board: Role = "dispatch", closing: bool = False
) -> None:
    listed = {(each.board, each.text) for each in act.picture().notifications}
    for text in texts:
        if (board, text) not in listed:
            act.add(Notification(text=text, board=board, closing=closing, due_at=act.at))


def require_notices(act: Action, moment: str) -> None:
    for notice in act.plan.notices:
        if notice.when == moment:
            require_notifications(act, [notice.text], board=notice.board, closing=moment == "demobilizing")


def edit_incident(act: Action, *, edit: IncidentEdit) -> None:
    changed = {name: value for name, value in edit.sent().items() if getattr(act.incident, name) != value}
    stood = [
        incident_facts.DETAILS[name].say(act, act.incident, edit.sent()[name]) for name in sorted(edit.sent())
    ]
    _warn_of_hazmat(act)
    said = (
        f"{name.replace('_', ' ')} {_spoken(value)}"
        for name, value in sorted((changed or edit.sent()).items())
    )
    verb = "changed" if changed else "confirmed"
    act.record(
        "incident.edited", f"Incident details {verb}: {', '.join(said)}{'' if all(stood) else OVERTAKEN}"
    )


def _spoken(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "unknown" if value is None else str(value)


def closing_warnings(picture: Picture) -> list[str]:
    words = STATUS_WORDS | {"en_route": "Sent but not confirmed", "arrived": "At an unknown hospital"}
    groups: dict[str, list[Patient]] = {word: [] for word in words.values()}
    for each in picture.unaccounted:
        if each.conflict:
            word = "Tags that may be on two people"
        elif each.whereabouts_in_doubt:
            word = "Whereabouts in doubt"
        elif each.questions:
            word = "With an open question"
        else:
            word = DISPOSITION_WORDS[each.disposition] if each.disposition else words[each.status]
        groups.setdefault(word, []).append(each)
    return [f"{word}: {by_colour(patients)}." for word, patients in groups.items() if patients]


def close_incident(act: Action, *, override_reason: str | None) -> None:
    if act.incident.closed_at and closing.author_knew(act):
        return
    picture = act.picture()
    missing = f"{plural(len(picture.unaccounted), 'patient')} unaccounted for"
    if picture.unaccounted and not (override_reason or act.incident.closed_at):
        raise Unwise([f"{missing}.", *closing_warnings(picture)])
    unless = "" if closing.CLOSED.say(act, act.incident, True) else OVERTAKEN
    summary = f"Incident closed with {missing if picture.unaccounted else 'everyone accounted for'}"
    act.record("incident.closed", summary + unless, reason=override_reason, undoable=False)


def reopen_incident(act: Action) -> None:
    if act.incident.closed_at or not closing.author_knew(act):
        unless = "" if closing.CLOSED.say(act, act.incident, False) else OVERTAKEN
        act.record("incident.reopened", "Incident reopened" + unless, undoable=False)


def visible_incidents(session: Session, caller: Caller, *, open_only: bool = False) -> list[Incident]:
    """Newest first."""
    query = select(Incident).order_by(Incident.id.desc())
    if caller.kind is None:
        query = query.where(Incident.id.in_(caller.invited))
    if open_only:
        query = query.where(Incident.closed_at.is_(None))
    return list(session.scalars(query))
