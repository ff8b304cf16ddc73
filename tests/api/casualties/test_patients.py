from tests.support.driving import ago, refused


def test_a_patient_needs_no_tag_and_no_colour(incident):
    patient = incident.post("/patients", location="Ditch")

    expected = {"tag": None, "category": None, "status": "scene", "conflict": False, "label": "#1"}
    assert expected.items() <= patient.items()
    assert incident.get("/patients") == [patient]


def test_a_method_gives_the_colour_and_says_why(incident):
    patient = incident.patient(method="start", findings={"walking": False, "respiratory_rate": 34})

    assert patient["category"] == "red"
    assert patient["reason"].startswith("START: ")


def test_an_override_is_recorded_with_what_the_method_gave(incident):
    patient = incident.patient("yellow", method="start", findings={"walking": True})

    (assessment,) = incident.get(f"/patients/{patient['id']}/assessments")
    assert (patient["category"], assessment["overrode"]) == ("yellow", "green")


def test_findings_without_a_method_and_a_retriage_without_a_colour_are_refused(incident):
    patient = incident.patient("red")

    assert refused(incident.send("POST", "/patients", findings={"walking": True}), 422).startswith("method")
    blank = incident.send("POST", f"/patients/{patient['id']}/triage", category=None)
    assert refused(blank, 422).startswith("category")
    assert incident.colours() == {"red": 1}


def test_a_walker_with_a_red_finding_is_flagged_until_retriaged(incident):
    patient = incident.patient(method="start", findings={"walking": True, "respiratory_rate": 40})
    assert patient["category"] == "green"
    assert ["Re-triage now" in text for text in incident.alerts("triage")] == [True]

    incident.on(patient, "triage", category="red")

    assert incident.alerts("triage") == []


def test_greens_in_bulk_are_separate_patients_and_one_entry(incident):
    greens = incident.post("/patients/greens", count=12, location="Parking lot")

    assert [each["number"] for each in greens] == list(range(1, 13))
    assert (incident.colours(), incident.sequence) == ({"green": 12}, 2)


def test_the_retriage_that_happened_last_stands_whatever_order_they_arrive_in(incident):
    patient = incident.patient("green", occurred_at=ago(30))
    incident.on(patient, "triage", category="red", occurred_at=ago(5))

    assert incident.on(patient, "triage", category="yellow", occurred_at=ago(15))["category"] == "red"
    history = incident.get(f"/patients/{patient['id']}/assessments")
    assert [each["category"] for each in history] == ["green", "yellow", "red"]


def test_a_fast_clock_cannot_outrank_a_later_retriage(incident):
    patient = incident.patient("green", occurred_at=ago(-3))

    assert incident.on(patient, "triage", category="red")["category"] == "red"
    ahead = incident.send("POST", f"/patients/{patient['id']}/triage", category="green", occurred_at=ago(-60))
    assert "future" in refused(ahead, 422)


def test_an_edit_changes_only_what_it_names_and_null_clears(incident):
    patient = incident.patient("red", name="Test Name", age_years=40, needs=["Burn"], location="Bus")

    edited = incident.patch(f"/patients/{patient['id']}", tag="A1", location=None)

    assert edited == patient | {"tag": "A1", "label": "A1", "location": None, "needs": ["burn"]}


def test_a_tag_cannot_be_edited_onto_a_second_patient(incident):
    incident.patient("red", tag="A1")
    other = incident.patient("green")

    assert "already on patient #1" in refused(
        incident.send("PATCH", f"/patients/{other['id']}", tag="a1"), 422
    )


def test_a_released_patient_who_is_seen_again_is_waiting_again(incident):
    retriaged, entered, admitted, stale = (incident.patient("green", tag=tag) for tag in "ABCD")
    for patient in (retriaged, entered, admitted, stale):
        assert incident.on(patient, "release", reason="Went home")["status"] == "released"

    incident.on(retriaged, "triage", category="yellow")
    incident.patient(tag="B")
    incident.post("/treatment/admit", patient_ids=[admitted["id"]])
    incident.on(stale, "triage", category="green", occurred_at=ago(10))

    assert [each["status"] for each in incident.get("/patients")] == [
        "scene",
        "scene",
        "treatment",
        "released",
    ]


def test_a_patients_number_is_not_taken_as_someone_elses_tag(incident):
    first = incident.patient("yellow")

    assert incident.send("POST", "/patients", tag=first["label"], category="red").status_code == 422
    assert incident.get()["counts"]["total"] == 1


def test_greens_in_a_group_take_the_decon_state_and_funnel_numbers_given(open_incident):
    incident = open_incident("pierce", hazmat=True)
    funnel = incident.post("/areas", kind="funnel")

    greens = incident.post("/patients/greens", count=2, contaminated=False, funnel_id=funnel["id"])

    assert [(each["tag"], each["contaminated"]) for each in greens] == [("1", False), ("2", False)]
