from tests.support.driving import ok, refused


def test_a_name_and_a_plan_open_an_incident(admin):
    opened = ok(admin.post("/api/v1/incidents", json={"name": "Derailment", "plan": "pierce"}))

    expected = {"kind": "trauma", "drill": False, "hazmat": False, "level": None, "sequence": 1}
    assert expected.items() <= opened.items()
    assert opened["counts"]["total"] == 0
    assert ok(admin.get(f"/api/v1/incidents/{opened['id']}")) == opened


def test_an_unknown_plan_or_zone_is_named(admin):
    def refusal(**facts):
        return refused(admin.post("/api/v1/incidents", json={"name": "Fire", "plan": "kitsap", **facts}), 422)

    assert refusal(plan="atlantis").startswith("plan: There is no plan called atlantis")
    assert refusal(timezone="Pacific").startswith("timezone: There is no time zone called Pacific")
    assert ok(admin.get("/api/v1/incidents")) == []


def test_the_count_suggests_a_level_and_never_declares_it(open_incident):
    incident = open_incident(estimated_patients=12)
    assert incident.get()["suggested_level"] == "2"

    incident.post("/patients/greens", count=21)

    assert (incident.get()["suggested_level"], incident.get()["level"]) == ("3", None)
    assert incident.get("/requests") == []


def test_incidents_that_run_at_once_keep_their_own_patients_tags_and_logs(open_incident):
    first, second = open_incident(), open_incident()
    first.patient("red", tag="7")
    other = second.patient("green", tag="7")

    assert (other["conflict"], other["number"]) == (False, 1)
    assert (first.colours(), second.colours()) == ({"red": 1}, {"green": 1})
    assert [entry["sequence"] for entry in second.get("/log")] == [1, 2]


def test_in_a_hazmat_incident_new_patients_await_decontamination_and_hospitals_are_told(open_incident):
    incident = open_incident(hazmat=True)

    assert incident.patient("red")["contaminated"]
    assert incident.post("/patients/greens", count=1)[0]["contaminated"]
    assert not incident.patient("red", contaminated=False)["contaminated"]
    assert ["haz-mat" in each["text"] for each in incident.get("/notifications")] == [True]


def test_closing_warns_of_everyone_unaccounted_for_and_logs_the_reason(incident):
    hospital = incident.hospital()
    incident.patient("yellow")
    incident.load(incident.unit(), [incident.patient("red")], hospital, depart=True)

    warned = incident.send("POST", "/close")

    assert warned.status_code == 409
    assert warned.json()["warnings"] == [
        "2 patients unaccounted for.",
        "At the scene: 1 yellow.",
        "Sent but not confirmed: 1 red.",
    ]
    assert incident.get()["closed_at"] is None
    assert incident.post("/close", override_reason="Handed to the county")["closed_at"]
    assert incident.get("/log")[-1]["reason"] == "Handed to the county"


def test_the_delivered_released_and_confirmed_dead_are_accounted_for(incident):
    incident.on(incident.patient("red"), "arrive", hospital_id=incident.hospital()["id"])
    incident.on(incident.patient("green"), "release", reason="Refused care")
    black = incident.patient("black")
    assert "1 black" in refused(incident.send("POST", "/close"), 409)

    incident.on(black, "confirm-death")

    assert incident.post("/close")["closed_at"]


def test_closing_warns_of_a_delivered_tag_that_may_be_on_a_second_person(incident):
    patient = incident.patient("red", tag="7")
    incident.patient("yellow", tag="7")
    incident.on(patient, "arrive", hospital_id=incident.hospital()["id"])

    assert "Tags that may be on two people: 1 red." in incident.send("POST", "/close").json()["warnings"]


def test_a_reopened_incident_carries_on(incident):
    incident.post("/close")

    assert incident.post("/reopen")["closed_at"] is None
    assert not incident.patient("red")["late"]
    actions = [entry["action"] for entry in incident.get("/log?after=1")]
    assert actions == ["incident.closed", "incident.reopened", "patient.added"]


def test_the_log_says_who_did_what_and_when(incident):
    triage = incident.as_role("triage", label="Engine 4")
    patient = triage.patient("yellow", tag="7", occurred_at="2024-05-01T09:30:00-07:00")
    triage.on(patient, "triage", category="red")

    entered, changed = incident.get("/log?after=2")

    assert (entered["actor"], entered["role"]) == ("Engine 4", "triage")
    assert entered["occurred_at"] == "2024-05-01T16:30:00Z" < entered["recorded_at"]
    row = next(change for change in changed["changes"] if change["table"] == "patients")
    assert (row["before"]["category"], row["after"]["category"]) == ("yellow", "red")


def test_an_action_that_changes_nothing_is_not_logged(incident):
    answer = incident.send("PATCH", name="Bus rollover")

    assert ok(answer)["sequence"] == 1
    assert "MCI-Sequence" not in answer.headers
