"""An entry is kept although an undo or another answer has overtaken it."""

import pytest

from tests.support.driving import ago, refused
from tests.support.identity import merge, reversibly


def topics(patient):
    return [each["topic"] for each in patient["questions"]]


@pytest.mark.parametrize("dated", [False, True])
def test_a_late_entry_brings_back_an_undone_patient(incident, dated):
    phone, patient = incident.as_role("treatment"), incident.patient("green", tag="104", occurred_at=ago(9))
    late = {"occurred_at": ago(1)} if dated else {"seen": incident.sequence}
    incident.undo()
    undo, path = incident.sequence, f"/patients/{patient['id']}/tourniquet"
    for sender, body in ((phone, {}), (phone, {"seen": undo}), (incident, late)):
        refused(sender.send("POST", path, **body), 404)
    refused(phone.send("POST", "/patients/999/tourniquet", **late), 404)

    reversibly(incident, lambda: phone.on(patient, "tourniquet", **late))
    back = phone.on(patient, "triage", category="red", **late)

    assert all(back[key] == patient[key] for key in ("id", "number", "tag"))
    assert back["tourniquet_at"] and incident.colours() == {"red": 1}
    assert incident.alert("triage", "had been undone")
    refused(incident.try_undo(undo), 409)


def test_a_late_load_brings_back_only_its_own_one_of_a_group(incident):
    phone, unit, hospital = incident.as_role("transportation"), incident.unit(), incident.hospital()
    greens, seen = incident.post("/patients/greens", count=3), incident.sequence
    incident.undo()

    phone.load(unit, greens[:1], hospital, depart=True, seen=seen)

    assert [(each["status"], topics(each)) for each in incident.get("/patients")] == [("en_route", ["whose"])]


def test_a_late_entry_reaches_whoever_has_an_undone_patient_s_tag(incident):
    phone, patient = incident.as_role("triage"), incident.patient("green", tag="104")
    seen = incident.sequence
    incident.undo()
    again = incident.patient("yellow", tag="104")

    now = phone.on(patient, "triage", category="red", seen=seen)

    assert (now["id"], topics(now), incident.colours()) == (again["id"], ["color", "whose"], {"red": 1})


def test_a_late_entry_about_the_second_person_of_an_undone_split_reaches_the_one_record(incident):
    phone, first = incident.as_role("triage"), incident.patient("green", tag="104", location="Bus")
    phone.patient("yellow", tag="104", location="Ditch")
    second, seen = incident.on(first, "split"), incident.sequence
    incident.undo()

    now = phone.on(second, "triage", category="red", seen=seen)

    assert (now["id"], topics(now), incident.colours()) == (first["id"], ["whose"], {"red": 1})
    refused(phone.send("POST", f"/patients/{second['id']}/tourniquet"), 404)


def raise_question(incident, topic):
    patient = incident.patient("black" if topic == "death" else "red", occurred_at=ago(60))
    one, two = incident.as_role("medical"), incident.as_role("medical")
    units, hospital = [incident.unit(), incident.unit()], incident.hospital()
    earlier, later = ({"occurred_at": ago(each), "seen": incident.sequence} for each in (10, 5))
    if topic == "death":
        one.on(patient, "triage", category="red", **earlier)
        two.on(patient, "confirm-death", **later)
    elif topic == "name":
        one.patch(f"/patients/{patient['id']}", name="Ann Example", **earlier)
        one.on(patient, "confirm-name", name="Ann Example", **earlier)
        two.patch(f"/patients/{patient['id']}", name="Bea Example", **later)
    elif topic == "leaving":
        one.on(patient, "triage", category="red", **earlier)
        two.on(patient, "release", disposition="refused", **later)
    else:
        one.load(units[0], [patient], hospital, **earlier)
        if topic == "place":
            two.on(patient, "release", disposition="refused", **later)
        else:
            two.load(units[1], [patient], hospital, **later)
    patient = incident.reread(patient)
    (question,) = (each for each in patient["questions"] if each["topic"] == topic)
    return patient, [f"questions/{topic}/{each['answer']}" for each in question["choices"]], one, two


