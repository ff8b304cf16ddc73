"""A real server is put through refusals and failures, and says nothing of tokens or patients."""

import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from websockets.exceptions import InvalidStatus

from tests.support.driving import Incident, ok
from tests.support.server import http_client, open_socket

NAME, PASSWORD = "Zzyzx Testname", "correct horse battery"


def be_refused(incident, stranger, invitation):
    """Each request carries a secret or a name."""
    token = invitation["token"]
    answers = [
        stranger.get(f"/join/{token}x"),
        stranger.post("/join", data={"code": invitation["code"] + "x", "call_sign": NAME}),
        stranger.post("/sign-in", data={"username": NAME, "password": PASSWORD}),
        stranger.get(f"{incident.path}/patients/search", params={"q": NAME, "token": token}),
        incident.send("POST", "/patients", name=NAME, category=NAME),
        incident.client.post(f"{incident.path}/patients", content=f'{{"name": "{NAME}'),
    ]
    assert all(each.is_client_error for each in answers)
    for client, path, options in (
        (stranger, f"{incident.path}/live?token={token}", {}),
        (stranger, f"/join/{token}", {}),
        (stranger, f"{incident.path}/live?token={token}", {"origin": "http://elsewhere.test"}),
        (incident.client, f"/incidents/{token}/triage/live", {}),
    ):
        with pytest.raises(InvalidStatus):
            open_socket(client, path, **options)


def fail(incident, database):
    """Damage makes a write and a read each raise an error whose message quotes the name."""
    with closing(sqlite3.connect(database, isolation_level=None, timeout=30)) as connection:
        connection.execute(
            f"CREATE TRIGGER broken BEFORE INSERT ON patients BEGIN SELECT RAISE(ABORT, '{NAME}'); END"
        )
        closed = {"Connection": "close"}
        assert incident.send("POST", "/patients", closed, name=NAME).status_code >= 500
        connection.execute("UPDATE patients SET category = name")
        assert incident.send("GET", "/patients/1", closed).status_code >= 500


def test_no_secret_and_no_name_reaches_the_log(tmp_path):
    settings = {name: value for name, value in os.environ.items() if not name.startswith("MCI_")}
    with (
        (tmp_path / "log").open("wb") as log,
        subprocess.Popen(
            [sys.executable, "-m", "app", "serve", "--port", "0"],
            cwd=Path(__file__).parents[1],
            env=settings | {"MCI_DATA_DIR": str(tmp_path)},
            stdout=subprocess.PIPE,
            stderr=log,
        ) as process,
    ):
        try:
            # The first line is the link for the person at the terminal. It is the only secret ever shown.
            url, setup = process.stdout.readline().decode().split()[-1].split("/setup/")
            with http_client(url) as chief, http_client(url) as stranger:
                chief.post(f"/setup/{setup}", data={"username": "chief", "password": PASSWORD})
                incident = Incident.open(None, chief)
                invitation = incident.post("/invitations", role="treatment")
                token = ok(chief.post("/api/v1/tokens", json={"name": "Feed"}))["token"]
                incident.patient("red", name=NAME)
                be_refused(incident, stranger, invitation)
                assert stranger.get(invitation["url"]).status_code == 303
                with http_client(url, token) as feed:
                    fail(Incident(None, feed, incident.id), tmp_path / "mci.sqlite3")
                cookies = [each.cookies["mci_session"] for each in (chief, stranger)]
        finally:
            process.terminate()
        said = process.stdout.read().decode() + (tmp_path / "log").read_text(encoding="utf-8")

    assert "Traceback" in said and "IntegrityError" in said
    secrets = ["Zzyzx", PASSWORD, setup, token, invitation["token"], invitation["code"], *cookies]
    assert [each for each in secrets if each in said] == []
