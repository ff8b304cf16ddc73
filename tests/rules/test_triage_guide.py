"""The tree that a phone walks, and what holds for every method."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.rules.triage import METHOD_NAMES, Outcome, evaluate, guide
from app.schemas.findings import Findings
from app.vocabulary import METHODS

every_method = pytest.mark.parametrize("method", METHODS)
seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)

VALUES = {name: st.booleans() for name in Findings.model_fields} | {
    "respiratory_rate": st.sampled_from([0, 14, 15, 30, 31, 45, 46]),
    "respiratory_rate_band": st.sampled_from(["under_15", "15_to_45", "over_45"]),
    "cap_refill_seconds": st.sampled_from([1, 2, 3]),
    "avpu": st.sampled_from(["alert", "voice", "pain_appropriate", "pain_inappropriate", "unresponsive"]),
}
any_findings = st.fixed_dictionaries({}, optional=VALUES)


def paths(tree, node_id=None):
    """Every way through, as the (node id, answer) pairs that a responder would tap."""
    node_id = node_id or tree["start"]
    for answer in tree["nodes"][node_id]["answers"]:
        for rest in paths(tree, answer["next"]) if "next" in answer else [[]]:
            yield [(node_id, answer), *rest]


def merged(path):
    return {name: value for _, answer in path for name, value in answer["findings"].items()}


@every_method
def test_the_server_agrees_with_the_phone_on_every_path(method):
    for path in paths(json.loads(json.dumps(guide(method)))):
        leaf = path[-1][1]
        posted = Findings.model_validate(merged(path)).given()
        assert evaluate(method, posted) == Outcome(leaf["category"], leaf["reason"])


@every_method
def test_no_path_is_decided_before_its_last_answer(method):
    for path in paths(guide(method)):
        outcome = evaluate(method, merged(path[:-1]))
        assert outcome.category is None
        assert outcome.next_question in Findings.model_fields


@every_method
def test_every_screen_can_be_reached(method):
    tree = guide(method)
    assert {node_id for path in paths(tree) for node_id, _ in path} == set(tree["nodes"])


@pytest.mark.parametrize(
    ("method", "name", "colours"),
    [
        ("start", "START", {"red", "yellow", "green", "black"}),
        ("jumpstart", "JumpSTART", {"red", "yellow", "green", "black"}),
        ("sick_not_sick", "Sick/Not Sick", {"red", "yellow", "green"}),
        ("salt", "SALT", {"red", "yellow", "green", "gray", "black"}),
    ],
)
def test_each_method_has_its_name_and_only_salt_gives_gray(method, name, colours):
    tree = guide(method)
    assert (tree["method"], tree["name"], METHOD_NAMES[method]) == (method, name, name)
    assert {path[-1][1]["category"] for path in paths(tree)} == colours


@every_method
def test_the_first_screen_prompts_to_control_severe_bleeding(method):
    tree = guide(method)
    assert "Control severe bleeding" in tree["nodes"][tree["start"]]["prompt"]


@pytest.mark.parametrize("method", ["start", "jumpstart", "salt"])
def test_every_path_to_black_prompts_to_open_the_airway(method):
    tree = guide(method)
    for path in paths(tree):
        prompts = " ".join(tree["nodes"][node_id]["prompt"] or "" for node_id, _ in path)
        assert path[-1][1]["category"] != "black" or "Open the airway" in prompts


@every_method
def test_no_button_records_a_number_that_nobody_counted(method):
    for path in paths(guide(method)):
        assert all(isinstance(value, bool | str) for value in merged(path).values())


@every_method
def test_questions_and_buttons_are_a_few_words(method):
    for node in guide(method)["nodes"].values():
        assert len(node["question"]) <= 30
        assert all(len(answer["label"]) <= 24 for answer in node["answers"])


def test_start_takes_at_most_five_answers():
    assert max(len(path) for path in paths(guide("start"))) == 5


def test_jumpstart_offers_cannot_normally_walk_and_irregular_breathing():
    offered = [answer["findings"] for path in paths(guide("jumpstart")) for _, answer in path]
    assert {"cannot_normally_walk": True} in offered
    assert {"irregular_breathing": True} in offered


@every_method
@seeded
@given(findings=any_findings, data=st.data())
def test_answering_the_next_question_always_ends_in_a_colour(method, findings, data):
    findings = dict(findings)
    while (outcome := evaluate(method, findings)).category is None:
        assert outcome.next_question not in findings
        findings[outcome.next_question] = data.draw(VALUES[outcome.next_question])
    assert outcome.reason
    assert outcome.next_question is None


@pytest.mark.parametrize("method", ["start", "jumpstart", "salt"])
@seeded
@given(findings=any_findings)
def test_no_one_recorded_as_breathing_or_with_an_untried_airway_is_black(method, findings):
    findings = {"walking": False, "breathing": False, "pulse": False} | findings
    breathes = findings["breathing"] or findings.get("respiratory_rate", 0) > 0
    if breathes or findings.get("breathes_after_airway") is not False:
        assert evaluate(method, findings).category != "black"


@pytest.mark.parametrize("method", ["start", "jumpstart"])
@pytest.mark.parametrize("apnoea", [{"breathing": False}, {"respiratory_rate": 0}])
@seeded
@given(findings=any_findings)
def test_no_one_recorded_as_not_breathing_is_yellow_or_quietly_green(method, apnoea, findings):
    outcome = evaluate(method, findings | apnoea)
    assert outcome.category in ("red", "black", None) or (outcome.category == "green" and outcome.warning)


def test_an_unknown_method_is_refused_by_name():
    with pytest.raises(ValueError, match=r"'sieve'.*jumpstart"):
        guide("sieve")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("walking", "no"),
        ("walking", 0),
        ("avpu", "pain"),
        ("respiratory_rate", True),
        ("respiratory_rate", -1),
        ("respiratory_rate", float("nan")),
    ],
)
def test_a_value_that_a_finding_cannot_have_is_refused_rather_than_read_as_a_colour(name, value):
    with pytest.raises(ValueError, match=name):
        evaluate("jumpstart", {name: value})
