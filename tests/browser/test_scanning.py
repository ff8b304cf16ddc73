from io import BytesIO
from types import SimpleNamespace

import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.support import browser
from tests.support.browser import button, dialog, expect_counts, field, fill, pick, press, visit
from tests.support.scanning import as_photo, barcode, film, scene, wedge

SPY_ON_CAMERA = """() => {
  const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => (window.stream = await open(wanted));
}"""


def said(page):
    return page.locator("#scanner .said")


def photograph(page, photo):
    if not page.locator("#scanner").is_visible():
        button(page, "Scan the tag").click()
    page.get_by_label("Photo of a tag").set_input_files(photo)


def test_a_printed_tag_is_photographed_triaged_in_one_tap_and_then_opens_its_patient(incident, devices):
    desk = devices.join(incident, "triage", browser.LAPTOP, device_scale_factor=2)
    board = desk.url
    desk.goto("/tags")
    fill(desk, {"How many sheets": "2", "Start at (optional)": "K231"})
    press(desk, "Make sheets")
    expect(desk.locator(".printed-tag")).to_have_count(20)
    assert desk.pdf(prefer_css_page_size=True).count(b"/MediaBox [0 0 612 792]") == 2
    desk.emulate_media(media="print")
    label = Image.open(BytesIO(desk.locator(".printed-tag").first.screenshot()))
    assert sorted((code.format.name, code.text) for code in zxingcpp.read_barcodes(label)) == [
        ("Code128", "K231F"),
        ("QRCode", "K231F"),
    ]

    desk.emulate_media(media="screen")
    photo = as_photo(scene(label, degrees=8))
    photograph(visit(desk, board), photo)
    expect(field(desk, "Tag (optional)")).to_have_value("K231F")
    press(desk, "Red, immediate")
    expect_counts(desk, red=1)
    before = incident.sequence
    photograph(desk, photo)
    expect(dialog(desk).get_by_role("heading", name="Patient K231F")).to_be_visible()
    expect(desk.locator("#entry [name=tag]")).to_have_value("")
    assert incident.sequence == before


