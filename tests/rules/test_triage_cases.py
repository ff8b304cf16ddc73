"""Published START and JumpSTART exercises. The answers are the sources'; the findings are model-coded."""

import json
from pathlib import Path

import pytest

from app.rules.triage import evaluate
from app.schemas.findings import Findings

CASES = Path(__file__).resolve().parents[3] / "shared" / "data" / "triage_cases.json"
CASE_COUNT = 39


@pytest.fixture(scope="module")
def cases():
    if not CASES.exists():
        pytest.skip("The published triage cases are not at ../shared/data/triage_cases.json")
    return json.loads(CASES.read_text(encoding="utf-8"))


def test_no_published_case_is_left_out(cases):
    assert len(cases) == CASE_COUNT


@pytest.mark.parametrize("number", range(CASE_COUNT))
def test_a_published_case_gives_its_published_colour(cases, number):
    case = cases[number]
    outcome = evaluate(case["method"], Findings.model_validate(case["findings"]).given())
    assert (outcome.category, outcome.warning) == (case["expected"], None)
