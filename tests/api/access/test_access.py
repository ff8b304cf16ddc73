import time
from collections import Counter
from datetime import timedelta
from urllib.parse import urlencode

import pytest
from websockets.exceptions import InvalidStatus

from app import clock
from app.routes.limits import guesses
from app.routes.limits.guesses import MOST_FAILURES, MOST_FOR_AN_ACCOUNT, MOST_WRONG_CODES
from app.schemas.access import AccountIn
from app.services.access import accounts
from app.services.storage.idempotency import Attempt
from tests.support.direct import Direct
from tests.support.driving import ok, refused
from tests.support.server import open_socket

PASSWORD = "correct horse battery"


def setup_link(server):
    with server.database.write() as session:
        secret = accounts.issue_setup_link(session)
    return secret and f"/setup/{secret}"


def add_account(admin, username="chief", kind="staff"):
    return ok(admin.post("/api/v1/accounts", json={"username": username, "password": PASSWORD, "kind": kind}))


def sign_in(browser, username="chief", password=PASSWORD, **more):
    return browser.post("/sign-in", data={"username": username, "password": password, **more})


def me(client):
    answer = client.get("/api/v1/me")
    return None if answer.status_code == 401 else ok(answer)


@pytest.fixture
def browser(server):
    return server.client()


def test_the_first_run_link_makes_one_administrator_and_a_newer_link_replaces_it(server, browser):
    replaced, link = setup_link(server), setup_link(server)
    form = {"username": "chief", "password": PASSWORD}
    assert browser.post(replaced, data=form).status_code == 404
    assert browser.post(link, data=form | {"password": "short"}).status_code == 422

    assert browser.post(link, data=form).status_code == 303

    assert me(browser)["kind"] == "administrator"
    assert server.client().post(link, data=form | {"username": "second"}).status_code == 404
    assert setup_link(server) is None


def test_a_link_signs_a_browser_in_and_opens_its_board(incident, browser):
    joined = browser.get(incident.post("/invitations", role="triage", label="Engine 4")["url"])

    assert joined.headers["location"] == f"/incidents/{incident.id}/triage"
    assert "httponly" in joined.headers["set-cookie"].lower()
    assert me(browser) == {"name": "Engine 4", "kind": None, "roles": {str(incident.id): ["triage"]}}


def test_codes_forgive_case_and_spacing_and_one_browser_can_hold_two_roles(incident, browser):
    for role in ("triage", "dispatch"):
        typed = incident.post("/invitations", role=role)["code"].lower().replace("-", " ")
        assert browser.post("/join", data={"code": typed, "call_sign": "Medic 3"}).status_code == 303

    assert me(browser)["roles"] == {str(incident.id): ["dispatch", "triage"]}
    assert me(browser)["name"] == "Medic 3"


def test_two_phones_on_one_invitation_are_two_devices(server, incident):
    url = incident.post("/invitations", role="triage")["url"]
    entered = []
    for phone in (server.client(), server.client()):
        phone.get(url)
        entered.append(ok(phone.post(f"{incident.path}/patients", json={"tag": "7", "category": "red"})))
    assert [each["conflict"] for each in entered] == [False, True]


def test_a_revoked_invitation_works_by_no_means(server, incident, browser):
    invitation = incident.post("/invitations", role="triage")
    browser.get(invitation["url"])

    incident.post(f"/invitations/{invitation['id']}/revoke")

    assert (me(browser), me(server.client(invitation["token"]))) == (None, None)
    assert browser.get(invitation["url"]).status_code == 404
    assert browser.post("/join", data={"code": invitation["code"]}).status_code == 422


def test_invitations_lapse_three_days_after_closing_and_return_on_reopening(incident):
    triage = incident.as_role("triage")
    incident.post("/close", occurred_at=(clock.now() - timedelta(hours=73)).isoformat())
    assert me(triage.client) is None

    incident.post("/reopen")

    assert me(triage.client)["name"] == "Triage"


def test_an_invited_caller_lists_only_their_own_incidents(incident, open_incident):
    open_incident()
    listed = ok(incident.as_role("command").client.get("/api/v1/incidents"))
    assert [each["id"] for each in listed] == [incident.id]


