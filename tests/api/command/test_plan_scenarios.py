"""Each plan from size-up to closing, with what is its own."""

from tests.support.driving import ago, ok, refused


def carry(incident, unit, patients, hospital):
    load = incident.load(unit, patients, hospital, depart=True)
    return incident.post(f"/transports/{load['id']}/arrive")


def wind_down(incident):
    """Gives the closing calls, having made them."""
    earlier = incident.calls_due()
    incident.post("/demobilize")
    closing = [each for each in incident.calls_due() if each not in earlier]
    for text in closing:
        incident.make_call(text)
    incident.post("/units/release")
    assert {each["status"] for each in incident.get("/units")} == {"released"}
    assert not any(each["outstanding"] for each in incident.get("/requests"))
    assert incident.post("/stand-down")["stood_down_at"]
    incident.post("/close")
    assert incident.last_entry()["summary"] == "Incident closed with everyone accounted for"
    return closing


def test_houston_ribbons_the_hot_zone_decontaminates_in_order_and_tells_base_station(open_incident):
    incident = open_incident("houston", hazmat=True)
    triage, transportation = incident.as_role("triage"), incident.as_role("transportation")
    incident.post(
        "/reports", kind="size_up", answers={"patients": "12", "hazards": "Chlorine", "staging": "Gate 2"}
    )
    assert incident.get()["suggested_level"] == "1"
    assert triage.alerts("triage") == ["Hazard: Chlorine"]
    assert [each["description"] for each in incident.get("/areas")] == ["Level II staging: Gate 2."]
    incident.post("/level", level="1")
    assert incident.make_call("Notify Base Station")["done_by"] == "Tester"
    hospital, unit = incident.hospital(), incident.unit(call_sign="Medic 2")

    blue, orange = (triage.patient(hot_zone=ribbon) for ribbon in ("unresponsive", "responsive"))
    assert triage.get("/decontamination") == [orange, blue]
    assert incident.colours() == {"untriaged": 2}
    assert incident.advice()["loads"] == []
    for patient, colour in ((orange, "yellow"), (blue, "red")):
        assert triage.patch(f"/patients/{patient['id']}", contaminated=False)["decontaminated_at"]
        triage.on(patient, "triage", category=colour)
    assert (triage.get("/decontamination"), incident.colours()) == ([], {"red": 1, "yellow": 1})

    (advised,) = incident.advice()["loads"]
    assert (advised["patient_ids"], advised["hospital_id"]) == ([blue["id"], orange["id"]], hospital["id"])
    load = f"/transports/{ok(transportation.try_accept(advised))['id']}"
    assert transportation.post(f"{load}/notice")["notified_at"]
    assert incident.last_entry()["summary"] == "Base Station told: done for Medic 2"
    transportation.post(f"{load}/arrive")
    incident.unit(call_sign="Medic 7")
    incident.as_role("staging").post(f"/units/{unit['id']}/status", status="staged")
    assert incident.queue() == ["Medic 7", "Medic 2"]

    assert "Tell ambulances to stop returning to staging" in wind_down(incident)


def test_kitsap_reports_on_time_counts_by_division_and_reaches_its_benchmarks(open_incident):
    incident = open_incident("kitsap", occurred_at=ago(11))
    incident.post("/reports", kind="arrival", answers={"unit": "Engine 51", "location": "Highway 3"})
    size_up = {"hazards": "Diesel", "patients": "4", "corridor": "Finn Hill Road"}
    incident.post("/reports", kind="size_up", answers=size_up)
    assert (incident.get()["location"], incident.get()["estimated_patients"]) == ("Highway 3", 4)
    incident.post("/level", level="1")
    incident.patch(
        f"/areas/{incident.get('/areas')[0]['id']}", entry="Ramp A", exit="Ramp B", direction="north"
    )
    assert "no funnel" in refused(incident.send("POST", "/areas", kind="funnel"), 422)
    assert incident.area("division", "Bus", recon_total=3, recon_trapped=1)["recon_total"] == 3
    incident.area("division", "Car")
    incident.area("treatment")
    red = incident.patient(method="sick_not_sick", findings={"sick": True}, location="bus", trapped=True)
    yellow = incident.patient("yellow", location="Car", contaminated=True)
    assert incident.present() == {"Bus": {"red": 1}, "Car": {"yellow": 1}}

    assert incident.alert("command", "10-minute report is due")
    assert incident.post("/progress-report")["lines"][:6] == [
        "Level 1. About 4 patients.",
        "Counted 2: 1 red, 1 yellow.",
        "Still to extract: 2, of whom 1 trapped.",
        "Transported: 0.",
        "Transportation corridor: Finn Hill Road, in by Ramp A, out by Ramp B, north.",
        "Hazards: Diesel.",
    ]
    assert not incident.alert("command", "10-minute report")
    assert (
        "Counted 2: 1 red, 1 yellow." in incident.post("/command-transfers", holder="Battalion 71")["lines"]
    )
    assert incident.alert("command", "10-minute report is due")

    def reached():
        return [each["label"] for each in incident.get("/benchmarks") if each["reached_at"]]

    incident.patch(f"/patients/{yellow['id']}", contaminated=False)
    assert ok(incident.client.get("/api/v1/plans/kitsap"))["marking"]["clean"] == "White flag"
    team = f"/teams/{incident.post('/teams')['id']}"
    for patient in (red, yellow):
        assert reached() == []
        incident.post(f"{team}/send", patient_id=patient["id"])
        incident.post(f"{team}/deliver", patient_id=patient["id"])
    assert incident.present() == {"Treatment area": {"red": 1, "yellow": 1}}
    hospital = incident.hospital()
    carry(incident, incident.unit(), [red], hospital)
    assert reached() == ["All patients extracted", "All reds transported"]
    carry(incident, incident.unit(), [yellow], hospital)
    incident.post(f"/hazards/{incident.get('/hazards')[0]['id']}/clear")
    assert reached()[2:] == ["All patients transported", "Hazards mitigated"]

    assert wind_down(incident) == ["Offer crews their agency's mental health support"]


