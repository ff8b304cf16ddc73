"""What went unseen or unshared at real incidents."""

from tests.support.driving import ago, ok

BOARDS = ("medical", "triage", "treatment", "transportation", "staging", "dispatch", "control")


def test_six_reds_beside_four_idle_ambulances_is_an_alert_until_they_are_loaded(incident):
    """In Aurora in 2012, medics were slow to hear that there were more patients in a second place.

    While reds wait and ambulances stand idle, the boards must say so and name the place.
    """
    incident.hospital(red=9)
    for _ in range(4):
        incident.unit()
    for _ in range(6):
        incident.patient("red", location="Rear")

    for board in ("transportation", "medical", "command"):
        assert incident.alerts(board) == ["6 reds waiting beside 4 idle units: at Rear."]
    for advised in incident.advice()["loads"]:
        ok(incident.try_accept(advised))
    assert incident.alerts("command") == []


def test_an_unanswered_request_ages_until_dispatch_answers(incident):
    """A call for help can go unanswered. Command must see how long it has waited for Dispatch."""
    incident.post("/requests", kind="engine")
    assert incident.alerts("command") == []
    request = incident.post("/requests", kind="bus", occurred_at=ago(7))

    assert incident.alerts("command") == ["Dispatch has not answered for 7 min: 1 × Transit bus."]
    incident.post(f"/requests/{request['id']}/acknowledge")
    assert incident.alerts("command") == []


def test_overdue_retriage_is_flagged_until_it_is_done(incident):
    """In Manchester in 2017, a casualty got worse during the wait for help.

    The board that has the patient must be told when re-triage is overdue.
    """
    patient = incident.patient("yellow", tag="104", occurred_at=ago(31))
    incident.patient("yellow", tag="105", occurred_at=ago(20))

    assert incident.alerts("triage") == ["Re-triage is overdue: 104."]
    incident.post("/treatment/admit", patient_ids=[patient["id"]])
    assert (incident.alerts("triage"), incident.alerts("treatment")) == ([], ["Re-triage is overdue: 104."])
    incident.on(patient, "triage", category="red")
    assert incident.alerts("treatment") == []


def test_a_hazard_and_a_level_reach_every_role_and_command_sees_who_has_not_acknowledged(incident):
    """In Manchester in 2017, what some responders knew did not reach the others.

    Every board must get a hazard or a new level, and Command must see who has yet to acknowledge it.
    """
    seats = [(board, incident.as_role(board)) for board in BOARDS]
    seats += [("hospital", incident.as_hospital(incident.hospital(name))) for name in ("North", "South")]
    dict(seats)["triage"].post("/hazards", text="Second device")
    incident.post("/level", level="2")
    incident.see("command", "Second device")

    for board, seat in seats:
        assert seat.alerts(board) == ["Hazard: Second device", "Command has declared Level 2."]
        if seat is not seats[-1][1]:
            seat.see(board, "Second device")
        if board != "staging":
            seat.see(board, "Level 2")

    assert [each["unseen_by"] for each in incident.get("/broadcasts")] == [["South"], ["Staging"]]
