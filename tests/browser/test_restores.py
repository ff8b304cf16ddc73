"""Boards in Chromium, while the server is put back to a backup."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    PHONE,
    catch_up,
    expect_counts,
    expect_live,
    panel,
    press,
    visit,
)
from tests.support.offline import expect_waiting, lose_signal, tap, wait_until_sent

COLORS = ("red", "yellow", "green", "black")
HELD = """async () => JSON.stringify(await Promise.all([["mci", "outbox"], ["mci-journal", "journal"]].map(
  ([name, store]) => new Promise((resolve) => {
    indexedDB.open(name).onsuccess = ({ target }) => {
      const all = target.result.transaction(store).objectStore(store).getAll();
      all.onsuccess = () => resolve(all.result);
    };
  }))))"""
PERFORM = """async (request) => {
  await (await import("/static/js/actions.js")).perform(document.createElement("button"), request);
}"""


def open_outbox(page):
    page.locator(".who").click()
    press(page.locator("#menu"), "Saved and waiting")
    return page.locator("#outbox")


def add_named(tablet, name):
    tablet.evaluate(
        PERFORM, {"path": "patients", "body": {"category": "red", "name": name, "injuries": "Burns"}}
    )


@pytest.mark.slow
def test_two_phones_enter_twenty_after_the_last_backup_and_the_server_ends_with_exactly_those(
    incident, devices, link, backups
):
    phones = [devices.join(incident, "triage"), devices.join(incident, "triage", port=link.port)]
    file = backups.make()
    for number in range(20):
        tap(phones[number % 2], f"T{number}" if number % 3 else "", COLORS[number % 4])
    expect_counts(*phones, red=5, yellow=5, green=5, black=5)
    entered, second_tab = incident.get("/patients"), visit(phones[0].context.new_page(), phones[0].url)
    lose_signal(link, phones[1])
    expect(open_outbox(phones[1])).not_to_contain_text("The server has everything")

    backups.restore(file, fresh_machine=True)
    expect_counts(second_tab, red=5, green=5)
    link.restore()
    expect_counts(*phones, red=5, yellow=5, green=5, black=5)
    visit(phones[1], phones[1].url)
    expect(open_outbox(phones[1])).to_contain_text("Nothing is waiting. After the restore")
    assert incident.get("/patients") == entered
    assert sum(each["sent_again"] for each in incident.get("/log")) == 20

    press(phones[0].locator("#result"), "Undo")  # It has been on the screen since before the restore.
    expect_counts(phones[0], red=5, yellow=5, green=4, black=5)
    last = max((each for each in entered if each["category"] == "green"), key=lambda each: each["found_at"])
    assert incident.get("/patients") == [each for each in entered if each != last]


def test_a_board_shows_what_waits_for_another_device_and_sends_its_undos_and_units_again(
    incident, devices, link, backups
):
    phone, command = (
        devices.join(incident, "triage", port=link.port),
        devices.join(incident, "command", PHONE),
    )
    file = backups.make()
    tap(phone, "T1", "green")
    expect_counts(command, green=1)
    tap(phone, "T2", "black")
    expect(phone.locator("#result")).to_contain_text("T2 saved")
    press(phone.locator("#result"), "Undo")
    expect(phone.locator("#result")).to_contain_text("Undone")
    catch_up(incident, command)
    path = f"patients/{incident.get('/patients')[0]['id']}/triage"
    command.evaluate(PERFORM, {"path": path, "body": {"category": "red"}})
    command.evaluate(PERFORM, {"path": "units", "body": {"call_sign": "Medic 1", "kind": "als_ambulance"}})
    units = incident.get("/units")
    lose_signal(link, phone)
    backups.restore(file)

    outbox = open_outbox(command)
    expect(outbox).to_contain_text("To be sent again (1)")
    expect(outbox).to_contain_text("This waits for T1")
    expect(outbox).not_to_contain_text("Nothing is waiting")
    expect_waiting(command, 1)
    link.restore()
    expect(outbox).to_contain_text("Nothing is waiting")
    expect(panel(phone, "my_entries")).to_contain_text("Undone: T2")
    assert (incident.colours(), incident.get("/units")) == ({"red": 1}, units)


def test_a_phone_that_joined_after_the_backup_sends_its_entries_when_it_joins_again(
    incident, devices, backups
):
    invitation = f"/join/{incident.post('/invitations', role='triage')['token']}"
    file, phone = backups.make(), visit(devices.new(PHONE), invitation)
    tap(phone, "T1", "red")
    expect(phone.locator("#result")).to_contain_text("T1 saved")
    backups.restore(file)

    expect(phone.locator("#left-over")).to_contain_text("Join the incident again")
    expect_counts(visit(phone, invitation), red=1)


def test_a_device_lets_go_of_names_at_closing_and_never_sends_an_erased_one_again(incident, devices, backups):
    tablet, file = devices.join(incident, "treatment"), backups.make()
    add_named(tablet, "Maria Example")
    assert "Maria" in tablet.evaluate(HELD)
    incident.post("/close", override_reason="Over")
    assert any("Maria" not in tablet.evaluate(HELD) or tablet.wait_for_timeout(50) for _ in range(900))
    incident.post("/erase", confirm=True)
    backups.restore(file, fresh_machine=True)

    expect(tablet.locator("#epoch")).not_to_have_attribute("data-epoch", "1")
    expect(open_outbox(tablet)).to_contain_text("After the restore")
    assert [(each["category"], each["name"], each["injuries"]) for each in incident.get("/patients")] == [
        ("red", None, None)
    ]


def test_an_action_says_what_its_author_had_seen_when_it_was_made(incident, devices, link):
    patient = incident.patient("red", tag="T1")
    tablet, seen = devices.join(incident, "treatment", port=link.port), incident.sequence
    sent, path = [], f"patients/{patient['id']}"
    tablet.on("request", lambda each: "/patients/" in each.url and sent.append(each.post_data_json))
    tablet.evaluate(PERFORM, {"path": f"{path}/resolve", "body": {"category": "red"}})
    lose_signal(link, tablet)
    tablet.evaluate(PERFORM, {"path": f"{path}/tourniquet", "body": {"occurred_at": patient["found_at"]}})
    tablet.evaluate(PERFORM, {"path": f"{path}/release", "body": {"reason": "Went home"}})
    expect_waiting(tablet, 2)
    incident.patient("green")
    link.restore()
    wait_until_sent(tablet)

    assert [(each.get("seen"), each["epoch"]) for each in sent] == [(seen, 1), (None, 1), (seen, 1)]
    assert incident.reread(patient)["status"] == "released"


def test_an_entry_that_the_first_release_left_waiting_still_goes_through(incident, devices, link):
    phone = devices.join(incident, "triage", port=link.port)
    phone.evaluate(
        """() => import("/static/js/outbox/storage.js").then(({ inStore }) => inStore("outbox", (store) => {
          const { incident, opened } = document.body.dataset;
          const entry = { incident, opened, board: "triage", method: "POST", state: "waiting" };
          const [key, path] = ["a".repeat(28), `/api/v1/incidents/${incident}/patients`];
          const stamp = (ago) => ({ server: Date.now() - ago, device: Date.now() - ago, sure: true });
          store.put({ ...entry, key, order: 1, makes: "patient", category: "green", label: "T1", path,
            body: { tag: "T1", category: "green" }, stamp: stamp(9000) });
          store.put({ ...entry, key: "b".repeat(28), order: 2, patient: `new-${key}`, category: "red",
            label: "T1 re-triaged red", path: `${path}/new-${key}/triage`, body: { category: "red" },
            stamp: stamp(5000) });
        }))"""
    )
    expect_counts(visit(phone, phone.url), red=1)


def test_a_phone_that_joins_another_incident_as_staging_shows_only_that_something_waits_and_for_where(
    incident, open_incident, devices
):
    tablet = devices.join(incident, "treatment", PHONE)
    tablet.route(
        f"**{incident.path}/patients", lambda route: route.fulfill(status=503, json={"detail": "Busy"})
    )
    tablet.evaluate(PERFORM, {"path": "patients", "body": {"tag": "T1"}})
    add_named(tablet, "Maria Example")
    visit(
        tablet, f"/join/{open_incident(name='Warehouse fire').post('/invitations', role='staging')['token']}"
    )

    press(tablet, "2 waiting")
    outbox = tablet.locator("#outbox")
    expect(outbox.locator("li")).to_have_text(
        ["An entry for Bus rollover, from the treatment boardWaiting"] * 2
    )
    tablet.route(
        f"**{incident.path}/patients", lambda route: route.fulfill(status=409, json={"detail": "T1 is"})
    )
    expect(outbox.locator(".notice")).to_have_count(2)
    for secret in ("Maria", "Burns", "T1", "Red"):
        assert secret not in outbox.inner_html()
    expect_live(tablet)
