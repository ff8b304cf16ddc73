"""Finding people for their families."""

from typing import Annotated

from fastapi import APIRouter, Depends

from app.models import MissingPerson
from app.routes.api.scope import NOTHING, Allow, Commanding, IncidentScope
from app.routes.context import PathId
from app.schemas.fields import Input
from app.schemas.reunification import (
    MissingPersonEdit,
    MissingPersonIn,
    MissingPersonOut,
    ReferralKey,
    ReferralOut,
    ResultsOut,
    SearchIn,
    SearchOut,
    VerdictIn,
)
from app.services.permissions import Can
from app.services.reunification import matches, missing_persons, referrals, searches

router = APIRouter(prefix="/incidents/{incident_id}", tags=["Reunification"])

Reuniting = Annotated[IncidentScope, Depends(Allow(Can.REUNITE))]


@router.post("/searches", status_code=201)
def search_for_a_person(scope: Reuniting, body: SearchIn) -> ResultsOut:
    """It is logged, and refers to Command any result whose whereabouts are `refer_to_command`."""
    return scope.act(body, lambda act: searches.search(act, query=body.query), searches.results_of)


@router.get("/searches")
def list_searches(scope: Commanding) -> list[SearchOut]:
    """Newest first."""
    with scope.read() as picture:
        return [searches.summary_of(each) for each in searches.every_search(picture)]


@router.get("/missing-persons")
def list_missing_persons(scope: Reuniting) -> list[MissingPersonOut]:
    with scope.read() as picture:
        return matches.every_report(picture)


@router.post("/missing-persons", status_code=201)
def report_missing_person(scope: Reuniting, body: MissingPersonIn) -> MissingPersonOut:
    """It needs a name or a description."""
    return scope.act(body, lambda act: missing_persons.take_report(act, entry=body), matches.report_out)


@router.patch("/missing-persons/{missing_id}")
def edit_missing_person(scope: Reuniting, missing_id: PathId, body: MissingPersonEdit) -> MissingPersonOut:
    """Changes only the fields that are sent."""
    return scope.act(
        body,
        lambda act: missing_persons.edit_report(act, report=act.get(MissingPerson, missing_id), edit=body),
        matches.report_out,
    )


@router.put("/missing-persons/{missing_id}/matches/{patient_id}")
def decide_match(
    scope: Reuniting, missing_id: PathId, patient_id: PathId, body: VerdictIn
) -> MissingPersonOut:
    """For a patient whom a search or a report has turned up."""
    return scope.act(
        body,
        lambda act: missing_persons.decide(
            act, report=act.get(MissingPerson, missing_id), patient_id=patient_id, verdict=body.verdict
        ),
        matches.report_out,
    )


@router.put("/missing-persons/{missing_id}/duplicates/{other_id}")
def decide_duplicate(
    scope: Reuniting, missing_id: PathId, other_id: PathId, body: VerdictIn
) -> MissingPersonOut:
    """`confirmed` joins two reports of one person under the earlier one. Each keeps its inquirer."""
    return scope.act(
        body,
        lambda act: missing_persons.decide_pair(
            act, report=act.get(MissingPerson, missing_id), other_id=other_id, verdict=body.verdict
        ),
        matches.report_out,
    )


@router.post("/missing-persons/{missing_id}/refer")
def refer_to_command(scope: Reuniting, missing_id: PathId, body: Input = NOTHING) -> MissingPersonOut:
    """For anything that the desk cannot settle, such as someone who is nowhere to be found."""
    return scope.act(
        body,
        lambda act: missing_persons.refer(act, report=act.get(MissingPerson, missing_id)),
        matches.report_out,
    )


@router.get("/referrals")
def list_referrals(scope: Commanding) -> list[ReferralOut]:
    """Open ones first."""
    with scope.read() as picture:
        return [referrals.referral_out(each) for each in referrals.every_referral(picture)]


@router.post("/referrals/close")
def close_referral(scope: Commanding, body: ReferralKey) -> ReferralOut:
    """It opens again for a new enquiry or a new reason."""
    return scope.act(
        body, lambda act: referrals.close(act, key=body.key), lambda _, each: referrals.referral_out(each)
    )
