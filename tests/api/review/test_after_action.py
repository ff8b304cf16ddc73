from datetime import UTC, datetime, timedelta

from app.rules.axes import ticks
from tests.support.sheets import bring

OPENED = datetime.now(UTC) - timedelta(hours=2)


def at(minute):
    return {"occurred_at": (OPENED + timedelta(minutes=minute)).isoformat()}


def test_the_figures_of_a_small_incident_worked_out_on_paper(open_incident):
    incident = open_incident(**at(0))
    hospital = incident.hospital("North")
    incident.undo()
    incident.report(hospital, red=1, yellow=2, green=0, **at(1))
    request = incident.post("/requests", kind="als_ambulance", quantity=3, **at(2))
    incident.post(f"/requests/{request['id']}/fill", call_signs=["Medic 1", "Medic 2"], **at(3))
    first, second = incident.get("/units")
    for unit, minute in ((first, 10), (second, 14)):
        incident.post(f"/units/{unit['id']}/status", status="staged", **at(minute))
    incident.patient(None, tag="A0", **at(3))
    red, worse, walker = (
        incident.patient(colour, tag=tag, **at(minute))
        for colour, tag, minute in (("red", "A1", 4), ("yellow", "A2", 5), ("green", "A3", 6))
    )
    incident.patient("black", tag="A0", **at(7))
    incident.on(worse, "triage", category="red", **at(12))
    load = incident.load(first, [red], hospital, depart=True, **at(15))
    incident.load(second, [worse], hospital, override_reason="A slip", **at(20))
    incident.undo()
    incident.load(second, [worse], hospital, depart=True, override_reason="Nearest", **at(25))
    incident.post(f"/transports/{load['id']}/arrive", **at(26))
    assert incident.get("/after-action")["milestones"][-1]["at"] is None
    incident.on(walker, "release", reason="Went home", **at(40))
    incident.report(hospital, yellow=4, **at(41))

    report = incident.get("/after-action")

    assert report["counts"] == incident.get()["counts"]
    assert [each["minutes"] for each in report["milestones"]] == [4, 15, 25, 40]
    waits = [(each["category"], each["shortest"], each["longest"], each["left"]) for each in report["waits"]]
    assert waits == [("red", 11, 20, 2), ("green", 34, 34, 1)]
    assert report["stages"][-1]["values"] == report["counts"]["by_status"]
    halfway = {name: count for name, count in report["stages"][60]["values"].items() if count}
    assert halfway == {"scene": 3, "en_route": 1}
    loads = [tuple(each.values()) for each in report["hospitals"][0]["loads"]]
    assert loads == [("red", 1, 2), ("yellow", 4, 0), ("green", 0, 0)]
    (medics,) = report["supplied"]
    assert (medics["requested"], medics["arrived"], medics["median_minutes"]) == (3, 2, 8)
    assert report["supply"][-1]["values"] == {"requested": 3, "arrived": 2}
    (change,) = report["category_changes"]
    assert (change["label"], change["before"], change["after"], change["worse"]) == (
        "A2",
        "yellow",
        "red",
        True,
    )
    (override,) = report["overrides"]
    assert override["reason"].startswith("Nearest") and "Medic 2 departed" in override["what"]
    page = incident.client.get(f"/incidents/{incident.id}/after-action").text
    assert "1 over" in page and "Nearest" in page


def test_a_second_offer_adds_to_those_who_had_arrived_and_a_pool_is_one_line(open_incident):
    incident = open_incident("birmingham")
    hospital = incident.hospital("North", red=None, yellow=None, green=None)
    incident.report(hospital, critical=2, non_critical=5)
    incident.post(f"/hospitals/{hospital['id']}/walk-ins", count=2, category="red")
    incident.report(hospital, critical=3, non_critical=1)

    (line,) = incident.get("/after-action")["hospitals"]
    assert [tuple(each.values()) for each in line["loads"]] == [("red", 5, 2), ("non-critical", 5, 0)]
    assert line["walk_ins"] == 2


def test_an_incident_with_nothing_in_it_has_a_report_and_a_replay(incident):
    assert [each["at"] for each in incident.get("/after-action")["milestones"]] == [None] * 4
    for name, words in (("after-action", "No warning was overridden"), ("replay", "Incident opened")):
        assert words in incident.client.get(f"/incidents/{incident.id}/{name}").text


def test_an_axis_has_round_steps_and_reaches_its_largest_value():
    assert [ticks(each) for each in (0, 7, 148)] == [[0, 1], [0, 2, 4, 6, 8], [0, 50, 100, 150]]


def test_an_incident_opened_after_its_paper_register_is_timed_from_the_first_patient(open_incident):
    incident = open_incident(timezone="UTC")
    found, left = (f"{OPENED + timedelta(minutes=minute):%Y-%m-%d %H:%M}" for minute in (0, 25))
    bring(incident, "patients", f"Tag,Colour,Unit,Found,Left\n1,red,Medic 1,{found},{left}\n")
    assert [each["minutes"] for each in incident.get("/after-action")["milestones"]] == [0, 25, 25, 25]
    assert (
        "Time from the first patient found"
        in incident.client.get(f"/incidents/{incident.id}/after-action").text
    )
