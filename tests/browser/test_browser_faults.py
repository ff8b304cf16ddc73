"""Faults that are reported of Safari, each imposed on Chromium. `docs/browsers.md` lists them."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, dialog, expect_counts, press, visit
from tests.support.offline import expect_waiting, lose_signal, tap

#: A transaction that never ends, as in a tab that Safari has frozen.
HOLD_THE_DATABASE = """() => new Promise((held) => {
  indexedDB.open("mci").onsuccess = ({ target: { result } }) => {
    const store = result.transaction([...result.objectStoreNames], "readwrite").objectStore("outbox");
    const spin = () => { held(); if (!window.letGo) store.count().onsuccess = spin; };
    spin();
  };
})"""
NOTE_DATABASES = """
window.databases = new Set();
const { transaction } = IDBDatabase.prototype;
IDBDatabase.prototype.transaction = function (...all) {
  databases.add(this);
  return transaction.apply(this, all);
};"""
AS_ON_IOS_15 = """
delete AbortSignal.timeout;
for (const name of ["hidePopover", "showPopover", "togglePopover", "popover"])
  delete HTMLElement.prototype[name];
"""
#: Audio that runs only after a touch, and that a phone call can stop.
MUTE_UNTIL_TOUCHED = """
window.tones = 0;
let touched = false;
addEventListener("pointerdown", () => (touched = true), true);
window.AudioContext = class extends AudioContext {
  constructor() { super(); window.audio = this; this.become("suspended"); }
  become(state) {
    Object.defineProperty(this, "state", { value: state, configurable: true });
    this.dispatchEvent(new Event("statechange"));
  }
  async resume() { if (touched) this.become("running"); }
  interrupt() { touched = false; this.become("interrupted"); }
};
OscillatorNode.prototype.start = OscillatorNode.prototype.stop = () => (window.tones += 0.5);
"""
WAKE_LOCKS = """
window.locks = [];
const request = async () => locks[locks.push(Object.assign(new EventTarget(), { released: false })) - 1];
Object.defineProperty(navigator, "wakeLock", { value: { request } });
"""


def join_with(script, devices, incident, role="triage", **options):
    page = devices.new(PHONE, **options)
    page.add_init_script(script)
    return visit(page, urlsplit(incident.post("/invitations", role=role)["url"]).path)


@pytest.mark.slow
def test_while_another_tab_holds_the_database_taps_are_sent_and_outlast_a_reload(incident, devices, link):
    phone = devices.join(incident, "triage", port=link.port)
    frozen = phone.context.new_page()
    frozen.goto("/healthz")
    frozen.evaluate(HOLD_THE_DATABASE)
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)

    phone.route("**/patients", lambda route: route.abort())
    tap(phone, "A2", "yellow")
    visit(phone, phone.url)
    expect(phone.locator("#unsent")).to_contain_text("A2")
    phone.unroute("**/patients")
    expect_counts(phone, red=1, yellow=1)

    frozen.evaluate("window.letGo = true")
    visit(phone, phone.url)
    press(phone, "Green, minor")
    expect_counts(phone, red=1, yellow=1, green=1)
    assert len(incident.get("/patients")) == 3


def test_a_database_that_was_closed_in_the_background_is_opened_again(incident, devices, link):
    phone = join_with(NOTE_DATABASES, devices, incident, port=link.port)
    lose_signal(link, phone)
    phone.evaluate("databases.forEach((each) => each.close())")
    tap(phone, "A1", "red")
    expect(phone.locator("#result")).to_contain_text("A1 not sent yet")
    expect_waiting(phone, 1)
    link.restore()
    expect_counts(phone, red=1)


def test_without_popovers_or_request_timeouts_the_menu_dialogs_and_entries_work(incident, devices):
    phone = join_with(AS_ON_IOS_15, devices, incident)
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)
    press(phone, "Menu for Triage", "Alert everyone to a hazard")
    expect(dialog(phone).get_by_label("What and where")).to_be_visible()
    expect(phone.locator("#menu")).to_be_hidden()


def test_an_older_browser_is_told_so_and_shown_no_board(incident, devices):
    phone = devices.new(PHONE)
    phone.add_init_script("delete Array.prototype.findLast")
    phone.goto(urlsplit(incident.post("/invitations", role="triage")["url"]).path)
    expect(phone.get_by_role("alert")).to_contain_text("iOS 15.4 or later")
    expect(phone.get_by_role("button")).to_have_count(0)


def test_a_board_says_when_it_cannot_sound_and_a_touch_brings_the_sound_back(incident, devices):
    desk = join_with(MUTE_UNTIL_TOUCHED, devices, incident, "dispatch")
    name, root = desk.locator(".strip .name"), desk.locator("html")
    for _ in ("when it opens", "after a phone call"):
        expect(root).to_have_attribute("data-sound", "off")
        assert "sound" in name.evaluate("(name) => getComputedStyle(name, '::before').content")
        name.click()
        expect(root).to_have_attribute("data-sound", "on")
        desk.evaluate("tones = 0")
        request = incident.post("/requests", kind="bus")
        expect(desk.locator(f"[id$='request-{request['id']}']")).to_be_visible()
        assert desk.evaluate("new Promise((go) => setTimeout(go, 50)).then(() => tones)") == 2
        desk.evaluate("audio.interrupt()")


def test_the_screen_is_kept_awake_where_it_may_be_and_the_menu_says_where_not(incident, devices):
    awake, plain = join_with(WAKE_LOCKS, devices, incident), devices.join(incident, "triage")
    for page in (awake, plain):
        press(page, "Menu for Triage")
    expect(plain.locator("#may-sleep")).to_be_visible()
    expect(awake.locator("#may-sleep")).to_be_hidden()

    awake.evaluate("locks[0].released = true; document.dispatchEvent(new Event('visibilitychange'))")
    assert awake.evaluate("locks.length") == 2
    expect(awake.locator("body")).to_have_css("overscroll-behavior-y", "none")
