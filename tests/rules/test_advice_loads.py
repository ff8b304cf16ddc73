"""Who is advised to ride in what."""

import pytest

from tests.support.scenes import ALS, BLS, PLANS, advised, hospital, loads, patient

GENERAL = hospital("General", 10, 1, places=(9, 30, 50), helipad=True)
CHILDRENS = hospital("Children's", 20, pediatric_trauma_level=1, pediatric_only=True)
CHILD_RED = patient("red", age_years=6)


@pytest.mark.parametrize(
    ("held", "reason"),
    [
        (patient("black"), "The patient is black."),
        (patient(None), "The patient has not been triaged."),
        (patient("red", contaminated=True), "The patient is awaiting decontamination."),
        (patient("red", trapped=True), "The patient is still trapped."),
    ],
)
def test_someone_unfit_to_load_is_told_why_and_holds_up_no_yellow(held, reason):
    advice = advised([held, "yellow"], [ALS], [GENERAL])
    assert advice.waiting == {1: reason}
    assert [each.id for each in advice.loads[0].riders] == [2]


def test_a_gray_waits_even_for_a_red_who_is_trapped():
    advice = advised([patient("red", trapped=True), "gray"], [ALS], [GENERAL])
    assert advice.waiting[2] == "The patient is gray, and a red or yellow is waiting."
    assert advice.idle == {1: "No one who is waiting can go in it now."}


def test_a_gray_goes_before_the_greens_once_no_red_or_yellow_waits():
    assert loads(["green", "gray"], [BLS], [GENERAL]) == [(1, [2], "General")]


@pytest.mark.parametrize(
    ("kind", "patients", "aboard"),
    [
        (ALS, ["red", "red", "yellow", "yellow"], [1, 3]),
        (BLS, ["yellow"] * 3, [1, 2]),
        (BLS, ["green"] * 6, [1, 2, 3, 4, 5]),
        (ALS, ["red", "green"], [1]),
        ("ambus", ["red"] * 5 + ["yellow"] * 20, [1, 2, 3, 4, *range(6, 22)]),
        ("bus", ["yellow"] + ["green"] * 41, list(range(2, 42))),
        ("helicopter", ["red", "yellow"], [1]),
    ],
)
def test_a_lone_vehicle_takes_its_fullest_load_in_order(kind, patients, aboard):
    assert loads(patients, [kind], [GENERAL]) == [(1, aboard, "General")]


def test_reds_get_als_first_and_bls_rather_than_wait():
    first, second = advised(["yellow", "red", "red"], [BLS, ALS], [GENERAL]).loads
    assert (first.unit.kind, [each.id for each in first.riders]) == (ALS, [2, 1])
    assert (second.unit.kind, [each.id for each in second.riders]) == (BLS, [3])
    assert "Not ALS, but better than waiting." in second.reasons


def test_yellows_spare_als_and_take_the_unit_staged_longest():
    assert loads(["yellow"], [ALS, BLS, BLS], [GENERAL]) == [(2, [1], "General")]


def test_a_second_stretcher_is_filled_even_beyond_the_offer_with_a_warning():
    hospitals = [hospital("Centre", 10, 1, places=(2, 0, 0)), hospital("Community", 5)]
    (load,) = advised(["red", "yellow"], [ALS, BLS], hospitals).loads
    assert load.warnings == ["Centre is full for yellow; this load has 1."]


def test_a_child_red_goes_to_the_childrens_hospital_without_the_adult_yellow():
    patients = [CHILD_RED, "yellow", patient("yellow", age_years=9)]
    assert loads(patients, [ALS], [GENERAL, CHILDRENS]) == [(1, [1, 3], "Children's")]


def test_a_child_red_and_an_adult_yellow_share_a_hospital_that_suits_both():
    both = hospital("Both", 30, 1, pediatric_trauma_level=1)
    assert loads([CHILD_RED, "yellow"], [ALS], [GENERAL, CHILDRENS, both]) == [(1, [1, 2], "Both")]


def test_a_yellow_does_not_follow_a_red_to_a_diverting_hospital():
    hospitals = [hospital("Centre", 10, 1, status="diverting"), hospital("Community", 25)]
    assert loads(["red", "yellow"], [ALS, BLS], hospitals) == [(1, [1], "Centre"), (2, [2], "Community")]


def test_a_burned_yellow_takes_another_free_unit_but_does_not_wait_for_one():
    patients = ["red", patient("yellow", needs=("burn",))]
    hospitals = [GENERAL, hospital("Burns", 30, capabilities=("burn",))]
    assert loads(patients, [ALS, BLS], hospitals) == [(1, [1], "General"), (2, [2], "Burns")]
    assert loads(patients, [ALS], hospitals) == [(1, [1, 2], "General")]


