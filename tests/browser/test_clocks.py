"""Wrong clocks, on the laptop and on the phones."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, dialog, expect_counts, press, visit
from tests.support.clocks import near
from tests.support.offline import expect_waiting, lose_signal, tap

MINUTE, DAY = 60_000, 86_400_000
#: `step` changes the device's clock. `sleep` hides the page, and stops the stopwatch while time passes.
CLOCK = """(() => {
  const now = Date.now.bind(Date);
  let [wrongBy, hidden] = [0, false];
  Date.now = () => now() + wrongBy;
  Object.defineProperty(document, "hidden", { get: () => hidden });
  const hide = (state) => { hidden = state; document.dispatchEvent(new Event("visibilitychange")); };
  window.step = (by) => { wrongBy += by; };
  window.sleep = (by) => { hide(true); wrongBy += by; hide(false); };
})()"""


def phone_with_a_clock(devices, incident, link):
    phone = devices.join(incident, "triage", port=link.port)
    phone.context.add_init_script(CLOCK)
    return visit(phone, phone.url)


def test_command_puts_a_fast_laptop_right_while_a_phone_has_no_signal(laptop, open_incident, devices, link):
    laptop.step(hours=1)
    incident = open_incident()
    phone = devices.join(incident, "triage", port=link.port)
    tap(phone, "A1", "green")
    expect_counts(phone, green=1)
    lose_signal(link, phone)
    tap(phone, "A2", "red")
    expect_waiting(phone, 1)
    command = devices.join(incident, "command")
    alert = command.locator("#panel-alerts .alert", has_text="2 devices say")
    expect(alert).to_contain_text("1 h fast")

    press(alert, "Seen")
    press(command, "Incident details")
    press(dialog(command), "Put the times right")

    expect(command.locator("#panel-latest")).to_contain_text("All times were moved back by 1 h")
    expect(button(command, "Put the times right")).to_have_count(0)
    laptop.wait(minutes=3)
    link.restore()
    expect_counts(command, green=1, red=1)
    assert [near(each["found_at"], datetime.now(UTC)) for each in incident.get("/patients")] == [True, True]


@pytest.mark.parametrize("reload", [False, True])
def test_taps_with_no_signal_keep_their_times_through_sleep_and_steps(
    laptop, incident, devices, link, reload
):
    phone, times = phone_with_a_clock(devices, incident, link), []
    lose_signal(link, phone)

    def enter():
        times.append(laptop.true_time())
        tap(phone, f"A{len(times)}", "red")
        expect_waiting(phone, len(times))

    enter()
    laptop.wait(minutes=10)
    phone.evaluate(f"sleep({10 * MINUTE})")
    enter()
    for step in (40 * DAY, -40 * DAY - 60 * MINUTE, 70 * MINUTE - 55 * 365 * DAY):
        phone.evaluate(f"step({step})")
        enter()
    address = phone.url
    if reload:
        phone.on("dialog", lambda asked: asked.accept())
        phone.goto("about:blank")
    link.restore()
    if reload:
        visit(phone, address)

    expect_counts(phone, red=5)
    errors = [
        datetime.fromisoformat(one["found_at"]) - at
        for one, at in zip(incident.get("/patients"), times, strict=True)
    ]
    assert max(map(abs, errors)) < timedelta(seconds=15), errors