@pytest.mark.slow
def test_photos_are_read_with_no_signal_and_one_that_cannot_be_offers_typing(incident, devices, link):
    phone = devices.join(incident, "triage", (360, 740), port=link.port, has_touch=True, is_mobile=True)
    assert not phone.evaluate("isSecureContext")
    assert phone.evaluate(
        "import('/static/js/scanning/decoder.js').then((d) => d.loadDecoder()).then(Boolean)"
    )
    link.cut()
    tag = field(phone, "Tag (optional)")
    with phone.expect_file_chooser() as camera:
        press(phone, "Scan the tag")
    camera.value.set_files(as_photo(scene(barcode("000123", "Code128"), size=(3024, 4032)), sideways=True))
    expect(tag).to_have_value("000123")
    for text, symbology, degrees, read in (
        ("WA+B/0042", "Code39Std", 0, "WA+B/0042"),
        ("TX\x1d0099\r\n", "DataMatrix", 0, "TX0099"),
        ("Tag é 7", "QRCode", 200, "Tag é 7"),
        ("100231", "Code128", 40, "100231"),
    ):
        photograph(phone, as_photo(scene(barcode(text, symbology), degrees=degrees)))
        expect(tag).to_have_value(read)

    photograph(phone, as_photo(scene(barcode("100231"), barcode("100213"))))
    expect(phone.locator("#scanner .found button")).to_have_text(["100213", "100231"])
    press(phone, "100213")
    expect(tag).to_have_value("100213")

    for photo, words in (
        (as_photo(scene(barcode("x" * 65))), "65 characters"),
        ({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": b"text"}, "not a photo"),
        (as_photo(scene(size=(400, 300))), "No barcode could be read"),
    ):
        photograph(phone, photo)
        expect(said(phone)).to_contain_text(words)
    expect(field(phone, "Or type the tag")).to_be_focused()
    fill(phone, {"Or type the tag": " 0077 "})
    press(phone, "Use tag")
    expect(tag).to_have_value("0077")
    press(phone, "Green, minor")
    photograph(phone, as_photo(scene(barcode("0077"), size=(640, 480))))
    expect(phone.locator("#dialog-title")).to_have_text("Patient 0077")


def test_scanning_b_never_changes_a(incident, devices):
    incident.patient("yellow", tag="A-100", in_treatment=True)
    incident.patient("red", tag="B-200", in_treatment=True)
    tablet = devices.join(incident, "treatment")
    title, toast, before = tablet.locator("#dialog-title"), tablet.locator("#toast"), incident.state()
    wedge(tablet, "a-100")
    expect(title).to_have_text("Patient A-100")
    button(dialog(tablet), "Black").focus()
    wedge(tablet, "B-200", ending=("Enter", "Enter"))
    expect(title).to_have_text("Patient B-200")
    field(tablet, "Pulse").focus()
    wedge(tablet, "A-100", ending=("Tab",))
    expect(title).to_have_text("Patient A-100")

    field(tablet, "Note").fill("Left leg")
    for ending in (("Enter",), ()):
        wedge(tablet, f"B-20{len(ending)}", ending=ending)
        expect(toast).to_contain_text(f"Scanned B-20{len(ending)}, and changed nothing")
        expect(field(tablet, "Note")).to_have_value("Left leg")
    tablet.locator("#patient-details summary").click()
    tag = field(tablet.locator("#patient-details"), "Tag")
    tag.focus()
    wedge(tablet, "B-200")
    expect(toast).to_contain_text("B-200 is already on a patient")
    expect(tag).to_have_value("A-100")
    press(tablet.locator("#patient-details"), "Scan the tag")
    wedge(tablet, "C-300")
    expect(tag).to_have_value("C-300")
    expect(title).to_have_text("Patient A-100")
    assert incident.state() == before

    tablet.wait_for_timeout(700)  # The keys below are backdated, and must not overlap the last scan.
    field(tablet, "Pulse").focus()
    wedge(tablet, "120", gap_ms=90)  # A quick typist is no scanner.
    expect(tablet.locator("#patient-notes")).to_contain_text("120")


def test_a_wedge_starts_records_builds_a_load_and_confirms_its_arrival(incident, devices, link):
    hospital = incident.hospital("Harbor General")
    incident.load(incident.unit(), [incident.patient("green", tag=tag) for tag in ("GONE1", None)], hospital)
    incident.unit(call_sign="Medic 1")
    desk = devices.join(incident, "medical", port=link.port)
    visit(desk, f"/incidents/{incident.id}/triage")
    press(desk, "Black, dead")  # It keeps the focus, so a scan's space or Enter would press it again.
    wedge(desk, "WA 001")
    expect(field(desk, "Tag (optional)")).to_have_value("WA 001")
    press(desk, "Yellow, delayed")
    expect_counts(desk, green=2, black=1, yellow=1)

    visit(desk, f"/incidents/{incident.id}/transportation")
    for tag, words in (
        ("WA 001", "WA 001 (yellow) added. 1 in the load"),
        ("WA 001", "is already in this load"),
        ("GONE1", "Not added: GONE1 (green) is already on a load"),
        ("#2", "Not added: #2 (green) is already on a load"),
        ("NEW42", "No patient has the tag NEW42"),
    ):
        wedge(desk, tag)
        expect(desk.locator("#toast")).to_contain_text(words)
    link.cut()
    press(desk, "Start a record")
    expect(field(dialog(desk), "Tag")).to_have_value("NEW42")
    dialog(desk).get_by_label("Green").check()
    press(desk, "Add patient")
    expect(desk.locator("#load output").first).to_have_text("WA 001, NEW42")
    pick(desk, "Medic 1", "Harbor General")
    press(desk, "Load and depart")
    expect(desk.locator("#load output").first).to_have_text("Check patients")
    wedge(desk, "NEW42")
    expect(desk.locator("#toast")).to_contain_text("Not added: NEW42 (green) has already left")
    link.restore()

    door = devices.join(incident, "hospital", hospital=hospital)
    expect(button(door, "NEW42 is here")).to_be_visible()
    wedge(door, "WA 001")
    wedge(door, "NEW42")
    press(door, "Record arrival")
    expect(door.locator("#panel-arrived .tag")).to_have_text(["NEW42"])


@pytest.fixture
def filming(chromium, server, tmp_path, monkeypatch):
    """Devices whose camera shows two tags in turn, under the one plain address that counts as secure."""
    tags = [scene(barcode(text), size=(640, 480)) for text in ("CAM-1", "CAM-2")]
    arguments = (
        "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND",
        *browser.ARGUMENTS[1:],
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-video-capture={film(tmp_path / 'tags.y4m', tags, 8)}",
    )
    monkeypatch.setattr(browser, "HOST", "localhost")
    monkeypatch.setattr(browser, "ARGUMENTS", arguments)
    with_camera = browser.launch(SimpleNamespace(chromium=chromium.browser_type))
    devices = browser.Devices(with_camera, server.port)
    yield devices
    with_camera.close()
    assert devices.faults == []


@pytest.mark.slow
def test_the_live_camera_stays_open_at_loading_reads_each_tag_once_and_stops_on_closing(incident, filming):
    for tag in ("CAM-1", "CAM-2"):
        incident.patient("green", tag=tag)
    phone = filming.join(incident, "transportation", browser.PHONE, permissions=["camera"])
    phone.evaluate(SPY_ON_CAMERA)
    press(phone, "Scan")
    expect(said(phone)).to_contain_text("added. 2 in the load")
    shown = phone.evaluate("document.querySelector('video').currentTime")
    phone.wait_for_function("(shown) => document.querySelector('video').currentTime > shown + 1", arg=shown)
    expect(said(phone)).to_contain_text("added. 2 in the load")
    press(phone.locator("#scanner"), "Close")
    phone.wait_for_function("() => !window.stream.active")
    expect(phone.locator("#load output").first).to_have_text("CAM-1, CAM-2")
