import json

import pytest
from pydantic import ValidationError

from app.plans import Plan, builtin_plans

PLANS = builtin_plans()
every_plan = pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)


def by_plan(read):
    return {plan_id: read(plan) for plan_id, plan in PLANS.items()}


def prompted(plan_id, level_id):
    return {prompt.kind for prompt in PLANS[plan_id].level(level_id).prompts} - {None}


def test_each_plan_has_its_levels_smallest_first():
    assert by_plan(lambda plan: [level.id for level in plan.levels]) == {
        "birmingham": ["regional"],
        "houston": ["1", "2", "3"],
        "kitsap": ["1", "2", "3", "4"],
        "pierce": ["minor", "major"],
    }


def test_each_plan_has_its_method_and_its_hospital_control():
    assert by_plan(lambda plan: (plan.default_method, plan.control_name, plan.transport.control_picks)) == {
        "birmingham": ("start", "ATCC", True),
        "houston": ("start", "Base Station", False),
        "kitsap": ("sick_not_sick", "DMCC", True),
        "pierce": ("start", "DMCC", True),
    }


def test_kitsaps_card_balances_the_first_alarm_and_houstons_comes_on_top():
    assert PLANS["kitsap"].counts_initial_alarm
    assert not PLANS["houston"].counts_initial_alarm


def test_only_kitsap_assumes_half_are_red_or_yellow():
    shares = by_plan(lambda plan: plan.red_or_yellow_share)
    assert shares == {"birmingham": None, "houston": None, "kitsap": 0.5, "pierce": None}


def test_birmingham_calls_its_colours_priorities():
    aliases = {"red": "Priority 1", "yellow": "Priority 2", "green": "Priority 3", "black": "Priority 0"}
    assert PLANS["birmingham"].category_aliases == aliases


@every_plan
def test_only_houston_owns_the_ratios_and_has_unconfirmed_bands(plan):
    houston = plan.id == "houston"
    assert plan.ratios_are_defaults is not houston
    assert all(level.unconfirmed is houston for level in plan.levels)
    assert all(level.note for level in plan.levels if level.unconfirmed)


def test_kitsap_makes_four_notifications_from_level_2():
    first, second, third, fourth = (level.notifications for level in PLANS["kitsap"].levels)
    assert first == []
    assert second == third == fourth
    for text, word in zip(second, ["mobilization", "off-shift", "DEM", "Saint Michael's"], strict=True):
        assert word in text


def test_houston_prompts_for_the_mci_trailer_from_level_2():
    assert prompted("houston", "1") == {"ambus", "bus"}
    assert prompted("houston", "2") == prompted("houston", "3") == {"ambus", "bus", "mci_trailer"}


@pytest.mark.parametrize(("plan", "word", "level"), [("houston", "CMOC", "3"), ("kitsap", "NWHRN", "4")])
def test_regional_help_is_prompted_only_at_the_top_level(plan, word, level):
    assert [each.id for each in PLANS[plan].levels if any(word in p.text for p in each.prompts)] == [level]


@pytest.mark.parametrize("level", ["minor", "major"])
def test_pierces_trailers_can_be_requested_by_capacity(level):
    labels = {PLANS["pierce"].kind_label(kind) for kind in prompted("pierce", level)}
    assert {"MCI trailer, 20 patients", "MCI trailer, 100 patients"} <= labels


@every_plan
def test_every_plan_has_the_shared_vehicles_first_and_other_last(plan):
    vehicles = [(name, kind.vehicle) for name, kind in plan.unit_kinds.items()][:6]
    assert [
        (name, v.stretchers, v.walking, v.max_red, v.needs_helipad, v.advised) for name, v in vehicles
    ] == [
        ("als_ambulance", 2, 5, 1, False, True),
        ("bls_ambulance", 2, 5, 1, False, True),
        ("ambus", 20, 20, 4, False, True),
        ("bus", 0, 40, 0, False, True),
        ("helicopter", 1, 1, 1, True, True),
        ("car", 0, 4, 0, False, False),
    ]
    assert {"engine", "chief", "ems_supervisor", "strike_team"} <= set(plan.unit_kinds)
    assert list(plan.unit_kinds)[-1] == "other"


@every_plan
def test_every_plan_has_the_transport_rules_numbers(plan):
    assert plan.child_triage_age == 8
    assert plan.transport.model_dump(exclude={"control_picks"}) == {
        "adult_age": 15,
        "best_trauma_level": 2,
        "lowest_trauma_level": 3,
        "further_minutes": 20,
        "first_wave": {"red": 2, "yellow": 5, "green": 5},
        "place_busy_minutes": 60,
        "red_weight": 3,
        "loading_minutes": 3,
        "unloading_minutes": 10,
        "helicopters_go_far": plan.id == "houston",
        "report_stale_minutes": 30,
        "request_late_minutes": 2,
        "unknown_travel_minutes": 30,
        "responding_minutes": 15,
        "asks_critical": plan.id == "birmingham",
    }


def test_a_crew_counts_toward_a_ratio_only_in_its_group():
    assert {key: (ratio.kinds, ratio.group) for key, ratio in PLANS["houston"].ratios.items()} == {
        "triage_bls_apparatus": (["engine"], "triage"),
        "treatment_als_units": (["als_ambulance"], "treatment"),
        "treatment_bls_apparatus": (["engine"], "treatment"),
        "stretcher_ambulances": (["bls_ambulance", "als_ambulance"], None),
        "buses": (["bus"], None),
        "bus_attendants": ([], None),
    }


@every_plan
def test_a_stored_plan_comes_back_the_same_and_in_the_same_order(plan):
    restored = Plan.model_validate(json.loads(json.dumps(plan.model_dump(mode="json"))))
    assert restored == plan
    assert list(restored.unit_kinds) == list(plan.unit_kinds)


def test_a_plan_cannot_be_reassigned():
    with pytest.raises(ValidationError, match="frozen"):
        PLANS["kitsap"].name = "Elsewhere"


def test_a_plan_labels_kinds_in_its_own_words_and_knows_only_its_own_levels():
    assert PLANS["kitsap"].kind_label("als_ambulance") == "MEDIC"
    assert PLANS["kitsap"].kind_label("boat") == "boat"
    assert PLANS["kitsap"].level("major") is None