@pytest.mark.parametrize(
    ("kind", "patients"),
    [
        ("ambus", [CHILD_RED, "red"]),
        ("ambus", [CHILD_RED] + ["yellow"] * 8),
        ("bus", [patient("green", age_years=6)] + ["green"] * 30),
    ],
)
def test_one_child_does_not_take_a_large_vehicle_away_from_the_adults(kind, patients):
    general = hospital("General", 30, 1, places=(9, 5, 5))
    assert loads(patients, [kind], [general, CHILDRENS]) == [(1, [*range(1, len(patients) + 1)], "General")]


def test_greens_leave_by_bus_while_reds_still_wait():
    advice = advised(["red", "green", "green"], ["bus"], [GENERAL])
    assert advice.waiting == {1: "Waiting for a unit: none is left that can take them."}
    assert advice.loads[0].warnings == [
        "Unit 1 has no attendants recorded, and needs 1.",
        "Not yet re-triaged: 2 of the 2 aboard.",
    ]


def test_a_bus_with_its_attendants_and_a_re_triage_has_no_warning():
    advice = advised([patient("green", retriaged=True)] * 20, ["bus"], [GENERAL], attendants=2)
    assert advice.loads[0].warnings == []


@pytest.mark.parametrize(("kind", "colour"), [("bus", "green"), ("ambus", "yellow")])
def test_a_large_vehicle_is_filled_only_to_the_offer_when_another_can_take_the_rest(kind, colour):
    hospitals = [hospital("Large", 20, places=(0, 12, 12)), hospital("Small", 10, places=(0, 6, 6))]

    def sizes(vehicles):
        return [(len(aboard), name) for _, aboard, name in loads([colour] * 18, [kind] * vehicles, hospitals)]

    assert sizes(2) == [(12, "Large"), (6, "Small")]
    assert sizes(1) == [(18, "Large")]


def test_a_lone_helicopter_flies_a_red_to_the_only_helipad_as_a_last_resort():
    hospitals = [hospital("Centre", 10, 1), hospital("Community", 20, helipad=True)]
    (load,) = advised(["red"], ["helicopter"], hospitals).loads
    assert load.reasons[1] == "A last resort: no open hospital with a helipad suits this load."
    assert load.warnings == ["Community is not a trauma center of level 3 or better, so it does not suit 1."]


def test_a_red_flies_after_als_ambulances_and_before_bls():
    assert [unit for unit, _, _ in loads(["red"] * 3, [BLS, "helicopter", ALS], [GENERAL])] == [3, 2, 1]


def test_a_red_is_not_flown_to_a_lesser_centre_than_an_ambulance_would_reach():
    hospitals = [hospital("Centre", 10, 1), hospital("Third", 10, 3, helipad=True)]
    assert loads(["red"], ["helicopter", BLS], hospitals) == [(2, [1], "Centre")]


def test_no_green_is_flown():
    assert loads(["green"], ["helicopter"], [GENERAL]) == []


def test_loaded_units_take_their_places_first_the_most_urgent_first():
    hospitals = [hospital(name, minutes, 1, places=(1, 1, 0)) for name, minutes in (("A", 5), ("B", 9))]
    loaded = [(BLS, ["yellow"]), (ALS, ["yellow", "red"])]
    assert loads(["red"], [ALS], hospitals, loaded=loaded) == [(3, [4, 3], "A"), (2, [2], "B"), (1, [1], "B")]


def test_a_red_is_not_taken_further_for_the_specialty_of_a_gray_aboard():
    hospitals = [GENERAL, hospital("Burns", 40, 1, capabilities=("burn",))]
    loaded = [(ALS, ["red", patient("gray", needs=("burn",))])]
    assert loads([], [], hospitals, loaded=loaded) == [(1, [1, 2], "General")]


def test_a_unit_loaded_against_advice_still_gets_a_destination():
    assert loads([], [], [GENERAL], loaded=[("engine", [None])]) == [(1, [1], "General")]


def test_vehicle_sizes_are_the_plans():
    plan = PLANS["kitsap"].model_copy(deep=True)
    kind = plan.unit_kinds[ALS]
    plan.unit_kinds[ALS] = kind.model_copy(update={"vehicle": kind.vehicle.model_copy(update={"max_red": 2})})
    assert loads(["red", "red"], [ALS], [GENERAL], plan=plan) == [(1, [1, 2], "General")]
