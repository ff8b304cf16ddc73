"""An incident of any plan with something in every part of command and the scene."""

from app.plans import builtin_plans
from app.vocabulary import AREA_KINDS
from tests.support.driving import ago


def set_the_scene(incident, text="North"):
    """`text` goes into each thing that a user can name."""
    plan = builtin_plans()[incident.get()["plan"]]
    incident.patch("", hazmat=True)
    incident.post("/hazards", text=text)
    incident.post("/command-transfers", holder=f"2{text}", briefing=text)
    for kind in AREA_KINDS:
        if kind != "funnel" or plan.marking.funnel_block:
            incident.post("/areas", kind=kind, place=text)
    for kind in ("division", "treatment", "loading"):
        incident.post("/areas", kind=kind, name=f"{kind[0]}{text}")
    lying = incident.patient(
        "red", tag=f"L{text}", location=f"d{text}", contaminated=False, occurred_at=ago(50)
    )
    incident.patient("yellow", trapped=True)
    incident.patient(hot_zone="responsive", location=text)
    incident.patch(f"/patients/{incident.patient(hot_zone='unresponsive')['id']}", contaminated=False)
    teams = [incident.post("/teams", name=name) for name in (text, None)]
    incident.post(f"/teams/{teams[0]['id']}/send", patient_id=lying["id"])
    incident.unit(call_sign=f"Q{text}", mutual_aid=text)
    incident.unit(call_sign=f"R{text}", status="responding")
    incident.unit(call_sign=f"S{text}", status="assigned", assignment="supplies")
    incident.as_role("triage").post("/requests", kind="bus", note=text)
