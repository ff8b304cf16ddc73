from tests.support.driving import ok, refused


def triage(client, method, **findings):
    return ok(client.post("/api/v1/triage", json={"method": method, "findings": findings}))


def test_triage_gives_a_colour_and_why_or_else_the_next_question(admin):
    red = triage(admin, "start", walking=False, respiratory_rate=31)
    undecided = triage(admin, "start", walking=False, respiratory_rate=20, pulse=True)

    assert (red["category"], red["next_question"]) == ("red", None)
    assert "30" in red["reason"]
    assert (undecided["category"], undecided["next_question"]) == (None, "follows_commands")


def test_findings_that_a_method_does_not_use_are_ignored(admin):
    assert triage(admin, "sick_not_sick", sick=False, walking=False, avpu="voice")["category"] == "yellow"


def test_asking_for_a_colour_stores_nothing(incident):
    before = incident.state()
    triage(incident.client, "start", walking=True)
    assert incident.state() == before


def test_the_four_plans_are_listed_and_an_unknown_one_names_them(admin):
    plans = ok(admin.get("/api/v1/plans"))

    assert {plan["id"] for plan in plans} == {"houston", "kitsap", "pierce", "birmingham"}
    assert all(plan.keys() == {"id", "name"} for plan in plans)
    assert "kitsap" in refused(admin.get("/api/v1/plans/nowhere/response?patients=1"), 404)


def test_a_count_gives_its_level_with_task_forces_expanded(admin):
    response = ok(admin.get("/api/v1/plans/houston/response?patients=21"))

    assert response["level"] == "2"
    assert {"als_ambulance": 4, "bls_ambulance": 6, "ems_supervisor": 3}.items() <= response[
        "resources"
    ].items()
    assert "Notify Base Station" in response["notifications"]
    below = ok(admin.get("/api/v1/plans/houston/response?patients=9"))
    assert below == {"level": None, "resources": {}, "notifications": []}


def test_needs_follow_the_ratios(admin):
    assert ok(admin.get("/api/v1/plans/houston/needs?red=22&yellow=68&green=58")) == {
        "triage_bls_apparatus": 23,
        "treatment_als_units": 13,
        "treatment_bls_apparatus": 16,
        "stretcher_ambulances": 45,
        "buses": 2,
        "bus_attendants": 6,
    }
