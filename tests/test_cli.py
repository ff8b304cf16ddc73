import json
import re
import signal
import socket
import ssl
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import pytest
from sqlalchemy import text
from typer.testing import CliRunner

from app.cli import main
from app.network import local_authority
from tests.support.driving import Incident, ok, refused
from tests.support.networks import plug_in
from tests.support.server import http_client, open_socket

ROOT = Path(__file__).parents[1]
KITSAP = ROOT / "app/plans/builtin/kitsap.toml"


@pytest.fixture(autouse=True)
def data_dir(tmp_path, monkeypatch):
    monkeypatch.setenv("MCI_DATA_DIR", str(tmp_path / "data"))
    monkeypatch.delenv("MCI_DATABASE_URL", raising=False)
    return tmp_path / "data"


def mci(*arguments):
    return CliRunner().invoke(main, [str(each) for each in arguments], catch_exceptions=False)


def failure(*arguments):
    result = mci(*arguments)
    assert (result.exit_code, result.stdout) == (1, "")
    return result.stderr


def new_token():
    return mci("token", "create", "Dispatch feed").stdout.splitlines()[-1]


@contextmanager
def serving(*arguments):
    """A real `mci serve`: its process, its address and the first line that it printed."""
    command = [sys.executable, "-m", "app", "serve", "--port", "0", *arguments]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            line = process.stdout.readline()
            yield process, re.search(r"https?://127\.0\.0\.1:\d+", line)[0], line
        finally:
            process.terminate()


@pytest.mark.slow
def test_the_first_run_prints_a_setup_link_and_a_token_can_be_made_while_serving():
    with serving() as (process, url, line), http_client(url) as browser:
        assert browser.get("/healthz").status_code == 200
        form = {"username": "chief", "password": "correct horse battery"}
        assert browser.post(line.split()[-1], data=form).status_code == 303

        caller = ok(browser.get("/api/v1/me", headers={"Authorization": f"Bearer {new_token()}"}))

        assert (caller["name"], caller["kind"]) == ("Dispatch feed", "administrator")
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0
    with serving() as (_, url, line):
        assert line == f"MCI Command is at {url}/\n"


@pytest.mark.skipif(sys.platform != "linux", reason="Limits a running process's files")
@pytest.mark.slow
def test_a_commit_that_the_disk_refuses_is_not_acknowledged_and_the_rest_survive_a_kill(data_dir):
    import resource

    token, key = new_token(), {"Idempotency-Key": "last-tap"}
    with serving() as (process, url, _), http_client(url, token) as client:
        incident = Incident.open(None, client)
        patient = incident.patient("red", headers=key)
        room = (data_dir / "mci.sqlite3-wal").stat().st_size + 5000  # For a part of the next commit.
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (room, room))
        assert "disk is full or failing" in refused(incident.send("POST", "/patients", category="red"), 503)
        assert incident.get("/patients") == [patient]
        process.kill()

    with serving() as (_, url, _), http_client(url, token) as client:
        incident = Incident(None, client, incident.id)
        assert incident.get("/patients") == [patient]
        assert incident.patient("red", headers=key) == patient
        assert [entry["sequence"] for entry in incident.get("/log")] == [1, 2]


def worker_holding(parent, port):
    """The id of the child process that holds the server's end of the connection from this port."""
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    sockets = {f"socket:[{row[9]}]" for row in rows if row[2].endswith(f":{port:04X}")}
    children = Path(f"/proc/{parent}/task/{parent}/children").read_text().split()
    return next(
        int(child)
        for child in children
        if any(each.resolve().name in sockets for each in Path(f"/proc/{child}/fd").iterdir())
    )


