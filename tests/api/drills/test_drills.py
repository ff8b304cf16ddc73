"""Drills, through the API, on a clock that the tests move."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest

from app.demo import running_drill
from app.services.drills import runner, steps
from app.services.secrets import Keyring
from app.vocabulary import ROLES
from tests.support.drills import Time, set_up
from tests.support.driving import Incident, ok, refused


@pytest.fixture
def time(monkeypatch):
    return Time(monkeypatch)


def minute(drill):
    return pytest.approx(drill.get("/drill")["minute"], abs=0.5)


def test_the_computer_plays_a_drill_to_its_end(server, admin, time):
    drill = set_up(server, admin, "hazmat_release", "birmingham")
    time.play(drill, 90, every=3)

    score, log = drill.get("/drill/score"), drill.get("/log")
    assert log[-1]["summary"].startswith("Drill ended because everyone living is at a hospital")
    assert score["patients"] == drill.get()["counts"]["total"] == len(drill.get("/drill/cards"))
    assert score["by_computer"]["right"] == score["by_computer"]["given"] >= score["patients"]
    assert score["missed"] == score["unmatched"] == score["people"] == []
    assert all(each["gone"] == each["patients"] > 0 for each in score["waits"])
    assert sum(each["status"] == "diverting" for each in drill.get("/hospitals")) == 1
    assert {"Triage (computer)", "Control (computer)", "Summit University (computer)"} <= {
        each["actor"] for each in log
    }
    assert not any(change["table"] == "drills" for each in log for change in each["changes"])
    summit = next(each for each in score["hospitals"] if each["name"] == "Summit University")
    assert summit["places"][0]["offered"] == 4


def test_the_clock_holds_on_boards_entries_and_after_closing(server, admin, time):
    drill = set_up(server, admin, people=list(ROLES), start=False)
    crew = drill.as_role("triage")
    time.skip(4 * 86_400)
    assert minute(drill) == 0.5 and "PAUSED" in admin.get(f"/incidents/{drill.id}/triage").text
    drill.post("/drill/start")
    tapped = time.skip(3)
    time.skip(7)
    assert "60× SPEED" in admin.get(f"/incidents/{drill.id}/triage").text
    drill.post("/drill/pause")
    time.skip(600)
    assert minute(drill) == 11

    patient = drill.patient("green", occurred_at=tapped.isoformat())
    found = datetime.fromisoformat(patient["found_at"]) - datetime.fromisoformat(drill.get()["opened_at"])
    assert found.total_seconds() / 60 == pytest.approx(3.6, abs=0.3)
    first = time.skip(1)
    time.skip(1)
    drill.on(patient, "triage", category="red")
    assert drill.on(patient, "triage", category="yellow", occurred_at=first.isoformat())["category"] == "red"

    drill.post("/drill/end")
    assert "has ended" in refused(drill.send("POST", "/drill/start"), 409)
    crew.patient("red")
    assert any("after the incident was closed" in each["text"] for each in drill.get("/alerts?board=command"))
    drill.post("/reopen")
    assert drill.get("/drill")["state"] == "paused" and minute(drill) == 11


def test_triage_is_scored_against_the_true_colour_at_the_time(server, admin, time):
    drill = set_up(server, admin, people=["triage", "treatment", "transportation"])
    crew, cards = drill.as_role("triage"), drill.get("/drill/cards")
    steady = {each["colour"]: each["card"]["tag"] for each in cards if not each["worse_card"]}
    early, late = (each for each in cards if each["worse_card"])
    for each in (early, late):
        crew.patient(each["colour"], tag=each["card"]["tag"])
    crew.patient("red", tag=steady["yellow"].lower())
    crew.patient("black", tag=steady["red"])
    crew.patient("red", tag="X1")
    crew.post("/patients/greens", count=2)
    time.play(drill, 20, every=20)

    assert len(crew.get("/drill/cues")["cards"]) == 8
    changed = [each for each in drill.get("/drill/cues?board=treatment")["cues"] if each["patient_id"]]
    assert [each["text"][:5] for each in changed] == [early["card"]["tag"], late["card"]["tag"]]
    drill.post(f"/patients/{changed[0]['patient_id']}/triage", category=early["colour"])
    assert "opens when the drill has ended" in refused(crew.send("GET", "/drill/score"), 403)
    drill.post("/drill/end")

    score = crew.get("/drill/score")
    assert score["by_people"] == {"given": 7, "right": 4, "over": 1, "under": 2}
    assert [each["card"]["tag"] for each in score["unnoticed"]] == [late["card"]["tag"]]
    assert (len(score["missed"]), score["unmatched"]) == (len(cards) - 6, ["X1"])
    assert score["people"] == ["triage", "treatment", "transportation"]
    assert score["times"][-1] == {"name": "Last living patient gone", "minute": None}


def test_distribution_is_scored_against_offers_and_diversions(server, admin, time):
    drill = set_up(server, admin, people=[each for each in ROLES if each != "hospital"])
    time.play(drill, 15, every=5)
    hospitals = {each["name"]: each["id"] for each in drill.get("/hospitals")}
    for name in ("Millpond Community", "Riverbend Regional"):
        drill.post(
            "/departures",
            call_sign=name,
            patient_ids=[drill.patient("red")["id"]],
            hospital_id=hospitals[name],
        )
    scored = {each["name"]: each for each in drill.get("/drill/score")["hospitals"]}
    assert scored["Millpond Community"]["places"][0] == {
        "colours": ["red"],
        "offered": 0,
        "sent": 1,
        "over": 1,
    }
    assert [name for name, each in scored.items() if each["sent_while_shut"]] == ["Riverbend Regional"]


def test_joining_takes_a_role_and_the_instructor_can_hand_it_back(server, admin, time):
    drill = set_up(server, admin, start=False)
    server.client().get(drill.post("/invitations", role="triage")["url"])
    assert drill.post("/drill/start")["people"] == ["triage"]
    time.play(drill, 1)
    assert drill.get("/patients") == []
    ok(drill.send("PUT", "/drill/roles", role="triage", held_by="computer"))
    time.play(drill, 1)
    assert drill.get("/patients") and drill.get("/drill/score")["people"] == ["triage"]


def test_a_step_is_taken_once_an_outage_costs_no_time_and_time_runs_out(server, admin, time):
    drill = set_up(server, admin, people=[each for each in ROLES if each != "triage"])
    time.skip(3)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(runner.take_due_steps, [server.database] * 3))
    assert [each["action"] for each in drill.get("/log")].count("drill.news") == 1
    tags = [each["tag"] for each in drill.get("/patients")]
    assert tags == [each["card"]["tag"] for each in drill.get("/drill/cards")][: len(tags)] != []

    server.stop()
    time.skip(7200)
    server.start()
    time.play(drill, 1)
    assert drill.get("/drill")["minute"] < 6
    time.play(drill, 100, every=25)
    assert drill.get("/log")[-1]["summary"].startswith("Drill ended because its time is up, with 23 patients")


def test_a_step_that_fails_pauses_its_drill(server, admin, time, monkeypatch):
    drill = set_up(server, admin)
    monkeypatch.setitem(steps.PLAYERS, "control", lambda _turn: 1 / 0)
    time.play(drill, 1)
    assert drill.get("/log")[-1]["summary"] == "Drill paused: the computer could not take its turn"


def test_setting_up_refuses_what_is_wrong_and_leaves_real_hospitals_alone(server, admin, incident):
    def order(**body):
        return refused(admin.post("/api/v1/drills", json={"plan": "houston", **body}), 422)

    assert "bus_crash, hazmat_release, train_collision" in order(scenario="flood")
    assert "scenario_file: This is not a TOML file" in order(scenario_file="a,b")
    assert "follows no scenario" in refused(incident.send("POST", "/drill/start"), 409)
    ok(admin.post("/api/v1/hospitals", json={"name": "Real General", "default": True}))
    first, second = (set_up(server, admin, start=False).get("/hospitals") for _ in range(2))
    assert [each["id"] for each in first] == [each["id"] for each in second]
    assert first[-1]["status"] == "closed"
    assert [(each["name"], each["status"]) for each in incident.get("/hospitals")] == [
        ("Real General", "open")
    ]


def test_the_demo_is_a_drill_under_way(server, admin):
    with running_drill(server.database, Keyring(server.settings.data_dir)) as token:
        drill = Incident(server, server.client(token), 1)
        assert drill.get("/drill")["state"] == "running" and drill.get("/drill")["minute"] >= 24
    assert drill.get("/drill")["state"] == "paused"
