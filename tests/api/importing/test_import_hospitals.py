"""Hospital lists: the federal ones, typed ones however saved, and files that are refused."""

import io
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from typer.testing import CliRunner

from app.cli import main
from app.services.importing import hospital_list
from app.services.importing.sheets import MAX_BYTES, MAX_ROWS
from tests.support.driving import ok, refused
from tests.support.sheets import as_csv, as_xlsx, reasons, tally, upload

LISTS = Path(__file__).parents[3] / "../shared/data/hospitals"
ROUTE = "/api/v1/hospitals/import"
federal = pytest.mark.skipif(not LISTS.exists(), reason="The public hospital lists are not here")

TYPED = [
    ["Name", "Trauma level", "Helipad", "Latitude", "Longitude"],
    ["Hôpital St. Mary’s, East", "2", "yes", "47.5", "-122.25"],
    ["Valley", "", "no", "46.75", "-121"],
]
COMMAS = [[cell.replace(".", ",") if at > 2 else cell for at, cell in enumerate(row)] for row in TYPED]
SAVED = {
    "UTF-8 with a mark": as_csv(TYPED, encoding="utf-8-sig"),
    "UTF-16 with tabs": as_csv(TYPED, "\t", "utf-16"),
    "UTF-16 with no mark": as_csv(TYPED, encoding="utf-16-be"),
    "Windows-1252": as_csv(TYPED, encoding="cp1252"),
    "semicolons and decimal commas": as_csv(COMMAS, ";"),
    "commas and decimal commas": as_csv(COMMAS),
    "a separator line": b"sep=;\n" + as_csv(TYPED, ";"),
    "old line ends": as_csv(TYPED).replace(b"\r\n", b"\r"),
    "a title and empty rows": as_csv([["Hospital"], [], TYPED[0], [""] * 5, TYPED[1], [], TYPED[2]], ";"),
    "other wordings": as_csv(
        [
            [" FACILITY_NAME ", "trauma", "Helipad (Y/N)", "LAT", "lng"],
            [TYPED[1][0], "Level II", "TRUE", "47.5 N", "122.25° W"],
            ["Valley ", "None", "N", "46.75", "−121"],
        ]
    ),
    "xlsx": as_xlsx([["Hospitals"], [], TYPED[0], [TYPED[1][0], 2, True, 47.5, -122.25], TYPED[2]]),
}


def directory(admin):
    return {each["name"]: each for each in ok(admin.get("/api/v1/hospitals"))}


def bring(admin, data, **options):
    return ok(upload(admin, ROUTE, data, **options))


def listed(name):
    return (LISTS / f"{name}_wa.csv").read_bytes()


@federal
def test_the_federal_lists_load_as_downloaded_and_the_second_loses_nothing(admin):
    assert tally(bring(admin, listed("hifld"))) == (109, 0, 0, 23)
    first = directory(admin)
    harborview = first["HARBORVIEW MEDICAL CENTER"]
    assert (harborview["trauma_level"], harborview["helipad"], harborview["pediatric_only"]) == (
        1,
        True,
        False,
    )
    assert round(harborview["latitude"], 1) == 47.6
    assert first["GOOD SAMARITAN HOSPITAL"]["trauma_level"] == 3
    assert first["WENATCHEE VALLEY HOSPITAL"]["trauma_level"] is None
    children = {
        name[:11]: each["pediatric_trauma_level"] for name, each in first.items() if each["pediatric_only"]
    }
    assert children == {"MARY BRIDGE": 2, "SEATTLE CHI": None, "SHRINERS HO": None}
    assert first["SNOQUALMIE VALLEY HOSPITAL"]["address"] == "9801 FRONTIER AVE SE"
    assert not {"GROUP HEALTH EASTSIDE HOSPITAL", "WESTERN STATE HOSPITAL", "NAVOS"} & first.keys()

    result, second = bring(admin, listed("cms")), directory(admin)
    assert second.keys() - first.keys() == {"MULTICARE COVINGTON MEDICAL CENTER"}
    for name, before in first.items():
        assert all(second[name][key] == value for key, value in before.items() if value is not None)
    assert [row for row, reason in reasons(result).items() if "may be" in reason] == [22, 28, 43, 91]
    assert [tally(bring(admin, listed(name)))[:2] for name in ("hifld", "cms")] == [(0, 0), (0, 0)]
    assert directory(admin) == second


