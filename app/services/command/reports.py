"""The plan's reports, the progress report, and transfer of command."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from app.models import Report
from app.plans.procedures import ReportItem
from app.rules import chart
from app.schemas.command import ProgressIn, ReportIn, TransferIn
from app.schemas.fields import MAX_PATIENTS
from app.services.action import Action
from app.services.casualties import areas
from app.services.command import hazards_and_level, incident_facts, positions
from app.services.command.chart_facts import HOLDER
from app.services.errors import Invalid
from app.services.state.picture import Picture

PROGRESS, TRANSFER = "progress", "transfer"
#: Answers that report the absence of a hazard or an area, and so must not raise or place one.
NOTHING = {"none", "no", "nil", "n/a", "na", "none known", "none seen", "unknown", "-"}


def latest(picture: Picture, kind: str) -> Report | None:
    return _last(picture.reports, kind)


def _last(reports: Iterable[Report], kind: str) -> Report | None:
    return max(
        (each for each in reports if each.kind == kind),
        key=lambda each: (each.given_at, each.id),
        default=None,
    )


def _save_report(act: Action, kind: str, label: str, answers: dict[str, str], lines: list[str]) -> Report:
    act.record("report.given", f"{label} given", reason=" ".join(lines))
    return act.add(
        Report(kind=kind, label=label, answers=answers, lines=lines, author=act.caller.name, given_at=act.at)
    )


def give_report(act: Action, *, report: ReportIn) -> Report:
    form = act.plan.reports.get(report.kind)
    if form is None:
        raise Invalid("kind", f"This plan has no such report. It has {', '.join(act.plan.reports)}.")
    keys = [item.key for item in form.items]
    if stray := next((key for key in report.answers if key not in keys), None):
        raise Invalid("answers", f"This report has no item called {stray}. It has {', '.join(keys)}.")
    if not report.answers:
        raise Invalid("answers", "Fill in at least one item.")
    before = (each for each in act.picture().reports if each.given_at <= act.placed_at)
    earlier = _last(before, report.kind)
    given = [(item, report.answers[item.key]) for item in form.items if item.key in report.answers]
    for item, answer in given:
        # An answer carried over from the last report must not undo what has happened since.
        if earlier is None or earlier.answers.get(item.key) != answer:
            _apply_answer(act, item, answer)
    lines = [f"{item.label}: {answer.rstrip('.')}." for item, answer in given]
    return _save_report(act, report.kind, form.label, report.answers, lines)


def _apply_answer(act: Action, item: ReportItem, answer: str) -> None:
    if item.sets == "estimate":
        if not (answer.isascii() and answer.isdigit() and int(answer) <= MAX_PATIENTS):
            raise Invalid(f"answers.{item.key}", "Enter a whole number")
        incident_facts.DETAILS["estimated_patients"].say(act, act.incident, int(answer))
    elif item.sets is None or answer.casefold().rstrip(".") in NOTHING:
        return
    elif item.sets == "location":
        incident_facts.DETAILS["location"].say(act, act.incident, answer)
    elif item.sets == "hazard":
        hazards_and_level.add_hazard(act, answer)
    else:
        areas.place_area(act, item.sets, answer)


def situation_lines(picture: Picture) -> list[str]:
    """The live figures, to be read aloud."""
    counts, plan = picture.counts, picture.plan
    words: dict[str, str] = {key: f"{key} ({alias.lower()})" for key, alias in plan.category_aliases.items()}
    colours = [f"{count} {words.get(name, name)}" for name, count in counts.by_category.items() if count]
    level = picture.level.label if picture.level else plan.below_levels
    trapped = sum(each.trapped for each in picture.to_extract)
    gone = (
        counts.by_status["en_route"]
        + counts.by_status["arrived"]
        - sum(each.walk_in for each in picture.patients)
    )
    hazards = [each.text for each in picture.hazards if not each.cleared_at]
    owed = [f"{each.outstanding} {each.label}" for each in picture.orders if each.outstanding]
    return [
        f"{level}. About {picture.expected_patients} patients.",
        f"Counted {counts.total}{': ' + ', '.join(colours) if colours else ''}.",
        f"Still to extract: {len(picture.to_extract)}{f', of whom {trapped} trapped' if trapped else ''}.",
        *([f"Injuries among those waiting: {picture.injuries}."] if picture.injuries else []),
        f"Transported: {gone}.",
        *([f"Deaths: {len(dead)}."] if (dead := picture.anyone_with("died")) else []),
        *(areas.describe(plan, each) for each in picture.areas_of("corridor")),
        f"Hazards: {'; '.join(hazards) if hazards else 'none standing'}.",
        f"Still owed by Dispatch: {', '.join(owed) if owed else 'nothing'}.",
    ]


def progress_due_at(picture: Picture) -> datetime | None:
    """A progress report is due at the plan's interval, or at once after a change of command or level."""
    form, incident = picture.plan.progress_report, picture.incident
    if form is None or incident.closed_at:
        return None
    last, transfer = latest(picture, PROGRESS), latest(picture, TRANSFER)
    since = last.given_at if last else incident.opened_at
    changes = [transfer and transfer.given_at, last and incident.level_declared_at]
    return min(
        [since + timedelta(minutes=form.minutes), *(each for each in changes if each and each > since)]
    )


def give_progress_report(act: Action, *, report: ProgressIn) -> Report:
    extras = {"Hazard work": report.hazard_work, "More needed": report.resources}
    lines = [*situation_lines(act.picture()), *(f"{name}: {text}" for name, text in extras.items() if text)]
    form = act.plan.progress_report
    answers = report.model_dump(exclude={"occurred_at"}, exclude_none=True)
    return _save_report(act, PROGRESS, form.label if form else "Progress report", answers, lines)


def transfer_command(act: Action, *, transfer: TransferIn) -> Report:
    key = chart.top(act.plan)
    held = positions.posting_of(act.picture(), key)
    outgoing = held.holder if held else act.caller.name
    if HOLDER.is_overtaken(act, act.incident, key):
        before = [each for each in HOLDER.history(act, act.incident, key) if each.placed_at <= act.placed_at]
        outgoing = (before[-1].value["is"] if before else None) or act.caller.name
    elif held and held.holder == transfer.holder and act.seen is not None:
        raise Invalid("holder", f"{held.holder} already has command.")
    lines = [*situation_lines(act.picture()), *([transfer.briefing] if transfer.briefing else [])]
    positions.post(act, key, transfer.holder)
    label = f"Command transferred from {outgoing} to {transfer.holder}"
    report = _save_report(act, TRANSFER, label, {"from": outgoing, "to": transfer.holder}, lines)
    act.record("command.transferred", label, reason=" ".join(lines))
    return report