def test_pierce_numbers_at_funnels_holds_medic_units_and_asks_by_the_chain(open_incident):
    incident = open_incident("pierce")
    triage, medical, dispatch = (incident.as_role(role) for role in ("triage", "medical", "dispatch"))
    incident.post("/reports", kind="arrival", answers={"patients": "100", "hazards": "None"})
    incident.post("/reports", kind="size_up", answers={"funnel": "Main door"})
    assert (incident.get()["suggested_level"], incident.get("/hazards")) == ("major", [])
    assert not incident.post("/level", level="major")["protocols_open"]
    medical.make_call("open patient care protocols")
    assert triage.get()["protocols_open"]

    (first,), second, third = incident.get("/areas"), triage.area("funnel"), triage.area("funnel")
    greens = [triage.patient("green", funnel_id=first["id"]) for _ in range(100)]
    red, yellow = triage.patient("red", funnel_id=second["id"]), triage.patient("yellow")
    yellow = triage.on(yellow, "number", funnel_id=third["id"])
    assert [int(each["tag"]) for each in (*greens, red, yellow)] == [*range(1, 100), 1000, 100, 200]
    assert incident.colours() == {"red": 1, "yellow": 1, "green": 100}
    team = triage.post("/teams")
    assert team["members"] == 4
    triage.post(f"/teams/{team['id']}/send", patient_id=red["id"])
    triage.post(f"/teams/{team['id']}/deliver", patient_id=red["id"])
    assert incident.reread(red)["status"] == "treatment"

    hospital = incident.hospital(green=100)
    incident.unit(call_sign="Medic 1", assignment="supplies")
    assert (incident.advice()["loads"], incident.queue()) == ([], [])
    request = f"/requests/{triage.post('/requests', kind='bus', quantity=3)['id']}"
    assert "still with Medical" in refused(dispatch.send("POST", f"{request}/acknowledge"), 409)
    assert medical.post(f"{request}/approve")["awaiting"] == "command"
    refused(medical.send("POST", f"{request}/approve"), 403)
    assert incident.post(f"{request}/approve")["status"] == "requested"
    buses = dispatch.post(f"{request}/fill", call_signs=["Bus 1", "Bus 2", "Bus 3"])["unit_ids"]
    carry(incident, incident.unit(), [red, yellow], hospital)
    for number, bus in enumerate(buses):
        carry(incident, {"id": bus}, greens[number::3], hospital)

    assert "Tell the DMCC that the last patient has left" in wind_down(incident)


def test_birmingham_keeps_a_unit_in_the_loading_zone_and_calls_everyone_back(open_incident):
    incident = open_incident("birmingham")
    medical, staging, dispatch = (incident.as_role(role) for role in ("medical", "staging", "dispatch"))
    incident.post("/reports", kind="arrival", answers={"patients": "400", "danger_zone": "Platform 2"})
    assert incident.get()["suggested_level"] is None
    incident.post("/level", level="regional")
    dispatch.make_call("Notify ATCC")
    request = medical.post("/requests", kind="als_ambulance", quantity=2)
    assert (request["status"], request["awaiting"]) == ("requested", None)
    dispatch.post(f"/requests/{request['id']}/fill", call_signs=["Rescue 1", "Rescue 2"])
    units = [staging.unit(call_sign=f"Rescue {number}", mutual_aid="Hoover") for number in (1, 2)]
    hospital, zone, morgue = incident.hospital(), incident.area("loading"), incident.area("morgue")
    reds = [incident.patient("red", tag=kind, needs=[kind]) for kind in ("chest", "radiation")]
    assert [each["needs"] for each in incident.get("/waiting")] == [["chest"], ["radiation"]]
    dead = incident.on(incident.patient("black"), "move", area_id=morgue["id"])
    assert "Counted 3: 2 red (priority 1), 1 black (priority 0)." in medical.get("/progress-report")["lines"]

    for unit, red in zip(units, reds, strict=True):
        lead = staging.alert("staging", "loading zone is empty")["lead"]
        assert lead["label"] == f"Call up {unit['call_sign']}"
        staging.post(f"/{lead['action']}")
        assert not staging.alert("staging", "loading zone")
        load = carry(incident, unit, [red], hospital)
        assert load["area_id"] == zone["id"]
    assert not staging.alert("staging", "loading zone")
    assert incident.alert("triage", "Recheck")["patient_id"] == dead["id"]
    incident.on(dead, "confirm-death")
    assert incident.present() == {"Morgue": {"black": 1}}

    assert wind_down(incident) == [
        "Call back: Notify ATCC",
        "Have each agency check with Command before it clears",
        "Offer stress debriefing (CISD) by a Critical Response Team",
    ]
