"""The field boards work in Safari's engine and in Firefox."""

from urllib.parse import urlsplit

import pytest

from tests.support.engines import eventually, firefox, webkit

pytestmark = pytest.mark.slow


@pytest.fixture(params=[webkit, firefox])
def window(request, tmp_path):
    (home := tmp_path / "home").mkdir()
    with request.param(home) as window:
        yield window


def join(window, server, incident, role):
    path = urlsplit(incident.post("/invitations", role=role)["url"]).path
    window.navigate(f"http://{window.host}:{server.port}{path}")
    window.expect("#connection", "Live")


def test_it_joins_triages_loses_the_server_catches_up_and_sends_a_load(server, open_incident, window):
    incident = open_incident("houston")
    hospital, unit = incident.hospital(), incident.unit(call_sign="Medic 12")
    join(window, server, incident, "triage")
    window.press("[data-triage=red]")
    window.expect("#result", "#1 saved")

    server.stop()
    window.expect("#connection", "Offline")
    window.press("[data-triage=yellow]")
    window.expect("#result", "#2 not sent yet")
    window.expect("[data-on-scene=total]", "2")
    server.start()
    incident.patient("green")
    window.expect("#result", "#2 saved")
    window.expect("[data-count=total]", "3")
    window.expect("#connection", "Live")
    assert incident.colours() == {"red": 1, "yellow": 1, "green": 1}

    join(window, server, incident, "transportation")
    window.press("#panel-next_load .send")
    (load,) = eventually(lambda: incident.get("/transports"), "the load")
    assert (load["unit_id"], load["hospital_id"], load["status"]) == (unit["id"], hospital["id"], "en_route")
    window.expect("[data-on-scene=red]", "0")

    window.press(".who")
    window.press("#menu [data-dialog=hazard]")
    window.expect("#dialog[open]", "What and where")
