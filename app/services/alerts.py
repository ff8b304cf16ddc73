"""What a board must be told. An alert is derived, and its key changes only when there is something new."""

from collections import defaultdict
from collections.abc import Iterator

from app.models import Acknowledgement
from app.rules.alerts import Alert, Lead
from app.services import broadcasts, log, positions, reports
from app.services.action import Action
from app.services.flow import left_at
from app.services.overdue import overdue, triage_stamp
from app.services.picture import Picture
from app.services.wording import name_patients, plural
from app.vocabulary import UNTRIAGED


def every_alert(picture: Picture) -> list[Alert]:
    sources = (
        broadcasts.alerts,
        _changed_aboard,
        _turned_away,
        _walkers_with_red_findings,
        _unable,
        _proposed,
        _upgrade,
        _late,
        overdue,
        _progress_report,
        _went_astray,
        _clashes,
        _recheck,
    )
    return sorted(
        (alert for source in sources for alert in source(picture)), key=lambda alert: not alert.urgent
    )


def unseen(picture: Picture, alerts: list[Alert], board: str, hospital_id: int | None = None) -> list[Alert]:
    seat = broadcasts.seat(board, hospital_id)
    return [
        alert
        for alert in alerts
        if board in alert.boards and any((seat, each) not in picture.acknowledged for each in alert.subjects)
    ]


def alerts_for(picture: Picture, board: str, hospital_id: int | None = None) -> list[Alert]:
    """Those that this board has not acknowledged, urgent ones first."""
    return unseen(picture, every_alert(picture), board, hospital_id)


def acknowledge(
    act: Action, *, board: str, key: str, hospital_id: int | None = None
) -> Acknowledgement | None:
    """None if the alert has cleared or was acknowledged already."""
    picture, seat = act.picture(), broadcasts.seat(board, hospital_id)
    alert = next((each for each in alerts_for(picture, board, hospital_id) if each.key == key), None)
    if alert is None:
        return None
    act.record("alert.acknowledged", f"Seen on the {board} board: {alert.text}", undoable=False)
    new = [each for each in alert.subjects if (seat, each) not in picture.acknowledged]
    rows = [act.add(Acknowledgement(board=seat, alert=each)) for each in new]
    return rows[0]


def _progress_report(picture: Picture) -> Iterator[Alert]:
    form, due = picture.plan.progress_report, reports.progress_due_at(picture)
    # A small incident, with no level declared, is not nagged for it.
    if form and due and due <= picture.now and picture.level:
        lead = Lead("Give it", dialog="progress")
        yield Alert(f"progress-{due.timestamp():.3f}", f"The {form.label} is due.", ("command",), lead=lead)


def _changed_aboard(picture: Picture) -> Iterator[Alert]:
    for patient in picture.patients:
        if patient.transport and not patient.arrived_at and patient.category != patient.loaded_as:
            yield Alert(
                f"aboard-{triage_stamp(patient)}",
                f"{patient.label} on {patient.transport.unit.call_sign} was loaded as "
                f"{patient.loaded_as or UNTRIAGED} and is now {patient.category or UNTRIAGED}. "
                "Check the unit and the hospital.",
                ("transportation", "medical", "control"),
                urgent=patient.category != "green",
                patient_id=patient.id,
            )


def _turned_away(picture: Picture) -> Iterator[Alert]:
    """A hospital has closed or diverted since a load was given to it."""
    for load in picture.open_loads:
        line = picture.hospitals[load.hospital_id] if load.hospital_id and not load.arrived_at else None
        if line and line.report and (status := line.destination.status) != "open":
            said = f"{line.hospital.name} is {status}."
            if said not in load.warnings:
                text = f"{said} {load.unit.call_sign} is bound for it."
                yield Alert(
                    f"away-{load.id}-{line.report.id}", text, ("transportation", "control"), urgent=True
                )


