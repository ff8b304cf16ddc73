"""Reading and placing whole databases, and the kept ones in `tests/stored`.

`python -m tests.support.stored FOLDER` writes a filled database of the present format there.
"""

import gzip
import json
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from typer.testing import CliRunner

from app.cli import main
from app.services.access import accounts
from tests.support.driving import Incident, ok
from tests.support.server import LiveServer

STORED = Path(__file__).parents[1] / "stored"
KEY = "a key for tests only"
ACCOUNT = {"username": "chief", "password": "correct horse battery"}
RETRY = {"headers": {"Idempotency-Key": "once"}, "category": "red", "tag": "A1", "name": "Test Name"}


def mci(data_dir, *arguments, url=None, **settings):
    env = {"MCI_DATA_DIR": str(data_dir), "MCI_DATABASE_URL": url, **settings}
    return CliRunner().invoke(main, [str(each) for each in arguments], env=env, catch_exceptions=False)


def contents(folder):
    """By table, every row exactly as SQLite holds it."""
    with closing(sqlite3.connect(folder / "mci.sqlite3")) as file:
        file.row_factory = sqlite3.Row
        names = file.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            name: [dict(row) for row in file.execute(f"SELECT * FROM {name} ORDER BY 1, rowid")]
            for (name,) in names
            if name not in ("alembic_version", "sqlite_sequence")
        }


def place(revision, folder):
    """Puts that kept database in a data folder, and gives what was noted when it was made."""
    folder.mkdir(exist_ok=True)
    for file in folder.glob("mci.sqlite3*"):
        file.unlink()
    (folder / "mci.sqlite3").write_bytes(gzip.decompress((STORED / f"{revision}.sqlite3.gz").read_bytes()))
    (folder / "server.key").write_text(KEY)
    return json.loads((STORED / f"{revision}.json").read_text())


def _fill_first_tables(server, incident):
    admin = incident.client
    with server.database.write() as session:
        accounts.issue_setup_link(session)
    ok(admin.post("/api/v1/accounts", json=ACCOUNT | {"kind": "staff"}))
    plan = admin.get("/api/v1/plans/kitsap/file").text
    ok(admin.post("/api/v1/plans", files={"file": plan.replace('id = "kitsap"', 'id = "ours"', 1)}))
    incident.post("/level", level="1")
    hospital, red = incident.hospital(), ok(incident.send("POST", "/patients", **RETRY))
    incident.on(red, "notes", text="Asks for water")
    incident.load(incident.unit(), [red], hospital)
    incident.area("treatment")
    incident.post("/teams")
    incident.post("/all-calls", message="Bus crash")
    incident.post("/hazards", text="Fuel on the road")
    incident.see("triage", "Fuel")
    incident.post("/command-transfers", holder="Chief 1")
    incident.put("/channels/medical", name="Tac 2")
    incident.put("/checklists/triage/1", done=True)
    incident.patient("green")
    incident.undo()


def _fill_later_tables(incident):
    admin, found = incident.client, incident.patient("green", tag="C3", name="Test Sought")
    incident.on(found, "merge", other_id=incident.patient("green", tag="D4")["id"], override_reason="Same")
    report = incident.post("/missing-persons", name="Test Sought")
    incident.put(f"/missing-persons/{report['id']}/matches/{found['id']}", verdict="confirmed")
    incident.post("/searches", query="Test Sought")
    incident.post(f"/missing-persons/{report['id']}/refer")
    incident.post("/referrals/close", key=incident.get("/referrals")[0]["key"])
    ok(admin.post("/api/v1/tag-runs", json={}))
    ok(admin.post("/api/v1/drills", json={"scenario": "bus_crash", "plan": "houston"}))


def _fill(server):
    incident = Incident.open(server, server.client(server.token))
    _fill_first_tables(server, incident)
    invitation = incident.post("/invitations", role="triage")
    phone = server.client()
    phone.post("/join", data={"code": invitation["code"], "call_sign": "Triage 1"})
    yellow = incident.patient("yellow", tag="B2", name="Other Nämé", age_years=7.5)
    incident.on(yellow, "triage", category="red")
    noted = {
        "token": server.token,
        "invitation": {name: invitation[name] for name in ("id", "token", "code")},
    }
    noted |= {"retriage": incident.sequence, "retriaged_id": yellow["id"]}
    if "aliases" in contents(server.settings.data_dir):
        _fill_later_tables(incident)
    return noted | {"colours": incident.colours()}


def _write(target):
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "server.key").write_text(KEY)
        server = LiveServer(folder)
        server.start()
        noted = _fill(server)
        server.close()
        with closing(sqlite3.connect(folder / "mci.sqlite3")) as file:
            (revision,) = file.execute("SELECT * FROM alembic_version").fetchone()
        (target / f"{revision}.sqlite3.gz").write_bytes(gzip.compress((folder / "mci.sqlite3").read_bytes()))
        (target / f"{revision}.json").write_text(json.dumps(noted, indent=1) + "\n")
        print(revision, "empty tables:", [name for name, rows in contents(folder).items() if not rows])


if __name__ == "__main__":
    _write(Path(sys.argv[1]))
