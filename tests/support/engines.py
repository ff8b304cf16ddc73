"""WebKitGTK and Firefox, each driven with real clicks and kept on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import time
from collections.abc import Callable
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.support.browser import HOST, PATIENCE_MS
from tests.support.driving import ok
from tests.support.server import http_client

FIREFOX_SETTINGS = {
    "network.proxy.type": "0",
    "network.dns.forceResolve": '"127.0.0.1"',
    "network.dns.localDomains": f'"{HOST}"',
    "network.trr.mode": "5",
    "network.captive-portal-service.enabled": "false",
    "network.connectivity-service.enabled": "false",
    "dom.security.https_first": "false",
}
#: The first match that a finger could press. Advice ignores taps while it is new.
PRESSABLE = """return [...document.querySelectorAll(arguments[0])].find((each) =>
  each.getClientRects().length && getComputedStyle(each).pointerEvents !== "none") ?? null"""
TEXT = "return document.querySelector(arguments[0])?.textContent.trim() ?? null"


def eventually(look, what):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while not (found := look()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.1)
    return found


@dataclass
class Window:
    #: The name by which this browser reaches loopback.
    host: str
    navigate: Callable
    run: Callable
    click: Callable

    def press(self, selector):
        self.click(self._wait(lambda: self.run(PRESSABLE, selector), selector))

    def expect(self, selector, words):
        self._wait(lambda: words in (self.run(TEXT, selector) or ""), f"{words!r} in {selector}")

    def _wait(self, look, what):
        try:
            return eventually(look, what)
        except AssertionError as error:
            error.add_note(self.run("return location.href + document.body.innerText"))
            raise


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True


def _installed(program):
    return shutil.which(program) or pytest.skip(f"{program} is not installed. Run scripts/install-browsers.")


@contextmanager
def _running(command, home, port, **settings):
    """In a process group of its own, with no proxy and an empty home folder."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), **settings}
    with (home / "output.txt").open("w") as output:
        process = subprocess.Popen(
            command, env=environment, stdout=output, stderr=output, start_new_session=True
        )
    try:
        eventually(lambda: _listens(port), f"{command[0]} to start")
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait(30)


@contextmanager
def firefox(home):
    from marionette_driver.marionette import Marionette

    port = _free_port()
    settings = FIREFOX_SETTINGS | {"marionette.port": port}
    (home / "user.js").write_text(
        "".join(f'user_pref("{name}", {each});\n' for name, each in settings.items())
    )
    command = [_installed("firefox-esr"), "--headless", "--marionette", "--no-remote", "--profile", home]
    with _running(command, home, port):
        driver = Marionette("127.0.0.1", port)
        driver.start_session()
        with closing(driver.client):
            driver.set_window_rect(width=500, height=900)
            yield Window(
                HOST,
                navigate=driver.navigate,
                run=lambda script, *given: driver.execute_script(script, given),
                click=lambda element: element.click(),
            )


@contextmanager
def webkit(home):
    """Three WebDriver commands are all that it needs, so it has no client library."""
    port = _free_port()
    command = ["xvfb-run", "-a", _installed("WebKitWebDriver"), f"--port={port}"]
    binary = str(max(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
    wanted = {"webkitgtk:browserOptions": {"binary": binary, "args": ["--automation"]}}
    with (
        _running(command, home, port, WEBKIT_DISABLE_COMPOSITING_MODE="1"),
        http_client(f"http://127.0.0.1:{port}") as driver,
    ):
        begun = ok(driver.post("/session", json={"capabilities": {"alwaysMatch": wanted}}))
        session = f"/session/{begun['value']['sessionId']}"

        def ask(path, **body):
            return ok(driver.post(f"{session}/{path}", json=body))["value"]

        ask("window/rect", width=500, height=900)
        yield Window(
            "127.0.0.1",
            navigate=lambda url: ask("url", url=url),
            run=lambda script, *given: ask("execute/sync", script=script, args=given),
            click=lambda element: ask(f"element/{next(iter(element.values()))}/click"),
        )
