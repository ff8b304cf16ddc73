"""Alerts about running the incident: requests, the level, reports and late entries."""

from collections.abc import Iterator

from app.rules.alerts import Alert, Lead
from app.services.command import reports
from app.services.state import log_queries, staffed_boards
from app.services.state.picture import Picture
from app.services.storage import epochs
from app.services.wording import plural


def progress_report(picture: Picture) -> Iterator[Alert]:
    form, due = picture.plan.progress_report, reports.progress_due_at(picture)
    # A small incident, with no level declared, is not nagged for it.
    if form and due and due <= picture.expiring_now() and picture.level:
        # A new commander is told even if the last one had seen it.
        transfer = reports.latest(picture, reports.TRANSFER)
        key = f"progress-{due.timestamp():.3f}-{transfer.id if transfer else 0}"
        yield Alert(key, f"The {form.label} is due.", ("command",), lead=Lead("Give it", dialog="progress"))


def proposed(picture: Picture) -> Iterator[Alert]:
    """It goes to whoever must pass it on, and to Command if nobody is there to."""
    for order in picture.orders:
        if order.status == "proposed" and (role := order.request.awaiting):
            request = order.request
            note = f" {request.note}" if request.note else ""
            staffed = role in staffed_boards.joined(picture)
            yield Alert(
                f"proposed-{request.id}-{role}",
                f"{request.requested_by} asks for {order.unfilled} × {order.label}.{note}",
                (role,) if staffed else (role, "command"),
                urgent=True,
                lead=Lead("Approve", action=f"requests/{request.id}/approve"),
            )


def unable(picture: Picture) -> Iterator[Alert]:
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


def upgrade(picture: Picture) -> Iterator[Alert]:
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


def names_back(picture: Picture) -> Iterator[Alert]:
    if epochs.names_are_back(picture.incident):
        text = (
            "A restore brought back identities that had been erased. Have an administrator erase them again."
        )
        yield Alert(f"names-back-{picture.incident.epoch}", text, ("command",))


def late(picture: Picture) -> Iterator[Alert]:
    if late := log_queries.late_entries(picture):
        count = "1 entry" if len(late) == 1 else f"{len(late)} entries"
        text = f"{count} arrived after the incident was closed. See the timeline."
        yield Alert(
            f"late-{max(late)}",
            text,
            ("command", "medical"),
            urgent=True,
            lead=Lead("Open it", page="timeline"),
        )
