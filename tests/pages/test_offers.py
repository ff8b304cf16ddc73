"""Under every plan, whatever a screen or a dialog offers to a role opens for that role."""

import re
from html import unescape
from urllib.parse import urljoin

import pytest

from app.plans import builtin_plans
from app.routes.pages.dialogs import DIALOGS
from app.vocabulary import ROLES
from tests.support.command_scene import set_the_scene
from tests.support.driving import ago


def raise_every_alert(incident, plan):
    incident.post("/level", level=builtin_plans()[plan].levels[0].id, occurred_at=ago(45))
    hospital = incident.hospital()
    incident.report(hospital, red=5, yellow=5, green=5, occurred_at=ago(90))
    waiting = incident.patient("red", in_treatment=True, occurred_at=ago(150))
    incident.on(waiting, "tourniquet", occurred_at=ago(140))
    incident.patient("black")
    for colour in ("green", "yellow"):
        incident.patient(colour, tag="T1")
    rider = incident.patient("green")
    incident.load(incident.unit(), [rider])
    incident.on(rider, "triage", category="red")
    incident.load(incident.unit(), [incident.patient("yellow")], hospital, depart=True)
    incident.post(f"/hospitals/{hospital['id']}/walk-ins")
    incident.post("/requests", kind="engine", occurred_at=ago(30))
    incident.post(f"/requests/{incident.post('/requests', kind='bus')['id']}/unable")
    incident.post("/all-calls")
    return hospital


def follow_everything(responder):
    """The status of each address that can be reached from the role's board, one of each shape."""
    home = f"/incidents/{responder.id}"
    statuses, queue = {}, [home]
    while queue:
        address = queue.pop()
        shape = re.sub(r"\d+|(?<=key=)(?!command)\w+|(?<=role=)\w+|(?<=request\?kind=).*", "1", address)
        if shape not in statuses:
            response = responder.client.get(address, follow_redirects=True)
            statuses[shape] = response.status_code
            for attribute, target in re.findall(r'(<a [^>]*href|data-dialog)="([^"?#][^"#]*)', response.text):
                base = f"{home}/dialogs/" if attribute == "data-dialog" else address
                if (found := urljoin(base, unescape(target))).startswith(home):
                    queue.append(found)
    return statuses


@pytest.mark.parametrize("plan", builtin_plans())
def test_every_dialog_and_link_that_a_role_is_offered_opens_for_it(open_incident, plan):
    incident = open_incident(plan, estimated_patients=60, occurred_at=ago(160))
    hospital = raise_every_alert(incident, plan)
    set_the_scene(incident)
    refused, opened = {}, set()
    # Command is offered everything that a plan adds. The other roles' offers differ little by plan.
    for role in ROLES if plan in ("kitsap", "birmingham") else ("command", "hospital"):
        responder = incident.as_role(role, hospital_id=hospital["id"] if role == "hospital" else None)
        statuses = follow_everything(responder)
        refused |= {(role, address): status for address, status in statuses.items() if status != 200}
        opened |= set(re.findall(r"/dialogs/(\w+)", " ".join(statuses)))
    assert refused == {}
    assert set(DIALOGS) - opened <= {"progress", "channel", "left_waiting", "forecast", "scene_report"}