@pytest.mark.parametrize("topic", ["death", "name", "leaving", "place", "whereabouts"])
def test_a_late_answer_is_harmless_if_it_agrees_and_reopens_the_question_if_not(incident, topic):
    patient, answers, one, two = raise_question(incident, topic)
    for first, other in (answers, answers[::-1]):
        seen = incident.sequence
        settled = incident.on(patient, first)
        assert topic not in topics(settled)

        assert one.on(patient, first, seen=seen) == settled
        reopened = two.on(patient, other, seen=seen)

        assert reopened | {"questions": []} == patient | {"questions": []}
        assert incident.alert("medical", "answered differently")
        assert topic in topics(one.on(patient, first, seen=seen))
    assert incident.undo(incident.sequence - 1) and incident.reread(patient) == settled


def test_a_late_answer_that_contradicts_a_new_look_asks_for_a_check(incident):
    patient, (alive, dead), one, two = raise_question(incident, "death")
    seen = incident.sequence
    incident.on(patient, "triage", category="yellow")

    assert topics(one.on(patient, alive, seen=seen)) == []
    now = two.on(patient, dead, seen=seen)

    assert (now["category"], topics(now)) == ("yellow", ["check"])
    seen = incident.sequence
    assert topics(incident.on(patient, "questions/check/checked")) == []
    assert topics(one.on(patient, "questions/check/checked", seen=seen)) == []


def test_an_undated_load_is_kept_if_its_author_had_not_seen_an_arrival(incident):
    pair = [incident.patient("yellow", tag=each) for each in ("D1", "D2")]
    phone, hospital = incident.as_role("transportation"), incident.hospital()
    unit, door, seen = incident.unit(), incident.as_hospital(hospital), incident.sequence
    door.post(f"/hospitals/{hospital['id']}/unexpected", tag="D1", override_reason="She is here")

    refused(phone.try_load(unit, pair, hospital, seen=incident.sequence), 409)
    phone.load(unit, pair, hospital, seen=seen, override_reason="Both walk")

    assert incident.reread(pair[0])["status"] == "arrived"
    assert incident.reread(pair[1])["transport_id"]


@pytest.mark.parametrize("named", [0, 1])
def test_undoing_a_merge_keeps_a_later_tourniquet_and_asks_whose_it_is(incident, named):
    pair = [incident.patient("red"), incident.patient("red")]
    incident.on(pair[1], "tourniquet", limb="left_arm")
    merge(incident, *pair)
    merged = incident.sequence
    incident.on(pair[named], "tourniquet", limb="right_leg")

    reversibly(incident, lambda: incident.undo(merged))

    now = incident.get("/patients")
    limbs = [[each["limb"] for each in patient["tourniquets"]] for patient in now]
    assert limbs == ([[], ["left_arm", "right_leg"]] if named else [["right_leg"], ["left_arm"]])
    assert [topics(each) for each in now] == [["whose"], ["whose"]]


def test_its_own_hospital_s_late_entry_brings_back_an_undone_walk_in(incident):
    hospital = incident.hospital()
    door, ward, path = (
        incident.as_hospital(hospital),
        incident.as_hospital(hospital),
        f"/hospitals/{hospital['id']}",
    )
    (patient,), seen = door.post(f"{path}/walk-ins", category="red"), incident.sequence
    door.undo(seen)

    stranger = incident.as_hospital(incident.hospital())
    refused(stranger.send("POST", f"/patients/{patient['id']}/triage", category="black", seen=seen), 403)
    assert ward.on(patient, "triage", category="black", seen=seen)["category"] == "black"
    incident.undo()
    ward.put(f"{path}/patients/{patient['id']}/outcome", outcome="died", seen=seen)

    back = incident.reread(patient)
    assert (back["status"], back["hospital_id"], back["outcome"]) == ("arrived", hospital["id"], "died")