@federal
def test_hifld_after_cms_fills_in_what_cms_lacks(admin):
    bring(admin, listed("cms"))
    bring(admin, listed("hifld"))
    found = directory(admin)
    assert (
        found["MULTICARE GOOD SAMARITAN HOSPITAL"]["trauma_level"],
        "GOOD SAMARITAN HOSPITAL" in found,
    ) == (3, False)
    assert found["HARBORVIEW MEDICAL CENTER"]["helipad"]


@federal
def test_filters_and_the_preview_change_nothing(admin):
    def kept(name="hifld", **options):
        rows = ok(upload(admin, f"{ROUTE}/preview", listed(name), **options))["rows"]
        return {each["label"] for each in rows if each["fate"] == "add"}

    assert kept(state="OR") == set()
    assert kept("cms", state="or, wa", county="Kitsap County") == {"HARRISON MEDICAL CENTER"}
    near = kept(latitude=47.604, longitude=-122.324, within_miles=0.35)
    assert near == {"HARBORVIEW MEDICAL CENTER", "SWEDISH MEDICAL CENTER - FIRST HILL CAMPUS"}
    distant = upload(admin, ROUTE, listed("cms"), latitude=47, longitude=-122, within_miles=5)
    assert "no latitude column" in refused(distant, 422)
    assert directory(admin) == {}


def test_a_typed_sheet_gives_the_same_result_however_it_was_saved(admin):
    bring(admin, as_csv(TYPED))
    facts = ("name", "trauma_level", "helipad", "latitude", "longitude")
    assert [[each[key] for key in facts] for each in directory(admin).values()] == [
        [TYPED[1][0], 2, True, 47.5, -122.25],
        ["Valley", None, False, 46.75, -121],
    ]
    expected = ok(upload(admin, f"{ROUTE}/preview", as_csv(TYPED)))["rows"]
    for way, data in SAVED.items():
        rows = ok(upload(admin, f"{ROUTE}/preview", data))["rows"]
        assert [each | {"row": 0} for each in rows] == [each | {"row": 0} for each in expected], way


def test_what_is_ambiguous_names_its_row_and_cause(admin):
    sheet = "Name,Trauma,Helipad,Lat,Lon\nA,II/III\nB,,maybe\n\nC,,,47,5,-122,3\nD,,,470,1\n,1\nE,L3\ne,3\n"
    result = bring(admin, sheet + "Total")
    assert reasons(result) == {
        2: "Trauma “II/III” is not one trauma level from 1 to 5.",
        3: "Helipad “maybe” is not yes or no.",
        5: "It has more cells than the header. Put quotes round any that holds a separator.",
        6: "Lat: This should be less than or equal to 90.",
        7: "Name: This is blank.",
        9: "It repeats row 8.",
        10: "It is a total, not an entry.",
    }
    assert directory(admin)["E"]["trauma_level"] == 3


def test_an_unknown_column_is_mapped_by_hand_and_a_row_left_out(admin):
    sheet = "Site,Grade\nNorth,II\nSouth,IV\n"
    assert "No column is titled Hospital name" in refused(upload(admin, ROUTE, sheet), 422)
    bring(admin, sheet, columns={0: "name", 1: "trauma_level"}, leave_out=[3])
    assert {name: each["trauma_level"] for name, each in directory(admin).items()} == {"North": 2}


