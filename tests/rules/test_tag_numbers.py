from itertools import combinations

import pytest

from app.rules.tag_numbers import LETTERS, POSITIONS, next_free, position_of, run_of, spoken, tag_at

TAGS = [tag_at(position) for position in range(POSITIONS)]


def test_every_tag_is_different_and_leads_back_to_its_position():
    assert len(set(TAGS)) == 17_100
    assert [position_of(tag) for tag in TAGS] == list(range(POSITIONS))
    assert all(tag[0].isalpha() and len(tag) == 5 for tag in TAGS)


def test_printed_numbers_never_change():
    assert [TAGS[0], TAGS[position_of("K231")], TAGS[-1]] == ["A100E", "K231F", "Y999A"]
    assert spoken("K231F") == "Kilo 2 3 1 Foxtrot"


def test_one_wrong_character_never_makes_another_tag():
    for place in range(5):
        assert len({tag[:place] + tag[place + 1 :] for tag in TAGS}) == len(TAGS)


def test_two_swapped_digits_never_make_another_tag():
    known = set(TAGS)
    for one, other in combinations((1, 2, 3), 2):
        for tag in TAGS:
            swapped = list(tag)
            swapped[one], swapped[other] = tag[other], tag[one]
            assert tag[one] == tag[other] or "".join(swapped) not in known


@pytest.mark.parametrize("start", ["k", "K100", " k 100 ", "K100X"])
def test_a_start_is_a_letter_a_number_or_a_whole_tag(start):
    assert position_of(start) == LETTERS.index("K") * 900


@pytest.mark.parametrize("start", ["", "100", "#12", "O100", "K099", "K1000", "K10", "K100A"])
def test_anything_else_is_no_start(start):
    assert position_of(start) is None


def test_a_run_skips_gaps_that_are_too_small_and_wraps_round():
    assert next_free(0, 10, {5, 20}) == 6
    assert next_free(POSITIONS - 2, 3, {0}) == 1
    assert run_of(POSITIONS - 1, 2) == [POSITIONS - 1, 0]
    assert next_free(0, 10, set(range(0, POSITIONS, 10))) is None
