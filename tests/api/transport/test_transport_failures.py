"""What went wrong with hospitals and transport, at real incidents or in similar products."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from threading import Barrier

from tests.support.driving import ago, refused


def test_a_hospitals_own_disaster_plan_does_not_close_it(incident):
    """In Las Vegas in 2017, word of a hospital's own alert reached crews as word that it was full.

    A hospital that activates its disaster plan must stay open and keep its beds.
    """
    hospital = incident.hospital(red=4)

    line = incident.report(hospital, disaster_plan=True, reported_by="Charge nurse")

    assert (line["status"], line["disaster_plan"], line["remaining"]["red"]) == ("open", True, 4)
    assert (line["reported_by"], line["stale"]) == ("Charge nurse", False)
    assert incident.load(incident.unit(), [incident.patient("red")], hospital)["warnings"] == []


def test_an_old_status_is_flagged_and_keeps_its_own_author_and_time(incident):
    """A status can be garbled as it is passed on, so the board must show who gave it and when.

    A later remark on something else must not make an old report of diverting look new.
    """
    hospital = incident.post("/hospitals", name="General")
    said = incident.report(hospital, status="diverting", reported_by="Switchboard", occurred_at=ago(45))

    line = incident.report(hospital, disaster_plan=True, reported_by="Charge nurse")

    assert (line["status"], line["stale"]) == ("diverting", True)
    assert (line["reported_by"], line["reported_at"]) == ("Switchboard", said["reported_at"])


def test_a_police_car_on_no_roster_can_have_taken_two_untriaged_patients(incident):
    """After Amtrak 188 derailed, ambulances carried only 24 of the 186 patients.

    Any vehicle's trip must be recordable after it has left, with no triage and no known destination.
    """
    left_at = ago(25)

    gone = incident.post("/departures", call_sign="Police 9", untriaged=2, occurred_at=left_at)

    assert (gone["status"], gone["hospital_id"]) == ("en_route", None)
    assert datetime.fromisoformat(gone["departed_at"]) == datetime.fromisoformat(left_at)
    assert incident.colours() == {"untriaged": 2}
    incident.post(f"/transports/{gone['id']}/arrive")
    assert "At an unknown hospital: 2 untriaged" in refused(incident.send("POST", "/close"), 409)
    incident.post(f"/transports/{gone['id']}/arrive", hospital_id=incident.hospital()["id"])
    assert incident.post("/close")["closed_at"]


def test_of_two_officers_taking_the_last_place_at_once_the_second_is_warned(open_incident):
    """After the 2009 crash at Schiphol, four hospitals were sent far more patients than they could take.

    A place must count as taken from the moment of loading, even when two officers load at once.
    """
    first, second = open_incident(), open_incident()
    start = Barrier(2)

    def take(officer, unit, patient, hospital):
        start.wait()
        return officer.try_load(unit, [patient], hospital)

    officer = first.as_role("transportation")
    for rival in (first, second) * 3:
        hospital = first.hospital(red=1)
        orders = [
            (each, each.unit(call_sign=f"Medic {hospital['id']}{side}"), each.patient("red"), hospital)
            for side, each in zip("ab", (officer, rival), strict=True)
        ]
        with ThreadPoolExecutor(2) as pool:
            answers = sorted(pool.map(lambda order: take(*order), orders), key=lambda each: each.status_code)

        assert [each.status_code for each in answers] == [201, 409]
        assert answers[1].json()["warnings"] == [f"{hospital['name']} is full for red; this load has 1."]
        assert first.remaining(hospital)["red"] == 0


def test_a_green_on_a_bus_retriaged_red_warns_transportation_and_moves_the_counts(incident):
    """After the 2009 crash at Schiphol, 17% of those who could walk had serious injuries.

    When a green on a bus turns red, Transportation must be warned and the hospital's places must change.
    """
    hospital = incident.hospital(red=2, green=20)
    greens = incident.post("/patients/greens", count=10)
    incident.load(incident.unit("bus", "Bus 1"), greens, hospital)

    incident.on(greens[3], "triage", category="red")

    (alert,) = incident.get("/alerts?board=transportation")
    assert alert["urgent"]
    assert alert["text"].startswith("#4 on Bus 1 was loaded as green and is now red.")
    assert incident.remaining(hospital) == {"red": 1, "yellow": 10, "green": 11}
    assert incident.colours() == {"red": 1, "green": 9}


def test_hospitals_added_mid_incident_leave_every_total_in_agreement(incident):
    """After the 2017 derailment at DuPont, 70 patients were spread over nine hospitals.

    The totals by hospital, by load and by status must agree, however many hospitals are added on the way.
    """
    transportation = incident.as_role("transportation")
    greens = incident.post("/patients/greens", count=70)
    for number in range(9):
        hospital = transportation.post("/hospitals", name=f"Hospital {number}")
        transportation.load(transportation.unit("bus"), greens[number::9], hospital, depart=True)

    assert sum(line["total_sent"] for line in incident.get("/hospitals")) == 70
    assert sum(len(load["patient_ids"]) for load in incident.get("/transports")) == 70
    assert incident.get()["counts"]["by_status"]["en_route"] == len(incident.get("/patients")) == 70


def test_confirming_one_of_two_patients_leaves_the_other_alone(incident):
    """In another dispatch product, changing one status changed it on every assignment of that unit.

    One patient's arrival must not change anyone else on the load.
    """
    red, yellow = incident.patient("red"), incident.patient("yellow")
    incident.load(incident.unit(), [red, yellow], incident.hospital(), depart=True)
    before = incident.reread(yellow)

    assert incident.on(red, "arrive")["status"] == "arrived"

    assert incident.reread(yellow) == before
    assert incident.get("/transports")[0]["status"] == "en_route"


def test_a_second_trip_never_alters_the_first(incident):
    """An ambulance makes many trips. What is recorded of a later one must not change an earlier one."""
    unit, patient = incident.unit(), incident.patient("red")
    incident.load(unit, [patient], incident.hospital(), depart=True)
    incident.post(f"/units/{unit['id']}/status", status="staged")
    first = incident.get("/transports")[0], incident.reread(patient)

    second = incident.load(unit, [incident.patient("red")], incident.hospital(), depart=True)
    incident.post(f"/transports/{second['id']}/arrive")

    assert (incident.get("/transports")[0], incident.reread(patient)) == first
    assert first[1]["status"] == "en_route"
