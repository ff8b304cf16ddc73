"""Tags and names on a board: the phone's rules are the server's, and a doubt is settled in one tap."""

from playwright.sync_api import expect

from tests.support.browser import dialog, expect_counts, panel, press
from tests.support.legible_cases import PHRASES, TAG_KEYS

RUN = """async ([name, texts]) => {
  const legible = await import("/static/js/legible.js");
  return texts.map((each) => legible[name](each));
}"""
#: Where on the screen each of these texts begins, within an element.
LEFT_EDGES = """(element, texts) => texts.map((text) => {
  const nodes = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (nodes.nextNode() && !nodes.currentNode.data.includes(text));
  const [range, at] = [new Range(), nodes.currentNode.data.indexOf(text)];
  range.setStart(nodes.currentNode, at);
  range.setEnd(nodes.currentNode, at + text.length);
  return range.getBoundingClientRect().left;
})"""


def test_the_phone_works_out_keys_as_the_server_does_and_merges_twins_in_one_tap(incident, devices):
    phone = devices.join(incident, "triage")
    tags, keys = zip(*TAG_KEYS, strict=True)
    assert phone.evaluate(RUN, ["tagKey", tags]) == list(keys)
    plain = [each.replace("[", "").replace("]", "") for each in PHRASES]
    marked = [each.replace("[", "\u2067").replace("]", "\u2069") for each in PHRASES]
    assert phone.evaluate(RUN, ["isolated", plain]) == marked

    incident.patient("green", tag="A101"), incident.patient("red", tag="A-101")
    press(panel(phone, "alerts"), "One person")
    expect_counts(phone, red=1)


def test_a_hebrew_name_does_not_reorder_the_figures_beside_it(incident, devices):
    command = devices.join(incident, "command")
    incident.report(incident.hospital("בית חולים"), red=17, yellow=29)
    line = panel(command, "latest").get_by_text("17 red")
    edges = line.evaluate(LEFT_EDGES, ["חולים", "בית", "17", "29"])
    assert edges == sorted(edges)


def test_the_desk_joins_two_reports_and_command_decides_a_lapsed_match_again(incident, devices):
    desk, command = devices.join(incident, "reunification"), devices.join(incident, "command")
    for name in ("Mohamed Example", "Muhammad Example"):
        incident.post("/missing-persons", name=name)
    patient = incident.patient("red", name="Mohammed Example")
    press(desk, "One person: reports 1 and 2")
    expect(panel(desk, "missing_persons")).to_contain_text("Also reported as Muhammad Example")
    press(desk, "Confirm: record 1 for Mohamed Example")
    expect(panel(desk, "missing_persons")).to_contain_text("Match confirmed")

    incident.patch(f"/patients/{patient['id']}", name="Peter Sample")
    press(panel(command, "alerts"), "Decide again")
    press(dialog(command), "Rule out: record 1 for Mohamed Example")
    expect(panel(command, "alerts")).not_to_contain_text("confirmed match")
