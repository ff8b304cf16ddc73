import pytest
from playwright.sync_api import sync_playwright

from tests.support.browser import Devices, launch
from tests.support.link import Link


# Not for the whole session, because Playwright holds the thread's event loop while it runs.
@pytest.fixture(scope="package")
def chromium():
    with sync_playwright() as playwright:
        browser = launch(playwright, light=True)
        yield browser
        browser.close()


@pytest.fixture
def devices(chromium, server):
    devices = Devices(chromium, server.port)
    yield devices
    devices.close()
    assert devices.faults == []


@pytest.fixture
def link(server):
    link = Link(server.port)
    yield link
    link.close()
