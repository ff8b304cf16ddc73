import zipfile
from itertools import count

from tests.support.driving import ok, refused
from tests.support.free_text import MARK, plant_elsewhere, plant_on_patients, traces
from tests.support.sheets import bring

BACKUPS = "/api/v1/backups"
WORDS = {"name", "description", "injuries", "location", "reason", "override_reason", "note", "unable_reason"}


def with_keys(client):
    """Every write gets a key, and so a kept answer. Gives the list in which they are noted."""
    sent, keys = [], count()

    def add_key(request):
        if request.method != "GET" and "Idempotency-Key" not in request.headers:
            request.headers["Idempotency-Key"] = f"key-{next(keys)}"
            request.read()
            sent.append(request)

    client.event_hooks["request"] = [add_key]
    return sent


def figures(value):
    if isinstance(value, dict):
        kept = (name for name in value if name not in WORDS and not name.startswith("name_"))
        return {name: figures(value[name]) for name in kept}
    return [figures(each) for each in value] if isinstance(value, list) else value


def test_erasing_leaves_no_trace_in_the_files_and_keeps_every_figure(server, admin, incident, open_incident):
    sent, other, hospital = with_keys(admin), open_incident(), incident.hospital(red=0)
    spared = other.patient("red", name="Test Spared")
    other.patch(f"/patients/{spared['id']}", name="Test Spared")
    plant_on_patients(incident, hospital)
    named = incident.patient("red", tag="Z", name=MARK)
    incident.patch(f"/patients/{named['id']}", name=MARK)  # Changes nothing, so it has no log entry.
    incident.patch(f"/patients/{named['id']}", name=None)
    unnamed = incident.sequence
    for _ in range(2):
        bring(incident, "patients", f"Tag,Colour,Name\nP1,red,{MARK}\nP2,{MARK},{MARK}\n")
    assert "Close the incident" in refused(incident.send("POST", "/erase", confirm=True), 409)
    plant_elsewhere(incident, hospital)
    assert "cannot be undone" in refused(incident.send("POST", "/erase", confirm=False), 422)
    writes = [each for each in sent if not each.url.path.endswith("/erase")]
    ok(admin.post(BACKUPS))
    last = incident.sequence
    paths = ["/after-action", *(f"/replay?sequence={each}" for each in (last // 3, last // 2, last))]
    before = [incident.get(each) for each in paths]
    assert before[0]["overrides"]
    assert MARK in admin.get(f"/incidents/{incident.id}/register").text

    erased = incident.post("/erase", confirm=True)

    assert erased == {"sequence": last + 1, "scrubbed": True, "backups_holding_identities": 1}
    for file in server.settings.data_dir.glob("mci.sqlite3*"):
        assert traces(file.read_bytes()) == [], file.name
    assert figures([incident.get(each) for each in paths]) == figures(before)
    assert (incident.last_entry()["action"], incident.last_entry()["changes"]) == ("incident.erased", [])
    for sequence in (unnamed, last + 1):
        refused(incident.try_undo(sequence), 409)
    for board in ("register", "timeline", "reunification", "enquiries", "command"):
        page = admin.get(f"/incidents/{incident.id}/{board}")
        assert (page.status_code, traces(page.content)) == (200, []), board
    for request in writes:
        answer = admin.send(request)
        assert (answer.is_success, traces(answer.content)) == (True, []), request.url
        assert ("Test Spared" in answer.text) == request.url.path.startswith(f"{other.path}/patients")
    assert incident.sequence == last + 1

    assert "Holds erased names" in admin.get("/backups").text
    (left,) = ok(admin.post(f"{BACKUPS}/purge"))["backups"]
    (file,) = (server.settings.data_dir / "backups").iterdir()
    assert (left["name"], left["holds_erased_identities"]) == (file.name, False)
    assert traces(zipfile.ZipFile(file).read("mci.sqlite3")) == []


def test_an_erasure_says_when_a_reader_kept_the_files_from_being_rewritten(server, incident, monkeypatch):
    monkeypatch.setattr("app.services.privacy.erasure.PATIENCE_SECONDS", 0.05)
    incident.patient("red", name=MARK)
    incident.post("/close", override_reason="Over")
    with server.database.read() as session:
        session.connection().exec_driver_sql("SELECT * FROM patients").all()
        assert not incident.post("/erase", confirm=True)["scrubbed"]

    assert incident.post("/erase", confirm=True)["scrubbed"]
    assert [traces(each.read_bytes()) for each in server.settings.data_dir.glob("mci.sqlite3*")] == [[]] * 3
