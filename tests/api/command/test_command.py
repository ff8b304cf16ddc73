"""The chart, checklists, calls and reports."""

import json

from tests.support.driving import refused


def test_an_empty_positions_checklist_falls_to_its_nearest_filled_superior(open_incident):
    incident = open_incident("pierce")

    def inherited(board):
        return {each["position"] for each in incident.get(f"/checklists?board={board}") if each["inherited"]}

    assert {"medical", "triage"} <= inherited("command")
    incident.put("/positions/medical", holder="Medic 1")
    incident.put("/positions/treatment", holder="Medic 1")
    assert inherited("command") == {"staging"}
    assert inherited("medical") == {"triage", "litter_bearers", "transportation"}


def test_command_changes_hands_only_by_transfer_and_medical_fills_only_its_own_branch(incident):
    incident.put("/positions/command", holder="Engine 1")
    medical = incident.as_role("medical")

    assert "Transfer it" in refused(incident.send("PUT", "/positions/command", holder="Battalion 2"), 409)
    refused(medical.send("PUT", "/positions/recon", holder="Medic 1"), 403)
    assert medical.put("/positions/triage", holder="Medic 1")["filled"]
    briefing = incident.post("/command-transfers", holder="Battalion 2", briefing="Road shut both ways")
    assert briefing["label"] == "Command transferred from Engine 1 to Battalion 2"
    assert briefing["lines"][-1] == "Road shut both ways"


def test_a_role_reaches_only_its_own_checklists_and_calls(incident):
    incident.post("/level", level="2")
    triage, dispatch = incident.as_role("triage"), incident.as_role("dispatch")

    assert triage.put("/checklists/triage/2")["items"][1]["done_at"]
    refused(triage.send("PUT", "/checklists/command/1"), 403)
    refused(triage.send("GET", "/checklists?board=command"), 403)
    assert {each["board"] for each in dispatch.get("/notifications")} == {"dispatch"}
    for call in incident.get("/notifications"):
        path = f"/notifications/{call['id']}/done"
        refused(triage.send("POST", path), 403)
        assert dispatch.send("POST", path).status_code == (200 if call["board"] == "dispatch" else 403)


def test_a_report_given_again_does_not_bring_back_what_has_changed_since(incident):
    answers = {"hazards": "Fuel", "patients": "8"}
    incident.post("/reports", kind="size_up", answers=answers)
    incident.post(f"/hazards/{incident.get('/hazards')[0]['id']}/clear")
    incident.patch("", estimated_patients=20)
    incident.post("/reports", kind="size_up", answers=answers | {"cause": "Ice"})

    assert (incident.alerts("triage"), incident.get()["estimated_patients"]) == ([], 20)


def test_a_bad_report_or_an_unknown_key_is_refused_and_changes_nothing(incident):
    counts = ("about ten", "-1", "1.5", "٣", "9" * 200)
    for kind, answers, cause in (
        ("weather", {"scene": "Ice"}, "no such report"),
        ("size_up", {}, "at least one"),
        ("size_up", {"hazzards": "Fuel"}, "hazzards"),
        ("size_up", {"\ud800": "Fuel"}, "string"),
        ("size_up", {"hazards": "a\x00"}, "control characters"),
        *(("size_up", {"hazards": "Fuel", "patients": count}, "patients: Enter a whole") for count in counts),
    ):
        content, headers = (
            json.dumps({"kind": kind, "answers": answers}),
            {"Content-Type": "application/json"},
        )
        assert cause in refused(
            incident.client.post(f"{incident.path}/reports", content=content, headers=headers), 422
        )
    for path, body in (
        ("/positions/pilot", {"holder": "Medic 1"}),
        ("/positions/%00", {"holder": "Medic 1"}),
        ("/channels/marine", {"name": "16"}),
        ("/checklists/pilot/1", {}),
        ("/checklists/triage/99", {}),
    ):
        assert "has no" in refused(incident.send("PUT", path, **body), 404)
    assert incident.sequence == 1


def test_an_approval_that_dispatch_has_answered_cannot_be_undone(incident):
    request = f"/requests/{incident.as_role('triage').post('/requests', kind='bus')['id']}"
    assert incident.post(f"{request}/approve")["status"] == "requested"
    approved = incident.sequence
    incident.post(f"{request}/acknowledge")

    assert "later entries" in refused(incident.try_undo(approved), 409)
