import pytest

from app.plans import builtin_plans, read_plan
from app.rules.levels import is_upgrade, suggest_level

PLANS = builtin_plans()
BAND_EDGES = {
    "houston": {0: None, 9: None, 10: "1", 20: "1", 21: "2", 50: "2", 51: "3", 5000: "3"},
    "kitsap": {0: None, 1: "1", 10: "1", 11: "2", 20: "2", 21: "3", 30: "3", 31: "4", 5000: "4"},
    "pierce": {0: None, 1: None, 14: None, 15: "major", 5000: "major"},
    "birmingham": {0: None, 1: None, 5000: None},
}
COUNTING_DOWN = b"""
id = "county"
name = "County"
levels = [
    { id = "III", label = "Level III", min_patients = 5, max_patients = 9 },
    { id = "II", label = "Level II", min_patients = 10, max_patients = 99 },
    { id = "I", label = "Level I" },
]
"""


@pytest.mark.parametrize(
    ("plan", "patients", "expected"),
    [(plan, patients, level) for plan, edges in BAND_EDGES.items() for patients, level in edges.items()],
)
def test_the_count_suggests_the_level_of_its_band(plan, patients, expected):
    level = suggest_level(PLANS[plan], patients)
    assert (level and level.id) == expected


def test_a_count_past_the_last_band_keeps_its_level():
    assert suggest_level(read_plan(COUNTING_DOWN), 100).id == "II"


@pytest.mark.parametrize(
    ("plan", "declared", "suggested", "expected"),
    [
        ("kitsap", None, "1", True),
        ("kitsap", "1", "3", True),
        ("kitsap", "2", "2", False),
        ("kitsap", "3", "2", False),
        ("kitsap", "1", None, False),
        ("kitsap", None, None, False),
        ("pierce", "minor", "major", True),
        ("pierce", "major", "minor", False),
    ],
)
def test_only_a_larger_level_is_an_upgrade(plan, declared, suggested, expected):
    assert is_upgrade(PLANS[plan], declared, suggested) is expected


def test_levels_rank_by_their_order_in_the_plan_and_not_by_name():
    plan = read_plan(COUNTING_DOWN)
    assert is_upgrade(plan, "III", "II")
    assert not is_upgrade(plan, "I", "II")


def test_an_unknown_level_is_refused_with_the_plans_own():
    with pytest.raises(ValueError, match=r"no level '2'\. Its levels are: minor, major"):
        is_upgrade(PLANS["pierce"], "2", "major")


def test_a_negative_count_is_refused():
    with pytest.raises(ValueError, match="negative"):
        suggest_level(PLANS["kitsap"], -1)
