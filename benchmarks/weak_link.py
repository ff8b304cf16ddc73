"""How long Triage and Transportation take to go live on a weak link, the first time and after that.

Run `python -m benchmarks.weak_link` in the project's folder. It exits with 1 if a target is missed.
"""

import argparse
import os
import platform
import sys
from dataclasses import dataclass
from statistics import median
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.latency import serving
from benchmarks.throttle import Throttle
from tests.support.browser import PHONE, Devices, launch
from tests.support.driving import Incident
from tests.support.houston import Collision

BOARDS = ("triage", "transportation")
UNITS = 12
BITS_A_SECOND, ROUND_TRIP_SECONDS = 400_000, 0.3
TARGET_SECONDS = {"first": 5.0, "again": 2.0}
#: Notes the first frame after each kind of message has been drawn. The clock starts with the navigation.
AWAIT_LIVE = """
const drawn = (wanted) => new Promise((resolve) =>
  document.addEventListener("htmx:ws:after:message:incoming", ({ detail }) => wanted(detail)
    && requestAnimationFrame(() => setTimeout(() => resolve(performance.now() / 1000)))));
window.live = drawn(() => true);
window.bySocket = drawn((detail) => !detail.polled);"""


@dataclass(frozen=True)
class Opening:
    live: float
    by_socket: float
    kilobytes: float
    requests: int


def busy_incident(incident: Incident) -> Incident:
    """Everyone is still at the scene, and there are units to advise loads for."""
    for _ in range(UNITS):
        incident.unit()
    return incident


def time_opening(page: Page, link: Throttle, path: str) -> Opening:
    page.goto("about:blank")
    link.start_afresh()
    page.goto(path, wait_until="commit")
    live = page.evaluate("live")
    kilobytes, requests = link.bytes_down / 1000, link.requests
    return Opening(live, page.evaluate("bySocket"), kilobytes, requests)


def measure(browser: Browser, incident: Incident, link: Throttle, board: str) -> dict[str, Opening]:
    """A new phone follows an invitation. Then it leaves its board, and opens it again."""
    devices = Devices(browser, link.port)
    page = devices.new(PHONE)
    page.add_init_script(AWAIT_LIVE)
    first = time_opening(page, link, urlsplit(incident.post("/invitations", role=board)["url"]).path)
    again = time_opening(page, link, f"/incidents/{incident.id}/{board}")
    devices.close()
    if devices.faults:
        raise SystemExit("\n".join(devices.faults))
    return {"first": first, "again": again}


def report(runs: dict[str, list[dict[str, Opening]]]) -> bool:
    """Prints the figures, and says whether each median meets its target."""
    print(f"{'':<24}{'live, s':>8}{'worst':>8}{'socket':>8}{'kB':>6}{'requests':>10}")
    met = True
    for board, results in runs.items():
        for visit, target in TARGET_SECONDS.items():
            found = [each[visit] for each in results]
            live = median(each.live for each in found)
            met &= live <= target
            print(
                f"{f'{board}, {visit}':<24}{live:8.2f}{max(each.live for each in found):8.2f}"
                f"{median(each.by_socket for each in found):8.2f}"
                f"{median(each.kilobytes for each in found):6.0f}"
                f"{median(each.requests for each in found):10.0f}"
                f"  Target {target:.0f} s: {'met' if live <= target else 'MISSED'}"
            )
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="how many phones open each board (default: 5)")
    count = parser.parse_args().runs
    if count < 1:
        parser.error("--runs must be 1 or more")
    with serving() as client, sync_playwright() as playwright:
        collision = Collision.open(None, client).triage().treat()
        incident = busy_incident(collision.incident)
        for board in BOARDS:  # By the middle of an incident, the server has drawn each board before.
            client.get(f"/incidents/{incident.id}/{board}").raise_for_status()
        browser = launch(playwright)
        print(f"Python {platform.python_version()}, Chromium {browser.version}, {os.cpu_count()} cores")
        print(
            f"{incident.get()['counts']['total']} patients, {BITS_A_SECOND // 1000} kbit/s,"
            f" {ROUND_TRIP_SECONDS * 1000:.0f} ms, medians of {count}"
        )
        with Throttle(client.base_url.port, BITS_A_SECOND, ROUND_TRIP_SECONDS) as link:
            runs = {each: [measure(browser, incident, link, each) for _ in range(count)] for each in BOARDS}
        browser.close()
    return 0 if report(runs) else 1


if __name__ == "__main__":
    sys.exit(main())
