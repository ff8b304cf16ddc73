"""With no signal, a phone shows the color that the server will. One table of cases tests both."""

import json
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser import PHONE, catch_up, dialog, press
from tests.support.offline import expect_waiting, lose_signal, tap, wait_until_sent

CASES = json.loads((Path(__file__).parents[1] / "support" / "standing_cases.json").read_text())
DO = """async ([tag, verb, category, location]) => {
  const { perform } = await import("/static/js/actions.js");
  const { everyone } = await import("/static/js/roster.js");
  const request = verb === "enter"
    ? { path: "patients", body: { tag, category, location } }
    : { path: `patients/${everyone().find((each) => each.label === tag).id}/triage`, body: { category } };
  await perform(document.createElement("button"), request);
}"""
SHOWN = """async () => Object.fromEntries((await import("/static/js/roster.js")).everyone()
  .map((each) => [each.label, [each.category, Boolean(each.conflict)]]))"""


def by_another_device(incident, tag, verb, category=None):
    if verb == "enter":
        return incident.patient(category, tag=tag)
    (patient,) = (each for each in incident.get("/patients") if each["tag"] == tag)
    if verb == "triage":
        return incident.on(patient, "triage", category=category)
    return incident.post("/departures", call_sign=f"Car {tag}", patient_ids=[patient["id"]])


def test_the_phone_and_the_server_agree_on_every_case_in_the_table(incident, devices, link):
    phone, cases = (
        devices.join(incident, "triage", port=link.port),
        {f"T{n}": each for n, each in enumerate(CASES)},
    )
    for tag, case in cases.items():
        for who, *step in case["online"]:
            by_another_device(incident, tag, *step) if who == "other" else phone.evaluate(DO, [tag, *step])
            catch_up(incident, phone)
    lose_signal(link, phone)
    for tag, case in cases.items():
        for step in case["offline"]:
            phone.evaluate(DO, [tag, *step])

    wanted = {case["name"]: [case["color"], case["clash"]] for case in CASES}
    assert {cases[tag]["name"]: each for tag, each in phone.evaluate(SHOWN).items()} == wanted
    link.restore()
    wait_until_sent(phone)
    stands = {
        cases[each["tag"]]["name"]: [each["category"], each["conflict"]] for each in incident.get("/patients")
    }
    assert stands == wanted


def test_a_red_entered_again_and_re_triaged_green_with_no_signal_shows_red_with_the_clash(
    incident, devices, link
):
    incident.patient("red", tag="T1")
    phone = devices.join(incident, "triage", PHONE, port=link.port)
    lose_signal(link, phone)
    tap(phone, "T1", "red")
    expect(phone.locator("#result")).to_contain_text("It may be two people")
    press(phone, "Open T1")
    press(dialog(phone), "Green")
    expect_waiting(phone, 2)

    expect(phone.locator("#patient-now > p .colour")).to_have_text("Red")
    expect(phone.locator("#patient-now > p")).to_contain_text("may be two people")
    expect(phone.locator("#unsent li").first).to_contain_text("Stays red")
