from tests.support.driving import refused

KITSAP_1 = {"chief": 2, "als_ambulance": 3, "bls_ambulance": 3, "engine": 1, "extrication": 1, "mp": 2}


def declare(incident, level):
    """What the declaration asked for."""
    earlier = len(incident.get("/requests"))
    assert incident.post("/level", level=level)["level"] == level
    return {each["kind"]: each["quantity"] for each in incident.get("/requests")[earlier:]}


def request_for(incident, kind):
    return [each for each in incident.get("/requests") if each["kind"] == kind][-1]


def answer(incident, kind, action, /, **body):
    return incident.post(f"/requests/{request_for(incident, kind)['id']}/{action}", **body)


def card_line(incident, kind):
    line = next(each for each in incident.get("/run-card") if each["kind"] == kind)
    return tuple(line[name] for name in ("needed", "requested", "responding", "arrived", "lacking"))


def test_a_level_requests_its_card_and_an_upgrade_only_the_difference(incident):
    assert declare(incident, "1") == KITSAP_1
    assert declare(incident, "2") == {
        **{"chief": 1, "als_ambulance": 3, "bls_ambulance": 4, "engine": 1},
        **{"rescue": 1, "mp": 1, "rehab": 1, "air": 1},
    }
    assert declare(incident, "2") == {}
    assert declare(incident, "1") == {}


def test_under_kitsap_the_first_alarm_counts_toward_the_card(incident):
    assert incident.unit("als_ambulance")["initial_alarm"]
    incident.unit("engine")

    asked = declare(incident, "1")

    assert asked["als_ambulance"] == 2
    assert "engine" not in asked


def test_under_houston_the_card_comes_on_top_of_the_first_alarm(open_incident):
    incident = open_incident("houston")
    incident.unit("als_ambulance")
    incident.unit("engine")

    first = declare(incident, "1")
    assert not incident.unit("als_ambulance")["initial_alarm"]

    assert (first["als_ambulance"], first["engine"]) == (2, 3)
    assert declare(incident, "2") == {
        "als_ambulance": 2,
        "bls_ambulance": 3,
        "ems_supervisor": 2,
        "engine": 2,
    }


def test_a_spare_als_ambulance_fills_one_bls_line_and_never_the_reverse(open_incident):
    spare_als, spare_bls = open_incident(), open_incident()
    for _ in range(4):
        spare_als.unit("als_ambulance")
        spare_bls.unit("bls_ambulance")

    asked = declare(spare_als, "1")

    assert (asked.get("als_ambulance"), asked["bls_ambulance"]) == (None, 2)
    assert declare(spare_bls, "1")["als_ambulance"] == 3


def test_dispatch_may_send_als_for_bls_but_not_bls_for_als(incident):
    declare(incident, "1")
    answer(incident, "bls_ambulance", "fill", call_signs=["Medic 1"], kind="als_ambulance")
    als = request_for(incident, "als_ambulance")

    wrong = incident.send("POST", f"/requests/{als['id']}/fill", call_signs=["Aid 1"], kind="bls_ambulance")

    assert "cannot fill" in refused(wrong, 422)
    asked = declare(incident, "2")
    # Level 2 has an ALS line for Medic 1, so the 7 more ambulances include a BLS one to take its place.
    assert (asked["als_ambulance"], asked["bls_ambulance"]) == (2, 5)


def test_kitsap_level_4_adds_strike_teams_as_the_count_grows(open_incident):
    incident = open_incident(estimated_patients=49)
    assert declare(incident, "4")["strike_team"] == 1

    incident.patch("", estimated_patients=50)

    assert declare(incident, "4") == {"strike_team": 1}


def test_a_plan_with_no_unit_counts_requests_none_and_an_unknown_level_is_named(open_incident):
    incident = open_incident("pierce")

    assert declare(incident, "major") == {}
    assert "Its levels are minor, major" in refused(incident.send("POST", "/level", level="3"), 422)


def test_a_hand_request_is_acknowledged_filled_in_parts_and_checked_in(incident):
    dispatch = incident.as_role("dispatch")
    assert incident.post("/requests", kind="bus", quantity=2)["status"] == "requested"
    assert answer(dispatch, "bus", "acknowledge")["status"] == "acknowledged"
    assert answer(dispatch, "bus", "fill", call_signs=["Bus 1"])["outstanding"] == 1
    assert answer(dispatch, "bus", "fill", call_signs=["Bus 2"])["status"] == "filled"

    incident.unit("bus", "bus1")

    assert [each["status"] for each in incident.get("/units")] == ["staged", "responding"]
    assert card_line(incident, "bus") == (0, 2, 1, 1, 0)


