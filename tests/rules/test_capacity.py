from datetime import UTC, datetime, timedelta

from app.rules.capacity import count_places, place_colour

REPORTED = datetime(2024, 5, 1, 12, tzinfo=UTC)
SECOND = timedelta(seconds=1)


def test_unknown_is_not_zero_and_still_counts_those_sent():
    places = count_places(None, None, [None, REPORTED])
    assert (places.left, places.sent) == (None, 2)
    assert count_places(0, REPORTED, []).left == 0


def test_a_report_already_allows_for_those_who_had_arrived():
    assert count_places(3, REPORTED, [REPORTED - SECOND, REPORTED]).left == 3


def test_those_on_the_way_and_later_arrivals_take_places_even_below_zero():
    assert count_places(1, REPORTED, [None, None, REPORTED + SECOND]).left == -2


def test_a_gray_takes_a_red_place_and_the_black_and_untriaged_take_none():
    categories = ("red", "yellow", "green", "gray", "black", None)
    assert [place_colour(each) for each in categories] == ["red", "yellow", "green", "red", None, None]
