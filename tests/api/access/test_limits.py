"""The limits refuse what is beyond them at once, and never what a real incident does."""

import json
from contextlib import ExitStack

import pytest
from websockets.exceptions import InvalidStatus

from app.routes.limits import request_rates, request_sizes
from tests.support.direct import Direct
from tests.support.driving import refused
from tests.support.server import open_socket

JSON = {"Content-Type": "application/json"}


@pytest.fixture(autouse=True)
def seconds(monkeypatch):
    """The limiter's clock, which stands still until the test moves it."""
    now = [0.0]
    monkeypatch.setattr(request_rates, "monotonic", lambda: now[0])
    return now


def test_real_use_is_never_refused(seconds):
    limiter = request_rates.Rates()
    for phone in range(40):  # Behind one address, each joins and then hands in its outbox.
        assert not any(limiter.wait(phone, "router") for _ in range(10))
        limiter.recognise(phone, f"browser:{phone}")
        assert not any(limiter.wait(phone, "router") for _ in range(1000))
    for _ in range(50 * 600):  # Ten minutes of 50 writes a second, each followed by a read.
        seconds[0] += 1 / 50
        assert limiter.wait(0, "router") == limiter.wait(0, "router") == 0
    with ExitStack() as stack:
        for _ in range(200):
            stack.enter_context(limiter.socket(0))
        assert not limiter.has_most_sockets(0)


def test_a_whole_outbox_arriving_at_once_is_saved(server, incident):
    phone = Direct(server, incident.as_role("triage").client)
    sent = [phone.start("POST", f"{incident.path}/patients", json={"category": "red"}) for _ in range(200)]
    assert {each.result(120).status_code for each in sent} == {201}
    assert incident.colours() == {"red": 200}


def test_a_flood_is_told_when_to_come_back_and_delays_no_one_else(server, incident, seconds, monkeypatch):
    flooder, other = incident.as_role("triage"), incident.as_role("triage")
    monkeypatch.setattr(request_rates, "CALLER", request_rates.Allowance(at_once=5, each_second=1))
    flooder.get()

    answers = [flooder.send("POST", "/patients", category="red") for _ in range(6)]

    assert [each.status_code for each in answers] == [201] * 5 + [429]
    assert (answers[-1].headers["Retry-After"], other.colours()) == ("1", {"red": 5})
    seconds[0] += 1
    flooder.patient("red")


def test_invented_tokens_share_one_allowance_and_spare_those_signed_in(server, incident, monkeypatch):
    monkeypatch.setattr(request_rates, "STRANGERS", request_rates.Allowance(at_once=3, each_second=1))

    statuses = [server.client(f"guess-{each}").get(incident.path).status_code for each in range(4)]

    assert statuses == [401, 401, 401, 429]
    assert "Too many requests" in server.client().get("/join").text
    assert server.client().get("/static/icon.svg").status_code == 200
    assert incident.sequence == 1


def test_the_limiter_forgets_the_callers_heard_from_longest_ago(seconds):
    limiter = request_rates.Rates()
    for each in range(request_rates.MOST_REMEMBERED + 5):
        limiter.wait(each, f"address {each}")
        limiter.recognise(each, f"browser:{each}")
    assert len(limiter._left) == len(limiter._devices) == request_rates.MOST_REMEMBERED


def test_one_caller_holds_only_so_many_sockets(server, incident, monkeypatch):
    monkeypatch.setattr(request_rates, "MOST_SOCKETS", 2)
    path, other = f"{incident.path}/live", Direct(server, incident.as_role("triage").client)
    assert {other.request("SOCKET", path).status_code for _ in range(3)} == {101}, "closed ones do not count"

    with open_socket(incident.client, path), open_socket(incident.client, path):
        with pytest.raises(InvalidStatus, match="429") as refusal:
            open_socket(incident.client, path)
        assert refusal.value.response.headers["Retry-After"] == "5"
        assert other.request("SOCKET", path).status_code == 101


def test_a_request_that_is_too_long_deep_or_wide_is_refused_by_cause(incident):
    def post(content):
        return incident.client.post(f"{incident.path}/patients", content=content, headers=JSON)

    def nested(depth):
        return '{"name": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}"

    assert "longer" in refused(incident.send("GET", "?" + "x" * request_sizes.MAX_ADDRESS_BYTES), 414)
    assert "larger" in refused(
        incident.send("GET", headers={"Filler": "x" * request_sizes.MAX_HEADER_BYTES}), 431
    )
    assert refused(post(nested(request_sizes.MAX_DEPTH)), 422).startswith("name: ")
    assert "16 deep" in refused(post(nested(request_sizes.MAX_DEPTH + 1)), 422)
    assert "16 deep" in refused(post(iter([b'["\\\\",', *[b"["] * 20])), 422)
    assert "10,000 values" in refused(post(json.dumps({"name": [0] * request_sizes.MAX_VALUES})), 422)
    assert incident.sequence == 1
    assert post(json.dumps({"name": '\\"[{' * 40})).status_code == 201, "brackets in text are text"
