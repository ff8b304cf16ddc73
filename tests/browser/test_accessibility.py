import pytest
from axe_playwright_python.base import AXE_SCRIPT

from app.routes.pages.screens import SCREENS
from tests.support.command_scene import set_the_scene
from tests.support.demo import drill_under_way
from tests.support.enquiries import enquire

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
