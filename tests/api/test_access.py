from datetime import timedelta

import pytest
from websockets.exceptions import InvalidStatus

from app import clock
from app.routes.throttle import MOST_FAILURES
from app.services import accounts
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
    browser.get(incident.post("/invitations", role="triage")["url"])

    def enter(client, origin):
        return client.post(f"{incident.path}/patients", json={}, headers={"Origin": origin}).status_code

    assert [enter(browser, each) for each in ("http://elsewhere.test", "null", "http://[")] == [403] * 3
    assert (enter(browser, server.url), enter(incident.client, "http://elsewhere.test")) == (201, 201)
    with pytest.raises(InvalidStatus, match="403"):
        open_socket(browser, f"{incident.path}/live", origin="http://elsewhere.test")


def test_wrong_codes_and_passwords_are_limited_and_right_ones_are_not(server, admin, incident, browser):
    add_account(admin)
    sign_in(browser)
    code = incident.post("/invitations", role="triage")["code"]
    change = {"current_password": "wrong", "password": PASSWORD}

    def statuses(attempt):
        return [attempt().status_code for _ in range(MOST_FAILURES + 1)]

    limited = [422] * MOST_FAILURES + [429]
    assert set(statuses(lambda: server.client().post("/join", data={"code": code}))) == {303}
    assert statuses(lambda: browser.post("/join", data={"code": "2222-2222"})) == limited
    assert statuses(lambda: sign_in(browser, password="wrong")) == limited
    assert statuses(lambda: browser.put("/api/v1/me/password", json=change)) == limited


def test_no_secret_is_stored_in_clear(server, admin, incident, browser):
    link = setup_link(server)
    admin.headers["Idempotency-Key"] = "kept-with-its-answer"
    add_account(admin)
    sign_in(browser)
    invitation = incident.post("/invitations", role="triage", label="Engine 4")
    secrets = [
        *(PASSWORD, server.token, link.removeprefix("/setup/"), browser.cookies["mci_session"]),
        *(invitation["token"], invitation["code"], invitation["code"].replace("-", "")),
        ok(admin.post("/api/v1/tokens", json={"name": "Feed"}))["token"],
    ]
    server.stop()

    stored = b"".join(path.read_bytes() for path in server.settings.data_dir.iterdir())

    assert b"Engine 4" in stored
    assert [each for each in secrets if each.encode() in stored] == []