def test_units_asked_for_by_hand_are_not_asked_for_again(incident):
    incident.post("/requests", kind="als_ambulance", quantity=2)
    assert declare(incident, "1")["als_ambulance"] == 1


def test_a_unit_that_turns_up_unannounced_counts_once(incident):
    declare(incident, "1")
    incident.unit("als_ambulance")

    assert request_for(incident, "als_ambulance")["outstanding"] == 2
    assert declare(incident, "2")["als_ambulance"] == 3


def test_what_dispatch_cannot_send_alerts_command_and_is_lacking_again(incident):
    declare(incident, "1")
    answer(incident, "als_ambulance", "fill", call_signs=["Medic 1"])

    assert answer(incident, "als_ambulance", "unable", reason="None free")["status"] == "unable"
    assert incident.alerts("command") == ["Dispatch is unable to send 2 × MEDIC: None free"]
    assert card_line(incident, "als_ambulance") == (3, 3, 1, 0, 2)
    assert declare(incident, "1") == {"als_ambulance": 2}


def test_a_cancelled_request_is_no_longer_owed_and_a_filled_one_cannot_be_cancelled(incident):
    declare(incident, "1")
    filled = answer(incident, "engine", "fill", call_signs=["Engine 1"])

    assert answer(incident, "chief", "cancel")["outstanding"] == 0
    assert "already filled" in refused(incident.send("POST", f"/requests/{filled['id']}/cancel"), 409)


def test_a_released_unit_sent_again_leaves_its_first_request_filled(incident):
    declare(incident, "1")
    (engine,) = answer(incident, "engine", "fill", call_signs=["Engine 1"])["unit_ids"]
    incident.post(f"/units/{engine}/status", status="released")
    assert declare(incident, "1") == {"engine": 1}

    answer(incident, "engine", "fill", call_signs=["Engine 1"])

    assert [each["status"] for each in incident.get("/requests") if each["kind"] == "engine"] == [
        "filled"
    ] * 2
    assert declare(incident, "2")["engine"] == 1


def test_one_call_sign_cannot_fill_two_places(incident):
    wanted = incident.post("/requests", kind="engine", quantity=2)

    twice = incident.send("POST", f"/requests/{wanted['id']}/fill", call_signs=["Engine 1", "ENGINE1"])

    assert "listed twice" in refused(twice, 422)
    assert incident.get("/units") == []


def test_every_new_request_can_be_acknowledged_at_once(incident):
    declare(incident, "1")

    assert len(incident.post("/requests/acknowledge")) == len(KITSAP_1)
    assert {each["status"] for each in incident.get("/requests")} == {"acknowledged"}


def test_notifications_are_listed_once_even_if_their_level_was_skipped(incident):
    declare(incident, "3")
    dem = next(each for each in incident.get("/notifications") if each["text"] == "Notify DEM")
    incident.as_role("dispatch", label="Desk 2").post(f"/notifications/{dem['id']}/done")

    declare(incident, "4")

    listed = incident.get("/notifications")
    assert sorted(each["board"] for each in listed) == ["command"] * 2 + ["dispatch"] * 4 + ["medical"] * 2
    assert [(each["text"], each["done_by"]) for each in listed if each["done_at"]] == [
        ("Notify DEM", "Desk 2")
    ]


def test_needs_count_patients_still_at_the_scene_against_the_units_there(incident):
    patients = [incident.patient("yellow") for _ in range(5)]
    incident.unit("engine", status="assigned", assignment="triage")
    incident.unit()
    incident.load(incident.unit(), patients[:2], depart=True)

    needs = {each["key"]: (each["needed"], each["assigned"]) for each in incident.get("/needs")}

    assert (needs["stretcher_ambulances"], needs["triage_bls_apparatus"]) == ((2, 1), (1, 1))


def test_a_need_is_not_asked_for_twice(incident):
    for _ in range(12):
        incident.patient("red")

    def need(key):
        line = next(each for each in incident.get("/needs") if each["key"] == key)
        return line["needed"], line["assigned"], line["pending"], line["short"]

    incident.unit("engine", assignment="triage")
    incident.unit("engine")
    incident.post("/requests", kind="engine", quantity=2)

    assert need("triage_bls_apparatus") == (3, 1, 2, 0)
    assert need("treatment_bls_apparatus") == (3, 0, 1, 2)
