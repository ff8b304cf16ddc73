"""What is pressed is what was aimed at."""

from playwright.sync_api import expect

from tests.support.browser import (
    be_guided,
    button,
    catch_up,
    centre,
    dialog,
    expect_counts,
    fill,
    panel,
    press,
    stop_the_stopwatch,
)


def test_no_row_moves_while_a_pointer_is_down(incident, devices):
    aimed_at = incident.patient("yellow", tag="A1")
    tablet = devices.join(incident, "treatment")
    stop_the_stopwatch(tablet)
    spot = centre(button(tablet, "Receive A1"))
    tablet.mouse.move(*spot)
    tablet.mouse.down()

    with tablet.expect_console_message(lambda message: message.text == "B1 heard"):
        tablet.evaluate("""document.querySelector("#socket")._htmx.ws.connection.socket.addEventListener(
          "message", ({ data }) => data.includes("B1") && setTimeout(() => console.log("B1 heard"), 100))""")
        jumps_the_queue = incident.patient("red", tag="B1")
    assert centre(button(tablet, "Receive A1")) == spot
    expect_counts(tablet, yellow=1)

    tablet.mouse.up()
    expect(tablet.locator("#area-yellow")).to_contain_text("A1")
    expect_counts(tablet, red=1, yellow=1)
    assert [incident.reread(each)["status"] for each in (aimed_at, jumps_the_queue)] == ["treatment", "scene"]


def test_a_double_tap_in_the_guide_answers_one_question(incident, devices):
    phone = devices.join(incident, "triage")
    stop_the_stopwatch(phone)
    be_guided(phone, "start")
    button(phone, "No").dblclick()
    expect(phone.locator("#guide .question")).to_have_text("Breathing?")


def test_a_double_tap_on_the_last_answer_does_not_reach_the_colour_beneath(incident, devices):
    phone = devices.join(incident, "triage")
    stop_the_stopwatch(phone)
    beneath = button(phone, "Yellow, delayed").bounding_box()
    be_guided(phone, "sick_not_sick")
    expect(button(phone, "Sick")).to_be_enabled()  # A new question ignores taps for a moment.
    answer = button(phone, "Sick").bounding_box()
    top = max(beneath["y"], answer["y"])
    bottom = min(beneath["y"] + beneath["height"], answer["y"] + answer["height"])
    assert top < bottom, "the answer is no longer over a color button"
    phone.mouse.dblclick(beneath["x"] + beneath["width"] / 2, (top + bottom) / 2)
    press(phone, "Green, minor")
    expect_counts(phone, red=1, green=1)


def test_a_double_click_on_depart_does_not_also_confirm_arrival(incident, devices):
    incident.load(incident.unit(call_sign="Medic 1"), [incident.patient("red")], incident.hospital())
    desk = devices.join(incident, "transportation")
    stop_the_stopwatch(desk)
    spot = centre(button(desk, "Depart Medic 1"))
    desk.mouse.click(*spot)
    expect(button(desk, "Arrived Medic 1")).to_be_visible()
    writes = []
    desk.on("request", lambda request: request.method == "POST" and writes.append(request.url))
    desk.mouse.down(click_count=2)
    desk.mouse.up(click_count=2)
    press(desk, "Change the load of Medic 1")
    expect(dialog(desk)).to_contain_text("Medic 1: en route")
    assert writes == []


def test_a_slow_redraw_of_one_patient_never_lands_in_the_dialog_of_another(incident, devices):
    first, second = (incident.patient("yellow", tag=tag, in_treatment=True) for tag in ("A1", "B2"))
    tablet = devices.join(incident, "treatment")
    panel(tablet, "areas").get_by_text("A1", exact=True).click()
    expect(dialog(tablet)).to_be_visible()
    held = []
    tablet.route(f"**/dialogs/patient/{first['id']}", lambda route: held.append(route))
    with tablet.expect_request("**/dialogs/**"):
        press(dialog(tablet), "Mark ready")
    catch_up(incident, tablet)
    press(dialog(tablet), "Close")
    panel(tablet, "areas").get_by_text("B2", exact=True).click()
    fill(tablet, {"Note": "Vomiting"})

    held[0].continue_()
    expect(tablet.locator("#toast")).to_contain_text("A1")
    expect(dialog(tablet).locator("h2")).to_have_text("Patient B2")
    press(dialog(tablet), "Red")
    expect_counts(tablet, red=1, yellow=1)
    assert incident.reread(second)["category"] == "red"


def test_a_button_cannot_be_pressed_before_the_page_can_act_on_it(incident, devices):
    phone = devices.join(incident, "triage")
    held = []
    phone.route("**/js/main.js", lambda route: held.append(route))
    with phone.expect_request("**/js/main.js"):
        phone.reload(wait_until="commit")
    expect(button(phone, "Red, immediate")).to_have_css("pointer-events", "none")

    held[0].continue_()
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)


def test_a_button_that_is_redrawn_before_its_answer_comes_still_finishes(incident, devices):
    hospital = incident.hospital("Summit")
    incident.post("/all-calls")
    desk = devices.join(incident, "control")
    held = []
    desk.route("**/invitations", lambda route: held.append(route))
    with desk.expect_request("**/invitations"):
        press(desk, "Link for Summit")
    made = incident.post("/invitations", role="hospital", hospital_id=hospital["id"])
    expect(button(desk, "Link for Summit")).to_have_attribute("data-dialog", f"invitation/{made['id']}")

    held[0].fulfill(status=201, json=made)
    expect(dialog(desk)).to_contain_text("Join as Summit")
