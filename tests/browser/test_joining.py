"""From Command's own laptop to a responder's board, by what a camera would read."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from app.network.site import Site
from app.vocabulary import ROLES
from tests.support.browser import expect_live, fill, press
from tests.support.networks import as_if_on_lan, plug_in, scanned


def test_a_responder_scans_the_sheet_gives_a_call_sign_and_is_on_their_board(
    server, incident, devices, monkeypatch
):
    monkeypatch.setattr(Site, "own_url", f"http://field.test:{server.port}")  # Command is at the server.
    plug_in(monkeypatch)
    as_if_on_lan(server)
    command = devices.new()
    command.clock.install()
    command.goto(urlsplit(incident.post("/invitations", role="command")["url"]).path)
    expect_live(command)
    corner, address = command.locator("#address"), f"10.42.0.1:{server.port}"
    expect(corner).to_contain_text("Phones cannot join yet")

    plug_in(monkeypatch, wlan0="10.42.0.1")
    command.clock.fast_forward(10_000)
    expect(corner).to_contain_text(address)
    assert scanned(corner.screenshot()) == [f"http://{address}/join"]
    assert command.evaluate("document.documentElement.scrollHeight") == 768

    press(command, "Connect phones", "Print codes for every role")
    command.wait_for_url("**/invitations/sheet")
    links = scanned(command.screenshot(full_page=True))
    assert links == sorted(each["scan_url"] for each in incident.post("/invitations/sheet"))
    assert [urlsplit(each).netloc for each in links] == [address] * (len(ROLES) - 1)
    printed = command.pdf(prefer_css_page_size=True)
    assert re.findall(rb"/MediaBox \[0 0 (\d+) (\d+)\]", printed) == [(b"612", b"792")]

    (link,) = scanned(command.get_by_alt_text("QR code for Triage").screenshot())
    phone = devices.new((360, 740))
    phone.goto(link.removeprefix(f"http://{address}"))
    fill(phone, {"Your call sign": "Engine 41"})
    press(phone, "Open my board")
    expect_live(phone)
    assert phone.url.endswith("/triage")
    expect(phone.locator(".who")).to_have_text("Engine 41")
