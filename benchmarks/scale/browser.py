"""How each board feels in Chromium with its processor slowed four times."""

import time
from statistics import median
from urllib.parse import urlsplit

import httpx
from playwright.sync_api import sync_playwright

from benchmarks.latency import AWAIT_COUNT
from benchmarks.scale.crew import API
from benchmarks.scale.scene import Scene
from tests.support.browser import LAPTOP, SIZES, Devices, launch

SLOWDOWN, UPDATES = 4, 7
#: Notes the first frame after the socket's first message has been drawn.
AWAIT_LIVE = """window.live = new Promise((resolve) =>
  document.addEventListener("htmx:ws:after:message:incoming",
    () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now()))), { once: true }));"""
TAP = """async () => {
  const began = performance.now();
  document.querySelector(".who").click();
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - began;
}"""


def measure(client: httpx.Client, scene: Scene) -> dict[str, tuple[float, float | None, float]]:
    """By board, milliseconds to open with nothing cached, to show a new patient, and to answer a tap."""
    tokens = {path.split("/")[3]: token for path, token in scene.sockets}
    figures = {}
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for board, token in tokens.items():
            # By the middle of an incident, the server has drawn each board before.
            client.get(
                f"/incidents/1/{board}", headers={"Authorization": f"Bearer {token}"}
            ).raise_for_status()
            devices = Devices(browser, urlsplit(str(client.base_url)).port)
            page = devices.new(SIZES.get(board, LAPTOP))
            page.add_init_script(AWAIT_LIVE)
            page.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
            page.goto(f"/join/{token}")
            opened, updates = page.evaluate("live"), []
            for _ in range(UPDATES if page.locator("[data-count]").count() else 0):
                page.wait_for_timeout(200)
                page.evaluate(AWAIT_COUNT, ["red", int(page.locator("[data-count=red]").inner_text()) + 1])
                sent = time.time()
                client.post(f"{API}/patients", json={"category": "red"}).raise_for_status()
                updates.append(page.evaluate("moment") - 1000 * sent)
            figures[board] = opened, median(updates) if updates else None, page.evaluate(TAP)
            devices.close()
        browser.close()
    return figures
