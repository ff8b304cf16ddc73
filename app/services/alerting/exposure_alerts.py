"""Alerts about contamination that was learned of after patients had been taken for clean."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from app.models import Patient
from app.rules.alerts import Alert, Lead
from app.services.state import exposure
from app.services.state.patient_groups import MOVED
from app.services.state.picture import Picture
from app.services.wording import name_patients, plural
from app.vocabulary import NO_UNIT


def question(picture: Picture) -> Iterator[Alert]:
    if not (doubted := exposure.in_doubt(picture)):
        return
    stamp = _stamp(picture)
    yield Alert(
        f"exposure-{stamp}",
        f"{plural(len(doubted), 'patient')} had been found before the haz-mat was known. Who was exposed?",
        ("command",),
        urgent=True,
        choices=(Lead("Everyone", action="exposure/everyone"), Lead("No one", action="exposure/nobody")),
        lead=Lead("Choose who", dialog="exposure"),
    )
    if waiting := [each for each in doubted if each.waiting]:
        yield Alert(
            f"exposure-waiting-{stamp}",
            f"Haz-mat: {name_patients(waiting)} may be contaminated. Command is being asked who was exposed.",
            ("triage", "treatment", "transportation", "medical"),
            urgent=True,
        )
    yield from _alarms(picture, doubted, f"doubt-{stamp}", "may be contaminated")


def carried_off(picture: Picture) -> Iterator[Alert]:
    """Contaminated patients who are no longer waiting at the scene."""
    gone = [each for each in picture.anyone_with("contaminated") if not each.waiting]
    # A hospital that enters a walk-in as contaminated needs no telling.
    news = [each for each in gone if not each.walk_in or exposure.found_before(picture.incident, each)]
    yield from _alarms(picture, news, "dirty", "contaminated")


def _stamp(picture: Picture) -> str:
    asked_at = picture.incident.exposure_asked_at
    return f"{asked_at.timestamp():.3f}" if asked_at else ""


def _alarms(picture: Picture, patients: Sequence[Patient], kind: str, state: str) -> Iterator[Alert]:
    def covers(who: str, some: Sequence[Patient]) -> tuple[str, ...]:
        return tuple(f"{kind}-{who}-{each.id}" for each in some)

    def said(some: Sequence[Patient], who: str) -> str:
        verb = "" if state.startswith("may") else "is " if len(some) == 1 else "are "
        return f"Haz-mat: {who} {verb}{state}"

    by_hospital = defaultdict(list)
    for patient in patients:
        for hospital_id in _hospitals(patient):
            by_hospital[hospital_id].append(patient)
    for hospital_id, theirs in by_hospital.items():
        yield Alert(
            f"{kind}-hospital-{hospital_id}",
            f"{said(theirs, name_patients(theirs))}. Protect your staff, and decontaminate.",
            ("hospital",),
            urgent=True,
            covers=covers(f"at{hospital_id}", theirs),
            hospital_id=hospital_id,
        )
    if carried := [each for each in patients if each.status in MOVED and not _loaded_knowingly(each)]:
        who = f"{plural(len(carried), 'patient')} already loaded or gone"
        units = (picture.call_signs[leg.unit_id] for each in carried for leg in each.journey() if leg.unit_id)
        crews = dict.fromkeys(each for each in units if each != NO_UNIT)
        names = (picture.hospital_names[there] for each in carried for there in _hospitals(each))
        yield Alert(
            f"{kind}-crews",
            f"{said(carried, who)}. Warn {', '.join([*crews, *dict.fromkeys(names)])}.",
            ("transportation", "control", "staging", "dispatch"),
            urgent=True,
            covers=covers("crew", carried),
        )
    if left := [each for each in patients if each.status == "released"]:
        text = f"{said(left, name_patients(left))}, and left without transport. Have them found."
        yield Alert(f"{kind}-left", text, ("command", "medical"), urgent=True, covers=covers("left", left))


def _hospitals(patient: Patient) -> list[int]:
    """Each one that they have been in, or are going to."""
    ids = [*(each.hospital_id for each in patient.journey()), patient.hospital_id]
    return list(dict.fromkeys(filter(None, ids)))


def _loaded_knowingly(patient: Patient) -> bool:
    warnings = patient.transport.warnings if patient.transport else ()
    return any(each.startswith(f"{patient.label} ") and "decontamination" in each for each in warnings)
