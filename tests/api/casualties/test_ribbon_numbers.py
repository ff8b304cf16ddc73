"""The numbers that devices write on ribbons: nobody else is given one, and the record keeps it."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from app.rules import ribbons
from app.services.backups import new_epoch
from tests.support.device import Device, settle
from tests.support.driving import refused
from tests.support.identity import found, merge
from tests.support.sheets import bring


def block(device, **body):
    first, last = device.post("/ribbon-numbers", **body)["block"]
    return range(first, last + 1)


@pytest.mark.parametrize("backend", ["sqlite", "postgresql"])
def test_devices_that_ask_at_once_get_numbers_that_nobody_else_has(incident):
    phones = [incident.as_role("triage") for _ in range(4)]
    sequence = incident.sequence
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda phone: phone.post("/ribbon-numbers"), phones))
    assert sorted(each["block"] for each in answers) == [[1, 50], [51, 100], [101, 150], [151, 200]]
    spares = {number for each in answers for number in range(each["spares"][0], each["spares"][1] + 1)}
    assert len(spares) == 4000
    assert incident.sequence == sequence
    assert incident.patient("red")["number"] == 201


def test_the_number_on_the_ribbon_is_the_patients_and_finds_them(incident):
    block(incident)
    assert incident.patient("red", ribbon_number=17)["label"] == "#17"
    assert found(incident, "17") == ["#17"]
    greens = incident.post("/patients/greens", count=3, ribbon_numbers=[18, 19, 40])
    assert [each["number"] for each in greens] == [18, 19, 40]
    assert incident.last_entry()["summary"] == "3 greens entered: #18 to #19, #40"
    hospital = incident.hospital()
    came = incident.post(f"/hospitals/{hospital['id']}/unexpected", tag="17", override_reason="By car")
    assert came["number"] == 17


def test_a_spare_number_does_not_make_everyone_elses_long(incident):
    spare, _ = incident.post("/ribbon-numbers")["spares"]
    assert incident.patient("red", ribbon_number=spare)["number"] == spare
    assert incident.patient("red")["number"] == 51


@pytest.mark.parametrize("since", ["nothing", "undone", "merged"])
def test_a_number_that_was_taken_still_counts_the_patient_and_asks_for_the_ribbon_to_be_changed(
    incident, since
):
    block(incident)
    first = incident.patient("red", ribbon_number=1)
    if since == "undone":
        incident.undo()
    if since == "merged":
        merge(incident, incident.patient("red", ribbon_number=2), first)
    second = incident.patient("yellow", ribbon_number=1)
    assert second["number"] == 51
    assert "Write 51 on this patient's ribbon" in second["questions"][0]["text"]
    assert incident.colours()["yellow"] == 1


def test_bad_numbers_are_refused_by_name(incident):
    for number in (0, 1_000_000, "many"):
        assert refused(incident.send("POST", "/patients", ribbon_number=number), 422).startswith(
            "ribbon_number"
        )
    too_many = incident.send("POST", "/patients/greens", count=1, ribbon_numbers=[1, 2])
    assert refused(too_many, 422) == "ribbon_numbers: There are more numbers than patients."
    assert incident.get("/patients") == []


def test_a_funnel_point_skips_what_a_phone_holds_until_the_phone_gives_it_back(open_incident):
    incident = open_incident("pierce")
    block(incident)
    ribboned = incident.patient("red", ribbon_number=1)
    funnel = incident.area("funnel")
    assert block(incident, unused=[[2, 40]])[0] > 1000
    assert incident.patient("red", funnel_id=funnel["id"])["tag"] == "2"
    assert incident.on(ribboned, "number", funnel_id=funnel["id"])["tag"] == "1"
    greens = incident.post("/patients/greens", count=39, funnel_id=funnel["id"])
    assert [each["tag"] for each in greens[-2:]] == ["40", "51"]


@pytest.mark.parametrize("fresh_machine", [False, True])
def test_a_block_that_a_restore_forgot_is_still_that_phones_alone(incident, backups, fresh_machine):
    phone = Device(incident.as_role("triage").client, incident.id)
    file = backups.make()
    held = block(incident)
    phone.enter("patients", category="red", ribbon_number=held[0])
    phone.enter("patients/greens", count=2, ribbon_numbers=[held[1], held[2]])
    phone.online = False
    phone.enter("patients", category="yellow", ribbon_number=held[3])
    backups.restore(file, fresh_machine=fresh_machine)

    assert block(incident)[0] > 1000
    phone.online = True
    settle(phone)
    patients = incident.get("/patients")
    assert sorted((each["number"], each["category"]) for each in patients) == [
        (1, "red"),
        (2, "green"),
        (3, "green"),
        (4, "yellow"),
    ]
    assert [each["questions"] for each in patients] == [[]] * 4


def test_a_number_that_comes_back_ahead_of_the_counter_is_passed_over(incident, backups, monkeypatch):
    monkeypatch.setattr(new_epoch, "NUMBER_SPREAD", 1)  # So both fresh machines start at 1000.
    phone = Device(incident.as_role("triage").client, incident.id)
    file = backups.make()
    backups.restore(file, fresh_machine=True)
    phone.look()
    incident.patient("green")
    phone.enter("patients", category="red")
    incident.post("/patients/greens", count=5)
    phone.enter("patients", category="yellow")
    backups.restore(file, fresh_machine=True)
    phone.look()
    settle(phone)
    assert [each["number"] for each in incident.get("/patients")] == [1001, 1007]

    assert [incident.patient("green")["number"] for _ in range(2)] == [1000, 1002]
    assert block(incident)[0] == 1008


def test_a_funnel_point_skips_the_numbers_of_a_group_too_large_for_a_block(open_incident):
    incident = open_incident("pierce")
    block(incident)
    greens = incident.post("/patients/greens", count=60)
    funnel = incident.area("funnel")
    assert int(incident.patient("red", funnel_id=funnel["id"])["tag"]) > greens[-1]["number"]
    assert incident.on(greens[5], "number", funnel_id=funnel["id"])["tag"] == "56"


@pytest.mark.parametrize(("answer", "total"), [("same", 1), ("different", 2)])
def test_a_ribbons_number_typed_as_a_tag_is_asked_about(incident, answer, total):
    block(incident)
    ribboned, tagged = incident.patient("red", ribbon_number=17), incident.patient("green", tag="17")
    assert incident.alert("triage", "Tags #17 (red")

    incident.on(ribboned, f"twins/{tagged['id']}/{answer}")

    assert incident.alert("triage", "Tags #17") is None
    assert (incident.get()["counts"]["total"], incident.colours()["red"]) == (total, 1)


def test_an_exported_register_keeps_its_ribbons_numbers_and_its_children(incident, open_incident):
    block(incident)
    incident.patient("red", ribbon_number=40)
    incident.patient(ribbon_number=2, method="jumpstart", findings={"walking": True})
    register, other = incident.client.get(f"{incident.path}/exports/register.csv").content, open_incident()

    assert bring(incident, "patients", register)["unchanged"] == 2
    bring(other, "patients", register)

    kept = {each["label"]: (each["category"], each["child"]) for each in other.get("/patients")}
    assert kept == {"#40": ("red", False), "#2": ("green", True)}
    assert other.patient("yellow")["number"] == 41


def test_a_paper_row_with_a_number_that_is_on_a_ribbon_waits_for_a_decision(incident):
    block(incident)
    incident.patient("red", ribbon_number=1)
    (skipped,) = bring(incident, "patients", "Tag,Color\n#1,red\n#2,yellow\n")["skipped"]
    assert "It may be #1 (red), who has the same number." in skipped["reason"]
    assert [each["label"] for each in incident.get("/patients")] == ["#1", "#2"]


def test_the_server_counts_past_the_spares():
    assert ribbons.following(99_998) == 99_999
    assert ribbons.following(99_999) == ribbons.following(99_960, ribbons.BLOCK) == 1_000_000
    assert ribbons.following(1_000_000) == 1_000_001
    assert ribbons.spares_for(30_000) is None
