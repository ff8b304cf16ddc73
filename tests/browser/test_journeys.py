import re

from playwright.sync_api import expect

from tests.support.browser import dialog, panel, press, visit
from tests.support.journeys import deliver, journey
from tests.support.offline import expect_waiting, lose_signal


def test_a_hospital_sends_a_patient_on_and_the_next_confirms_them(incident, devices):
    central, portland = incident.hospital("Central"), incident.hospital("Portland")
    red = incident.patient("red", tag="A1")
    deliver(incident, [red], central)
    first, second = (devices.join(incident, "hospital", hospital=each) for each in (central, portland))

    press(first, "Outcome for A1", "Transferred")
    dialog(first).get_by_label("Transfer to", exact=True).select_option(label="Portland")
    press(dialog(first), "Record transfer")

    expect(panel(first, "arrived")).to_contain_text("Sent on to another hospital: A1")
    expect(panel(second, "inbound")).to_contain_text("transfer from Central")
    press(second, "A1 is here")
    expect(panel(second, "arrived")).to_contain_text("From Central")


def test_a_breakdown_is_recorded_with_no_signal(incident, devices, link):
    red = incident.patient("red", tag="A1")
    incident.load(incident.unit(call_sign="Medic 1"), [red], incident.hospital("Central"), depart=True)
    incident.unit(call_sign="Medic 2")
    desk = devices.join(incident, "transportation", port=link.port)
    lose_signal(link, desk)

    press(desk, "Change the load of Medic 1")
    dialog(desk).get_by_label("Vehicle that carries the load on", exact=True).select_option(label="Medic 2")
    dialog(desk).get_by_label("broke down").check()
    press(dialog(desk), "Record handover")
    expect_waiting(desk, 1)
    link.restore()

    expect(panel(desk, "loads")).to_contain_text("Medic 2")
    assert journey(incident, red) == ["Medic 1", "Medic 2"]


def test_a_handover_is_recorded_from_the_patients_sheet(incident, devices):
    red = incident.patient("red", tag="A1")
    incident.load(incident.unit(call_sign="Medic 1"), [red], incident.hospital(helipad=True), depart=True)
    incident.unit("helicopter", "Air 1")
    desk = visit(devices.join(incident, "transportation"), f"/incidents/{incident.id}/patients/{red['id']}")

    press(desk, "Update patient", "Handover or breakdown")
    dialog(desk).get_by_label("Vehicle that carries the load on", exact=True).select_option(label="Air 1")
    press(dialog(desk), "Record handover")

    expect(panel(desk, "patient")).to_contain_text(re.compile("Journey.*Medic 1.*Air 1", re.DOTALL))
