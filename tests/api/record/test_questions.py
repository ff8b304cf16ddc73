"""Two people who had not seen each other's entry disagree on a danger, and one tap settles it."""

import pytest

from tests.support.driving import ago, refused


@pytest.fixture
def patient(incident):
    return incident.patient("yellow", tag="104", name="Test Name", occurred_at=ago(60))


@pytest.fixture
def disagree(incident, patient):
    """Two phones with no signal each make an entry. The second is the later, and arrives first."""

    def send(earlier, later):
        phones = incident.as_role("treatment"), incident.as_role("treatment")
        seen = incident.sequence
        for phone, (verb, path, body), minutes in ((phones[1], later, 5), (phones[0], earlier, 10)):
            answer = phone.send(
                verb, f"/patients/{patient['id']}{path}", **body, occurred_at=ago(minutes), seen=seen
            )
            assert answer.is_success, answer.text
        return incident.reread(patient)

    return send


def answer(incident, patient, topic, choice):
    return incident.on(patient, f"questions/{topic}/{choice}")


def test_the_later_color_stands_and_the_boards_are_asked(incident, disagree):
    now = disagree(("POST", "/triage", {"category": "red"}), ("POST", "/triage", {"category": "green"}))

    assert now["category"] == "green"
    assert all(incident.alert(board, "red and green") for board in ("triage", "treatment", "transportation"))
    assert "open question" in " ".join(incident.send("POST", "/close").json()["warnings"])
    settled = answer(incident, now, "color", "red")
    assert (settled["category"], settled["questions"]) == ("red", [])
    assert settled["triaged_at"] < now["triaged_at"]
    incident.undo()
    assert incident.reread(now) == now


def test_looking_again_settles_a_color(incident, disagree):
    now = disagree(("POST", "/triage", {"category": "red"}), ("POST", "/triage", {"category": "green"}))

    assert incident.on(now, "triage", category="yellow")["questions"] == []
    assert "already been settled" in refused(
        incident.send("POST", f"/patients/{now['id']}/questions/color/red"), 409
    )


def test_nobody_is_asked_about_a_change_that_its_author_knew_they_were_making(incident, patient):
    incident.as_role("triage").on(patient, "triage", category="red")
    incident.as_role("triage").on(patient, "triage", category="green", seen=incident.sequence)

    paper = incident.on(patient, "triage", category="black", occurred_at=ago(30))

    assert (paper["category"], paper["questions"]) == ("green", [])


def test_a_tourniquet_that_is_still_on_keeps_its_time(incident, disagree):
    now = disagree(("POST", "/tourniquet", {"limb": "left_leg"}), ("POST", "/tourniquet", {"on": False}))
    assert now["tourniquet_at"] is None and incident.alert("treatment", "left leg")

    settled = answer(incident, now, "tourniquet", "on")

    assert ([each["limb"] for each in settled["tourniquets"]], settled["questions"]) == (["left_leg"], [])
    assert settled["tourniquet_at"][:19] < ago(9)[:19]


@pytest.mark.parametrize("fact", ["trapped", "contaminated"])
@pytest.mark.parametrize("choice", ["yes", "no"])
def test_being_trapped_or_contaminated_is_not_overruled_in_silence(incident, disagree, fact, choice):
    now = disagree(("PATCH", "", {fact: True}), ("PATCH", "", {fact: False}))
    assert (now[fact], [each["topic"] for each in now["questions"]]) == (False, [fact])

    settled = answer(incident, now, fact, choice)

    assert (settled[fact], settled["questions"]) == (choice == "yes", [])


@pytest.mark.parametrize(("choice", "name"), [("keep", "Other Name"), ("other", "Test Name")])
def test_a_confirmed_name_is_not_overruled_in_silence_and_no_alert_holds_it(incident, disagree, choice, name):
    now = disagree(("POST", "/confirm-name", {"name": "Test Name"}), ("PATCH", "", {"name": "Other Name"}))
    assert now["name"] == "Other Name"
    assert "Name" not in incident.alert("treatment", "different names")["text"]
    path = f"/patients/{now['id']}/questions/name/{choice}"
    assert incident.as_role("triage").send("POST", path).status_code == 403

    settled = answer(incident, now, "name", choice)

    assert (settled["name"], settled["name_confirmed"]) == (name, choice == "other")
    assert settled["questions"] == []


