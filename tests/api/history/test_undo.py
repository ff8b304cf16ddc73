from tests.support.driving import refused


def assert_overtaken(incident, sequence):
    before = incident.state()
    assert "later entries build on it" in refused(incident.try_undo(sequence), 409)
    assert incident.state() == before


def test_an_undo_is_a_new_entry_that_can_itself_be_undone(incident):
    patient = incident.patient("red", tag="7")
    log = incident.get("/log")

    undone = incident.undo()

    assert (undone["sequence"], undone["undoes"]) == (3, 2)
    assert undone["summary"] == f"Undone: {log[-1]['summary']}"
    assert (incident.get("/log")[:2], incident.colours()) == (log, {})
    assert "already been undone" in refused(incident.try_undo(2), 409)
    assert incident.undo()["summary"] == f"Restored: {log[-1]['summary']}"
    assert incident.get("/patients") == [patient]


def test_an_undone_patients_number_is_never_given_again(incident):
    first = incident.patient("red")
    incident.undo()
    second = incident.patient("green")
    assert (second["number"], second["id"]) == (2, first["id"] + 1)


def test_undoing_an_earlier_retriage_leaves_the_later_colour(incident):
    patient = incident.patient("green")
    incident.on(patient, "triage", category="yellow")
    incident.on(patient, "triage", category="red")

    incident.undo(3)
    assert incident.colours() == {"red": 1}
    incident.undo(4)
    assert incident.colours() == {"green": 1}


def test_undoing_a_retriage_gives_back_the_place_in_line(incident):
    incident.patient("red")
    patient = incident.patient("red")
    incident.on(patient, "next")
    incident.on(patient, "triage", category="yellow")

    incident.undo()

    assert incident.get("/waiting")[0]["id"] == patient["id"]


def test_a_patient_who_has_since_been_loaded_or_treated_cannot_be_undone(incident):
    loaded, treated = incident.patient("red"), incident.patient("red")
    incident.load(incident.unit(), [loaded])
    incident.on(treated, "notes", text="Chest seal")

    for sequence in (2, 3, 4):
        assert_overtaken(incident, sequence)


def test_undoing_a_cancellation_never_puts_a_patient_on_two_loads(incident):
    patient = incident.patient("red")
    incident.post(f"/transports/{incident.load(incident.unit(), [patient])['id']}/cancel")
    cancellation = incident.sequence
    incident.load(incident.unit(), [patient])

    assert_overtaken(incident, cancellation)


def test_an_undo_never_takes_a_later_report_off_the_board(incident):
    hospital = incident.hospital(red=1)
    incident.report(hospital, red=4)
    assert_overtaken(incident, 2)


def test_an_undo_never_lets_later_greens_outrank_a_red_on_a_clashing_tag(incident):
    for colour in ("red", "green", "green", "green"):
        incident.patient(colour, tag="7")

    assert_overtaken(incident, 3)
    assert incident.colours() == {"red": 1}


def test_a_death_cannot_be_restored_to_a_patient_who_is_now_red(incident):
    patient = incident.patient("black")
    incident.on(patient, "confirm-death")
    taken_back = incident.undo()["sequence"]
    incident.on(patient, "triage", category="red")

    assert_overtaken(incident, taken_back)


def test_an_entry_is_undone_only_by_its_author_or_their_superior(incident):
    triage, peer, medical, dispatch = map(incident.as_role, ("triage", "triage", "medical", "dispatch"))
    triage.patient("red")
    for other in (peer, dispatch):
        refused(other.try_undo(), 403)
    triage.undo()
    medical.undo()
    assert incident.colours() == {"red": 1}

    incident.post("/level", level="1")

    refused(medical.try_undo(), 403)
    assert "cannot be undone" in refused(incident.try_undo(1), 409)
    refused(incident.try_undo(99), 404)
