import pytest

from app.plans import builtin_plans
from app.rules.ratios import needs

PLANS = builtin_plans()


@pytest.mark.parametrize("plan", PLANS)
def test_a_train_collision_needs_the_same_under_every_plan(plan):
    assert needs(PLANS[plan], red=22, yellow=68, green=58) == {
        "triage_bls_apparatus": 23,
        "treatment_als_units": 13,
        "treatment_bls_apparatus": 16,
        "stretcher_ambulances": 45,
        "buses": 2,
        "bus_attendants": 6,
    }


def test_with_no_patients_only_treatments_minimums_remain():
    assert needs(PLANS["houston"], red=0, yellow=0, green=0) == {
        "triage_bls_apparatus": 0,
        "treatment_als_units": 2,
        "treatment_bls_apparatus": 3,
        "stretcher_ambulances": 0,
        "buses": 0,
        "bus_attendants": 0,
    }


@pytest.mark.parametrize(
    ("need", "red", "yellow", "green", "expected"),
    [
        ("triage_bls_apparatus", 2, 2, 99, 1),
        ("triage_bls_apparatus", 2, 3, 0, 2),
        ("treatment_als_units", 1, 0, 0, 2),
        ("treatment_als_units", 8, 10, 99, 3),
        ("treatment_als_units", 9, 10, 0, 4),
        ("treatment_als_units", 9, 11, 0, 5),
        ("treatment_bls_apparatus", 1, 0, 0, 3),
        ("treatment_bls_apparatus", 8, 10, 20, 4),
        ("treatment_bls_apparatus", 8, 10, 21, 5),
        ("treatment_bls_apparatus", 9, 11, 21, 7),
        ("stretcher_ambulances", 1, 1, 99, 1),
        ("stretcher_ambulances", 1, 2, 0, 2),
        ("buses", 9, 9, 1, 1),
        ("buses", 9, 9, 40, 1),
        ("buses", 0, 0, 41, 2),
        ("bus_attendants", 9, 9, 10, 1),
        ("bus_attendants", 0, 0, 11, 2),
    ],
)
def test_each_term_is_rounded_up_on_its_own(need, red, yellow, green, expected):
    assert needs(PLANS["houston"], red=red, yellow=yellow, green=green)[need] == expected


def test_a_negative_count_is_refused_by_colour():
    with pytest.raises(ValueError, match="negative: yellow"):
        needs(PLANS["houston"], red=0, yellow=-1, green=0)
