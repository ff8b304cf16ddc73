"""How long a tap on the triage board takes to show on the last of the five other boards.

Run `python -m benchmarks.latency` in the project's folder. It exits with 1 if the target is missed.
"""

import argparse
import math
import os
import platform
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from random import Random
from tempfile import TemporaryDirectory

import httpx
from playwright.sync_api import Page, sync_playwright

from app.vocabulary import CATEGORY_WORDS, COLOURS
from tests.support.browser import Devices, expect_counts, launch, press
from tests.support.driving import Incident
from tests.support.houston import Collision
from tests.support.server import http_client

BOARDS = ("command", "medical", "triage", "treatment", "transportation", "dispatch")
TARGET_MS = 250
PATIENTS = 150
MCI = (sys.executable, "-m", "app")

# Every page reads the same machine's clock.
AWAIT_TAP = """() => {
  window.moment = new Promise((resolve) => addEventListener("click", (event) => {
    resolve(Date.now() - (performance.now() - event.timeStamp));
  }, { capture: true, once: true }));
}"""
# A task queued from an animation frame runs once that frame has been laid out and painted.
AWAIT_COUNT = """([colour, count]) => {
  window.moment = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${colour} never reached ${count}`)), 30000);
    const observer = new MutationObserver(() => {
      if (document.querySelector(`[data-count="${colour}"]`).textContent !== String(count)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(Date.now())));
    });
    const everything = { subtree: true, childList: true, characterData: true };
    observer.observe(document.getElementById("panel-totals"), everything);
  });
}"""


@contextmanager
def serving() -> Iterator[httpx.Client]:
    """An administrator's client for a real server process with a new SQLite database."""
    with TemporaryDirectory() as folder:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("MCI_")}
        environment["MCI_DATA_DIR"] = folder
        token = subprocess.run(
            [*MCI, "token", "create", "Benchmark"],
            env=environment,
            check=True,
            capture_output=True,
            text=True,
        ).stdout.split()[-1]
        command = [*MCI, "serve", "--port", "0"]
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
            try:
                address = re.search(r"http://[\d.:]+", server.stdout.readline() if server.stdout else "")
                if address is None:
                    raise SystemExit("The server did not start.")
                with http_client(address[0], token) as client:
                    yield client
            finally:
                server.terminate()


def crowded_incident(client: httpx.Client) -> Incident:
    """Everyone is still at the scene, which is when the boards' lists are longest."""
    collision = Collision.open(None, client).triage().treat()
    collision.incident.post("/patients/greens", count=PATIENTS - len(collision.patients))
    return collision.incident


def time_tap(phone: Page, others: dict[str, Page], colour: str, count: int) -> dict[str, float]:
    for page in others.values():
        page.evaluate(AWAIT_COUNT, [colour, count])
    phone.evaluate(AWAIT_TAP)
    press(phone, f"{colour.capitalize()}, {CATEGORY_WORDS[colour]}")
    tapped = phone.evaluate("moment")
    return {role: page.evaluate("moment") - tapped for role, page in others.items()}


def measure(incident: Incident, devices: Devices, taps: int) -> list[dict[str, float]]:
    others = {role: devices.join(incident, role) for role in BOARDS}
    phone = others.pop("triage")
    phone.evaluate("window.tapGap = null")  # A test's pages give each tap a made-up time.
    counts, pauses, samples = Counter(incident.colours()), Random(0), []
    for colour in islice(cycle(COLOURS), taps):
        # Uneven, so that some taps meet the server's periodic redraw as they would in use.
        time.sleep(pauses.uniform(0.3, 0.7))
        counts[colour] += 1
        samples.append(time_tap(phone, others, colour, counts[colour]))
    expect_counts(phone, *others.values(), **counts)
    if devices.faults:
        raise SystemExit("\n".join(devices.faults))
    return samples


def p95(times: list[float]) -> float:
    return sorted(times)[math.ceil(len(times) * 0.95) - 1]


def report(samples: list[dict[str, float]]) -> bool:
    """Prints the figures, and says whether the 95th percentile meets the target."""
    last = [max(each.values()) for each in samples]
    rows = {role: [each[role] for each in samples] for role in samples[0]} | {"last board": last}
    print(f"{'ms':<16}{'median':>8}{'p95':>8}{'worst':>8}")
    for name, times in rows.items():
        print(f"{name:<16}{statistics.median(times):8.0f}{p95(times):8.0f}{max(times):8.0f}")
    met = p95(last) <= TARGET_MS
    within = sum(each <= TARGET_MS for each in last)
    print(f"{within} of {len(last)} taps within {TARGET_MS} ms. Target at p95: {'met' if met else 'MISSED'}.")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--taps", type=int, default=60, help="how many taps to time (default: 60)")
    taps = parser.parse_args().taps
    if taps < 1:
        parser.error("--taps must be 1 or more")
    with serving() as client, sync_playwright() as playwright:
        incident = crowded_incident(client)
        browser = launch(playwright)
        print(f"Python {platform.python_version()}, Chromium {browser.version}, {os.cpu_count()} cores")
        print(f"{incident.get()['counts']['total']} patients, {len(BOARDS)} boards, {taps} taps")
        samples = measure(incident, Devices(browser, client.base_url.port), taps)
        browser.close()
    return 0 if report(samples) else 1


if __name__ == "__main__":
    sys.exit(main())
