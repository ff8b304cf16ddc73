"""Unit rosters and paper registers."""

from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from app.services.importing.cells import Unclear
from app.services.importing.times import PaperClock
from tests.support.driving import ago, refused
from tests.support.sheets import as_xlsx, bring, reasons, tally, upload

ZONE = ZoneInfo("America/Los_Angeles")
START = datetime.now(UTC).replace(second=0, microsecond=0)


def clock(minutes_ago):
    return f"{(START - timedelta(minutes=minutes_ago)).astimezone(ZONE):%H:%M}"


def by(key, items):
    return {each[key]: each for each in items}


def test_a_roster_is_one_entry_that_fills_requests_as_adding_each_unit_would(open_incident):
    typed, imported = open_incident(), open_incident()
    for incident in (typed, imported):
        incident.post("/level", level="2")
    before = imported.state()
    typed.unit("als_ambulance", "Medic 1")
    typed.unit("bls_ambulance", "Aid 2", status="responding", mutual_aid="Test Agency")
    typed.unit("engine", "Engine 3", status="assigned", assignment="triage")
    sheet = (
        "Unit;Type;Status;Mutual aid;Group\nMedic 1;ALS\nAid 2;bls;En route;Test Agency\nEngine 3;;;;Triage\n"
    )
    result = bring(imported, "units", sheet + "medic1;ALS\nBoat 4;Boat\n")
    assert reasons(result) == {5: "It repeats row 2.", 6: "This plan has no kind called “Boat”."}
    facts = ("call_sign", "kind", "status", "mutual_aid", "assignment", "initial_alarm")
    one, other = ([[unit[key] for key in facts] for unit in each.get("/units")] for each in (typed, imported))
    assert one == other
    assert imported.get("/run-card") == typed.get("/run-card")
    sequence = imported.sequence
    assert (tally(bring(imported, "units", sheet)), imported.sequence) == ((0, 0, 3, 0), sequence)
    imported.undo()
    assert imported.state() == before


def test_a_roster_never_takes_a_unit_off_its_load_or_changes_its_kind_unasked(incident):
    incident.load(incident.unit(call_sign="Medic 1"), [incident.patient("red")], incident.hospital())
    incident.unit(call_sign="Medic 2", status="responding")
    incident.unit(call_sign="Medic 3")
    result = bring(incident, "units", "Unit,Kind,Status\nMedic 1,ALS,staged\nMedic 2,,staged\nMedic 3,BLS,\n")
    assert tally(result) == (0, 1, 1, 1)
    assert [each["status"] for each in incident.get("/units")] == ["loaded", "staged", "staged"]


def test_a_register_is_one_entry_with_local_times_and_unconfirmed_names(incident):
    hospital = incident.hospital("Harborview Medical Center")
    before, sequence = incident.state(), incident.sequence
    sheet = (
        "Tag,Colour,Name,Age,Unit,Hospital,Found,Left,Arrived\n"
        f"007,Immediate,Test Name,18 months,Medic 1,Harborview,{clock(50)},{clock(40)},{clock(30)}\n"
        f"7,yellow,,40,Medic 1,harborview,{clock(50)},{clock(20)},\n"
        f"8,GREEN,,,,Harborview,,,{clock(10)}\n"
        f"9,red,,,Aid 5,Nowhere,,{clock(5)},\n"
        ",green\n,green\n10,\n11,G\n---,---\n"
    )
    result = bring(incident, "patients", sheet)
    assert reasons(result) == {9: "Colour “G” is not clearly one of red, yellow, green, gray and black."}
    assert "left unknown, in row 5" in result["notes"][0]
    assert incident.colours() == {"red": 2, "yellow": 1, "green": 3, "untriaged": 1}
    found = by("tag", incident.get("/patients"))
    first = found["007"]
    assert (first["name"], first["name_confirmed"], first["age_years"]) == ("Test Name", False, 1.5)
    assert datetime.fromisoformat(first["found_at"]) == START - timedelta(minutes=50)
    assert [found[tag]["status"] for tag in ("007", "7", "8", "9")] == [
        "arrived",
        "en_route",
        "arrived",
        "en_route",
    ]
    assert found["7"]["hospital_id"] == hospital["id"]
    assert incident.queue() == []
    assert tally(bring(incident, "patients", sheet)) == (0, 0, 7, 1)
    assert (incident.sequence, "Test Name" in incident.last_entry()["summary"]) == (sequence + 1, False)

    # Undoing a re-triage works the standing colour out afresh, which must give what the import stored.
    incident.on(first, "triage", category="black")
    incident.undo()
    assert incident.reread(first) == first
    incident.undo(sequence + 1)
    assert incident.state() == before


@pytest.mark.parametrize(
    ("decision", "colour", "conflict"),
    [(None, "red", False), ("board", "red", False), ("paper", "green", False), ("clash", "red", True)],
)
def test_a_known_tag_changes_colour_only_by_decision(incident, decision, colour, conflict):
    patient = incident.patient("red", tag="A1")
    sheet = f"Tag,Colour,Found\n a1 ,green,{clock(30)}\n"
    result = bring(incident, "patients", sheet, decisions={2: decision} if decision else {})
    assert reasons(result) == ({} if decision else {2: "A1 is red on the boards, but green here."})
    assert (incident.reread(patient)["category"], incident.reread(patient)["conflict"]) == (colour, conflict)
    assert tally(bring(incident, "patients", sheet)) == ((0, 0, 1, 0) if decision else (0, 0, 0, 1))


def test_one_tag_on_two_rows_loses_neither(incident):
    sheet = "Tag,Colour\n1,green\n1,red\n1,green\n"
    assert reasons(bring(incident, "patients", sheet, decisions={3: "clash"})) == {
        4: "It repeats the tag of row 2."
    }
    assert [(each["category"], each["conflict"]) for each in incident.get("/patients")] == [("red", True)]