def _went_astray(picture: Picture) -> Iterator[Alert]:
    """Someone has turned up where they were not sent, or without being recorded as leaving."""
    # Those who came in one vehicle make one alert, so that a bus does not bury the board.
    parties: dict[tuple[str, int, str], list[Patient]] = defaultdict(list)
    for patient in picture.patients:
        if patient.arrived_at and patient.hospital_id and not patient.walk_in:
            planned = picture.hospitals.get(patient.expected_at_id or 0)
            elsewhere = planned and planned.hospital.id != patient.hospital_id
            if elsewhere or not (patient.transport_id or patient.released_at):
                instead = f"instead of {planned.hospital.name}" if planned else "with no recorded transport"
                party = f"load{patient.transport_id}" if patient.transport_id else str(patient.id)
                parties[party, patient.hospital_id, instead].append(patient)
    for (party, hospital_id, instead), patients in parties.items():
        yield Alert(
            f"astray-{party}-{hospital_id}-{patients[0].expected_at_id}-{len(patients)}",
            f"{name_patients(patients)} arrived at {picture.hospitals[hospital_id].hospital.name} {instead}.",
            ("transportation", "control"),
        )


def _clashes(picture: Picture) -> Iterator[Alert]:
    for patient in picture.patients:
        if patient.conflict:
            yield Alert(
                f"clash-{triage_stamp(patient)}",
                f"Tag {patient.label} was entered twice and may be two people.",
                ("triage", "treatment", "medical"),
                patient_id=patient.id,
            )


def _walkers_with_red_findings(picture: Picture) -> Iterator[Alert]:
    for patient in picture.waiting:
        if patient.triage_warning:
            yield Alert(
                f"walker-{triage_stamp(patient)}",
                f"{patient.label}: {patient.triage_warning}",
                ("triage", "treatment"),
                urgent=True,
                patient_id=patient.id,
            )


def _recheck(picture: Picture) -> Iterator[Alert]:
    """Gray and unconfirmed black patients may be alive. They come up once no red or yellow needs fetching."""
    if any(each.category in ("red", "yellow") and each.status == "scene" for each in picture.waiting):
        return
    # Once the last of them has left, everyone is looked at once more.
    urgent = [
        left_at(each) for each in picture.patients if each.category in ("red", "yellow") and not each.walk_in
    ]
    cleared_at = max(filter(None, urgent), default=None) if all(urgent) else None
    due = [
        each
        for each in picture.waiting
        if each.category in ("gray", "black") and not each.death_confirmed_at
        if not each.retriaged or (cleared_at and each.triaged_at and each.triaged_at < cleared_at)
    ]
    if due:
        stage = "gone" if all(urgent) else "cared"
        yield Alert(
            f"recheck-{stage}",
            f"No red or yellow is waiting for care. Recheck {name_patients(due)}: they may be alive.",
            ("triage", "treatment", "medical"),
            patient_id=due[0].id,
            covers=tuple(f"recheck-{stage}-{each.id}" for each in due),
        )


def _proposed(picture: Picture) -> Iterator[Alert]:
    """It goes to whoever must pass it on, and to Command if nobody is there to."""
    for order in picture.orders:
        if order.status == "proposed" and (role := order.request.awaiting):
            request = order.request
            note = f" {request.note}" if request.note else ""
            staffed = role in positions.joined(picture)
            yield Alert(
                f"proposed-{request.id}-{role}",
                f"{request.requested_by} asks for {order.unfilled} × {order.label}.{note}",
                (role,) if staffed else (role, "command"),
                urgent=True,
                lead=Lead("Approve", action=f"requests/{request.id}/approve"),
            )


def _unable(picture: Picture) -> Iterator[Alert]:
    for order in picture.orders:
        if order.status == "unable":
            why = f": {order.request.unable_reason}" if order.request.unable_reason else "."
            text = f"Dispatch is unable to send {order.unfilled} × {order.label}{why}"
            yield Alert(
                f"unable-{order.request.id}",
                text,
                ("command", "medical"),
                urgent=True,
                lead=Lead("Ask for another kind", dialog="request"),
            )


def _upgrade(picture: Picture) -> Iterator[Alert]:
    if picture.level and (level := picture.upgrade) and not picture.incident.closed_at:
        text = f"{plural(picture.expected_patients, 'patient')} is past {picture.level.label}."
        key = f"upgrade-{picture.plan.levels.index(level)}"
        yield Alert(
            key,
            f"{text} The plan suggests {level.label}.",
            ("command",),
            urgent=True,
            lead=Lead("Choose the level", dialog="level"),
        )


def _late(picture: Picture) -> Iterator[Alert]:
    if late := log.late_entries(picture):
        count = "1 entry" if len(late) == 1 else f"{len(late)} entries"
        text = f"{count} arrived after the incident was closed. See the timeline."
        yield Alert(
            f"late-{max(late)}",
            text,
            ("command", "medical"),
            urgent=True,
            lead=Lead("Open it", page="timeline"),
        )
