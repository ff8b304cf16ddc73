import pytest

from tests.support.driving import ago, ok, refused


@pytest.fixture
def hospital(admin):
    return ok(admin.post("/api/v1/hospitals", json={"name": "General", "trauma_level": 1}))


def send_red(incident, hospital):
    return incident.load(incident.unit(), [incident.patient("red")], hospital, override_reason="No choice")


def test_the_directory_lists_hospitals_that_take_casualties(admin, hospital):
    facts = {"name": "Childrens", "pediatric_only": True, "capabilities": ["burn"], "latitude": 47.5}
    childrens = ok(admin.post("/api/v1/hospitals", json=facts))
    ok(admin.post("/api/v1/hospitals", json={"name": "Made up", "drill_only": True}))
    assert facts.items() <= childrens.items()
    assert ok(admin.get("/api/v1/hospitals")) == [childrens, hospital]

    ok(admin.patch(f"/api/v1/hospitals/{hospital['id']}", json={"retired": True}))

    assert ok(admin.get("/api/v1/hospitals")) == [childrens]


def test_a_hospital_is_on_the_board_once_put_there_or_by_default(admin, incident, hospital):
    ok(admin.post("/api/v1/hospitals", json={"name": "Usual", "default": True}))
    assert [each["name"] for each in incident.get("/hospitals")] == ["Usual"]

    line = incident.report(hospital)

    assert (line["id"], line["remaining"]) == (hospital["id"], {"red": None, "yellow": None, "green": None})
    assert len(incident.get("/hospitals")) == 2


def test_remaining_is_the_report_less_those_on_the_way_and_those_who_arrived_after_it(incident, hospital):
    incident.report(hospital, red=2, yellow=0)
    arrived, departed, _ = (send_red(incident, hospital) for _ in range(3))
    incident.post(f"/transports/{arrived['id']}/arrive")
    incident.post(f"/transports/{departed['id']}/depart")
    assert incident.remaining(hospital) == {"red": -1, "yellow": 0, "green": None}

    assert incident.report(hospital, red=4)["remaining"] == {"red": 2, "yellow": 0, "green": None}

    incident.post(f"/transports/{departed['id']}/arrive")
    assert incident.remaining(hospital)["red"] == 2


def test_a_report_on_one_colour_frees_no_place_of_another(incident, hospital):
    incident.report(hospital, red=2)
    incident.post(f"/transports/{send_red(incident, hospital)['id']}/arrive")
    assert incident.report(hospital, green=9)["remaining"]["red"] == 1


def test_reports_and_arrivals_count_by_when_they_happened(incident, hospital):
    incident.report(hospital, red=3, occurred_at=ago(10))
    incident.report(hospital, red=9, status="closed", occurred_at=ago(20))
    incident.post(f"/transports/{send_red(incident, hospital)['id']}/arrive", occurred_at=ago(15))

    (line,) = incident.get("/hospitals")
    assert (line["remaining"]["red"], line["status"]) == (3, "open")


def test_a_travel_time_or_a_note_neither_reopens_a_hospital_nor_hides_its_closing(incident, hospital):
    incident.report(hospital, note="Use the north door")
    incident.report(hospital, status="closed", reported_by="Charge nurse", occurred_at=ago(5))

    line = incident.report(hospital, travel_minutes=12)

    assert (line["status"], line["reported_by"]) == ("closed", "Charge nurse")
    assert line["note"] == "Use the north door"
    assert incident.report(hospital, red=1)["status"] == "open"


def test_real_incidents_share_a_hospitals_report_and_places_and_a_drill_does_not(open_incident, hospital):
    first, second, drill = open_incident(), open_incident(), open_incident(drill=True)
    first.report(hospital, red=2)
    assert drill.report(hospital)["remaining"]["red"] is None
    drill.report(hospital, red=50, status="diverting")

    for incident in (first, second, drill):
        send_red(incident, hospital)

    assert [each.remaining(hospital)["red"] for each in (first, second, drill)] == [0, 0, 49]
    assert (second.get("/hospitals")[0]["status"], second.get("/hospitals")[0]["total_sent"]) == ("open", 1)
    assert first.try_load(first.unit(), [first.patient("red")], hospital).status_code == 409


def test_a_new_incident_does_not_inherit_the_reports_of_one_that_had_closed(open_incident, hospital):
    earlier = open_incident()
    earlier.report(hospital, red=2)
    earlier.post("/close")
    assert open_incident().report(hospital)["remaining"]["red"] is None


def test_a_hospital_made_up_in_a_drill_is_never_offered_to_a_real_incident(open_incident, incident):
    made_up = open_incident(drill=True).post("/hospitals", name="Practice General")

    refused(incident.send("PUT", f"/hospitals/{made_up['id']}", red=1), 404)
    assert "hospital_id" in refused(
        incident.try_load(incident.unit(), [incident.patient("red")], made_up), 422
    )


def test_a_typed_travel_time_replaces_the_estimate(open_incident):
    incident = open_incident(latitude=47.0, longitude=-122.0)
    line = incident.post("/hospitals", name="North", latitude=47.2, longitude=-122.0)
    assert (line["travel_minutes"], line["travel_estimated"]) == (32, True)

    line = incident.report(line, travel_minutes=0)

    assert (line["travel_minutes"], line["travel_estimated"]) == (0, False)


def test_a_hospital_comes_off_the_board_only_if_no_load_names_it(incident, hospital):
    incident.report(hospital, red=1)
    ok(incident.send("DELETE", f"/hospitals/{hospital['id']}"))
    assert incident.get("/hospitals") == []

    incident.post(f"/transports/{send_red(incident, hospital)['id']}/cancel")

    assert "Mark it closed" in refused(incident.send("DELETE", f"/hospitals/{hospital['id']}"), 409)


def test_figures_sent_with_a_null_status_leave_a_hospital_diverting(incident):
    hospital = incident.hospital()
    incident.report(hospital, status="diverting")

    assert incident.report(hospital, green=9, status=None)["status"] == "diverting"
    assert incident.report(hospital, green=9)["status"] == "open"
