"""Units typed in one box, one-tap loads, a red who has not left, and All arrived."""

import pytest

from tests.support.driving import ago, ok, refused


@pytest.fixture
def incident(open_incident):
    return open_incident("houston")


def test_a_list_of_units_is_one_entry_and_never_adds_a_unit_twice(incident):
    incident.unit(call_sign="Medic 12", status="responding")
    before = incident.sequence
    read = incident.get("/units/check-in?call_signs=m12, A8")
    assert [(each["call_sign"], each["status"]) for each in read] == [
        ("Medic 12", "responding"),
        ("Amb 8", None),
    ]

    incident.post("/units/check-in", call_signs="m12, A8, a8")

    assert (incident.sequence, incident.queue()) == (before + 1, ["Medic 12", "Amb 8"])
    assert "Here already" in refused(incident.send("POST", "/units/check-in", call_signs="M12"), 422)
    incident.undo()
    assert [(each["call_sign"], each["status"]) for each in incident.get("/units")] == [
        ("Medic 12", "responding")
    ]


def test_a_unit_of_unknown_kind_holds_up_the_list_until_it_is_named(incident):
    assert "R5" in refused(incident.send("POST", "/units/check-in", call_signs="M12, R5"), 422)
    assert incident.get("/units") == []
    incident.post("/units/check-in", call_signs="M12, R5", kinds={"R5": "bls_ambulance"})
    assert incident.queue() == ["Medic 12", "R5"]


def test_accepted_advice_is_not_marked_overridden_but_a_warning_that_was_overridden_is(incident, admin):
    unreported = ok(admin.post("/api/v1/hospitals", json={"name": "Harbor", "trauma_level": 1}))
    incident.report(unreported, travel_minutes=10)
    incident.patient("red"), incident.unit()
    (advised,) = incident.advice()["loads"]
    assert advised["warnings"]

    def board():
        return admin.get(f"/incidents/{incident.id}/transportation").text

    ok(incident.try_accept(advised, depart=True))
    assert "Overridden" not in board()
    incident.load(
        incident.unit(), [incident.patient("red")], incident.hospital(red=0), override_reason="Near"
    )
    assert "Overridden" in board()


def test_a_loaded_red_is_an_alert_after_three_minutes_until_the_unit_leaves(incident):
    hospital = incident.hospital()

    def loaded(call_sign, color, minutes):
        patient = incident.patient(color, occurred_at=ago(10))
        unit = incident.unit(call_sign=call_sign, occurred_at=ago(10))
        return incident.load(unit, [patient], hospital, occurred_at=ago(minutes))

    late = loaded("Medic 1", "red", 3.2)
    loaded("Medic 2", "red", 2), loaded("Medic 3", "yellow", 9)

    for board in ("transportation", "medical", "command", "solo"):
        assert incident.alert(board, "has not left")["text"].startswith("Medic 1 has not left, 3 min after")
    incident.post(f"/transports/{late['id']}/depart")
    assert incident.alert("transportation", "has not left") is None


def test_all_arrived_is_one_entry_and_leaves_a_confirmed_load_where_it_went(incident):
    harbor, ridge = incident.hospital(), incident.hospital()
    patients = [incident.patient("yellow") for _ in range(3)]
    ids = [incident.load(incident.unit(), [each], harbor, depart=True)["id"] for each in patients]
    incident.post(f"/transports/{ids[0]}/arrive", hospital_id=ridge["id"])

    def whereabouts():
        return [(each["status"], each["hospital_id"]) for each in incident.get("/patients")]

    incident.post("/transports/arrive", transport_ids=ids)
    assert whereabouts() == [("arrived", ridge["id"]), *[("arrived", harbor["id"])] * 2]
    incident.undo()
    assert whereabouts() == [("arrived", ridge["id"]), *[("en_route", harbor["id"])] * 2]


def test_all_arrived_names_a_load_that_has_no_hospital_and_confirms_none(incident):
    placed = incident.load(incident.unit(), [incident.patient("green")], incident.hospital(), depart=True)
    lost = incident.load(incident.unit(call_sign="Medic 9"), [incident.patient("green")], depart=True)
    answer = incident.send("POST", "/transports/arrive", transport_ids=[placed["id"], lost["id"]])
    assert "Medic 9 has no hospital" in refused(answer, 422)
    assert {each["status"] for each in incident.get("/transports")} == {"en_route"}


def test_a_unit_goes_to_the_hospital_on_the_senders_screen(open_incident):
    incident = open_incident("kitsap")
    told, other = incident.hospital(), incident.hospital()
    load = incident.load(incident.unit(), [incident.patient("red")], told, chosen_by="transportation")
    assert load["chosen_by"] == "transportation"
    seen, path = incident.sequence, f"/transports/{load['id']}"
    incident.as_role("control").post(f"{path}/destination", hospital_id=other["id"], replace=True)

    left = incident.post(f"{path}/depart", hospital_id=told["id"], seen=seen, occurred_at=ago(0))

    assert (left["hospital_id"], left["chosen_by"]) == (told["id"], "transportation")
