"""Where a load is advised to go."""

from dataclasses import replace

import pytest

from app.rules.capacity import Places
from tests.support.scenes import ALS, PLANS, advised, destinations, hospital, patient

UNREPORTED = (None, None, None)


def goes(rider, *hospitals, unit=ALS, **facts):
    (name,) = destinations([rider], [unit], hospitals, **facts)
    return name


def full(name, minutes, level=1, *, arrived):
    """One place of each colour, taken by someone who arrived that many minutes ago."""
    due = dict.fromkeys(("red", "yellow", "green"), (-arrived,))
    return hospital(name, minutes, level, places=(1, 1, 1), sent=(1, 1, 1), due=due)


def test_the_load_is_one_sentence_to_read_aloud():
    harbor = hospital("Harbor General", 18, 1, places=(4, 6, 0), sent=(2, 0, 0))
    (load,) = advised(["red", "yellow"], [ALS], [harbor]).loads
    assert load.reasons == [
        "Unit 1: red 1 and yellow 2 to Harbor General, trauma 1, 18 min, 2 of 4 red beds left.",
        "The nearest open hospital that suits this load.",
    ]


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (hospital("A", 12, travel_estimated=True), "about 12 min"),
        (hospital("A", None), "travel time unknown"),
    ],
)
def test_an_estimated_or_unknown_travel_time_is_marked(place, words):
    assert f", {words}, " in advised(["yellow"], [ALS], [place]).loads[0].reasons[0]


def test_reds_pass_other_hospitals_for_a_trauma_centre_only_in_a_trauma_incident():
    hospitals = hospital("Community", 5), hospital("Fourth", 6, 4), hospital("Centre", 50, 2)
    assert goes("red", *hospitals) == "Centre"
    assert goes("red", *hospitals, trauma=False) == "Community"


@pytest.mark.parametrize("soonest_first", [False, True])
@pytest.mark.parametrize(
    ("centre", "chosen"),
    [
        (hospital("Centre", 30, 2), "Centre"),
        (hospital("Centre", 31, 2), "Third"),
        (full("Centre", 8, arrived=0), "Third"),
    ],
)
def test_level_3_takes_a_red_when_the_higher_are_full_or_over_20_minutes_further(
    centre, chosen, soonest_first
):
    assert goes("red", centre, hospital("Third", 10, 3), soonest_first=soonest_first) == chosen


@pytest.mark.parametrize(
    ("facts", "chosen"),
    [
        ({"age_years": 14}, "Children's"),
        ({"triaged_as_child": True}, "Children's"),
        ({"age_years": 15, "triaged_as_child": True}, "General"),
        ({}, "General"),
    ],
)
def test_only_children_go_to_a_childrens_hospital_and_they_prefer_it(facts, chosen):
    childrens = hospital("Children's", 20, pediatric_only=True)
    assert (
        goes(
            patient("yellow", **facts),
            childrens,
            hospital("General", 30),
            hospital("Full", 5, places=(0, 0, 0)),
        )
        == chosen
    )


@pytest.mark.parametrize("need", ["burn", "head", "obstetric"])
def test_a_specialty_is_preferred_while_it_has_a_place(need):
    rider, near = patient("red", needs=(need,)), hospital("Near", 5, 1)
    special = hospital("Special", 40, 1, capabilities=(need,))
    (load,) = advised([rider], [ALS], [near, special]).loads
    assert load.reasons[1:] == [f"Not Near: it has no {need} care.", f"It has {need} care."]
    assert goes(rider, near, replace(full("Special", 40, arrived=0), capabilities=(need,))) == "Near"


def test_the_second_of_two_yellows_is_heeded_where_both_have_places():
    hospitals = [hospital("Near", 5), hospital("Burns", 15, capabilities=("burn",))]
    assert destinations(["yellow", patient("yellow", needs=("burn",))], [ALS], hospitals) == ["Burns"]


def test_a_diverting_hospital_comes_after_a_full_one_and_is_warned_of():
    diverting = hospital("Diverting", 5, 1, status="diverting")
    assert goes("red", diverting, full("Full", 30, arrived=0)) == "Full"
    (load,) = advised(["red"], [ALS], [diverting, hospital("Closed", 4, 1, status="closed")]).loads
    assert load.warnings == ["Diverting is diverting."]


def test_each_load_uses_up_places_for_the_next():
    hospitals = [hospital("Near", 5, 1, places=(3, 0, 0), sent=(1, 0, 0)), hospital("Far", 50, 1)]
    advice = advised(["red"] * 3, [ALS] * 3, hospitals)
    assert [each.hospital.name for each in advice.loads] == ["Near", "Near", "Far"]
    assert advice.loads[2].reasons[1] == "Not Near: it has no red bed left after the loads advised first."


def test_time_alone_frees_no_place():
    assert goes("red", full("Near", 5, arrived=300), hospital("Far", 50, 1)) == "Far"