def test_staff_sign_in_and_out_and_are_never_sent_to_another_site(admin, browser):
    add_account(admin)
    assert sign_in(browser, password="wrong").status_code == 422
    assert sign_in(browser, " Chief ", next="/hospitals").headers["location"] == "/hospitals"
    assert sign_in(browser, next="//elsewhere.test").headers["location"] == "/"
    cookie = {"Cookie": f"mci_session={browser.cookies['mci_session']}"}
    assert me(browser)["kind"] == "staff"

    browser.post("/sign-out")

    refused(browser.get("/api/v1/me", headers=cookie), 401)


def test_a_disabled_account_is_shut_out_but_the_last_administrator_cannot_be(admin, browser):
    chief = f"/api/v1/accounts/{add_account(admin, kind='administrator')['id']}"
    sign_in(browser)
    assert "only administrator" in refused(admin.patch(chief, json={"disabled": True}), 409)
    taken = admin.post("/api/v1/accounts", json={"username": "CHIEF", "password": PASSWORD})
    assert "already an account" in refused(taken, 422)
    add_account(admin, "deputy", "administrator")

    ok(admin.patch(chief, json={"disabled": True}))

    assert me(browser) is None
    assert sign_in(browser).status_code == 422


def test_changing_a_password_signs_out_every_other_browser(server, admin, browser):
    add_account(admin)
    other = server.client()
    sign_in(browser)
    sign_in(other)

    ok(browser.put("/api/v1/me/password", json={"current_password": PASSWORD, "password": "a new long one"}))

    assert (me(browser)["name"], me(other)) == ("chief", None)
    assert sign_in(other, password="a new long one").status_code == 303


def test_a_token_is_shown_once_and_works_until_revoked(server, admin):
    made = ok(admin.post("/api/v1/tokens", json={"name": "Dispatch feed", "kind": "dispatcher"}))
    client = server.client(made["token"])
    assert me(client)["name"] == "Dispatch feed"
    assert made["token"] not in admin.get("/api/v1/tokens").text

    ok(admin.post(f"/api/v1/tokens/{made['id']}/revoke"))

    assert me(client) is None


def test_a_page_on_another_site_cannot_use_a_browsers_cookie(server, incident, browser):
    browser.get(incident.post("/invitations", role="treatment")["url"])

    def enter_and_export(client, headers):
        entered = client.post(f"{incident.path}/patients", json={}, headers=headers)
        return entered.status_code, client.get(
            f"{incident.path}/exports/register.csv", headers=headers
        ).status_code

    for headers in (
        *({"Origin": each} for each in ("http://elsewhere.test", "null", "http://[", "http://127.0.0.1:1")),
        *({"Sec-Fetch-Site": each} for each in ("cross-site", "same-site")),
        {"Referer": "http://elsewhere.test/page"},
    ):
        assert enter_and_export(browser, headers) == (403, 403), headers
    assert incident.sequence == 2
    assert "another site" in refused(browser.get("/api/v1/backups/download", headers=headers), 403)
    for headers in ({"Origin": server.url}, {"Referer": f"{server.url}/"}, {"Sec-Fetch-Site": "none"}, {}):
        assert enter_and_export(browser, headers) == (201, 200), headers
    assert enter_and_export(incident.client, {"Origin": "http://elsewhere.test"}) == (201, 200)
    with pytest.raises(InvalidStatus, match="403"):
        open_socket(browser, f"{incident.path}/live", origin="http://elsewhere.test")


def test_a_link_in_a_message_on_another_site_still_joins(incident, browser):
    url = incident.post("/invitations", role="triage")["url"]
    assert (
        browser.get(url, headers={"Sec-Fetch-Site": "cross-site"}, follow_redirects=True).status_code == 200
    )


def test_the_policy_allows_no_inline_script_and_no_other_host(admin):
    for path in ("/sign-in", "/docs", "/nowhere", "/static/icon.svg"):
        policy = dict(
            each.split(" ", 1) for each in admin.get(path).headers["content-security-policy"].split("; ")
        )
        assert (policy["default-src"], policy["script-src"]) == ("'self'", "'self' 'wasm-unsafe-eval'")
        assert policy["frame-ancestors"] == policy["object-src"] == policy["base-uri"] == "'none'"


