"""A hospital colors and names the patients who have reached it, and nobody else."""

from tests.support.driving import refused


def arrive_untriaged(incident, hospital, count):
    gone = {"call_sign": f"Pickup {hospital['id']}", "kind": "car", "hospital_id": hospital["id"]}
    load = incident.post("/departures", **gone, untriaged=count)
    incident.post(f"/transports/{load['id']}/arrive")
    return [{"id": each} for each in load["patient_ids"]]


def test_six_who_arrive_untriaged_and_unnamed_are_colored_and_named_and_then_take_beds(incident):
    hospital = incident.hospital(red=5, yellow=10)
    six, desk = arrive_untriaged(incident, hospital, 6), incident.as_hospital(hospital)
    assert incident.remaining(hospital) == {"red": 5, "yellow": 10, "green": 20}

    for patient, color in zip(six, ["red"] * 4 + ["yellow"] * 2, strict=True):
        desk.on(patient, "triage", category=color)
    answers = [
        desk.on(six[0], "name", name="Maria Example", name_source="id", confirmed=True),
        desk.patch(f"/patients/{six[1]['id']}", name="Jo Example", age_years=9),
        desk.on(six[1], "confirm-name", name="Jo Example"),
        desk.on(six[2], "name", name="Sam Example"),
    ]

    assert incident.remaining(hospital) == {"red": 1, "yellow": 8, "green": 20}
    assert [(each["name"], each["name_confirmed"]) for each in incident.get("/patients")[:3]] == [
        ("Maria Example", True),
        ("Jo Example", True),
        ("Sam Example", False),
    ]
    assert "Example" not in str(answers)


def test_a_hospital_changes_no_one_else_and_nothing_that_only_the_scene_knows(incident):
    ours, theirs = incident.hospital(), incident.hospital()
    (own,), (other,) = (arrive_untriaged(incident, each, 1) for each in (ours, theirs))
    coming, waiting = incident.patient("red"), incident.patient("red")
    incident.load(incident.unit(), [coming], ours, depart=True)
    desk, control, before = incident.as_hospital(ours), incident.as_role("control"), incident.state()

    for caller, patient in (*((desk, each) for each in (other, coming, waiting, {"id": 99})), (control, own)):
        path = f"/patients/{patient['id']}"
        refused(caller.send("POST", f"{path}/triage", category="green"), 403)
        refused(caller.send("PATCH", path, name="Jo Example"), 403)
        refused(caller.send("POST", f"{path}/name", name="Jo Example"), 403)
        refused(caller.send("POST", f"{path}/confirm-name", name="Jo Example"), 403)
    assert "Only the scene" in refused(desk.send("PATCH", f"/patients/{own['id']}", tag="X"), 403)

    assert incident.state() == before
