"""What the advice says when it has little or nothing to advise."""

import pytest

from tests.support.scenes import ALS, advised, hospital

GENERAL = hospital("General", 10, 1)
NO_UNIT = "No unit that carries patients is staged."


@pytest.mark.parametrize(
    ("hospitals", "words"),
    [
        ([], "No hospital is on the board."),
        ([hospital("General", 10, 1, status="closed")], "Every hospital on the board is closed."),
    ],
)
def test_with_nowhere_to_go_every_patient_and_unit_says_so(hospitals, words):
    advice = advised(["red"], [ALS], hospitals, loaded=[(ALS, ["yellow"])])
    assert (advice.missing, advice.waiting, advice.idle) == ([words], {1: words}, {1: words, 2: words})


def test_with_no_report_advice_is_still_given_and_says_what_it_assumes():
    advice = advised(["red"], [ALS], [hospital("General", 10, 1, places=(None, None, None))])
    assert advice.missing == ["No hospital has reported its beds, so each is assumed to take a first wave."]
    assert advice.loads[0].reasons[0].endswith("red beds not reported.")


def test_engines_and_cars_are_no_transport():
    advice = advised(["green"], ["engine", "car"], [GENERAL])
    assert advice.missing == [NO_UNIT]
    assert advice.idle == dict.fromkeys((1, 2), "Loads are not advised for this kind of unit.")


def test_everything_missing_is_named_at_once():
    assert advised([], [], []).missing == ["No hospital is on the board.", NO_UNIT]


def test_a_spare_unit_has_no_one_left_and_nothing_is_missing():
    advice = advised(["red"], [ALS, ALS], [GENERAL])
    assert (advice.missing, advice.idle) == ([], {2: "No one is left for it."})


def test_a_helicopter_says_when_no_helipad_is_taking_patients():
    hospitals = [GENERAL, hospital("Pad", 20, 1, helipad=True, status="closed")]
    advice = advised(["red"], ["helicopter"], hospitals, loaded=[("helicopter", ["red"])])
    assert advice.idle == dict.fromkeys((1, 2), "No hospital with a helipad is taking patients.")


def test_an_adult_red_is_told_when_only_childrens_hospitals_remain():
    advice = advised(
        ["red"], [ALS], [hospital("Children's", 5, pediatric_only=True)], loaded=[(ALS, ["red"])]
    )
    assert advice.waiting == {1: "The only hospitals that are not closed take children only."}
    assert advice.idle[2] == "Every hospital it can go to takes children only."