@pytest.mark.parametrize(
    ("topic", "grave", "mild", "answers"),
    [
        ("color", ("POST", "/triage", {"category": "red"}), {"category": "green"}, ("red", "green")),
        ("tourniquet", ("POST", "/tourniquet", {"limb": "left_leg"}), {"on": False}, ("on", "off")),
        ("trapped", ("PATCH", "", {"trapped": True}), {"trapped": False}, ("yes", "no")),
    ],
)
@pytest.mark.parametrize("agree", [True, False])
def test_an_answer_with_no_signal_is_kept_though_another_settled_the_question(
    incident, patient, disagree, topic, grave, mild, answers, agree
):
    disagree(grave, (*grave[:2], mild))
    phone, seen, tapped = incident.as_role("treatment"), incident.sequence, ago(0)
    answer(incident, patient, topic, answers[0 if agree else 1])

    now = phone.on(patient, f"questions/{topic}/{answers[0]}", seen=seen, occurred_at=tapped)

    assert [each["topic"] for each in now["questions"]] == ([] if agree else [topic])
    if not agree:
        now = answer(incident, patient, topic, answers[0])
    limbs = [each["limb"] for each in now["tourniquets"]]
    assert {
        "color": now["category"] == "red",
        "tourniquet": limbs == ["left_leg"],
        "trapped": now["trapped"],
    }[topic]


@pytest.mark.parametrize(("choice", "color"), [("alive", "red"), ("dead", "black")])
def test_a_death_confirmed_in_ignorance_of_a_red_is_asked_about(incident, patient, disagree, choice, color):
    incident.on(patient, "triage", category="black", occurred_at=ago(30))
    now = disagree(("POST", "/triage", {"category": "red"}), ("POST", "/confirm-death", {}))
    assert (now["category"], now["death_confirmed_at"]) == ("red", None)

    settled = answer(incident, now, "death", choice)

    assert (settled["category"], bool(settled["death_confirmed_at"])) == (color, choice == "dead")
    assert settled["questions"] == []


@pytest.mark.parametrize("first", ["load", "release"])
@pytest.mark.parametrize(("choice", "status"), [("aboard", "loaded"), ("released", "released")])
def test_a_release_from_a_load_is_kept_and_asked_about(incident, patient, first, choice, status):
    unit, hospital = incident.unit(occurred_at=ago(30)), incident.hospital()
    entries = {
        "load": lambda: incident.load(unit, [patient], hospital, occurred_at=ago(10)),
        "release": lambda: incident.on(patient, "release", disposition="refused", occurred_at=ago(5)),
    }
    for enter in (entries.pop(first), *entries.values()):
        enter()
    assert incident.reread(patient)["status"] == "loaded"
    assert incident.alert("transportation", "leaving without transport")

    settled = answer(incident, patient, "place", choice)

    assert (settled["status"], settled["questions"]) == (status, [])


@pytest.mark.parametrize(("choice", "disposition"), [("here", None), ("gone", "refused")])
def test_a_patient_whom_one_saw_leave_and_another_saw_here_is_asked_about(
    incident, disagree, choice, disposition
):
    now = disagree(("POST", "/release", {"disposition": "refused"}), ("POST", "/triage", {"category": "red"}))
    assert now["status"] == "scene" and incident.alert("treatment", "left without transport")

    settled = answer(incident, now, "leaving", choice)

    assert (settled["disposition"], settled["questions"]) == (disposition, [])


def test_a_name_given_and_confirmed_in_one_step_is_not_overruled_in_silence(incident, disagree):
    confirmed = ("POST", "/name", {"name": "Maria Example", "confirmed": True})
    now = disagree(confirmed, ("PATCH", "", {"name": "Mary?"}))

    settled = answer(incident, now, "name", "other")

    assert (now["name"], settled["name"], settled["name_confirmed"]) == ("Mary?", "Maria Example", True)


def test_a_merge_does_not_settle_a_question_about_one_of_its_records(incident, disagree):
    now = disagree(("POST", "/triage", {"category": "red"}), ("POST", "/triage", {"category": "green"}))

    merged = incident.on(now, "merge", other_id=incident.patient("green")["id"])

    assert [each["topic"] for each in merged["questions"]] == ["color"]
