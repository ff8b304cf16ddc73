"""A hospital sees and touches only its own patients, and neither it nor control is told a name."""

from urllib.parse import unquote

import pytest
from websockets.exceptions import InvalidStatus

from app.routes.pages.dialogs import DIALOGS
from app.routes.pages.screens import SCREENS
from tests.support.driving import ok, refused
from tests.support.route_table import api_routes
from tests.support.server import open_socket


def send_two(incident, word):
    """To a hospital of its own, where one arrives. Everything about them contains the word."""
    hospital = incident.hospital(f"{word} General")
    incident.report(hospital, note=f"{word} note")
    patients = [
        incident.patient(colour, tag=f"{word}-{colour}", injuries=f"{word} wound", name="Test Name")
        for colour in ("red", "yellow")
    ]
    incident.on(patients[0], "notes", text="Test Name is in pain", vitals={"pulse": 120})
    load = incident.load(incident.unit(call_sign=f"{word} 1"), patients, hospital, depart=True)
    incident.on(patients[1], "arrive")
    return hospital, load, patients


def everything_told(responder, boards):
    """Every read that succeeds, with the first few ids in its address, and these boards' sockets."""
    base, client = f"/incidents/{responder.id}", responder.client
    reads = [path for verb, path, _ in api_routes(responder.server.app) if verb == "GET"]
    paths = {"/", *(f"{base}/{name}" for name in SCREENS), *(f"{base}/dialogs/{name}" for name in DIALOGS)}
    for number in range(1, 5):
        ids = dict.fromkeys(("patient_id", "hospital_id", "invitation_id"), number)
        paths |= {path.format(incident_id=responder.id, **ids) for path in reads if "{incident_id}" in path}
        paths |= {f"{base}/dialogs/{name}/{number}" for name, each in DIALOGS.items() if each.subject}
        paths |= {f"{base}/patients/{number}", f"{base}/hospital?hospital_id={number}"}
    told = [client.get(path).text for path in paths] + responder.alerts(boards[0])
    for board in boards:
        with open_socket(client, f"{base}/{board}/live") as socket:
            told.append(socket.recv(timeout=30))
    return "\n".join(told)


def test_a_hospital_is_told_of_its_own_patients_only_and_no_names(incident):
    (ours, _, _), (theirs, _, _) = send_two(incident, "Ours"), send_two(incident, "Theirs")
    desk = incident.as_hospital(ours)

    # Panels are drawn once for all who see the same thing, so the other hospital is watching too.
    with open_socket(incident.as_hospital(theirs).client, f"/incidents/{incident.id}/hospital/live") as other:
        assert "Theirs-red" in other.recv(timeout=30)
        told = everything_told(desk, ["hospital"])

    assert "Ours-red" in told and "Ours-yellow" in told
    assert "Theirs" not in told and "Test Name" not in told
    with pytest.raises(InvalidStatus, match="403"):
        open_socket(desk.client, f"/incidents/{incident.id}/hospital/live?hospital_id={theirs['id']}")


def test_control_is_told_of_every_load_and_no_names(incident):
    send_two(incident, "Ours")
    incident.load(incident.unit(), [incident.patient("red", tag="Unplaced", name="Test Name")])

    told = everything_told(incident.as_role("control"), ["control", "distribution"])

    assert "Ours-red" in told and "Unplaced" in told
    assert "Test Name" not in told


@pytest.mark.parametrize("role", ["hospital", "control"])
def test_no_answer_to_a_write_or_its_undo_carries_a_name(incident, role):
    (ours, load, (red, yellow)), _ = send_two(incident, "Ours"), send_two(incident, "Theirs")
    desk = incident.as_hospital(ours) if role == "hospital" else incident.as_role(role)
    door = f"/hospitals/{ours['id']}"

    for verb, path, body in (
        ("POST", f"{door}/arrivals", {"patient_ids": [red["id"]]}),
        ("POST", f"/patients/{red['id']}/arrive", {}),
        ("POST", f"/transports/{load['id']}/arrive", {}),
        ("PUT", f"{door}/patients/{yellow['id']}/outcome", {"outcome": "admitted"}),
        ("POST", f"{door}/walk-ins", {"name": "Test Name"}),
        ("POST", f"{door}/unexpected", {"tag": "Theirs-red"}),
    ):
        for answer in (desk.send(verb, path, **body), desk.try_undo()):
            ok(answer)
            told = unquote(" ".join((*answer.headers.values(), answer.text)))
            assert "Test Name" not in told and "Theirs General" not in told, path


def test_a_hospital_cannot_change_what_is_anothers(incident):
    (ours, our_load, (our_red, _)), (theirs, load, (red, yellow)) = (
        send_two(incident, word) for word in ("Ours", "Theirs")
    )
    their_entry, waiting = incident.sequence, incident.patient("red")
    desk, door, before = incident.as_hospital(ours), f"/hospitals/{ours['id']}", incident.state()
    here, there = {"hospital_id": ours["id"]}, {"hospital_id": theirs["id"]}

    for verb, path, body, status in (
        ("PUT", f"/hospitals/{theirs['id']}", {"status": "closed"}, 403),
        ("POST", f"/transports/{load['id']}/arrive", {}, 403),
        ("POST", f"/transports/{load['id']}/arrive", here, 403),
        ("POST", f"/transports/{our_load['id']}/arrive", there, 403),
        ("POST", f"/patients/{red['id']}/arrive", here, 403),
        ("POST", f"/patients/{waiting['id']}/arrive", here, 403),
        ("POST", f"/patients/{our_red['id']}/arrive", there, 403),
        ("POST", f"{door}/arrivals", {"patient_ids": [our_red["id"], red["id"]]}, 422),
        ("PUT", f"{door}/patients/{yellow['id']}/outcome", {"outcome": "died"}, 404),
        ("POST", f"/log/{their_entry}/undo", {}, 403),
    ):
        assert "Theirs" not in refused(desk.send(verb, path, **body), status)

    assert incident.state() == before
