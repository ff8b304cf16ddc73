from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.plans import builtin_plans, read_plan
from app.rules.run_cards import allocate, card, lacking

PLANS = builtin_plans()
HOUSTON, KITSAP = PLANS["houston"], PLANS["kitsap"]

HOUSTON_CARD = {
    "als_ambulance": (2, 4, 6),
    "bls_ambulance": (3, 6, 9),
    "ems_supervisor": (1, 3, 4),
    "senior_ems_supervisor": (1, 1, 2),
    "ems_district_chief": (1, 1, 1),
    "engine": (3, 5, 10),
    "chief": (1, 1, 2),
    "safety_officer": (0, 0, 1),
    "rehab_van": (0, 0, 1),
    "communications_van": (0, 0, 1),
    "shift_commander": (0, 0, 1),
}
KITSAP_CARD = {
    "chief": (2, 3, 4, 5),
    "als_ambulance": (3, 6, 9, 12),
    "bls_ambulance": (3, 7, 10, 13),
    "engine": (1, 2, 4, 5),
    "extrication": (1, 1, 1, 1),
    "rescue": (0, 1, 1, 1),
    "mp": (2, 3, 3, 4),
    "rehab": (0, 1, 2, 2),
    "air": (0, 1, 1, 1),
    "bus": (0, 0, 1, 1),
    "mci_unit": (0, 0, 0, 1),
}
AMBULANCES = {"als_ambulance": 2, "bls_ambulance": 3}


def column(table, level):
    return {kind: totals[level - 1] for kind, totals in table.items() if totals[level - 1]}


@pytest.mark.parametrize(("level", "patients"), [(1, 10), (2, 21), (3, 148)])
def test_houstons_card_has_every_published_total(level, patients):
    assert card(HOUSTON, str(level), patients) == column(HOUSTON_CARD, level)
    assert HOUSTON.level(str(level)).task_forces == {"ems": level}


@pytest.mark.parametrize(("level", "patients"), [(1, 10), (2, 20), (3, 30), (4, 31)])
def test_kitsaps_card_has_every_published_total(level, patients):
    assert card(KITSAP, str(level), patients) == column(KITSAP_CARD, level)


@pytest.mark.parametrize(
    ("patients", "teams"), [(0, None), (30, None), (39, None), (40, 1), (49, 1), (50, 2), (148, 11)]
)
def test_kitsap_sends_a_strike_team_for_each_full_10_patients_over_30(patients, teams):
    assert card(KITSAP, "4", patients).get("strike_team") == teams


def test_strike_teams_wait_for_level_4_to_be_declared():
    assert card(KITSAP, "3", 100) == column(KITSAP_CARD, 3)


@pytest.mark.parametrize(
    ("plan", "level"), [("pierce", "minor"), ("pierce", "major"), ("birmingham", "regional")]
)
def test_no_units_are_invented_for_a_plan_that_gives_none(plan, level):
    assert card(PLANS[plan], level, 100) == {}


def test_a_kitsap_upgrade_asks_only_for_the_difference():
    assert lacking(KITSAP, card(KITSAP, "3", 25), card(KITSAP, "2", 15)) == {
        "chief": 1,
        "als_ambulance": 3,
        "bls_ambulance": 3,
        "engine": 2,
        "rehab": 1,
        "bus": 1,
    }


def test_a_houston_upgrade_asks_only_for_the_difference():
    assert lacking(HOUSTON, card(HOUSTON, "2", 30), card(HOUSTON, "1", 15)) == {
        "als_ambulance": 2,
        "bls_ambulance": 3,
        "ems_supervisor": 2,
        "engine": 2,
    }


def test_a_downgrade_asks_for_nothing():
    assert lacking(KITSAP, card(KITSAP, "1", 5), card(KITSAP, "4", 50)) == {}


@pytest.mark.parametrize(
    ("supply", "counted", "missing"),
    [
        ({}, {}, {"als_ambulance": 2, "bls_ambulance": 3}),
        ({"als_ambulance": 2}, {"als_ambulance": 2}, {"bls_ambulance": 3}),
        ({"als_ambulance": 3}, {"als_ambulance": 2, "bls_ambulance": 1}, {"bls_ambulance": 2}),
        ({"als_ambulance": 7}, {"als_ambulance": 4, "bls_ambulance": 3}, {}),
        ({"als_ambulance": 5, "bls_ambulance": 2}, {"als_ambulance": 4, "bls_ambulance": 3}, {}),
        ({"bls_ambulance": 9, "engine": 0}, {"bls_ambulance": 9}, {"als_ambulance": 2}),
    ],
)
def test_only_a_spare_als_ambulance_fills_a_bls_line_and_never_the_reverse(supply, counted, missing):
    assert allocate(HOUSTON, AMBULANCES, supply) == counted
    assert lacking(HOUSTON, AMBULANCES, supply) == missing


def test_a_helicopter_does_not_fill_kitsaps_air_line():
    assert lacking(KITSAP, {"air": 1}, {"helicopter": 1}) == {"air": 1}


def test_a_unit_that_can_fill_either_line_leaves_one_to_a_unit_that_cannot():
    plan = read_plan(b"""
        id = "county"
        name = "County"
        levels = [{ id = "1", label = "Level 1", resources = { engine = 1, ladder = 1 } }]
        [unit_kinds]
        ladder = { label = "Ladder" }
        quint = { label = "Quint", fills = ["engine", "ladder"] }
        pumper = { label = "Pumper", fills = ["engine"] }
    """)
    assert allocate(plan, card(plan, "1", 0), {"quint": 1, "pumper": 1}) == {"engine": 1, "ladder": 1}


units = st.dictionaries(
    st.sampled_from(["als_ambulance", "bls_ambulance", "engine", "bus"]), st.integers(0, 15)
)


@settings(derandomize=True, deadline=None, database=None)
@given(wanted=units, supply=units)
def test_every_unit_counts_exactly_once(wanted, supply):
    assert sum(allocate(KITSAP, wanted, supply).values()) == sum(supply.values())


@settings(derandomize=True, deadline=None, database=None)
@given(wanted=units, supply=units)
def test_what_is_lacking_fills_the_card_with_none_to_spare(wanted, supply):
    request = lacking(KITSAP, wanted, supply)
    filled = Counter(supply) + Counter(request)
    assert lacking(KITSAP, wanted, filled) == {}
    for kind in request:
        assert lacking(KITSAP, wanted, filled - Counter([kind])) == {kind: 1}


def test_an_unknown_level_or_a_negative_count_is_refused():
    with pytest.raises(ValueError, match="no level '5'"):
        card(KITSAP, "5", 10)
    with pytest.raises(ValueError, match="patients cannot be negative"):
        card(KITSAP, "1", -1)
    with pytest.raises(ValueError, match="cannot be negative: engine"):
        lacking(KITSAP, {}, {"engine": -1})
