"""Two agencies' units of one call sign, and one unit on two incidents."""

from tests.support.driving import ok, refused


def labels(incident):
    return [each["label"] for each in incident.get("/units")]


def page(incident, name):
    return incident.client.get(f"/incidents/{incident.id}/{name}").text


def test_two_agencies_medic_1_are_two_units_that_every_board_tells_apart(incident):
    east = incident.unit(call_sign="Medic 1", mutual_aid="East", status="responding")
    west = incident.unit("bls_ambulance", "medic 1", mutual_aid="West")

    assert east["id"] != west["id"]
    assert [(each["call_sign"], each["kind"], each["status"]) for each in incident.get("/units")] == [
        ("Medic 1", "als_ambulance", "responding"),
        ("medic 1", "bls_ambulance", "staged"),
    ]
    for board in ("staging", "transportation", "units"):
        assert all(name in page(incident, board) for name in ("Medic 1 (East)", "medic 1 (West)")), board
    incident.patient("yellow")
    incident.hospital()
    assert incident.advice()["loads"][0]["reasons"][0].startswith("medic 1 (West): ")
    assert incident.unit(call_sign="Medic 1", mutual_aid="EAST")["id"] == east["id"]


def test_the_same_call_sign_is_the_same_unit_unless_another_agency_is_given(incident):
    wanted = incident.post("/requests", kind="als_ambulance", quantity=3)
    (sent,) = incident.post(f"/requests/{wanted['id']}/fill", call_signs=["Medic 1"])["unit_ids"]
    known = incident.unit(call_sign="Medic 2", mutual_aid="East", status="responding")

    assert incident.unit(call_sign="Medic 1", mutual_aid="East")["id"] == sent
    assert incident.unit(call_sign="MEDIC2")["id"] == known["id"]
    twice = incident.send("POST", "/units", call_sign="Medic 2", kind="als_ambulance")
    assert "give its agency" in refused(twice, 422)
    incident.post(f"/requests/{wanted['id']}/fill", call_signs=["Medic 1"], mutual_aid="West")
    assert labels(incident) == ["Medic 1 (East)", "Medic 2", "Medic 1 (West)"]


def test_a_visitor_never_takes_the_place_of_our_own_unit(incident):
    own = incident.unit(call_sign="Medic 1")
    visitor = incident.unit(call_sign="Medic 1", mutual_aid="West")

    assert labels(incident) == ["Medic 1", "Medic 1 (West)"]
    for call_sign, unit in (("Medic 1 (West)", visitor), ("Medic 1", own)):
        gone = incident.post("/departures", call_sign=call_sign, kind="als_ambulance", untriaged=1)
        assert gone["unit_id"] == unit["id"]


def test_the_agency_leaves_the_label_when_the_other_unit_is_renamed_or_undone(incident):
    incident.unit(call_sign="Medic 1", mutual_aid="East")
    west = incident.unit(call_sign="Medic 1", mutual_aid="West")
    added, path = incident.sequence, f"/units/{west['id']}"

    assert "already on this incident" in refused(incident.send("PATCH", path, mutual_aid="east"), 422)
    incident.patch(path, call_sign="Medic 7")
    assert labels(incident) == ["Medic 1", "Medic 7"]
    incident.undo()
    assert labels(incident) == ["Medic 1 (East)", "Medic 1 (West)"]
    incident.undo(added)
    assert labels(incident) == ["Medic 1"]


def test_a_roster_may_list_two_agencies_medic_1_and_be_imported_twice(incident):
    incident.unit(call_sign="Medic 1", mutual_aid="East")
    roster = "Call sign,Mutual aid\nMedic 1,West\nMedic 1,East\nMedic 1,North\nMedic 1,West\n"
    for added in (2, 0):
        result = ok(incident.client.post(f"{incident.path}/units/import", files={"file": ("a.csv", roster)}))
        assert (result["added"], len(result["skipped"])) == (added, 1)

    assert labels(incident) == ["Medic 1 (East)", "Medic 1 (West)", "Medic 1 (North)"]


def carrying_a_red(open_incident, **more):
    other = open_incident(name="Ferry fire")
    unit = other.unit(call_sign="Medic 1", **more)
    return other, other.load(unit, [other.patient("red")], other.hospital(), depart=True)


def test_a_unit_that_carries_a_red_elsewhere_fills_a_request_with_a_warning(open_incident, incident):
    carrying_a_red(open_incident)
    path = f"/requests/{incident.post('/requests', kind='als_ambulance')['id']}/fill"
    warning = "Medic 1 is carrying a patient at another incident, Ferry fire."

    asked = incident.send("POST", path, call_signs=["Medic 1"], warn_first=True)
    assert (asked.status_code, asked.json()["warnings"]) == (409, [warning])
    assert incident.get("/units") == []

    assert incident.post(path, call_signs=["Medic 1"])["status"] == "filled"
    for board in ("dispatch", "staging", "transportation", "command"):
        assert incident.alert(board, warning)["urgent"]


def test_advice_passes_over_a_unit_until_its_patient_elsewhere_has_arrived(open_incident, incident):
    other, load = carrying_a_red(open_incident)
    incident.hospital()
    incident.patient("red")
    unit = incident.unit(call_sign="medic1", warn_first=True, override_reason="It says it is clear")

    assert "It says it is clear (warned: " in incident.last_entry()["reason"]
    advice = incident.advice()
    assert advice["loads"] == [] and "another incident" in advice["idle"][0]["reason"]
    assert "On another incident" in page(incident, "transportation")

    other.post(f"/transports/{load['id']}/arrive")
    assert incident.advice()["loads"][0]["unit_id"] == unit["id"]
    assert incident.alert("staging", "another incident") is None


def test_another_agencys_unit_a_drill_and_a_closed_incident_raise_no_warning(open_incident, incident):
    other, _ = carrying_a_red(open_incident, mutual_aid="East")
    incident.unit(call_sign="Medic 1", mutual_aid="West", warn_first=True)
    open_incident(drill=True).unit(call_sign="Medic 1", warn_first=True)
    other.post("/close", override_reason="Over")
    incident.unit(call_sign="Medic 1", mutual_aid="East", warn_first=True)

    assert incident.alerts("staging") == []
