from datetime import UTC, datetime
from itertools import permutations
from types import SimpleNamespace

from app.rules.standing import standing

CONTESTED = True


def colour_after(*entered):
    """Each is `(colour, minute, contested?)`, in the order entered. The order of the list never matters."""
    history = [
        SimpleNamespace(
            id=number,
            category=colour,
            occurred_at=datetime(2024, 5, 1, 12, minute, tzinfo=UTC),
            contested=bool(contested),
        )
        for number, (colour, minute, *contested) in enumerate(entered)
    ]
    (colour,) = {getattr(standing(order), "category", None) for order in permutations(history)}
    return colour


def test_the_result_that_happened_last_stands_and_a_tie_goes_to_the_later_entry():
    assert colour_after(("green", 9), ("red", 1)) == "green"
    assert colour_after(("red", 1), ("yellow", 1)) == "yellow"


def test_an_entry_with_no_colour_displaces_nothing():
    assert colour_after(("yellow", 1), (None, 2)) == "yellow"
    assert colour_after((None, 1)) is None


def test_in_a_clash_the_most_urgent_living_colour_stands():
    assert colour_after(("red", 1, CONTESTED), ("green", 2, CONTESTED)) == "red"
    assert colour_after(("gray", 1, CONTESTED), ("green", 2, CONTESTED)) == "gray"
    assert colour_after(("green", 1, CONTESTED), ("black", 2, CONTESTED)) == "green"


def test_a_retriage_during_a_clash_outlasts_a_later_and_lesser_entry():
    clash = ("yellow", 1, CONTESTED), ("green", 2, CONTESTED)
    assert colour_after(*clash, ("red", 3), ("green", 4, CONTESTED)) == "red"
    assert colour_after(*clash, ("red", 3), ("green", 4)) == "yellow"


def test_a_clash_does_not_bring_back_a_colour_that_was_already_superseded():
    assert colour_after(("red", 5), ("yellow", 9, CONTESTED), ("green", 1, CONTESTED)) == "yellow"
