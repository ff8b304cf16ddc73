"""An alert clears by what it leads to, and after Seen comes back only for something new."""

from tests.support.driving import ago


def test_a_seen_alert_comes_back_for_a_new_red_and_only_on_that_board_is_it_silenced(incident):
    reds = [incident.patient("red", occurred_at=ago(25)) for _ in range(2)]
    assert incident.alert("medical", "for over 20 min")["lead"]["dialog"] == "request"
    incident.see("medical", "for over 20 min")
    incident.load(incident.unit(), reds[:1], incident.hospital())
    assert incident.alerts("medical") == []
    assert incident.alert("command", "for over 20 min")

    incident.patient("red", occurred_at=ago(25))
    assert incident.alerts("medical") == ["Red, and at the scene for over 20 min: #2, #3."]


def test_units_that_cannot_take_a_red_are_not_idle_beside_one(incident):
    incident.patient("red", occurred_at=ago(5))
    for kind in ("bus", "car", "engine"):
        incident.unit(kind)
    held = incident.unit(assignment="supplies")
    assert incident.alerts("transportation") == []

    incident.post(f"/units/{held['id']}/status", status="staged")
    assert incident.alerts("transportation") == ["1 red waiting beside 1 idle unit: at the scene."]


def test_a_seen_retriage_comes_back_when_the_next_one_is_overdue(incident):
    patient = incident.patient("yellow", occurred_at=ago(70))
    incident.see("triage", "Re-triage")
    assert incident.alerts("triage") == []

    incident.on(patient, "triage", category="yellow", occurred_at=ago(35))
    assert incident.alert("triage", "Re-triage")["patient_id"] == patient["id"]


def test_an_old_tourniquet_is_flagged_until_it_is_taken_off(incident):
    patient = incident.patient("yellow", tourniquet=True, occurred_at=ago(91))
    assert incident.alert("treatment", "Tourniquet")["patient_id"] == patient["id"]

    incident.on(patient, "tourniquet", on=False)
    assert incident.alerts("treatment") == []


def test_an_old_report_is_flagged_while_patients_wait_and_until_there_is_a_fresh_one(incident):
    hospital = incident.post("/hospitals", name="North")
    incident.report(hospital, red=2, occurred_at=ago(90))
    assert incident.alerts("control") == []
    incident.patient("yellow")
    incident.see("control", "over 30 min old: North")
    assert incident.alerts("control") == []

    incident.report(hospital, red=1, occurred_at=ago(40))
    assert incident.alert("control", "North")["lead"]["dialog"] == f"report/{hospital['id']}"
    incident.report(hospital, red=1)
    assert incident.alerts("control") == []


def test_a_count_past_the_level_is_flagged_once_for_each_higher_level(incident):
    incident.post("/level", level="1")
    incident.post("/patients/greens", count=10)
    assert incident.alerts("command") == []
    incident.patient("green")
    incident.see("command", "11 patients is past Level 1")
    incident.post("/patients/greens", count=9)
    assert incident.alerts("command") == []

    incident.patient("green")
    assert incident.alert("command", "suggests Level 3")
    incident.post("/level", level="3")
    assert incident.alerts("command") == []


def test_a_request_alerts_each_link_of_the_chain_until_that_link_passes_it_on(incident):
    medical = incident.as_role("medical")
    incident.as_role("triage").post("/requests", kind="bus", occurred_at=ago(3))
    assert medical.alert("medical", "Medical has not answered for 3 min")

    medical.post(f"/{medical.alert('medical', 'asks for 1')['lead']['action']}")
    assert medical.alerts("medical") == []
    incident.post(f"/{incident.alert('command', 'asks for 1')['lead']['action']}")
    assert incident.alerts("command") == []


def test_undoing_a_level_is_a_change_of_level_that_every_board_must_see(incident):
    moment, declarations = ago(1), []
    for level in "12":
        incident.post("/level", level=level, occurred_at=moment)
        declarations.append(incident.sequence)
        incident.see("triage", f"Level {level}")

    incident.undo(declarations[1])
    assert incident.alerts("triage") == ["Command has declared Level 1."]
    incident.see("triage", "Level 1")
    incident.undo(declarations[0])
    assert incident.alerts("triage") == ["Command has withdrawn the level."]


def test_topping_up_a_level_or_undoing_something_else_does_not_announce_it_again(incident):
    incident.post("/level", level="1")
    incident.see("triage", "Level 1")
    incident.post(f"/requests/{incident.get('/requests')[0]['id']}/cancel")
    incident.post("/level", level="1")
    incident.patch("", name="Bridge collapse")
    incident.undo()

    assert incident.alerts("triage") == []


def test_seeing_a_hazard_that_was_then_undone_does_not_hide_the_next(incident):
    incident.post("/hazards", text="Fuel")
    raised = incident.sequence
    incident.see("triage", "Fuel")
    incident.undo(raised)
    hazard = incident.post("/hazards", text="Wires down")

    assert incident.alerts("triage") == ["Hazard: Wires down"]
    incident.post(f"/hazards/{hazard['id']}/clear")
    assert incident.alerts("triage") == []


def test_a_new_commander_is_told_of_a_report_that_the_last_one_left_overdue(open_incident):
    incident = open_incident(occurred_at=ago(11))
    incident.post("/level", level="1")
    incident.see("command", "10-minute report")
    assert incident.alerts("command") == []

    incident.post("/command-transfers", holder="Battalion 2")
    assert incident.alerts("command") == ["The 10-minute report is due."]