@pytest.mark.skipif(sys.platform != "linux", reason="Finds the socket's worker through /proc")
@pytest.mark.slow
def test_with_two_workers_sockets_on_both_hear_of_a_write_on_either():
    token = new_token()
    with serving("--workers", "2") as (process, url, _), ExitStack() as stack:
        incident = Incident.open(None, stack.enter_context(http_client(url, token)))
        listeners, deadline = {}, time.monotonic() + 60
        while len(listeners) < 2:  # Either worker may take a connection, once it has started.
            assert time.monotonic() < deadline, "one worker took every connection"
            listener = stack.enter_context(open_socket(incident.client, f"{incident.path}/live"))
            assert json.loads(listener.recv(timeout=30)) == {"sequence": 1}
            worker = worker_holding(process.pid, listener.local_address[1])
            if listeners.setdefault(worker, listener) is not listener:
                listener.close()
                time.sleep(0.05)

        incident.patient("red")

        assert [json.loads(each.recv(timeout=30)) for each in listeners.values()] == [{"sequence": 2}] * 2


@pytest.mark.slow
def test_with_tls_the_server_has_a_certificate_that_a_phone_can_fetch_and_trust(data_dir):
    token, authority = new_token(), data_dir / "tls/authority.crt"
    with (
        serving("--tls") as (_, url, _),
        httpx.Client(
            base_url=url, verify=ssl.create_default_context(cafile=authority), trust_env=False, timeout=30
        ) as phone,
    ):
        assert phone.get("/certificate/mci-command.crt").content == authority.read_bytes()
        assert local_authority.fingerprint(authority)[:23] in phone.get("/certificate").text
        phone.headers["Authorization"] = f"Bearer {token}"
        incident = Incident.open(None, phone)
        assert incident.get("/invitations/network")["fingerprint"] == local_authority.fingerprint(authority)
        link = incident.post("/invitations", role="triage")["url"]
        del phone.headers["Authorization"]

        assert link.startswith("https://127.0.0.1:")
        assert phone.get(link, follow_redirects=True).url.path.endswith("/triage")
        assert list(phone.cookies) == ["__Host-mci_session"]
        phone.post("/sign-out")
        assert list(phone.cookies) == []


def test_lan_listens_on_every_network_and_prints_where_phones_join(monkeypatch):
    sites = []
    monkeypatch.setattr("app.server.run", lambda _listener, workers, site: sites.append(site))
    plug_in(monkeypatch, docker0="172.17.0.1", wlan0="192.168.1.20")
    printed = mci("serve", "--lan", "--port", 0).stdout
    assert sites[0].host == "0.0.0.0"
    assert f"join at http://192.168.1.20:{sites[0].port}/join" in printed
    assert "█" in printed

    assert "start it again with --lan" in mci("serve", "--port", 0).stdout
    plug_in(monkeypatch)
    printed = mci("serve", "--lan", "--port", 0).stdout
    assert "on no Wi-Fi, hotspot or Ethernet" in printed
    assert "█" not in printed


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--lan --host 127.0.0.1", "this computer only"),
        ("--key plain.key", "--key needs --cert"),
        ("--tls --cert missing.crt", "missing.crt cannot be read"),
        ("--tls --name example.org", "cannot cover example.org"),
        ("--name http://field.test", "host name alone"),
    ],
)
def test_options_that_cannot_work_are_named_and_no_link_is_printed(arguments, message):
    assert message in failure("serve", "--port", 0, *arguments.split())


def test_a_busy_port_is_named_and_no_link_is_printed():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert f"Cannot listen on 127.0.0.1 port {port}" in failure("serve", "--port", port)


def test_a_damaged_database_is_named(data_dir):
    data_dir.mkdir()
    (data_dir / "mci.sqlite3").write_text("This is not a database, though it is long enough to be read.")
    assert f"The database in {data_dir} cannot be opened" in failure("token", "create", "Feed")


def test_a_database_from_a_newer_version_is_refused(server):
    with server.database.write() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    assert "newer MCI Command" in failure("token", "create", "Feed")


def test_a_token_needs_a_name():
    assert failure("token", "create", " ") == "NAME: This cannot be blank.\n"


def test_plans_check_accepts_a_good_plan_and_names_what_is_wrong_with_others(tmp_path):
    broken = tmp_path / "broken.toml"
    broken.write_text(KITSAP.read_text().replace("chief = 2", "cheif = 2"))

    assert mci("plans", "check", KITSAP).stdout.startswith("Kitsap County is a valid plan")
    assert "cheif" in failure("plans", "check", broken)
    assert "cannot be read" in failure("plans", "check", tmp_path / "missing.toml")
