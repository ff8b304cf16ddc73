"""Joining as a crew, and what each of its buttons does to the record and the other boards."""

import pytest

from tests.support.crews import Run, crew_of
from tests.support.driving import ok, refused
from tests.support.journeys import journey, unit_statuses


def test_transportation_and_staging_give_out_crews_codes_and_no_others(incident):
    unit = incident.unit(call_sign="Medic 12")
    for role in ("transportation", "staging"):
        officer = incident.as_role(role)
        made = officer.post("/invitations", role="crew", unit_id=unit["id"])
        assert (made["label"], made["unit_id"]) == ("Medic 12", unit["id"])
        assert officer.get(f"/invitations/{made['id']}")["code"] == made["code"]
        assert "Only Command" in refused(officer.send("POST", "/invitations", role="command"), 403)
    assert refused(incident.as_role("control").send("POST", "/invitations", role="crew", unit_id=1), 403)


def test_a_crews_invitation_needs_a_vehicle_of_this_incident(incident, open_incident):
    def problem(**body):
        return refused(incident.send("POST", "/invitations", **body), 422)

    assert "Name a unit" in problem(role="crew")
    assert "Name a unit" in problem(role="triage", unit_id=incident.unit()["id"])
    assert "carries no patients" in problem(role="crew", unit_id=incident.unit("engine")["id"])
    assert problem(role="crew", unit_id=open_incident().unit()["id"]).startswith("unit_id")


def test_a_phone_shows_the_unit_that_it_joined_last(server, incident):
    first, second = (
        incident.post("/invitations", role="crew", unit_id=incident.unit(call_sign=name)["id"])
        for name in ("Medic 1", "Medic 2")
    )
    phone = server.client()
    for invitation in (first, second, first):
        opened = phone.get(invitation["scan_url"], follow_redirects=True)
        assert opened.url.path == f"/incidents/{incident.id}/crew"
        assert ok(phone.get(f"{incident.path}/crew"))["label"] == invitation["label"]
        caller = ok(phone.get("/api/v1/me"))
        assert (caller["name"], caller["roles"]) == (invitation["label"], {str(incident.id): ["crew"]})


def test_a_whole_trip(incident):
    run = Run.begin(incident, depart=False)
    load = run.shown()["load"]
    assert (load["status"], load["hospital"]["name"]) == ("loaded", "Central")
    assert [each["label"] for each in load["patients"]] == ["R1", "Y2"]

    assert run.say("depart")["status"] == "en_route"
    assert run.shown()["load"]["eta"]
    assert run.say("arrive")["status"] == "arrived"
    entry = incident.last_entry()
    assert (entry["role"], entry["actor"]) == ("crew", "Medic 12")
    assert entry["summary"] == "Medic 12 arrived at Central: R1 (red), Y2 (yellow)"
    assert journey(incident, run.red) == ["Medic 12", "at Central"]
    assert incident.queue() == []

    run.say("available")
    assert (incident.queue(), run.shown()["load"]) == (["Medic 12"], None)


def test_a_load_stays_on_the_board_until_someone_confirms_it(run):
    run.say("available")
    assert run.shown()["load"]["status"] == "en_route"
    run.say("arrive")
    assert (run.shown()["status"], run.shown()["load"]) == ("staged", None)


def test_a_worse_patient_is_retriaged_and_alerts_transportation_and_their_hospital(incident, run):
    run.say("worse", patient_id=run.yellow["id"], category="red")

    assert incident.colours() == {"red": 2}
    words = "Y2 on Medic 12 is worse: now red, loaded as yellow."
    assert [each for each in incident.alerts("transportation") if "Y2" in each] == [words]
    assert [each for each in run.alerts_at(run.central) if "Y2" in each] == [words]
    assert words not in run.alerts_at(run.harbor)


def test_a_red_can_be_worse_again_and_again(incident, run):
    for _ in range(2):
        run.say("worse", patient_id=run.red["id"], category="red")
        incident.see("transportation", "R1 on Medic 12 is worse: still red.")
        assert incident.alert("transportation", "is worse") is None


def test_worse_cannot_make_a_patient_better_or_dead(incident, run):
    assert "not worse" in refused(run.try_to("worse", patient_id=run.red["id"], category="green"), 422)
    assert "category" in refused(run.try_to("worse", patient_id=run.red["id"], category="black"), 422)
    run.say("arrive")
    assert "no longer" in refused(run.try_to("worse", patient_id=run.red["id"], category="red"), 409)
    assert incident.colours() == {"red": 1, "yellow": 1}


def test_worse_is_no_news_to_the_hospital_of_a_later_transfer(incident, run):
    run.say("worse", patient_id=run.red["id"], category="red")
    run.say("arrive")
    incident.on(run.red, "transfer", hospital_id=run.harbor["id"])
    assert not [each for each in run.alerts_at(run.harbor) if "worse" in each]


def test_diverting_moves_the_beds_and_tells_both_hospitals(incident, run):
    incident.report(run.harbor, red=0, yellow=5)
    run.say("divert", hospital_id=run.harbor["id"])

    assert (incident.remaining(run.central)["red"], incident.remaining(run.harbor)["red"]) == (5, -1)
    assert incident.alert(
        "transportation", "Medic 12 diverted from Central to Harbor with R1 (red), Y2 (yellow)."
    )
    assert "Medic 12 is diverting to you with R1 (red), Y2 (yellow)." in run.alerts_at(run.harbor)
    assert "Medic 12 has diverted. No longer coming: R1 (red), Y2 (yellow)." in run.alerts_at(run.central)
    run.say("arrive")
    assert journey(incident, run.red) == ["Medic 12", "at Harbor"]


