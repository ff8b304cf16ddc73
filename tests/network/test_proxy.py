"""Behind a proxy that ends TLS. The requests here are those that one would pass on."""

import json

import pytest
from pydantic import ValidationError
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from app.network.site import Site
from app.routes.limits.guesses import MOST_WRONG_CODES
from app.settings import Settings
from tests.support.driving import ok

PUBLIC = "https://mci.example.org"
FORWARDED = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "mci.example.org"}


def restart(server, **settings):
    server.stop()
    server.settings = Settings(data_dir=server.settings.data_dir, database_url=None, **settings)
    server.start()


@pytest.mark.parametrize(("proxies", "trusted"), [("10.0.0.5, 127.0.0.0/8", True), ("10.0.0.5", False)])
def test_links_cookies_origins_and_sockets_follow_a_stated_proxy_alone(server, incident, proxies, trusted):
    restart(server, trusted_proxies=proxies)
    invitation = incident.post("/invitations", headers=FORWARDED, role="triage")
    assert invitation["url"].startswith(f"{PUBLIC if trusted else server.url}/join/")

    cookie = server.client().get(f"/join/{invitation['token']}", headers=FORWARDED).headers["set-cookie"]
    assert ("; Secure" in cookie) == trusted

    def enter(origin):
        sent = page | {"Origin": origin}
        return server.client().post(f"{incident.path}/patients", json={"category": "red"}, headers=sent)

    page = FORWARDED | {"Cookie": cookie.partition(";")[0], "Origin": PUBLIC}
    assert enter(PUBLIC).status_code == (201 if trusted else 403)
    assert enter("https://elsewhere.example.org").status_code == 403
    live = f"ws://127.0.0.1:{server.port}{incident.path}/live"
    if trusted:
        with connect(live, additional_headers=page, proxy=None) as socket:
            assert json.loads(socket.recv(timeout=30)) == {"sequence": 3}
    else:
        with pytest.raises(InvalidStatus, match="403"):
            connect(live, additional_headers=page, proxy=None)


@pytest.mark.parametrize(("proxies", "shut_out"), [("127.0.0.1", False), ("none", True)])
def test_guesses_count_against_the_phone_if_the_proxy_is_believed(server, proxies, shut_out):
    restart(server, trusted_proxies=proxies)

    def guess(chain):
        form = {"code": "AAAA-AAAA"}
        return server.client().post("/join", data=form, headers={"X-Forwarded-For": chain}).status_code

    # Whatever a phone claims comes before the address that the proxy adds.
    assert [guess(f"198.51.100.{n}, 192.0.2.1") for n in range(MOST_WRONG_CODES + 1)][-1] == 429
    assert (guess("192.0.2.2") == 429) == shut_out


def test_a_public_url_is_in_every_link_however_the_asker_came(server, incident):
    restart(server, public_url="https://MCI.example.org:443/")
    assert incident.post("/invitations", role="triage")["url"].startswith(f"{PUBLIC}/join/")
    network = ok(incident.send("GET", "/invitations/network"))
    assert (network["url"], network["problem"]) == (PUBLIC, None)
    assert Site(public_url=PUBLIC).own_url == PUBLIC


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("trusted_proxies", "*", "List addresses or networks"),
        ("trusted_proxies", "proxy.example.org", "proxy.example.org"),
        ("public_url", "mci.example.org", "Give a scheme and a host"),
        ("public_url", "https://example.org/mci", "no path"),
    ],
)
def test_a_setting_that_cannot_work_is_named(monkeypatch, name, given, message):
    monkeypatch.setenv(f"MCI_{name.upper()}", given)
    with pytest.raises(ValidationError, match=message):
        Settings()
