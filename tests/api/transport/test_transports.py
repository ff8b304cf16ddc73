import pytest

from app.services.state.picture import picture_of
from tests.support.driving import refused


@pytest.fixture
def hospital(incident):
    return incident.hospital("General")


@pytest.fixture
def red(incident):
    return incident.patient("red", tag="R")


@pytest.fixture
def load(incident, red, hospital):
    return incident.load(incident.unit(call_sign="Medic 1"), [red], hospital)


def statuses(incident):
    return tuple(incident.get(path)[0]["status"] for path in ("/patients", "/transports", "/units"))


def test_a_load_goes_from_loaded_to_arrived_and_its_unit_comes_back(incident, load):
    assert statuses(incident) == ("loaded", "loaded", "loaded")
    incident.post(f"/transports/{load['id']}/depart")
    assert statuses(incident) == ("en_route", "en_route", "en_route")
    incident.post(f"/transports/{load['id']}/arrive")
    assert statuses(incident) == ("arrived", "arrived", "at_hospital")
    incident.post(f"/units/{load['unit_id']}/status", status="staged")
    assert statuses(incident) == ("arrived", "arrived", "staged")


def test_an_arrival_implies_the_departure_and_repeats_change_nothing(incident, load):
    arrived = incident.post(f"/transports/{load['id']}/arrive")

    assert arrived["departed_at"] == arrived["arrived_at"] is not None
    assert incident.post(f"/transports/{load['id']}/depart") == arrived
    assert incident.post(f"/transports/{load['id']}/arrive") == arrived


def test_no_reason_puts_one_patient_in_two_vehicles_or_two_loads_in_one(incident, red, load):
    twice = incident.try_load(incident.unit(), [red], override_reason="Anyway")
    busy = incident.try_load({"id": load["unit_id"]}, [incident.patient("red")], override_reason="Anyway")

    assert refused(twice, 409) == "R is already on Medic 1's load."
    assert "Medic 1 is already loaded" in refused(busy, 409)
    assert "warnings" not in twice.json()
    assert incident.get("/transports") == [load]


def test_a_loaded_unit_or_patient_cannot_be_released(incident, red, load):
    unit = incident.send("POST", f"/units/{load['unit_id']}/status", status="released")
    patient = incident.send("POST", f"/patients/{red['id']}/release", reason="Refused")

    assert "is loaded" in refused(unit, 409)
    assert "is on a load" in refused(patient, 409)


def test_cancelling_gives_back_the_patient_the_unit_and_the_place(incident, hospital, load):
    incident.post(f"/transports/{load['id']}/cancel", reason="Flat tyre")

    assert statuses(incident) == ("scene", "cancelled", "staged")
    assert incident.remaining(hospital)["red"] == 5
    assert "canceled" in refused(incident.send("POST", f"/transports/{load['id']}/depart"), 409)


def test_a_load_can_change_its_patients_unit_and_hospital_at_once(incident, red, hospital, load):
    yellow, unit, mercy = incident.patient("yellow"), incident.unit(), incident.hospital("Mercy")

    changed = incident.patch(
        f"/transports/{load['id']}",
        add_patient_ids=[yellow["id"]],
        remove_patient_ids=[red["id"]],
        unit_id=unit["id"],
        hospital_id=mercy["id"],
    )

    assert (changed["patient_ids"], changed["unit_id"]) == ([yellow["id"]], unit["id"])
    assert [each["status"] for each in incident.get("/units")] == ["staged", "loaded"]
    assert incident.reread(red) == red
    assert (incident.remaining(hospital)["red"], incident.remaining(mercy)["yellow"]) == (5, 9)


def test_a_load_cannot_be_emptied_or_lose_a_patient_who_has_arrived(incident, red, load):
    emptied = incident.send("PATCH", f"/transports/{load['id']}", remove_patient_ids=[red["id"]])
    assert "Cancel it instead" in refused(emptied, 422)

    incident.post(f"/transports/{load['id']}/arrive")

    assert "already arrived" in refused(incident.send("POST", f"/transports/{load['id']}/cancel"), 409)


def test_an_arrival_somewhere_else_moves_the_count_even_to_a_full_hospital(incident, hospital, load):
    mercy = incident.hospital("Mercy", red=0)

    incident.post(f"/transports/{load['id']}/arrive", hospital_id=mercy["id"])

    assert (incident.remaining(hospital)["red"], incident.remaining(mercy)["red"]) == (5, -1)


def test_a_delivered_load_never_names_another_hospital_than_its_patients(incident, red, load):
    mercy = incident.hospital("Mercy")
    incident.post(f"/transports/{load['id']}/arrive")

    for method, path in (("PATCH", ""), ("POST", "/arrive")):
        moved = incident.send(method, f"/transports/{load['id']}{path}", hospital_id=mercy["id"])
        assert "confirmed at another hospital" in refused(moved, 409)
    incident.on(red, "arrive", hospital_id=mercy["id"])

    assert incident.get("/transports")[0]["hospital_id"] == mercy["id"]


def test_a_car_that_left_unrecorded_stays_open_until_its_patients_are_found(server, incident, hospital):
    def open_loads():
        with server.database.read() as session:
            return [each.id for each in picture_of(session, incident.id).open_loads]

    gone = incident.post("/departures", call_sign="Police 9", untriaged=2)
    incident.post(f"/units/{gone['unit_id']}/status", status="released")
    assert (gone["status"], gone["hospital_id"], incident.colours()) == ("en_route", None, {"untriaged": 2})
    first, second = incident.get("/patients")

    incident.on(first, "arrive", hospital_id=hospital["id"])
    assert open_loads() == [gone["id"]]
    incident.on(second, "arrive", hospital_id=incident.hospital()["id"])
    assert open_loads() == []