def test_a_crew_can_divert_to_any_hospital_in_the_directory(admin, incident, run):
    far = ok(admin.post("/api/v1/hospitals", json={"name": "Far Valley"}))
    assert refused(run.try_to("divert", hospital_id=999), 422).startswith("hospital_id")
    run.say("divert", hospital_id=far["id"])
    assert "Far Valley" in [each["name"] for each in incident.get("/hospitals")]


def test_a_breakdown_is_an_alert_until_the_load_is_handed_over(incident, run):
    run.say("breakdown")
    assert incident.alert("transportation", "Medic 12 has broken down with R1 (red), Y2 (yellow) aboard")[
        "urgent"
    ]
    assert any("Expect them later" in each for each in run.alerts_at(run.central))
    assert incident.reread(run.red)["status"] == "en_route"

    relief = incident.unit(call_sign="Medic 33")
    incident.post(run.path("handover"), unit_id=relief["id"], breakdown=True)

    assert incident.alert("transportation", "aboard") is None
    assert unit_statuses(incident) == {"Medic 12": "released", "Medic 33": "en_route"}
    assert run.shown()["load"] is None
    assert "Your load was handed over" in run.page()
    assert len(crew_of(incident, relief).get("/crew")["load"]["patients"]) == 2
    assert "Another unit has this load" in refused(run.try_to("arrive"), 403)
    assert run.say("available") == {"id": 1, "label": "Medic 12", "status": "staged", "broken_at": None}


@pytest.mark.parametrize("verb", ["moving", "arrive"])
def test_a_breakdown_ends_when_the_unit_moves(incident, run, verb):
    run.say("breakdown")
    run.say(verb)
    assert run.shown()["broken_at"] is None
    assert incident.alert("transportation", "broken down") is None


@pytest.mark.parametrize("how", ["canceled", "given to another unit"])
def test_a_broken_unit_that_loses_its_load_is_not_advised(incident, how):
    run = Run.begin(incident, depart=False)
    run.say("breakdown")
    if how == "canceled":
        incident.post(run.path("cancel"))
    else:
        incident.patch(f"/transports/{run.load['id']}", unit_id=incident.unit()["id"], override_reason="Ok")
    incident.patient("red")

    assert (incident.queue(), incident.advice()["loads"]) == ([], [])
    assert incident.alert("staging", "out of service")
    run.say("available")
    assert incident.queue() == ["Medic 12"]


@pytest.mark.parametrize("verb", ["depart", "arrive", "worse", "divert", "breakdown", "available"])
def test_each_report_can_be_undone_by_the_crew_and_redone_by_command(incident, verb):
    run = Run.begin(incident, depart=verb != "depart")
    body = {
        "worse": {"patient_id": run.yellow["id"], "category": "red"},
        "divert": {"hospital_id": run.harbor["id"]},
    }

    def everything():
        return incident.state(), run.shown(), incident.alerts("transportation")

    before = everything()
    run.say(verb, **body.get(verb, {}))
    after = everything()
    assert run.crew.undo(incident.sequence)["changes"] == []
    assert everything() == before != after
    incident.undo()
    assert everything() == after


def test_hazards_and_exposure_reach_a_crew_and_each_crew_acknowledges_for_itself(incident, run):
    other = crew_of(incident, incident.unit())
    incident.post("/hazards", text="Fuel on the road")
    incident.patch(f"/patients/{run.red['id']}", contaminated=True)

    exposure, hazard = run.shown()["alerts"]
    assert "1 patient that you have or had is contaminated" in exposure["text"]
    run.crew.post("/crew/acknowledgements", key=hazard["key"])
    assert (run.shown()["alerts"], other.get("/crew")["alerts"]) == ([exposure], [hazard])


def test_a_crew_whose_check_in_was_undone_does_not_get_the_next_unit(incident):
    unit, checked_in = incident.unit(), incident.sequence
    crew = crew_of(incident, unit)
    incident.undo(checked_in)
    incident.load(incident.unit(), [incident.patient("red", tag="R9")], incident.hospital())

    assert "no longer on this incident" in refused(crew.send("GET", "/crew"), 404)
    page = crew.client.get(f"/incidents/{incident.id}/crew").text
    assert "no longer on this incident" in page
    assert "R9" not in page


def test_reports_and_exports_take_a_crews_entries(admin, incident, run):
    run.say("worse", patient_id=run.yellow["id"], category="red")
    run.say("breakdown")
    run.say("divert", hospital_id=run.harbor["id"])
    run.say("arrive")

    for path in ("/after-action", "/replay", "/exports/incident.json", "/exports/register.csv"):
        assert incident.send("GET", path).status_code == 200, path
    for path in ("after-action", "replay", "paperwork/ics-214", "paperwork/mci-log", "dialogs/invite"):
        assert admin.get(f"/incidents/{incident.id}/{path}").status_code == 200, path
    assert "Medic 12 is diverting to Harbor" in admin.get(f"/incidents/{incident.id}/timeline").text
