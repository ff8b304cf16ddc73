from tests.support.driving import ago, refused


def order(incident):
    return [each["tag"] for each in incident.get("/waiting")]


def test_transport_order_is_colour_then_treatments_choice_then_ready_then_longest_wait(incident):
    incident.patient("green", tag="G", occurred_at=ago(50))
    incident.patient("yellow", tag="Y", occurred_at=ago(40))
    newest, middle, _ = (incident.patient("red", tag=f"R{wait}", occurred_at=ago(wait)) for wait in (1, 2, 3))
    assert order(incident) == ["R3", "R2", "R1", "Y", "G"]

    incident.on(middle, "ready")
    assert order(incident) == ["R2", "R3", "R1", "Y", "G"]

    incident.on(newest, "next")
    assert order(incident) == ["R1", "R2", "R3", "Y", "G"]


def test_a_place_at_the_front_does_not_carry_into_another_colour(incident):
    incident.patient("red", tag="R")
    yellow = incident.patient("yellow", tag="Y")
    incident.on(yellow, "next")

    incident.on(yellow, "triage", category="red")

    assert order(incident) == ["R", "Y"]


def test_admitting_twice_keeps_the_first_time(incident):
    ids = [incident.patient("red")["id"]]

    first = incident.post("/treatment/admit", patient_ids=ids, occurred_at=ago(9))

    assert first[0]["status"] == "treatment"
    assert incident.post("/treatment/admit", patient_ids=ids) == first


def test_the_earliest_tourniquet_time_is_kept(incident):
    patient = incident.patient("red", tag="7", tourniquet=True)
    earlier = incident.on(patient, "tourniquet", occurred_at=ago(10))["tourniquet_at"]
    assert earlier < patient["tourniquet_at"]
    assert incident.on(patient, "tourniquet")["tourniquet_at"] == earlier

    assert incident.patient("red", tag="7", tourniquet=True, occurred_at=ago(20))["tourniquet_at"] < earlier
    assert incident.on(patient, "tourniquet", on=False)["tourniquet_at"] is None


def test_notes_add_up_in_the_order_they_happened(incident):
    patient = incident.patient("red", tag="7")
    incident.on(patient, "notes", treatments=["Chest seal"])
    incident.on(patient, "notes", vitals={"pulse": 0, "systolic": 80}, occurred_at=ago(5))

    notes = incident.get(f"/patients/{patient['id']}/notes")

    assert [(each["vitals"], each["treatments"]) for each in notes] == [
        ({"pulse": 0, "systolic": 80}, []),
        ({}, ["Chest seal"]),
    ]
    assert incident.get("/log")[-1]["summary"] == "7: HR 0, BP 80/P"
    assert "Enter a vital" in refused(
        incident.send("POST", f"/patients/{patient['id']}/notes", text=" "), 422
    )


def test_only_a_black_patient_can_be_confirmed_dead(incident):
    gray = incident.patient("gray")
    assert "is not black" in refused(incident.send("POST", f"/patients/{gray['id']}/confirm-death"), 409)


def test_gray_and_black_come_up_for_a_recheck_once_reds_are_cared_for(incident):
    red = incident.patient("red")
    incident.patient("black", tag="B")
    assert incident.alerts("treatment") == []

    incident.post("/treatment/admit", patient_ids=[red["id"]])

    (alert,) = incident.get("/alerts?board=treatment")
    assert "Recheck B (black)" in alert["text"]
    incident.post("/acknowledgements", board="treatment", key=alert["key"])
    assert (incident.alerts("treatment"), incident.alerts("medical")) == ([], [alert["text"]])
