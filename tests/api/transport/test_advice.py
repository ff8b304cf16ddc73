"""Advice as the API gives it, and what accepting it checks and logs."""

from tests.support.driving import ok, refused


def advised_for_a(incident, colour, **places):
    hospital = incident.hospital("Harbor General", **places)
    patient = incident.patient(colour, tag="A1")
    incident.unit(call_sign="Medic 1")
    (advised,) = incident.advice()["loads"]
    return advised, patient, hospital


def test_advice_can_be_read_aloud_and_accepting_it_takes_the_place(incident):
    advised, patient, hospital = advised_for_a(incident, "red", red=4)
    assert advised["reasons"][0].startswith("Medic 1: red A1 to Harbor General, trauma 2, 10 min")

    load = ok(incident.try_accept(advised))

    assert (load["patient_ids"], load["status"], load["warnings"]) == ([patient["id"]], "loaded", [])
    assert incident.last_entry()["reason"] is None
    assert incident.remaining(hospital)["red"] == 3
    assert incident.advice()["loads"] == []


def test_the_warnings_on_accepted_advice_are_logged_as_its_reason(incident):
    advised, _, _ = advised_for_a(incident, "red", red=0)
    (warning,) = advised["warnings"]

    load = ok(incident.try_accept(advised))

    assert load["warnings"] == [warning] == ["Harbor General is full for red; this load has 1."]
    assert incident.last_entry()["reason"] == load["override_reason"] == f"Accepted advice: {warning}"


def test_stale_advice_warns_of_a_hospital_that_has_closed_since(incident):
    advised, _, hospital = advised_for_a(incident, "red")
    incident.report(hospital, status="closed")

    assert incident.try_accept(advised).json()["warnings"] == ["Harbor General is closed."]
    assert incident.get("/transports") == []

    ok(incident.try_accept(advised, override_reason="Hospital agreed"))
    assert incident.last_entry()["reason"] == "Hospital agreed (warned: Harbor General is closed.)"


def test_stale_advice_warns_of_a_last_place_that_has_gone_since(incident):
    advised, _, hospital = advised_for_a(incident, "red", red=1)
    incident.post(f"/hospitals/{hospital['id']}/walk-ins", category="red")
    assert "is full for red" in refused(incident.try_accept(advised), 409)


def test_stale_advice_warns_of_a_patient_who_has_changed_since(incident):
    advised, patient, _ = advised_for_a(incident, "yellow")
    incident.on(patient, "triage", category="black")
    assert incident.try_accept(advised).json()["warnings"] == ["A1 is black."]


def test_stale_advice_does_not_give_a_new_reds_unit_to_a_yellow(incident):
    advised, _, _ = advised_for_a(incident, "yellow")
    incident.patient("red", tag="B2")
    assert "B2 (red) now needs Medic 1" in refused(incident.try_accept(advised), 409)


def test_advised_greens_are_not_refused_because_loading_the_last_red_has_freed_a_gray(incident):
    advised_for_a(incident, "red")
    incident.patient("gray")
    incident.patient("green")
    incident.unit()
    assert [incident.try_accept(each).status_code for each in incident.advice()["loads"]] == [201, 201]


def test_stale_advice_that_is_still_sound_loads_exactly_what_was_shown(incident):
    advised, patient, _ = advised_for_a(incident, "red")
    incident.patient("yellow")
    assert ok(incident.try_accept(advised))["patient_ids"] == [patient["id"]]


def test_no_reason_lets_stale_advice_put_one_patient_in_two_vehicles(incident):
    advised, patient, hospital = advised_for_a(incident, "red")
    incident.load(incident.unit(call_sign="Medic 2"), [patient], hospital)
    assert "already on Medic 2" in refused(incident.try_accept(advised, override_reason="Anyway"), 409)


def test_soonest_care_first_overfills_a_near_hospital_rather_than_drive_for_hours(incident):
    far = incident.hospital("Far", travel_minutes=150)
    advised, _, near = advised_for_a(incident, "red", red=1)
    ok(incident.try_accept(advised))
    incident.patient("red")
    incident.unit()
    assert [each["hospital_id"] for each in incident.advice()["loads"]] == [far["id"]]

    incident.patch("", soonest_care_first=True)

    (advised,) = incident.advice()["loads"]
    assert advised["hospital_id"] == near["id"]
    assert advised["warnings"] == ["Harbor General is full for red; this load has 1."]


def test_advice_says_what_is_missing(incident):
    patient = incident.patient("red")
    advice = incident.advice()
    assert advice["missing"] == ["No hospital is on the board.", "No unit that carries patients is staged."]
    assert advice["waiting"] == [{"patient_id": patient["id"], "reason": "No hospital is on the board."}]

    hospital = incident.post("/hospitals", name="Harbor General", trauma_level=1)
    incident.unit()
    advice = incident.advice()
    assert advice["missing"][0].startswith("No hospital has reported")
    assert "has not reported red beds" in advice["loads"][0]["warnings"][0]

    incident.report(hospital, red=1)
    assert incident.advice()["missing"] == []


def test_a_group_recheck_from_a_stale_screen_leaves_a_new_red_red(incident):
    greens = incident.post("/patients/greens", count=3)
    incident.hospital()
    incident.unit("bus", attendants=3)
    assert incident.advice()["loads"][0]["warnings"] == ["Not yet re-triaged: 3 of the 3 aboard."]
    incident.on(greens[0], "triage", category="red")

    incident.post("/treatment/recheck", patient_ids=[each["id"] for each in greens])

    assert incident.colours() == {"red": 1, "green": 2}
    assert incident.advice()["loads"][0]["warnings"] == []
