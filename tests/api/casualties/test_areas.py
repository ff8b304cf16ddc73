"""Every patient shows where they really are."""

from tests.support.driving import refused


def test_the_only_treatment_area_counts_everyone_in_treatment_however_they_came(incident):
    incident.patient("red", in_treatment=True)
    incident.area("treatment")
    incident.area("green_area")
    incident.patient("yellow", in_treatment=True)
    incident.post("/treatment/admit", patient_ids=[incident.patient(each)["id"] for each in ("red", "green")])

    assert incident.present() == {
        "Treatment area": {"red": 2, "yellow": 1},
        "Green patient area": {"green": 1},
    }


def test_someone_found_alive_in_the_morgue_is_waiting_to_be_fetched_from_there(incident):
    incident.area("division", "Bus")
    morgue, team = incident.area("morgue"), incident.post("/teams")
    patient = incident.patient("black", location="Bus", in_treatment=True)
    incident.on(patient, "move", area_id=morgue["id"])
    before = incident.state()

    alive = incident.on(patient, "triage", category="red")
    assert (alive["status"], alive["location"], incident.present()) == ("scene", "Morgue", {})
    incident.undo()
    assert incident.state() == before
    incident.undo()
    assert incident.post(f"/teams/{team['id']}/send", patient_id=patient["id"])["patient_id"] == patient["id"]


def test_nobody_living_is_put_in_the_morgue_and_their_entry_is_kept(incident):
    morgue, red = incident.area("morgue"), incident.patient("red", tag="7")
    assert "not black" in refused(
        incident.send("POST", f"/patients/{red['id']}/move", area_id=morgue["id"]), 409
    )
    assert incident.patient("black", tag="7", area_id=morgue["id"])["conflict"]
    incident.patient("yellow", area_id=morgue["id"])

    assert (incident.present(), incident.colours()) == ({}, {"red": 1, "yellow": 1})


def test_two_people_with_one_tag_are_each_left_in_their_own_place(incident):
    north, south = (incident.area("treatment", name)["id"] for name in ("North", "South"))
    for tag, area_id, status in (("7", None, "scene"), ("8", north, "treatment")):
        first = incident.patient("red", tag=tag, area_id=area_id)
        incident.patient("yellow", tag=tag, area_id=south)
        incident.on(first, "split")
        assert (incident.reread(first)["status"], incident.reread(first)["area_id"]) == (status, area_id)

    assert incident.present() == {"North": {"red": 1}, "South": {"yellow": 2}}


def test_a_closed_area_shows_as_open_while_anyone_is_in_it(incident):
    area = incident.area("treatment")
    path, patient = f"/areas/{area['id']}", incident.patient("red", area_id=area["id"])
    assert "still holds 1" in refused(incident.send("PATCH", path, closed=True), 409)
    load = incident.load(incident.unit(), [patient], incident.hospital())
    assert incident.patch(path, closed=True)["closed"]
    refused(incident.send("POST", f"/patients/{patient['id']}/move", area_id=area["id"]), 409)

    incident.post(f"/transports/{load['id']}/cancel")
    assert [(each["closed"], each["present"]) for each in incident.get("/areas")] == [(False, {"red": 1})]


def test_a_renamed_division_keeps_its_patients(incident):
    division = incident.area("division", "A")
    incident.patient("red", location="a")
    incident.patch(f"/areas/{division['id']}", name="Car 1")
    assert incident.present() == {"Car 1": {"red": 1}}


def test_a_default_name_passes_over_one_that_was_typed(incident):
    incident.area("division", "Division 2")
    incident.post("/teams", name="Team 2")
    assert (incident.area("division")["name"], incident.post("/teams")["name"]) == ("Division 3", "Team 3")


def test_a_funnel_never_gives_a_number_twice_whatever_is_undone(open_incident):
    incident = open_incident("pierce")
    incident.post("/reports", kind="size_up", answers={"funnel": "Main door"})
    first, openings = incident.get("/areas")[0], [incident.sequence]
    second = incident.area("funnel")
    openings.append(incident.sequence)
    for funnel in (first, second):
        incident.patient("red", funnel_id=funnel["id"])
        incident.undo()

    for sequence in openings:
        assert "cannot be undone" in refused(incident.try_undo(sequence), 409)
    assert [incident.patient("red", funnel_id=each["id"])["tag"] for each in (first, second)] == ["2", "101"]


def test_a_funnel_skips_a_number_that_is_already_a_tag_and_leaves_a_tag_alone(open_incident):
    incident = open_incident("pierce")
    funnel = incident.area("funnel")["id"]
    incident.patient("red", tag="1")

    assert incident.patient("yellow", funnel_id=funnel)["tag"] == "2"
    assert incident.patient("red", tag="1", funnel_id=funnel)["tag"] == "1"
    assert incident.get("/areas")[0]["handled"] == incident.get()["counts"]["total"] == 2


def test_an_area_or_an_admission_that_a_later_move_builds_on_cannot_be_undone(incident):
    patient = incident.patient("red")
    incident.post("/treatment/admit", patient_ids=[patient["id"]])
    admitted, site = incident.sequence, incident.area("field_treatment_site")
    opened = incident.sequence
    incident.on(patient, "move", area_id=site["id"])

    for sequence in (admitted, opened):
        assert "later entries" in refused(incident.try_undo(sequence), 409)
    assert incident.present() == {"Field treatment site": {"red": 1}}


def test_an_id_of_the_wrong_kind_or_incident_is_refused_by_name(furnish):
    (_, theirs), (ours, ids) = furnish(), furnish()
    waiting, unit, zone = ours.patient("red", tag="7")["id"], ours.unit()["id"], ours.area("hot_zone")["id"]
    team = f"/teams/{ids['team_id']}"
    ours.post(f"{team}/send", patient_id=waiting)
    before = ours.state()

    for path, good, field in (
        ("/patients", {}, "area_id"),
        ("/patients", {}, "funnel_id"),
        ("/patients", {"tag": "7"}, "funnel_id"),
        (f"/patients/{waiting}/move", {}, "area_id"),
        (f"/patients/{waiting}/number", {}, "funnel_id"),
        ("/treatment/admit", {"patient_ids": [waiting]}, "area_id"),
        (f"/units/{unit}/call-up", {}, "area_id"),
        (f"{team}/deliver", {"patient_id": waiting}, "area_id"),
    ):
        for wrong in (theirs["area_id"], zone):
            assert refused(ours.send("POST", path, **good, **{field: wrong}), 422).startswith(f"{field}: ")
    for errand in ("send", "deliver"):
        answer = ours.send("POST", f"{team}/{errand}", patient_id=theirs["patient_id"])
        assert refused(answer, 422).startswith("patient_id: ")
    assert ours.state() == before
