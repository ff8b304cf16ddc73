"""Signing a browser in with an account."""

from tests.support.browser import fill, press
from tests.support.driving import ok

PASSWORD = "correct horse battery"


def sign_in(page, path, username):
    page.goto(path)
    fill(page, {"Username": username, "Password": PASSWORD})
    press(page, "Sign in")
    return page


def sign_in_as_new(page, admin, path, kind):
    ok(admin.post("/api/v1/accounts", json={"username": "chief", "password": PASSWORD, "kind": kind}))
    sign_in(page, path, "chief").wait_for_url(path)
    return page
