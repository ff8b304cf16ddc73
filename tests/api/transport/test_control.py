"""Hospital control: the all-call, the answers, and destinations."""

import pytest

from tests.support.driving import ago, ok, refused


@pytest.fixture
def incident(open_incident):
    return open_incident("birmingham")


def waiting_load(incident, *colours):
    """Gives the address at which it gets its destination."""
    load = incident.load(incident.unit(), [incident.patient(each) for each in colours])
    return f"/transports/{load['id']}/destination"


def test_an_all_call_lists_each_hospital_until_it_reports_again(incident):
    control = incident.as_role("control")
    assert "No hospital is on the board" in refused(control.send("POST", "/all-calls"), 409)
    first, second = incident.hospital(), incident.hospital()
    assert control.post("/all-calls", message="Bus crash")["unanswered"] == [first["id"], second["id"]]

    incident.as_hospital(first).report(first, red=2)
    control.report(second, travel_minutes=12, note="Line busy")
    control.report(second, red=3, occurred_at=ago(10))

    assert control.get("/all-calls")[0]["unanswered"] == [second["id"]]
    assert control.post("/all-calls")["unanswered"] == [first["id"], second["id"]]


def test_critical_places_are_red_and_yellows_and_greens_share_the_non_critical(incident):
    hospital = incident.hospital()
    assert incident.as_role("control").report(hospital, critical=2, non_critical=3)["shared"]

    incident.load(incident.unit(), [incident.patient("red"), incident.patient("yellow")], hospital)
    incident.load(incident.unit(), [incident.patient("green")], hospital)

    assert incident.remaining(hospital) == {"red": 1, "yellow": 1, "green": 1}
    pair = [incident.patient("yellow"), incident.patient("green")]
    assert "has only 1 left" in refused(incident.try_load(incident.unit(), pair, hospital), 409)
    line = incident.report(hospital, yellow=4, green=6)
    assert (line["shared"], line["remaining"]) == (False, {"red": 1, "yellow": 3, "green": 5})


def test_a_bad_report_is_refused_by_field_and_the_last_good_one_stands(incident):
    hospital = incident.hospital()
    desk, before = incident.as_hospital(hospital), incident.get("/hospitals")
    for report, field in (
        ({"red": -1, "yellow": 2}, "red"),
        ({"red": 1, "green": 50_000}, "green"),
        ({"non_critical": -3}, "non_critical"),
        ({"critical": 1, "red": 2}, "critical"),
        ({"non_critical": 1, "green": 2}, "non_critical"),
        ({"status": None}, "red"),
    ):
        assert refused(desk.send("PUT", f"/hospitals/{hospital['id']}", **report), 422).startswith(field)
    assert incident.get("/hospitals") == before


def test_a_load_keeps_who_chose_its_hospital(incident, open_incident):
    def chooser(responder, scene):
        return responder.post(waiting_load(scene, "red"), hospital_id=scene.hospital()["id"])["chosen_by"]

    transportation, houston = incident.as_role("transportation"), open_incident("houston")
    assert chooser(incident.as_role("control"), incident) == "control"
    assert chooser(transportation, incident) == "radio"
    assert ok(transportation.send("PUT", "/control", reachable=False))["control_unreachable"]
    assert chooser(transportation, incident) == "unreachable"
    assert chooser(houston.as_role("transportation"), houston) == "transportation"


def test_a_waiting_load_takes_no_place_until_it_has_a_destination(incident):
    hospital, path = incident.hospital(red=2), waiting_load(incident, "red")
    control = incident.as_role("control")
    (advised,) = control.advice()["destinations"]
    assert (advised["hospital_id"], incident.remaining(hospital)["red"]) == (hospital["id"], 2)

    control.post(path, hospital_id=hospital["id"])

    assert (control.advice()["destinations"], incident.remaining(hospital)["red"]) == ([], 1)


def test_a_second_destination_does_not_silently_replace_the_first(incident):
    first, second = incident.hospital("Harbor General"), incident.hospital()
    path = waiting_load(incident, "red")
    incident.post(path, hospital_id=first["id"])

    assert "given Harbor General" in refused(incident.send("POST", path, hospital_id=second["id"]), 409)

    incident.post(path, hospital_id=second["id"], replace=True)
    assert [incident.remaining(each)["red"] for each in (first, second)] == [5, 4]


def test_control_is_warned_of_a_hospital_that_filled_after_it_was_advised(incident):
    hospital, path = incident.hospital(red=1), waiting_load(incident, "red")
    incident.report(hospital, red=0)
    assert "is full for red" in refused(incident.send("POST", path, hospital_id=hospital["id"]), 409)


def test_a_warning_that_no_one_saw_is_not_recorded_as_overridden(incident):
    hospital, path = incident.hospital(), waiting_load(incident, "red", "yellow")
    incident.on(incident.get("/patients")[1], "triage", category="red")

    load = incident.as_role("control").post(path, hospital_id=hospital["id"])

    assert (load["warnings"], load["override_reason"]) == ([], None)
    assert "is now red" in incident.alerts("control")[0]


def test_control_hands_out_hospitals_links_and_no_others(incident):
    control, hospital = incident.as_role("control"), incident.hospital()
    command = incident.post("/invitations", role="command")

    made = control.post("/invitations", role="hospital", hospital_id=hospital["id"])

    assert [each["id"] for each in control.get("/invitations")] == [made["id"]]
    refused(control.send("POST", "/invitations", role="command"), 403)
    assert (
        control.client.get(f"/incidents/{incident.id}/dialogs/invitation/{command['id']}").status_code == 403
    )
