"""Chromium as it is used at a scene: plain HTTP, a name that is not localhost, and no internet."""

import os
import shutil
from urllib.parse import urlsplit

from playwright.sync_api import expect

from app.vocabulary import CATEGORIES, UNTRIAGED

HOST = "field.test"
PATIENCE_MS = 45_000
LAPTOP, TABLET, PHONE = (1366, 768), (1180, 820), (390, 844)
SMALL_PHONE = (360, 740)
SIZES = {"triage": PHONE, "treatment": TABLET}
ARGUMENTS = (
    f"--host-resolver-rules=MAP {HOST} 127.0.0.1, MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
)
#: Chromium logs these for a refused request or a cut link, which the pages are meant to cope with.
NETWORK_NOISE = ("Failed to load resource", "WebSocket connection to", "htmx: htmx:ws:error: [object Event]")
WATCH = """
addEventListener("securitypolicyviolation", (event) =>
  console.error(`${event.violatedDirective} blocked ${event.blockedURI}`));
window.alarms = 0;
document.addEventListener("mci:alarm", () => window.alarms++);
// A test taps faster than any hand. The pad is told that taps are `tapGap` ms apart, unless that is null.
window.tapGap = 1000;
let tappedAt = 0;
addEventListener("click", (event) => {
  if (window.tapGap === null || !event.target.closest?.("[data-triage], .sex-and-age")) return;
  Object.defineProperty(event, "timeStamp", { value: (tappedAt += window.tapGap) });
}, true);
"""

expect.set_options(timeout=PATIENCE_MS)


def chromium_path():
    """With no Chromium named or on the path, Playwright uses its own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    chosen = os.environ.get("CHROMIUM")
    return (shutil.which(chosen) or chosen) if chosen else next(filter(None, map(shutil.which, names)), None)


def launch(playwright, *, light=False):
    """`light` prefers the headless shell: the same engine, with no browser window to build per device."""
    shell = shutil.which("chromium-headless-shell") if light and not os.environ.get("CHROMIUM") else None
    return playwright.chromium.launch(executable_path=shell or chromium_path(), args=ARGUMENTS)


class Devices:
    """Each device is a browser context with its own cookies. `faults` collects what none of them may do."""

    def __init__(self, browser, port):
        self.browser, self.port = browser, port
        self.faults, self._contexts = [], []

    def new(self, size=LAPTOP, *, port=None, **options):
        """A blank page on a new device. `port` is that of a link to the server, if it goes through one."""
        address = f"{HOST}:{port or self.port}"
        viewport = {"width": size[0], "height": size[1]}
        context = self.browser.new_context(base_url=f"http://{address}", viewport=viewport, **options)
        self._contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(WATCH)

        def check_origin(request):
            url = urlsplit(request.url)
            if url.scheme not in ("data", "blob") and url.netloc != address:
                self.faults.append(f"Request to another origin: {request.url}")

        context.on("request", check_origin)
        context.on("page", lambda page: page.on("websocket", check_origin))
        context.on("weberror", lambda fault: self.faults.append(f"Page error: {fault.error.stack}"))
        context.on("console", self._check_console)
        return context.new_page()

    def _check_console(self, message):
        if message.type == "error" and not message.text.startswith(NETWORK_NOISE):
            self.faults.append(f"Console error: {message.text}")

    def join(self, incident, role, size=None, *, hospital=None, **options):
        """A new device that has followed an invitation to its board."""
        page = self.new(size or SIZES.get(role, LAPTOP), **options)
        invitation = incident.post("/invitations", role=role, hospital_id=hospital and hospital["id"])
        return visit(page, urlsplit(invitation["url"]).path)

    def close(self):
        for context in self._contexts:
            context.close()


def visit(page, path):
    page.goto(path)
    expect_live(page)
    return page


def expect_live(page):
    expect(page.locator("#connection")).to_have_attribute("data-state", "live")


def catch_up(incident, *pages):
    """Waits until each page shows the incident's last entry."""
    sequence = str(incident.sequence)
    for page in pages:
        expect(page.locator("#sequence")).to_have_attribute("data-sequence", sequence)


def expect_counts(*pages, **counts):
    """Waits for the top strip of each page to show these colours, none of any other, and their sum."""
    figures = [counts.get(name, 0) for name in (*CATEGORIES, UNTRIAGED)]
    for page in pages:
        expect(page.locator("[data-count]")).to_have_text([str(each) for each in (*figures, sum(figures))])


def stop_the_stopwatch(page):
    """So that a loaded machine cannot turn a tap into a long press, or a double tap into two."""
    page.evaluate("() => { const now = performance.now(); performance.now = () => now; }")


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def press(within, *names):
    for name in names:
        button(within, name).click()


def be_guided(page, method, *answers):
    page.locator(f'[data-guide="{method}"]').click()
    press(page.locator("#guide"), *answers)


def field(within, label):
    return within.get_by_role("textbox", name=label, exact=True)


def fill(within, values):
    for label, value in values.items():
        within.get_by_label(label, exact=True).filter(visible=True).fill(value)


def dialog(page):
    return page.locator("#dialog")


def panel(page, name):
    return page.locator(f"#panel-{name}")


def show(page, section):
    """On a narrow screen, chooses a section of the board."""
    page.locator(f'[data-show-section="{section}"]').click()


def submit(page, opener, values, name):
    """Opens a dialog, types into it and saves, which closes it."""
    press(page, opener)
    opened = page.locator("dialog[open]")
    fill(opened, values)
    press(opened, name)
    expect(opened).to_have_count(0)


def pick(page, *labels):
    """Ticks patients, a unit and a hospital on the transportation board."""
    for label in labels:
        choice(page, label).check()


def choice(page, label):
    return page.locator(f'input[form="load"][data-label="{label}"]')
