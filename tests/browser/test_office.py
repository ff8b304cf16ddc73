"""The pages used between incidents."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, expect_live, fill, press
from tests.support.driving import ok
from tests.support.signing_in import PASSWORD, sign_in, sign_in_as_new


@pytest.fixture
def open_page(admin, devices):
    return lambda path: sign_in_as_new(devices.new(), admin, path, "administrator")


def save(page, name):
    """These pages reload after a save."""
    with page.expect_event("load"):
        press(page, name)


def test_a_hospital_is_added_edited_and_found_in_the_directory(open_page, admin):
    page = open_page("/hospitals")
    for name in ("Harbor General", "Ridge Community"):
        press(page, "Add a hospital")
        fill(page, {"Hospital name": name, "Latitude": "47.6", "Longitude": "-122.7"})
        page.get_by_label("Adult trauma level").select_option(label="Level 2")
        page.get_by_label("Burn").check()
        save(page, "Save hospital")

    press(page, "Edit Ridge Community")
    page.get_by_label("Adult trauma level").select_option(label="None")
    page.get_by_label("Burn").uncheck()
    page.get_by_label("Helipad").check()
    save(page, "Save hospital")
    fill(page, {"Find a hospital": "ridge"})
    expect(page.locator("main li:visible")).to_contain_text(["No trauma · helipad"])
    expect(button(page, "Edit Harbor General")).to_be_hidden()

    facts = ("trauma_level", "capabilities", "helipad", "longitude")
    saved = [tuple(each[name] for name in facts) for each in ok(admin.get("/api/v1/hospitals"))]
    assert saved == [(2, ["burn"], False, -122.7), (None, [], True, -122.7)]


def test_an_account_is_added_signs_in_and_is_shut_out_when_disabled(open_page, devices):
    page = open_page("/accounts")
    press(page, "Add an account")
    fill(page, {"Username": "desk", "Password": "short"})
    page.get_by_role("radio", name="Dispatcher").check()
    press(page, "Add account")
    expect(page.get_by_role("alert")).to_contain_text("at least 10 characters")
    fill(page, {"Password": PASSWORD})
    save(page, "Add account")

    desk = sign_in(devices.new(), "/dispatch", "desk")
    expect_live(desk)
    press(page, "Edit desk")
    page.get_by_role("checkbox", name="Disabled").check()
    save(page, "Save account")
    expect(button(desk, "Sign in")).to_be_visible()


def test_a_token_is_shown_once_and_works_until_it_is_revoked(open_page, server):
    page = open_page("/accounts")
    press(page, "Make a token")
    fill(page, {"What will use it": "Dispatch system"})
    press(page, "Make token")
    shown = page.locator("#new-token output")
    expect(shown).not_to_be_empty()
    token = shown.inner_text()
    client = server.client(token)
    assert client.get("/api/v1/incidents").status_code == 200
    save(page, "Close")
    assert token not in page.content()
    save(page, "Revoke Dispatch system")
    assert client.get("/api/v1/incidents").status_code == 401


@pytest.mark.slow
def test_the_api_reference_renders_with_no_outside_request(open_page):
    page = open_page("/docs")
    page.locator("[data-path]").first.click()
    expect(button(page, "Try it out")).to_be_visible()
