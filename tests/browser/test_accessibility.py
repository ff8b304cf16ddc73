from urllib.parse import urlsplit

import pytest
from axe_playwright_python.base import AXE_SCRIPT

from app.routes.pages.screens import SCREENS
from tests.support.browser import press, show
from tests.support.command_scene import set_the_scene
from tests.support.demo import drill_under_way
from tests.support.enquiries import enquire
from tests.support.taps import IN_ONE_HAND

OFFICE = ("/", "/dispatch", "/hospitals", "/plans", "/accounts", "/tags", "/sign-in", "/join")
#: A theme changes only colours, so at night only the rules about colour are run again.
AUDIT = """async () => {
  // New advice is dimmed, and cannot be pressed, for its first moment.
  const settle = () => document.getAnimations().forEach((each) => each.finish());
  addEventListener("animationstart", settle);
  settle();
  const faults = [];
  const colour = ["color-contrast", "link-in-text-block"];
  const day = {rules: {region: {enabled: false}}}; // It is slow, and never serious.
  for (const [theme, only] of [["day", day], ["night", {runOnly: colour}]]) {
    document.documentElement.dataset.theme = theme;
    const {violations} = await axe.run({...only, resultTypes: ["violations"], preload: false});
    for (const {id, impact, nodes} of violations) {
      const where = nodes.map((each) => each.target);
      if (["serious", "critical"].includes(impact)) faults.push(`${theme}, ${id}: ${where}`);
    }
  }
  return faults;
}"""


def audit(page, path):
    assert page.goto(path).ok, path
    page.evaluate(AXE_SCRIPT)  # Through the debugger, so the page's security policy stays as it is.
    return page.evaluate(AUDIT)


@pytest.mark.slow
def test_axe_finds_nothing_serious_on_any_page_in_either_theme(server, admin, devices):
    incident = drill_under_way(server, admin)
    set_the_scene(incident)
    enquire(incident, "Test Name")
    door = f"hospital?hospital_id={incident.get('/hospitals')[0]['id']}"
    names = (*SCREENS, door, "patients/1", "plan", "invitations/sheet", "after-action", "replay", "paperwork")
    page = devices.new(extra_http_headers={"Authorization": f"Bearer {server.token}"})
    found = {
        path: audit(page, path) for path in (*(f"/incidents/{incident.id}/{name}" for name in names), *OFFICE)
    }
    assert {path: faults for path, faults in found.items() if faults} == {}


@pytest.mark.slow
def test_axe_finds_nothing_serious_in_any_section_of_a_phones_boards(server, admin, devices):
    incident = drill_under_way(server, admin)
    incident.as_role("staging").post("/hazards", text="Fuel on the road")
    incident.patient("red", age_years=4), incident.unit(call_sign="Medic 99")
    page, found = devices.join(incident, "command", IN_ONE_HAND, has_touch=True), {}
    for name in ("solo", "treatment", "command", "medical", "transportation"):
        found[name] = audit(page, f"/incidents/{incident.id}/{name}")
        for section in page.locator("[data-show-section]").all()[1:]:
            section.click()
            found[name] += page.evaluate(AUDIT)
    show(page, "next")
    page.locator("[data-sheet=unit]").first.click()
    found["a unit's sheet"] = page.evaluate(AUDIT)

    out = next(each for each in incident.get("/transports") if each["status"] == "en_route")
    link = incident.post("/invitations", role="crew", unit_id=out["unit_id"])["url"]
    cab = devices.new(IN_ONE_HAND)
    found["crew"] = audit(cab, urlsplit(link).path)
    for opener in ("Patient worse", "Diverting"):
        press(cab, opener)
        found[opener] = cab.evaluate(AUDIT)
        press(cab, "Close")
    assert {place: faults for place, faults in found.items() if faults} == {}
