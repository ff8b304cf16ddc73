"""The unwise is stopped until a reason is given. tests/rules/test_loads.py has each rule's edges."""

import pytest

from tests.support.driving import ok

RED, YELLOW, GREEN = ({"category": colour} for colour in ("red", "yellow", "green"))
ALS = "als_ambulance"

UNWISE = {
    "black": (ALS, [{"category": "black"}], {}, "#1 is black."),
    "untriaged": (ALS, [{}], {}, "#1 has not been triaged."),
    "contaminated": (ALS, [RED | {"contaminated": True}], {}, "#1 is awaiting decontamination."),
    "trapped": (ALS, [RED | {"trapped": True}], {}, "#1 is still trapped."),
    "two reds": (ALS, [RED, RED], {}, "at most 1 red"),
    "three stretchers": (ALS, [RED, YELLOW, YELLOW], {}, "the load has 3 on stretchers"),
    "six walking": (ALS, [GREEN] * 6, {}, "0 on stretchers and 6 walking"),
    "five reds on an AMBUS": ("ambus", [RED] * 5, {}, "at most 4 red"),
    "a yellow on a bus": ("bus", [GREEN, YELLOW], {}, "green patients only"),
    "two in a helicopter": ("helicopter", [RED, YELLOW], {"helipad": True}, "takes 1 on stretchers"),
    "no helipad": ("helicopter", [RED], {}, "General has no helipad."),
    "an engine": ("engine", [GREEN], {}, "does not carry patients"),
    "full": (ALS, [RED], {"red": 0}, "General is full for red"),
    "too few beds": (ALS, [YELLOW, YELLOW], {"yellow": 1}, "General has only 1 left for yellow"),
    "no trauma center": (ALS, [RED], {"trauma_level": 4}, "General is not a trauma center"),
    "children only": (ALS, [YELLOW], {"pediatric_only": True}, "General takes children only"),
}


def assert_stopped_then_overridden(incident, unit, patients, hospital, words):
    before = incident.get(), incident.get("/transports")

    stopped = incident.try_load(unit, patients, hospital)

    assert stopped.status_code == 409
    (warning,) = stopped.json()["warnings"]
    assert words in warning
    assert (incident.get(), incident.get("/transports")) == before
    assert incident.load(unit, patients, hospital, override_reason="No choice")["warnings"] == [warning]
    assert incident.get("/log")[-1]["reason"] == f"No choice (warned: {warning})"


@pytest.mark.parametrize(("kind", "aboard", "facts", "words"), UNWISE.values(), ids=UNWISE)
def test_an_unwise_load_needs_a_reason_which_is_logged(incident, kind, aboard, facts, words):
    patients = [incident.patient(**each) for each in aboard]
    hospital = incident.hospital("General", **facts)
    assert_stopped_then_overridden(incident, incident.unit(kind), patients, hospital, words)


@pytest.mark.parametrize("status", ["diverting", "closed"])
def test_a_hospital_that_is_not_open_needs_a_reason(incident, status):
    hospital = incident.hospital("General")
    incident.report(hospital, status=status)
    patients = [incident.patient("red")]
    assert_stopped_then_overridden(incident, incident.unit(), patients, hospital, f"General is {status}.")


def test_a_gray_needs_a_reason_only_while_a_red_or_yellow_is_left_waiting(incident):
    first, second, yellow = incident.patient("gray"), incident.patient("gray"), incident.patient("yellow")

    assert_stopped_then_overridden(incident, incident.unit(), [first], None, "a red or yellow is waiting")
    assert incident.load(incident.unit(), [second, yellow])["warnings"] == []


def test_a_blank_reason_overrides_nothing(incident):
    stopped = incident.try_load(incident.unit(), [incident.patient("black")], override_reason="  ")
    assert stopped.status_code == 409


def test_in_a_medical_incident_a_red_needs_no_trauma_centre(open_incident):
    incident = open_incident(kind="medical")
    hospital = incident.hospital(trauma_level=None)
    assert incident.load(incident.unit(), [incident.patient("red")], hospital)["warnings"] == []


def test_a_patient_triaged_as_a_child_suits_a_childrens_hospital(incident):
    hospital = incident.hospital(trauma_level=None, pediatric_trauma_level=1, pediatric_only=True)
    child = incident.patient(method="jumpstart", findings={"walking": False, "respiratory_rate": 50})
    assert incident.load(incident.unit(), [child], hospital)["warnings"] == []


def test_changing_a_load_warns_only_of_what_is_new(incident):
    trapped = incident.patient("red", trapped=True)
    load = incident.load(incident.unit(), [trapped], incident.hospital(red=1), override_reason="Nearly out")
    path = f"/transports/{load['id']}"

    ok(incident.send("PATCH", path, add_patient_ids=[incident.patient("yellow")["id"]]))
    stopped = incident.send("PATCH", path, hospital_id=incident.hospital("Mercy", red=0)["id"])

    assert stopped.json()["warnings"] == ["Mercy is full for red; this load has 1."]
    assert incident.get("/transports")[0]["hospital_id"] == load["hospital_id"]