def post_from(server, address, path, **form):
    sender, headers = (
        Direct(server, server.client(), address),
        {"Content-Type": "application/x-www-form-urlencoded"},
    )
    return sender.start("POST", path, content=urlencode(form), headers=headers)


def test_wrong_codes_are_limited_and_forty_phones_joining_at_once_are_not(server, incident):
    def at_once(count, code, address="10.0.0.1"):
        sent = [post_from(server, address, "/join", code=code) for _ in range(count)]
        return Counter(each.result(60).status_code for each in sent)

    code = incident.post("/invitations", role="triage")["code"]
    assert at_once(40, code) == {303: 40}
    assert at_once(MOST_WRONG_CODES + 5, "2222-2222") == {422: MOST_WRONG_CODES, 429: 5}
    assert (at_once(1, code), at_once(1, code, "10.0.0.2")) == ({429: 1}, {303: 1})


def test_wrong_passwords_are_limited_by_address_and_by_account(server, admin, monkeypatch):
    def attempt(address, password="wrong", username="chief"):
        return post_from(server, address, "/sign-in", username=username, password=password).result(60)

    add_account(admin)
    assert attempt("10.0.0.1", PASSWORD).status_code == 303
    one_network = [attempt(f"fd00::{each}").status_code for each in range(MOST_FAILURES + 1)]
    assert one_network == [422] * MOST_FAILURES + [429]
    for each in range(MOST_FOR_AN_ACCOUNT - MOST_FAILURES):
        assert attempt(f"10.0.1.{each}", username=" CHIEF").status_code == 422

    locked = attempt("10.0.2.1", PASSWORD)

    assert locked.status_code == 429 and 0 < int(locked.headers["retry-after"]) <= 60
    assert attempt("10.0.0.1", PASSWORD).status_code == 303, "its owner's usual address is not shut out"
    monkeypatch.setattr(guesses, "monotonic", lambda: time.monotonic() + 61)
    assert attempt("10.0.2.1", PASSWORD).status_code == 303


def test_a_borrowed_browser_cannot_guess_its_accounts_password(server, admin):
    add_account(admin)
    browsers, change = [server.client(), server.client()], {"current_password": "wrong", "password": PASSWORD}
    for each in browsers:
        sign_in(each)

    answers = [
        browsers[each % 2].put("/api/v1/me/password", json=change) for each in range(MOST_FAILURES + 1)
    ]

    assert [each.status_code for each in answers] == [422] * MOST_FAILURES + [429]
    assert 0 < int(answers[-1].headers["Retry-After"]) <= 60


def test_no_secret_is_stored_in_clear(server, admin, incident, browser):
    link = setup_link(server)
    admin.headers["Idempotency-Key"] = "kept-with-its-answer"
    assert add_account(admin) == add_account(admin)
    sign_in(browser)
    change = {"current_password": PASSWORD, "password": "a new long one"}
    ok(browser.put("/api/v1/me/password", json=change, headers={"Idempotency-Key": "1"}))
    sent = AccountIn(username="chief", password=PASSWORD, kind="staff").model_dump_json(exclude_unset=True)
    quick_hash = Attempt("", "", "kept-with-its-answer", sent).request_hash
    invitation = incident.post("/invitations", role="triage", label="Engine 4")
    secrets = [
        *(PASSWORD, server.token, link.removeprefix("/setup/"), browser.cookies["mci_session"]),
        *(invitation["token"], invitation["code"], invitation["code"].replace("-", "")),
        ok(admin.post("/api/v1/tokens", json={"name": "Feed"}))["token"],
        *(change["password"], quick_hash),
        *(each["token"] for each in incident.post("/invitations/sheet")),
    ]
    server.stop()

    stored = b"".join(path.read_bytes() for path in server.settings.data_dir.rglob("*") if path.is_file())

    assert b"Engine 4" in stored
    assert [each for each in secrets if each.encode() in stored] == []
