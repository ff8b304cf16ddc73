import json

import pytest
from websockets.exceptions import ConnectionClosedError, InvalidStatus

from tests.support.driving import ok
from tests.support.server import open_socket


def follow(incident):
    return open_socket(incident.client, f"{incident.path}/live")


def heard(socket):
    return json.loads(socket.recv(timeout=30))["sequence"]


def assert_shut_out(socket):
    with pytest.raises(ConnectionClosedError) as closed:
        while True:
            heard(socket)
    assert closed.value.rcvd.code == 1008


def test_the_socket_gives_the_sequence_on_connecting_and_after_each_change_to_its_incident(open_incident):
    incident, other = open_incident(), open_incident()
    incident.patient("red")
    with follow(incident) as socket:
        assert heard(socket) == 2
        socket.send("Whatever a client says is ignored")
        other.patient("red")
        incident.try_load(incident.unit(), [{"id": 999}])
        assert heard(socket) == incident.sequence == 3


def test_every_listener_ends_a_burst_on_the_last_sequence(incident):
    with follow(incident) as first, follow(incident) as second:
        for _ in range(10):
            incident.patient("green")
        for socket in (first, second):
            sequences = [heard(socket)]
            while sequences[-1] < 11:
                sequences.append(heard(socket))
            assert sequences == sorted(set(sequences))


def test_an_unknown_incident_has_no_socket(admin):
    with pytest.raises(InvalidStatus, match="404"):
        open_socket(admin, "/api/v1/incidents/99/live")


def test_revoking_an_invitation_closes_its_sockets_and_no_others(incident):
    triage, treatment = incident.as_role("triage"), incident.as_role("treatment")
    with follow(triage) as revoked, follow(treatment) as kept:
        assert heard(revoked) == heard(kept) == 3

        incident.post(f"/invitations/{incident.get('/invitations')[0]['id']}/revoke")

        assert_shut_out(revoked)
        assert heard(kept) == 4


def test_revoking_a_token_or_signing_out_closes_the_socket(server, admin, incident):
    made = ok(admin.post("/api/v1/tokens", json={"name": "Feed"}))
    browser = server.client()
    browser.get(incident.post("/invitations", role="triage")["url"])

    for client, leave in (
        (server.client(made["token"]), lambda: admin.post(f"/api/v1/tokens/{made['id']}/revoke")),
        (browser, lambda: browser.post("/sign-out")),
    ):
        with open_socket(client, f"{incident.path}/live") as socket:
            assert heard(socket) == 2
            leave()
            assert_shut_out(socket)
