"""The solo board carries the alerts of every role that its officer is doing."""

from tests.support.driving import refused


def test_an_alert_for_several_roles_shows_once_and_is_seen_once(incident):
    incident.as_role("treatment").post("/hazards", text="Fuel on the road")
    assert ["Fuel on the road" in each for each in incident.alerts("solo")] == [True]

    incident.see("solo", "Fuel on the road")

    assert incident.alerts("solo") == incident.alerts("command") == []
    assert incident.alert("triage", "Fuel on the road")  # Whoever takes Triage over has not seen it.


def test_it_has_the_alerts_of_the_groups(incident):
    for tag in ("A101", "A-101"):
        incident.patient("green", tag=tag)
    assert incident.alert("solo", "nearly the same") == incident.alert("triage", "nearly the same")


def test_only_command_works_it(incident):
    assert incident.as_role("command").alerts("solo") == []
    refused(incident.as_role("medical").send("GET", "/alerts?board=solo"), 403)
