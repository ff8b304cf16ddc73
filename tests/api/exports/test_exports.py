"""The register, the whole incident and hospital status as files."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
import xmlschema

from app.models import Base
from app.services.exports import spreadsheets
from app.services.exports.have import NAMESPACES
from tests.support.driving import ago, refused
from tests.support.paperwork import FILES, FORMS, csv_rows, fetch, xlsx_rows

HAVE = Path(__file__).resolve().parents[4] / "shared" / "data" / "edxl-have-1.0" / "have.xsd"


def test_the_register_codes_the_first_triage_and_shows_the_present_one(incident):
    worsened = incident.patient("yellow", tag="007", name="Tést Name", age_years=0.5, occurred_at=ago(10))
    incident.on(worsened, "triage", category="red")
    incident.on(worsened, "triage", category="green", occurred_at=ago(20))
    incident.load(incident.unit(call_sign="Medic 1"), [worsened], incident.hospital("General"), depart=True)
    for colour in ("red", "yellow", "gray", "black", None):
        incident.patient(colour)

    assert fetch(incident, "register.csv").content.startswith(b"\xef\xbb\xbfNumber,Tag,Colour,Name,")
    first, *others = csv_rows(incident)
    expected = {"Tag": "007", "Record": "Tag 007", "Colour": "red", "Name": "Tést Name", "Age": "0.5"}
    expected |= {"Unit": "Medic 1", "Hospital": "General", "Status": "En route", "Arrived": "", "Drill": "no"}
    expected |= {
        "eScene.07": "9923003",
        "eScene.08": "2708005",
        "eOutcome.03": "4303001",
        "eOutcome.04": "007",
    }
    assert {title: first[title] for title in expected} == expected
    assert [each["eScene.08"] for each in others] == ["2708001", "2708003", "2708007", "2708009", ""]
    assert (others[-1]["Colour"], others[-1]["eOutcome.03"]) == ("untriaged", "")
    cells = xlsx_rows(incident)[0]
    assert (cells["Tag"].value, cells["Tag"].number_format, cells["Age"].value) == ("007", "@", 0.5)


def test_no_text_becomes_a_formula_or_breaks_a_file_or_header(open_incident):
    incident = open_incident(name='=1+1 "Ünï"; ../\uffff', drill=True)
    texts = ("=1+1", "+1", "-1", "@SUM(A1)", "a;=1+1", 'a;"=1', "#N/A")
    for text in texts:
        incident.patient("red", tag=text, name=text, injuries=f"{text}\n=2,\t=3")
    incident.hospital("<A & \uffff>")

    for delimiter in ",;\t":
        cells = [str(cell) for row in csv_rows(incident, delimiter) for cell in row.values()]
        assert not [each for each in cells if each.lstrip(' "').startswith(tuple("=+-@"))]
    rows = xlsx_rows(incident)
    assert [(row["Name"].value, row["Name"].data_type) for row in rows] == [(each, "s") for each in texts]
    assert not [cell for row in rows for cell in row.values() if cell.data_type in "fe"]
    assert (
        ElementTree.fromstring(fetch(incident, "have.xml").content).findtext(".//{*}NameElement")
        == "<A & \ufffd>"
    )
    for name in FILES:
        header = fetch(incident, name).headers["content-disposition"]
        assert re.fullmatch(rf'attachment; filename="DRILL-1-1-uni-\d{{8}}-\d{{4}}-{name}"', header)


def test_the_archive_has_every_table_and_the_log_but_no_secret(furnish, open_incident):
    incident, _ = furnish()
    open_incident().patient("red")
    invitation, log = incident.post("/invitations", role="triage"), incident.get("/log")
    response = fetch(incident, "incident.json")
    archive = response.json()

    assert (archive["format"], archive["version"]) == ("mci-command-incident", 1)
    owned = {name for name, table in Base.metadata.tables.items() if "incident_id" in table.columns}
    assert owned - set(archive["tables"]) == {"log_entries", "drills"}
    assert len(archive["tables"]["patients"]) == archive["counts"]["total"] == 1
    assert [each["changes"] for each in archive["log"]] == [each["changes"] for each in log]
    assert not re.search(f'_hash"|"seed"|{re.escape(invitation["token"])}', response.text)


def test_only_command_exports_enquiries(incident):
    incident.post("/missing-persons", name="Test Missing")
    assert "Test Missing" in fetch(incident, "incident.json").text
    assert "Test Missing" not in fetch(incident.as_role("medical"), "incident.json").text


def test_each_export_is_logged_and_holds_nobody_up(incident, monkeypatch):
    incident.hospital()
    for name in (*FILES, *FORMS):
        for identities, said in ((True, ", with identities"), (False, ", without identities")):
            before = incident.sequence
            fetch(incident, name, identities=identities)
            (entry,) = incident.get(f"/log?after={before}")
            assert entry["action"].startswith("export.") and entry["summary"].endswith(said)
    assert not incident.try_undo().is_success

    monkeypatch.setitem(spreadsheets.COLUMNS, "Number", lambda _: incident.patient("green")["number"])
    incident.patient("red")
    assert len(csv_rows(incident)) == 1
    assert incident.colours() == {"red": 1, "green": 1}


def _counts(hospital, name):
    codes = hospital.findall(f".//have:{name}/have:TriageCode", NAMESPACES)
    return {value.text: int(quantity.text) for value, quantity in codes}


def test_hospital_status_is_valid_have_and_unknown_is_not_zero(incident):
    assert "at least one" in refused(incident.send("GET", "/exports/have.xml"), 409)
    busy = incident.hospital("Busy", red=1, yellow=0, green=None, latitude=47.6, longitude=-122.3)
    incident.post(f"/hospitals/{busy['id']}/walk-ins", category="gray", count=2)
    pooled = incident.hospital("Pooled", red=None, yellow=None, green=None)
    incident.report(pooled, non_critical=9, status="diverting", disaster_plan=True, note="No CT")
    incident.post("/hospitals", name="Silent")
    document = fetch(incident, "have.xml").content

    found = {each.findtext(".//{*}NameElement"): each for each in ElementTree.fromstring(document)}
    assert {name: _counts(each, "EMSCapacity") for name, each in found.items()} == {
        "Busy": {"Red": 0, "Yellow": 0},
        "Pooled": {"Yellow": 9},
        "Silent": {},
    }
    assert [_counts(each, "EMSCensus") for each in found.values()] == [{"Red": 2}, {}, {}]
    assert [each.findtext(".//{*}EMSTrafficStatus") for each in found.values()] == ["Normal", "Closed", None]
    assert b"Red: 1 over." in document
    if not HAVE.exists():
        pytest.skip("The schemas are not at ../shared/data/edxl-have-1.0")
    xmlschema.XMLSchema(HAVE, allow="local").validate(document.decode())


def test_files_go_only_to_the_roles_that_see_what_is_in_them(incident):
    incident.hospital()
    expected = {"triage": [403] * 4, "treatment": [200, 200, 200, 403], "control": [403, 403, 403, 200]}
    for role, statuses in expected.items():
        caller = incident.as_role(role)
        assert [caller.send("GET", f"/exports/{name}").status_code for name in FILES] == statuses, role
    assert "identities" in refused(incident.send("GET", "/exports/register.csv?identities=perhaps"), 422)
