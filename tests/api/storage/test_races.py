"""Twenty clients at once, half on each of two servers, so that only the database can keep them apart."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from tests.support.driving import Incident, ok, refused

CLIENTS = 20


@pytest.fixture
def race(server, twin):
    clients = [(server, twin)[number % 2].client(server.token) for number in range(CLIENTS)]

    def race(incidents, attempt):
        """Each pair of clients takes the next incident in turn."""
        line = Barrier(CLIENTS)

        def run(number):
            incident = Incident(None, clients[number], incidents[number // 2 % len(incidents)].id)
            line.wait(30)
            return attempt(incident, number)

        with ThreadPoolExecutor(CLIENTS) as pool:
            return list(pool.map(run, range(CLIENTS)))

    return race


def winner(answers):
    assert Counter(each.status_code for each in answers) == {201: 1, 409: CLIENTS - 1}
    return next(each.json() for each in answers if each.is_success)


def assert_no_gap(incident):
    assert [entry["sequence"] for entry in incident.get("/log")] == [*range(1, incident.sequence + 1)]


def test_one_patient_one_unit_and_one_last_place_each_go_to_one_client(race, incident):
    roomy, tight = incident.hospital(red=9), incident.hospital(red=1)
    units = [incident.unit() for _ in range(CLIENTS + 2)]
    patients = [incident.patient("red") for _ in range(CLIENTS + 2)]

    patient = patients.pop()
    first = winner(race([incident], lambda mine, n: mine.try_load(units[n], [patient], roomy)))
    units = [each for each in units if each["id"] != first["unit_id"]]

    unit = units.pop()
    second = winner(race([incident], lambda mine, n: mine.try_load(unit, [patients[n]], roomy)))
    patients = [each for each in patients if each["id"] not in second["patient_ids"]]

    third = winner(race([incident], lambda mine, n: mine.try_load(units[n], [patients[n]], tight)))

    assert incident.get("/transports") == [first, second, third]
    assert [incident.remaining(each)["red"] for each in (roomy, tight)] == [7, 0]
    assert_no_gap(incident)


def test_a_last_place_goes_to_one_of_two_incidents(race, open_incident):
    both = [open_incident(), open_incident()]
    hospital = both[0].hospital(red=1)
    both[1].report(hospital, travel_minutes=10)
    orders = [(both[n // 2 % 2].unit(), [both[n // 2 % 2].patient("red")]) for n in range(CLIENTS)]

    winner(race(both, lambda mine, n: mine.try_load(*orders[n], hospital)))

    assert sum(len(each.get("/transports")) for each in both) == 1
    assert [each.remaining(hospital)["red"] for each in both] == [0, 0]


def test_what_incidents_share_is_written_in_turn(race, open_incident, admin):
    both, key = [open_incident(), open_incident()], {"Idempotency-Key": "one tap"}

    copies = race(both[:1], lambda mine, _: mine.patient("red", headers=key))
    assert (copies, both[0].colours()) == ([copies[0]] * CLIENTS, {"red": 1})

    runs = race(both, lambda mine, _: ok(mine.client.post("/api/v1/tag-runs", json={})))
    assert set(Counter(tag for run in runs for tag in run["tags"]).values()) == {1}

    added = race(both, lambda mine, _: mine.send("POST", "/hospitals", name="General"))
    assert len(ok(admin.get("/api/v1/hospitals"))) == 1
    assert sum("already" in refused(each, 422) for each in added if not each.is_success) == CLIENTS - 1
    for incident in both:
        assert_no_gap(incident)
