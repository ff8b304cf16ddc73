"""A shelter takes greens, and is no hospital."""

from tests.support.driving import ok, refused


def shelter(incident):
    return incident.hospital("School gym", kind="shelter", trauma_level=None, travel_minutes=1)


def test_advice_sends_greens_to_a_shelter_and_never_anyone_else(incident):
    gym = shelter(incident)
    incident.post("/patients/greens", count=12)
    others = [incident.patient(color) for color in ("red", "yellow")]
    for kind in ("bus", "als_ambulance", "bls_ambulance"):
        incident.unit(kind)

    advice = incident.advice()
    assert [(each["hospital_id"], len(each["patient_ids"])) for each in advice["loads"]] == [(gym["id"], 12)]
    assert all("a shelter is for greens" in each["reason"] for each in advice["waiting"])

    far = incident.hospital(travel_minutes=90, red=0, yellow=0)
    incident.load(incident.unit(), [incident.patient("green"), others[1]], override_reason="Together")
    advice = incident.advice()
    assert advice["loads"][0]["hospital_id"] == advice["destinations"][0]["hospital_id"] == far["id"]


def test_a_yellow_is_sent_to_a_shelter_only_with_a_reason_and_raises_an_alert_there(incident):
    gym, yellow, unit = shelter(incident), incident.patient("yellow"), incident.unit()

    assert "School gym is a shelter" in incident.try_load(unit, [yellow], gym).json()["warnings"][0]
    incident.load(unit, [yellow], gym, override_reason="Out of the rain", depart=True)
    incident.on(yellow, "arrive")
    assert incident.alert("transportation", "which is a shelter")["urgent"]


def test_a_shelter_is_added_from_a_board_and_is_left_out_of_have(incident):
    assert incident.post("/hospitals", name="School gym", kind="shelter")["kind"] == "shelter"
    assert "No hospital" in refused(incident.send("GET", "/exports/have.xml"), 409)
    incident.hospital("Harbor")

    assert [each["kind"] for each in ok(incident.client.get("/api/v1/hospitals"))] == ["hospital", "shelter"]
    have = incident.send("GET", "/exports/have.xml").text
    assert "Harbor" in have and "School gym" not in have
    assert "kind" in refused(incident.send("POST", "/hospitals", name="Tent", kind="tent"), 422)


def test_a_red_who_is_transferred_to_a_shelter_raises_an_alert_on_the_way(incident):
    red = incident.patient("red")
    incident.on(red, "arrive", hospital_id=incident.hospital()["id"])

    incident.on(red, "transfer", hospital_id=shelter(incident)["id"])

    assert incident.alert("transportation", "sent to School gym, which is a shelter")["urgent"]