def test_paper_fills_blanks_and_confirms_arrivals(incident):
    hospital, patient = incident.hospital("Bay"), incident.patient("red", tag="0042", age_years=30)
    incident.load(incident.unit(), [patient], hospital)
    rows = [
        ["Tag", "Name", "Age", "Hospital", "Arrived"],
        [42, "Test Name", 35, "Bay", datetime.now(ZONE).time()],
    ]
    assert tally(bring(incident, "patients", as_xlsx(rows, {"A2": "0000"}))) == (0, 1, 0, 0)
    now = incident.reread(patient)
    assert (now["name"], now["age_years"], now["category"], now["status"]) == (
        "Test Name",
        30,
        "red",
        "arrived",
    )
    incident.undo()
    assert incident.reread(patient)["status"] == "loaded"


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_exported_register_imports(open_incident, form):
    source, copy = open_incident(), open_incident()
    hospital = source.hospital("Bay")
    gone = source.patient("red", tag="007", name="=Test Name", age_years=0.5)
    load = source.load(source.unit(), [gone], hospital)
    for step in ("depart", "arrive"):
        source.post(f"/transports/{load['id']}/{step}")
    source.patient("gray", tag="-1", contaminated=True, trapped=True, needs=["burn"])
    source.patient()
    source.on(source.patient("green"), "release", reason="Refused")
    data = source.send("GET", f"/exports/register.{form}").content
    assert tally(bring(source, "patients", data)) == (0, 0, 4, 0)
    if form == "csv":  # As Excel would save it again.
        data = data.replace(b",007,", b",7,")
    assert tally(bring(copy, "patients", data)) == (4, 0, 0, 0)
    facts = (
        "tag",
        "category",
        "name",
        "age_years",
        "status",
        "hospital_id",
        "contaminated",
        "trapped",
        "needs",
    )
    one, other = ([[row[key] for key in facts] for row in each.get("/patients")] for each in (source, copy))
    assert one == other


def test_only_transportation_and_its_superiors_import_a_register(incident):
    for route in ("import", "import/preview"):
        refused(upload(incident.as_role("triage").client, f"{incident.path}/patients/{route}", "Tag\n1"), 403)
    assert bring(incident.as_role("transportation"), "patients", "Tag\n1")["added"] == 1


def test_times_on_paper():
    opened = datetime(2026, 3, 4, 23, 30, tzinfo=ZONE)
    paper = PaperClock(ZONE.key, opened, opened + timedelta(hours=2))
    for text in (
        "23:45",
        "2345",
        "23.45",
        "11:45 pm",
        "3/4/2026 23:45",
        "04.03.26 23:45",
        "2026-03-05T07:45Z",
    ):
        assert paper.read(text) == opened + timedelta(minutes=15), text
    assert paper.read("46085.9895833333") == opened + timedelta(minutes=15)
    assert paper.read("0:10") == paper.read("12:10 AM", after=opened) == opened + timedelta(minutes=40)
    assert paper.read("23:30", day=date(2026, 3, 3)) == opened - timedelta(days=1)
    for text, cause in (
        ("25:00", "not a time"),
        ("02:00", "future"),
        ("1/2/2026 10:00", "day first or month first"),
        ("2025-11-02 01:30", "clocks changed"),
        ("23:00", "before the time"),
    ):
        with pytest.raises(Unclear, match=cause):
            paper.read(text, after=opened)


@pytest.mark.parametrize(("kind", "header"), [("patients", "Tag,Colour"), ("units", "Unit,Kind")])
def test_an_import_too_large_to_undo_says_so_first(incident, kind, header):
    sheet = "\n".join([header, *(f"A{n},{'red' if kind == 'patients' else 'ALS'}" for n in range(1001))])
    shown = incident.client.post(f"{incident.path}/{kind}/import/preview", files={"file": sheet.encode()})
    assert "cannot be undone" in shown.json()["notes"][0]
    assert bring(incident, kind, sheet)["undoable"] is False
    assert "cannot be undone" in incident.send("POST", f"/log/{incident.sequence}/undo").text


def test_a_register_of_several_batches_is_undone_and_restored_whole(incident):
    before = incident.state()
    rows = (f"{n:03},{('red', 'green')[n % 2]},Medic {n % 5},{clock(n // 5)}" for n in range(110))
    assert bring(incident, "patients", "\n".join(["Tag,Colour,Unit,Left", *rows]))["undoable"]
    after = incident.state()
    incident.undo()
    assert incident.state() == before
    incident.undo()
    assert (incident.state(), incident.colours()) == (after, {"red": 55, "green": 55})


def test_what_paper_fills_in_counts_at_the_paper_s_time(incident):
    patient = incident.patient("red", tag="1", occurred_at=ago(50))
    bring(incident, "patients", f"Tag,Colour,Time found,Name\n1,red,{clock(45)},Paper Guess\n")

    late = incident.patch(f"/patients/{patient['id']}", name="Maria Example", occurred_at=ago(20))

    assert late["name"] == "Maria Example"


@pytest.mark.parametrize("danger", ["contaminated", "trapped"])
def test_paper_adds_a_danger_to_a_known_patient_but_never_brings_one_back(incident, danger):
    patient, sheet = incident.patient("red", tag="1"), f"Tag,Colour,{danger}\n1,red,yes\n"

    bring(incident, "patients", sheet)
    assert incident.reread(patient)[danger]

    incident.patch(f"/patients/{patient['id']}", **{danger: False})
    assert tally(bring(incident, "patients", sheet)) == (0, 0, 1, 0)
