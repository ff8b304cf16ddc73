"""The library of plans, and any plan as a card to read."""

from typing import Any

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.plans import Plan
from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating.environment import page
from app.rules import run_cards
from app.services.command import plan_library
from app.services.permissions import Caller, Can
from app.services.state.picture import picture_of

router = APIRouter()


def _card(caller: Caller, plan: Plan, **more: Any) -> HTMLResponse:
    # With no patients, a card leaves out the units that grow with the count. Those are shown as rules.
    cards = [run_cards.card(plan, level.id, 0) for level in plan.levels]
    return page("plans/card.html", user=caller, plan=plan, cards=cards, **more)


@router.get("/plans")
def library(server: Server, caller: CurrentCaller) -> HTMLResponse:
    with server.database.read() as session:
        return page("plans/library.html", user=caller, listings=plan_library.listings(session).values())


@router.get("/plans/{plan_id}")
def library_plan(server: Server, caller: CurrentCaller, plan_id: str) -> HTMLResponse:
    with server.database.read() as session:
        return _card(caller, plan_library.find_plan(session, plan_id), incident=None)


@router.get("/incidents/{incident_id}/plan")
def incident_plan(server: Server, caller: CurrentCaller, incident_id: PathId) -> HTMLResponse:
    caller.require(Can.FOLLOW, incident_id)
    with server.database.read() as session:
        picture = picture_of(session, incident_id)
        return _card(caller, picture.plan, incident=picture.incident)
