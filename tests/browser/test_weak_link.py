"""A board keeps up without its socket, and reloads after an upgrade."""

import pytest
from playwright.sync_api import expect

from app.routes.static_files import edition
from tests.support.browser import expect_counts, expect_live, field, press
from tests.support.offline import lose_signal


def test_with_no_socket_a_board_polls_and_goes_back_to_the_socket_when_it_can(incident, devices, link):
    link.refuse_sockets()
    phone = devices.join(incident, "triage", port=link.port)
    expect(phone.locator("#connection")).to_have_attribute("data-polling", "")
    incident.patient("yellow")
    press(phone, "Red, immediate")
    expect_counts(phone, red=1, yellow=1)
    incident.as_role("staging").post("/hazards", text="Fuel on the road")
    expect(phone.locator(".alert")).to_contain_text("Fuel on the road")
    assert phone.evaluate("alarms") == 1
    assert link.requests.count(f"/incidents/{incident.id}/triage".encode()) == 1

    link.restore()
    expect(phone.locator("#connection")).not_to_have_attribute("data-polling", "")
    expect_live(phone)


def test_a_board_that_polls_leaves_the_screen_when_its_invitation_is_revoked(incident, devices, link):
    incident.patient("red", tag="A1")
    link.refuse_sockets()
    tablet = devices.join(incident, "treatment", port=link.port)
    incident.post(f"/invitations/{incident.get('/invitations')[0]['id']}/revoke")
    expect(tablet.locator("body")).not_to_contain_text("A1")


@pytest.fixture
def upgrade(server, monkeypatch):
    """Restarts the server with a changed script, which marks the pages that run it."""

    def restart():
        sources = dict(edition.current().sources)
        sources["/static/js/api.js"] += b'\ndocument.documentElement.dataset.upgraded = "yes";'
        newer = edition.Edition(sources)
        server.stop()
        monkeypatch.setattr(edition, "current", lambda: newer)
        server.start()

    return restart


def test_after_an_upgrade_an_idle_board_runs_the_new_code_and_its_entry_arrives(
    incident, devices, link, upgrade
):
    phone = devices.join(incident, "triage", port=link.port)
    lose_signal(link, phone)
    phone.evaluate("document.querySelector('[data-triage=red]').click()")
    upgrade()
    link.restore()
    expect(phone.locator("html")).to_have_attribute("data-upgraded", "yes")
    expect_counts(phone, red=1)


def test_after_an_upgrade_a_board_with_something_typed_waits_to_be_told(incident, devices, upgrade):
    phone = devices.join(incident, "triage")
    field(phone, "Tag (optional)").fill("A1")
    upgrade()
    offer = phone.get_by_role("button", name="MCI Command was updated")
    expect(offer).to_be_visible()
    expect(field(phone, "Tag (optional)")).to_have_value("A1")
    offer.click()
    expect(phone.locator("html")).to_have_attribute("data-upgraded", "yes")