def test_a_place_for_the_red_comes_first_and_then_places_for_all_aboard():
    hospitals = [
        hospital("Yellow", 5, 1, (0, 9, 0)),
        hospital("Red", 10, 1, (9, 0, 0)),
        hospital("Both", 40, 1),
    ]
    assert destinations(["red", "yellow"], [ALS], hospitals) == ["Both"]
    assert destinations(["red", "yellow"], [ALS], hospitals[:2]) == ["Red"]


def test_yellows_and_greens_draw_on_one_non_critical_figure():
    pool = Places(2, shared=True)
    pooled = replace(hospital("Pooled", 5), places={"red": Places(0), "yellow": pool, "green": pool})
    hospitals = [pooled, hospital("Other", 20)]
    assert destinations(["yellow", "yellow", "green"], [ALS, "bus"], hospitals) == ["Pooled", "Other"]
    assert destinations([], [], hospitals, loaded=[(ALS, ["yellow", "green", "green"])]) == ["Other"]


def test_a_hospital_that_has_not_reported_takes_a_first_wave_with_a_warning():
    advice = advised(["red"] * 3, [ALS] * 3, [hospital("Silent", 5, 1, UNREPORTED), hospital("Far", 50, 1)])
    assert [each.hospital.name for each in advice.loads] == ["Silent", "Silent", "Far"]
    assert advice.loads[0].warnings == ["Silent has not reported red beds: 2 are assumed."]


def test_when_all_are_full_the_overflow_is_shared_by_expected_wait():
    advice = advised(["red"] * 3, [ALS] * 3, [full("Near", 7, arrived=0), full("Far", 17, arrived=30)])
    assert [(each.hospital.name, each.reasons[-1]) for each in advice.loads] == [
        ("Far", "Expect a wait of about 10 min for a bed."),
        ("Near", "Expect a wait of about 50 min for a bed."),
        ("Far", "Expect a wait of about 70 min for a bed."),
    ]
    assert advice.loads[0].warnings == ["Far is full for red; this load has 1."]


@pytest.mark.parametrize(("red_wait", "chosen"), [(9, "Red waits"), (11, "Yellow waits")])
def test_a_reds_minute_is_worth_three_of_a_yellows(red_wait, chosen):
    def waits(name, red, yellow):
        # Ten minutes after loading starts, the places have that long still to run.
        return replace(full(name, 7, arrived=0), due={"red": [red - 50], "yellow": [yellow - 50]})

    hospitals = [waits("Red waits", red_wait, 0), waits("Yellow waits", 0, 30)]
    assert destinations(["red", "yellow"], [ALS], hospitals) == [chosen]


def test_soonest_care_first_takes_a_short_wait_over_a_long_drive_with_a_warning():
    hospitals = [full("Near", 10, arrived=30), hospital("Far", 60, 1)]
    assert goes("red", *hospitals) == "Far"
    (load,) = advised(["red"], [ALS], hospitals, soonest_first=True).loads
    assert load.warnings == ["Near is full for red; this load has 1."]
    assert goes("red", hospitals[0], hospital("Far", 20, 1), soonest_first=True) == "Far"


def test_greens_spare_a_trauma_centre_when_another_hospital_has_room():
    centre = hospital("Centre", 5, 1)
    assert goes("green", centre, hospital("Community", 25)) == "Community"
    assert goes("green", centre, hospital("Community", 25, places=(0, 0, 0))) == "Centre"


@pytest.mark.parametrize(("plan", "chosen"), [("houston", "Far"), ("kitsap", "Near")])
def test_helicopters_prefer_distant_hospitals_under_houstons_plan(plan, chosen):
    hospitals = [hospital(name, minutes, 1, helipad=True) for name, minutes in (("Near", 10), ("Far", 45))]
    assert goes("red", *hospitals, unit="helicopter", plan=plan) == chosen
    assert goes("red", *hospitals, plan=plan) == "Near"


@pytest.mark.parametrize(
    ("setting", "hospitals"),
    [
        ({"further_minutes": 5}, [hospital("Default", 20, 1), hospital("Changed", 10, 3)]),
        ({"best_trauma_level": 1}, [hospital("Default", 10, 2), hospital("Changed", 20, 1)]),
        ({"lowest_trauma_level": 4}, [hospital("Default", 20, 3), hospital("Changed", 10, 4)]),
        ({"unknown_travel_minutes": 5}, [hospital("Default", 20, 1), hospital("Changed", None, 1)]),
        ({"place_busy_minutes": 10}, [full("Default", 20, arrived=50), full("Changed", 5, arrived=0)]),
    ],
)
def test_the_numbers_are_the_plans(setting, hospitals):
    plan = PLANS["kitsap"]
    changed = plan.model_copy(update={"transport": plan.transport.model_copy(update=setting)})
    assert [goes("red", *hospitals, plan=each) for each in (plan, changed)] == ["Default", "Changed"]
