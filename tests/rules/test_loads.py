import pytest

from app.plans import builtin_plans
from app.rules.capacity import Places
from app.rules.loads import Destination, Rider, load_warnings

PLAN = builtin_plans()["houston"]


def warnings(colours, destination=None, kind="als_ambulance", *, trauma=True, urgent_waiting=False, **facts):
    riders = [Rider(number, f"#{number}", colour, **facts) for number, colour in enumerate(colours, 1)]
    return load_warnings(
        PLAN, kind=kind, riders=riders, destination=destination, trauma=trauma, urgent_waiting=urgent_waiting
    )


def general(**facts):
    return Destination(1, "General", **{"trauma_level": 1, **facts})


@pytest.mark.parametrize(
    ("kind", "fullest", "one_more"),
    [
        ("als_ambulance", ["red"], "red"),
        ("als_ambulance", ["red", "yellow"], "green"),
        ("bls_ambulance", ["yellow"] * 2, "yellow"),
        ("bls_ambulance", ["green"] * 5, "green"),
        ("bls_ambulance", ["red", "green", "green"], "green"),
        ("ambus", ["red"] * 4, "red"),
        ("ambus", ["red"] * 4 + ["yellow"] * 6 + ["green"] * 10, "green"),
        ("bus", ["green"] * 40, "green"),
        ("bus", ["green"], "yellow"),
        ("helicopter", ["red"], "green"),
    ],
)
def test_each_vehicle_takes_its_fullest_load_and_not_one_more(kind, fullest, one_more):
    assert warnings(fullest, kind=kind) == []
    (warning,) = warnings([*fullest, one_more], kind=kind)
    assert warning.startswith(f"This unit ({PLAN.kind_label(kind)}) takes")


def test_every_reason_to_hold_a_patient_is_given():
    assert warnings([None], contaminated=True, trapped=True) == [
        "#1 has not been triaged and is awaiting decontamination and is still trapped."
    ]


def test_a_gray_is_held_only_while_someone_more_urgent_waits():
    assert warnings(["gray"]) == warnings(["green"], urgent_waiting=True) == []
    assert warnings(["gray"], urgent_waiting=True) == ["#1 is gray, and a red or yellow is waiting."]


def test_only_a_helicopter_needs_a_helipad():
    assert warnings(["red"], general()) == warnings(["red"], general(helipad=True), "helicopter") == []
    assert warnings(["red"], general(), "helicopter") == ["General has no helipad."]


def test_a_trauma_red_needs_level_3_or_better_and_no_one_else_does():
    assert [bool(warnings(["red"], general(trauma_level=each))) for each in (3, 4, None)] == [
        False,
        True,
        True,
    ]
    assert warnings(["yellow"], general(trauma_level=None)) == []
    assert warnings(["red"], general(trauma_level=None), trauma=False) == []


def test_a_childrens_designation_serves_only_a_child():
    hospital = general(trauma_level=None, pediatric_trauma_level=1)
    assert [bool(warnings(["red"], hospital, age_years=age)) for age in (14, 15)] == [False, True]


@pytest.mark.parametrize(
    ("age", "as_child", "suits"),
    [(0, False, True), (14.9, False, True), (15, True, False), (None, True, True), (None, False, False)],
)
def test_a_childrens_hospital_suits_the_under_15s_and_the_ageless_triaged_as_children(age, as_child, suits):
    found = warnings(["yellow"], general(pediatric_only=True), age_years=age, triaged_as_child=as_child)
    assert found == ([] if suits else ["General takes children only, so it does not suit #1."])


def test_places_are_checked_by_colour_and_unknown_is_not_full():
    hospital = general(places={"red": Places(2, 3), "yellow": Places(2, 1), "green": Places()})

    assert warnings(["yellow", "green"], hospital) == []
    assert warnings(["yellow"] * 2, hospital) == ["General has only 1 left for yellow; this load has 2."]
    assert warnings(["gray"], hospital) == ["General is full for red; this load has 1."]
