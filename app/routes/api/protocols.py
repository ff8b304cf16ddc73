"""Triage methods and plans."""

from hashlib import sha256
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, UploadFile
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse

from app.plans import MAX_BYTES, Plan, PlanError
from app.routes.api.scope import NOTHING, Staff
from app.routes.context import Server
from app.rules import ratios, run_cards
from app.rules.levels import suggest_level
from app.rules.triage import evaluate, guide
from app.schemas.fields import MAX_PATIENTS
from app.schemas.incidents import PlanName, PlanResponse
from app.schemas.patients import TriageAnswer, TriageQuestion
from app.schemas.plans import PlanUpload, UploadedPlan
from app.services.command import plan_library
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


def _plan(server: Server, plan_id: str) -> Plan:
    with server.database.read() as session:
        return plan_library.find_plan(session, plan_id)


NamedPlan = Annotated[Plan, Depends(_plan)]


@router.get("/plans")
def list_plans(server: Server) -> list[PlanName]:
    """The built-in plans, then the uploaded ones."""
    with server.database.read() as session:
        return [PlanName.model_validate(plan) for plan in plan_library.all_plans(session).values()]


@router.post("/plans", status_code=201)
def upload_plan(scope: Staff, file: UploadFile) -> UploadedPlan:
    """Adds a plan, or replaces the uploaded one with its id. Incidents keep the plan they began with."""
    data = file.file.read(MAX_BYTES + 1)
    try:
        return scope.write(
            PlanUpload(digest=sha256(data).hexdigest()),
            lambda session: plan_library.upload_plan(session, scope.caller, data=data),
        )
    except PlanError as error:
        lines = str(error).split("\n")
        problems = [{"loc": ("body", "file"), "msg": line, "type": "value_error"} for line in lines]
        raise RequestValidationError(problems) from error


@router.get("/plans/{plan_id}")
def get_plan(plan: NamedPlan) -> Plan:
    return plan


@router.delete("/plans/{plan_id}")
def remove_plan(scope: Staff, plan_id: str) -> PlanName:
    """Only an uploaded plan can be removed. Incidents keep their own copies."""
    return scope.write(
        NOTHING, lambda session: PlanName.model_validate(plan_library.remove_plan(session, plan_id=plan_id))
    )


@router.get("/plans/{plan_id}/file", response_class=PlainTextResponse)
def download_plan(server: Server, plan_id: str) -> PlainTextResponse:
    """The plan's TOML file, in UTF-8."""
    with server.database.read() as session:
        listing = plan_library.find_listing(session, plan_id)
    disposition = f'attachment; filename="{listing.id}.toml"'
    return PlainTextResponse(listing.source, headers={"Content-Disposition": disposition})


@router.get("/plans/{plan_id}/response")
def get_response(plan: NamedPlan, patients: Count) -> PlanResponse:
    """The level that this count suggests, with its whole run card."""
    level = suggest_level(plan, patients)
    if level is None:
        return PlanResponse(level=None, resources={}, notifications=[])
    resources = run_cards.card(plan, level.id, patients)
    return PlanResponse(level=level.id, resources=resources, notifications=level.notifications)


@router.get("/plans/{plan_id}/needs")
def get_plan_needs(plan: NamedPlan, red: Count = 0, yellow: Count = 0, green: Count = 0) -> dict[str, int]:
    return ratios.needs(plan, red=red, yellow=yellow, green=green)
