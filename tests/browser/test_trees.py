"""Triage on the phone is as quick as a ribbon, and is the server's triage."""

from playwright.sync_api import expect

from app.rules.triage import guide
from app.vocabulary import METHODS
from tests.support.browser import be_guided, expect_counts, press
from tests.support.driving import ok

EVERY_PATH = """async (method) => {
  const { step } = await import("/static/js/tree.js");
  const guide = JSON.parse(document.getElementById("guides").textContent)[method];
  const walk = (answers) => {
    const { node, ...end } = step(guide, answers);
    if (node) return node.answers.flatMap((each) => walk([...answers, each]));
    return [{ ...end, labels: answers.map((each) => each.label) }];
  };
  return walk([]);
}"""


def paths_in(tree, node):
    answers = tree["nodes"][node]["answers"]
    return sum(paths_in(tree, each["next"]) if each.get("next") else 1 for each in answers)


def test_the_phone_and_the_server_agree_on_every_path_of_every_tree(incident, admin, devices):
    phone = devices.join(incident, "triage")
    for method in METHODS:
        paths, tree = phone.evaluate(EVERY_PATH, method), guide(method)
        assert len(paths) == paths_in(tree, tree["start"]) > 1
        for path in paths:
            answer = ok(admin.post("/api/v1/triage", json=path["body"]))
            assert answer["category"] == path["category"] is not None, (method, path["labels"])


def test_a_direct_triage_is_one_tap_and_the_longest_guided_start_is_at_most_six(incident, devices):
    phone = devices.join(incident, "triage", (360, 740))
    phone.evaluate("window.taps = 0; addEventListener('pointerdown', () => window.taps++, true)")
    press(phone, "Red, immediate")
    expect_counts(phone, red=1)
    assert phone.evaluate("taps") == 1

    longest = max(phone.evaluate(EVERY_PATH, "start"), key=lambda path: len(path["labels"]))
    be_guided(phone, "start", *longest["labels"])
    expect(phone.locator("#result")).to_contain_text("#2 saved")
    assert incident.get("/patients")[1]["category"] == longest["category"]
    assert phone.evaluate("taps") - 1 <= 6