def test_a_second_import_corrects_but_blanks_nothing_and_a_decision_is_remembered(admin):
    bring(admin, "Name,Trauma,Helipad,Phone\nBay Medical Center,2,yes,555-0100\nOld,,,\n")
    bay, old = directory(admin).values()
    ok(admin.patch(f"/api/v1/hospitals/{old['id']}", json={"retired": True}))
    sheet = "Name,Trauma,Helipad,Phone\nBay Hospital,1,,\nOld,3,,\n"
    assert reasons(bring(admin, sheet)) == {
        2: "It may be Bay Medical Center, which has a similar name.",
        3: "Old is retired. Edit it in the directory to bring it back.",
    }
    assert tally(bring(admin, sheet, decisions={2: str(bay["id"])})) == (0, 1, 0, 1)
    assert tally(bring(admin, sheet)) == (0, 0, 1, 1)
    assert list(directory(admin).values()) == [bay | {"trauma_level": 1}]


def test_namesakes_in_different_towns_are_different_hospitals(admin):
    assert tally(bring(admin, "Name,City\nMercy,Aton\nMercy,Beton\n")) == (2, 0, 0, 0)
    assert tally(bring(admin, "Name,City\nMercy,Ceton\nMercy,Beton\n")) == (1, 0, 1, 0)


def test_an_import_that_fails_part_way_changes_nothing(admin, monkeypatch):
    store = hospital_list.store

    def fail(session, lines):
        store(session, lines)
        raise OSError("The disk is full")

    monkeypatch.setattr(hospital_list, "store", fail)
    assert upload(admin, ROUTE, as_csv(TYPED), {"Connection": "close"}).status_code == 500
    assert directory(admin) == {}


def zipped(name, data):
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return file.getvalue()


def test_files_past_the_limits_or_of_another_kind_are_refused(admin):
    for data, status, words in (
        (b"x" * (MAX_BYTES + 1), 413, "larger than 25 MB"),
        ("Name\n" + "A\n" * (MAX_ROWS + 1), 413, "more than 25,000 rows"),
        ("Name" + ",x" * 300, 413, "more than 256 columns"),
        (zipped("xl/sharedStrings.xml", b" " * 20_000_000), 413, "unpacks to 19 MB"),
        (zipped("word/document.xml", b"<a/>"), 422, "not a spreadsheet"),
        (as_xlsx(TYPED)[:900], 422, "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 422, "not a spreadsheet"),
        (b"%PDF-1.7\nName", 422, "not a spreadsheet"),
        (b"\xd0\xcf\x11\xe0", 422, "old Excel"),
        (b"Name\n\xc1\xee\xeb\xfc\xed", 422, "Line 2 is damaged, or in an unknown encoding"),
        ("Name\nHôpital\n".encode() + b"Caf\xe9", 422, "Line 3 is damaged"),
        (b" \n", 422, "empty"),
        ('Name\nA\n"B\nC\n', 422, "Row 3 cannot be read"),
        ("Name,Name\nA,B", 422, "Two columns"),
        ("Tag,Name\n1,Test Name", 422, "another kind of list"),
    ):
        assert words in refused(upload(admin, ROUTE, data), status)
    assert "within_miles" in refused(upload(admin, ROUTE, "Name\nA", within_miles="far"), 422)
    assert directory(admin) == {}
    assert (
        bring(admin, "Name,Remarks\n" + "".join(f"H{n},{'x' * 100_000}\n" for n in range(20)))["added"] == 20
    )
    assert admin.post("/api/v1/hospitals", json={"name": "x" * 2_000_000}).status_code == 413


def test_the_command_previews_imports_and_refuses(tmp_path):
    def run(*arguments):
        return CliRunner().invoke(
            main, ["hospitals", "import", *arguments], env={"MCI_DATA_DIR": str(tmp_path)}
        )

    file = tmp_path / "list.csv"
    file.write_text("Name,State,Helipad\nA,WA,y\nB,OR,n\nC,WA,soon\n")
    assert "Preview only: 2 added" in run(str(file), "--preview").output
    output = run(str(file), "--state", "wa").output
    assert "Row 4 skipped, C: Helipad “soon”" in output
    assert "1 added, 0 updated, 0 unchanged, 2 skipped." in output
    missing = run(str(tmp_path / "none.csv"))
    assert (missing.exit_code, "cannot be read" in missing.output) == (1, True)
