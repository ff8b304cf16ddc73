"""Triage methods and plans. Nothing here is stored."""

from typing import Annotated, Any

from fastapi import APIRouter, Query

from app.plans import Plan, builtin_plans
from app.rules import ratios, run_cards
from app.rules.levels import suggest_level
from app.rules.triage import evaluate, guide
from app.schemas.fields import MAX_PATIENTS
from app.schemas.incidents import PlanName, PlanResponse
from app.schemas.patients import TriageAnswer, TriageQuestion
from app.services.incidents import find_plan
from app.vocabulary import Method

router = APIRouter(tags=["Protocols"])

Count = Annotated[int, Query(ge=0, le=MAX_PATIENTS)]


@router.post("/triage")
def triage(body: TriageQuestion) -> TriageAnswer:
    """The colour and why, or else the next finding that the method needs."""
    return TriageAnswer.model_validate(evaluate(body.method, body.findings.given()))


@router.get("/triage/{method}")
def get_guide(method: Method) -> dict[str, Any]:
    """The method as a tree of questions, as guided triage walks it."""
    return guide(method)


@router.get("/plans")
def list_plans() -> list[PlanName]:
    return [PlanName.model_validate(plan) for plan in builtin_plans().values()]


@router.get("/plans/{plan_id}")
def get_plan(plan_id: str) -> Plan:
    return find_plan(plan_id)


@router.get("/plans/{plan_id}/response")
def get_response(plan_id: str, patients: Count) -> PlanResponse:
    """The level that this count suggests, with its whole run card."""
    plan = find_plan(plan_id)
    level = suggest_level(plan, patients)
    if level is None:
        return PlanResponse(level=None, resources={}, notifications=[])
    resources = run_cards.card(plan, level.id, patients)
    return PlanResponse(level=level.id, resources=resources, notifications=level.notifications)


@router.get("/plans/{plan_id}/needs")
def get_plan_needs(plan_id: str, red: Count = 0, yellow: Count = 0, green: Count = 0) -> dict[str, int]:
    return ratios.needs(find_plan(plan_id), red=red, yellow=yellow, green=green)
