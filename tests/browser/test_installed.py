"""With HTTPS, a board opens with no signal."""

import threading
from base64 import b64encode
from datetime import timedelta
from hashlib import sha256

import pytest
import uvicorn
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from playwright.sync_api import expect

from app.network import local_authority
from app.server import create_app, listen
from tests.support.browser import (
    ARGUMENTS,
    HOST,
    be_guided,
    chromium_path,
    dialog,
    expect_counts,
    press,
    visit,
)
from tests.support.clocks import moment
from tests.support.link import Link
from tests.support.offline import expect_waiting, tap


@pytest.fixture
def secure(server, chromium, tmp_path):
    """A phone that trusts the local certificate, and its link to a second server on the same database."""
    files = local_authority.local_certificate(tmp_path / "tls", [HOST])
    listener = listen("127.0.0.1", 0)
    link = Link(listener.getsockname()[1])
    options = {"ssl_certfile": files.cert, "ssl_keyfile": files.key, "timeout_graceful_shutdown": 1}
    https = uvicorn.Server(uvicorn.Config(create_app(server.settings), log_level="critical", **options))
    thread = threading.Thread(target=https.run, args=([listener],), daemon=True)
    thread.start()
    key = local_authority.read_certificate(files.cert).public_key()
    digest = sha256(key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)).digest()
    phone = chromium.browser_type.launch_persistent_context(
        tmp_path / "profile",
        executable_path=chromium_path(),
        args=[*ARGUMENTS, f"--ignore-certificate-errors-spki-list={b64encode(digest).decode()}"],
        base_url=f"https://{HOST}:{link.port}",
        viewport={"width": 360, "height": 740},
    )
    yield phone, link
    phone.close()
    link.close()
    https.should_exit = True
    thread.join(10)


@pytest.mark.slow
def test_it_installs_and_a_board_opens_with_no_signal_and_its_entries_arrive_later(incident, secure):
    browser, link = secure
    known = incident.patient("green", tag="A1")
    phone = visit(browser.new_page(), f"/join/{incident.post('/invitations', role='triage')['token']}")
    board = phone.url
    assert browser.new_cdp_session(phone).send("Page.getInstallabilityErrors")["installabilityErrors"] == []
    expect(phone.locator("html")).to_have_attribute("data-kept-at", str(incident.sequence))
    phone.close()

    link.cut()
    phone = browser.new_page()
    phone.goto("/")
    expect(phone).to_have_url(board)
    expect(phone.locator("#connection")).to_contain_text("Offline")
    be_guided(phone, "start", "Yes")
    expect(phone.locator("#outbox-state")).to_have_text("1 waiting")
    phone.reload()
    press(phone, "Find, re-triage")
    dialog(phone).get_by_text("A1", exact=True).click()
    press(dialog(phone), "Red")
    expect(phone.locator("#outbox-state")).to_have_text("2 waiting")

    link.restore()
    expect_counts(phone, red=1, green=1)
    assert incident.reread(known)["category"] == "red"

    visit(phone, board)
    press(phone, "Menu for Triage", "Sign out")
    expect(phone.get_by_role("heading", name="Join an incident")).to_be_visible()
    link.cut()
    phone.goto(board)
    expect(phone.get_by_role("heading")).to_have_text("No signal")


def test_a_board_opened_with_no_signal_keeps_time_although_the_phones_clock_went_back(incident, secure):
    browser, link = secure
    phone = visit(browser.new_page(), f"/join/{incident.post('/invitations', role='triage')['token']}")
    expect(phone.locator("html")).to_have_attribute("data-kept-at", str(incident.sequence))
    link.cut()
    browser.add_init_script("{ const now = Date.now; Date.now = () => now() - 86_400_000; }")
    phone.reload()

    before, after = tap(phone, "A1", "red")
    expect_waiting(phone, 1)
    link.restore()

    expect_counts(phone, red=1)
    slack = timedelta(seconds=5)
    assert before - slack < moment(incident.get("/patients")[0]["found_at"]) < after + slack
