"""What a board must be told. An alert is derived, and its key changes only when there is something new."""

from collections.abc import Callable, Iterable

from app.models import Acknowledgement
from app.rules.alerts import Alert
from app.services.action import Action
from app.services.alerting import (
    command_alerts,
    crew_alerts,
    exposure_alerts,
    loading_alerts,
    patient_alerts,
    question_alerts,
    resource_alerts,
    twin_alerts,
)
from app.services.alerting.overdue_alerts import overdue
from app.services.caching.query_cache import cached_query
from app.services.command import hazards_and_level
from app.services.reunification import lapse_alerts, referrals
from app.services.state.picture import Picture
from app.services.timekeeping import disagreements
from app.vocabulary import SOLO, SOLO_ROLES


@cached_query
def _from(picture: Picture, source: Callable[[Picture], Iterable[Alert]]) -> list[Alert]:
    return list(source(picture))


@cached_query
def every_alert(picture: Picture) -> list[Alert]:
    sources = (
        hazards_and_level.alerts,
        crew_alerts.breakdowns,
        crew_alerts.worse,
        crew_alerts.diversions,
        question_alerts.alerts,
        exposure_alerts.question,
        exposure_alerts.carried_off,
        resource_alerts.busy_elsewhere,
        resource_alerts.too_ill_for_a_shelter,
        patient_alerts.changed_aboard,
        patient_alerts.turned_away,
        loading_alerts.reds_not_gone,
        patient_alerts.walkers_with_red_findings,
        command_alerts.unable,
        command_alerts.proposed,
        command_alerts.upgrade,
        command_alerts.late,
        command_alerts.names_back,
        overdue,
        command_alerts.progress_report,
        patient_alerts.went_astray,
        patient_alerts.clashes,
        patient_alerts.recheck,
        referrals.alerts,
        lapse_alerts.alerts,
        twin_alerts.alerts,
        disagreements.alerts,
    )
    raised = (alert for source in sources for alert in _from(picture, source))
    return sorted(raised, key=lambda alert: (not alert.urgent, alert.news))


def unseen(picture: Picture, alerts: list[Alert], board: str, hospital_id: int | None = None) -> list[Alert]:
    seat, seen = hazards_and_level.seat(board, hospital_id), picture.acknowledged
    return [
        alert
        for alert in alerts
        if board in alert.boards and any((seat, each) not in seen for each in reversed(alert.subjects))
        if hospital_id is None or alert.hospital_id in (None, hospital_id)
    ]


@cached_query
def _raised_on(picture: Picture, board: str) -> list[Alert]:
    return [alert for alert in every_alert(picture) if board in alert.boards]


def _solo_seat(alert: Alert) -> str | None:
    """The solo board shows an alert once, and acknowledges it as the most senior role that it concerns."""
    return next((role for role in SOLO_ROLES if role in alert.boards), None)


def alerts_for(picture: Picture, board: str, hospital_id: int | None = None) -> list[Alert]:
    """Those that this board has not acknowledged, urgent ones first."""
    if board == SOLO:
        seated = ((_solo_seat(each), each) for each in every_alert(picture))
        return [alert for role, alert in seated if role and unseen(picture, [alert], role)]
    return unseen(picture, _raised_on(picture, board), board, hospital_id)


def acknowledge(
    act: Action, *, board: str, key: str, hospital_id: int | None = None
) -> Acknowledgement | None:
    """None if the alert has cleared or was acknowledged already."""
    picture = act.view()
    alert = next((each for each in alerts_for(picture, board, hospital_id) if each.key == key), None)
    if alert is None:
        return None
    act.record("alert.acknowledged", f"Seen on the {board} board: {alert.text}", undoable=False)
    seat = hazards_and_level.seat((_solo_seat(alert) or board) if board == SOLO else board, hospital_id)
    seen = picture.acknowledged
    new = [each for each in alert.subjects if (seat, each) not in seen]
    rows = [Acknowledgement(incident_id=act.incident.id, board=seat, alert=each) for each in new]
    act.session.add_all(rows)
    act.session.flush()
    return rows[0]
