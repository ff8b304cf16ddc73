"""Inquiries that only Command can answer.

Referrals are worked out from the records and not stored. So if a patient dies after someone asked about them,
that earlier inquiry is referred too.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from zlib import crc32

from app.models import MissingPerson, Patient, ReferralClosure, Search
from app.rules.alerts import Alert, Lead
from app.schemas.reunification import EnquiryOut, ReferralOut, ReportedOut
from app.services.action import Action
from app.services.caching.query_cache import cached_query
from app.services.errors import NotFound
from app.services.reunification import matches, searches
from app.services.reunification.whereabouts import reason_to_refer, surviving
from app.services.state.picture import Picture


@dataclass
class Referral:
    key: str
    reason: str
    patient: Patient | None = None
    searches: list[Search] = field(default_factory=list)
    #: For each report, whether this patient is its confirmed match.
    reports: dict[MissingPerson, bool] = field(default_factory=dict)
    closure: ReferralClosure | None = None

    @property
    def subjects(self) -> list[str]:
        """What closing this referral covers. A new inquiry, confirmation or reason opens it again."""
        stamp = f"referral-{self.key}-{crc32(self.reason.encode()):x}"
        asked = [f"search-{each.id}" for each in self.searches]
        for report, confirmed in self.reports.items():
            again = report.referred_at.timestamp() if report.referred_at and not self.patient else confirmed
            asked.append(f"report-{report.id}-{again}")
        return [f"{stamp}-{each}" for each in asked]


def _about_patients(picture: Picture) -> Iterator[Referral]:
    sought: dict[Patient, list[Search]] = defaultdict(list)
    reported: dict[Patient, dict[MissingPerson, bool]] = defaultdict(dict)
    promised: set[Patient] = set()
    for search in searches.every_search(picture):
        promised.update(surviving(picture, search.referred_ids))
        for patient in surviving(picture, search.patient_ids):
            sought[patient].append(search)
    for report, found in matches.by_report(picture).items():
        for match in (each for each in found if each.verdict != "ruled_out"):
            reported[match.patient][report] = match.verdict == "confirmed"
    for patient in sorted({*sought, *reported}, key=lambda each: each.id):
        reason = reason_to_refer(picture, patient)
        # Whoever was told that Command has their enquiry still waits for an answer.
        if reason or patient in promised:
            reason = reason or "The desk can now say where they are"
            yield Referral(f"patient-{patient.id}", reason, patient, sought[patient], reported[patient])


@cached_query
def every_referral(picture: Picture) -> list[Referral]:
    """Open ones first."""
    found = list(_about_patients(picture))
    found += [
        Referral(f"report-{each.id}", "The desk asks for Command's help", reports={each: False})
        for each in matches.by_report(picture)
        if each.referred_at
    ]
    closures = picture.rows(ReferralClosure) if found else []
    for referral in found:
        subjects = set(referral.subjects)
        referral.closure = next((each for each in closures if subjects.issubset(each.subjects)), None)
    return sorted(found, key=lambda each: each.closure is not None)


def referral_out(referral: Referral) -> ReferralOut:
    closure = referral.closure
    return ReferralOut(
        key=referral.key,
        patient_id=referral.patient.id if referral.patient else None,
        reason=referral.reason,
        searches=[searches.summary_of(each) for each in referral.searches],
        missing_persons=[
            EnquiryOut(**ReportedOut.model_validate(each).model_dump(), confirmed=confirmed)
            for each, confirmed in referral.reports.items()
        ],
        closed_by=closure.closed_by if closure else None,
        closed_at=closure.closed_at if closure else None,
    )


def close(act: Action, *, key: str) -> Referral:
    referral = next((each for each in every_referral(act.picture()) if each.key == key), None)
    if referral is None:
        raise NotFound("There is no such referral, or it no longer stands.")
    if referral.closure is None:
        closure = ReferralClosure(subjects=referral.subjects, closed_by=act.caller.name, closed_at=act.at)
        referral.closure = act.add(closure)
        act.record("reunification.answered", "Referral from Reunification dealt with")
    return referral


def alerts(picture: Picture) -> Iterator[Alert]:
    """The alert names nobody, because its text goes into the log when Command acknowledges it."""
    if waiting := [each for each in every_referral(picture) if not each.closure]:
        count = "1 inquiry" if len(waiting) == 1 else f"{len(waiting)} inquiries"
        subjects = tuple(subject for each in waiting for subject in each.subjects)
        yield Alert(
            f"referrals-{crc32(' '.join(subjects).encode()):x}",
            f"Reunification has referred {count} to Command.",
            ("command",),
            lead=Lead("See who", page="enquiries"),
            covers=subjects,
        )
