import pytest

from app.routes.templating.direction import isolated
from app.rules.legible import RIGHT_TO_LEFT, legible, tag_key, visible
from app.rules.twin_tags import are_twins
from tests.support.legible_cases import PHRASES, TAG_KEYS


@pytest.mark.parametrize(("tag", "key"), TAG_KEYS)
def test_a_tags_key_has_no_case_and_nothing_invisible(tag, key):
    assert tag_key(tag) == visible(tag).casefold() == key


@pytest.mark.parametrize("marked", PHRASES)
def test_each_right_to_left_phrase_is_found_without_its_neighbors(marked):
    assert RIGHT_TO_LEFT.sub(r"[\g<0>]", marked.replace("[", "").replace("]", "")) == marked


@pytest.mark.parametrize(
    "name", ["علی\u200cرضا", "क्\u200dष", "ශ්\u200dරී", "שָׂרָה\u200f", "葛\U000e0100城", "👩\u200d🚒", "Zoë"]
)
def test_the_spelling_of_another_script_is_left_alone(name):
    assert legible(name) == name
    assert legible(f"\u202e{name}\u202c\u200b") == name


def test_a_page_isolates_text_and_leaves_values_as_they_are():
    html = '<input value="אבי"><textarea>אבי</textarea><p>אבי: 3 \u202e12</p><option>אבי</option>'
    assert isolated(html) == (
        '<input value="אבי"><textarea>אבי</textarea><p><bdi dir="ltr"><bdi>אבי</bdi>: 3 12</bdi></p>'
        "<option>\u2067אבי\u2069</option>"
    )


@pytest.mark.parametrize(
    "twin", ["a 101", "A-101", "A.0101", "\uff21\uff11\uff10\uff11", "\u0410101", "A١٠١"]
)
def test_tags_that_differ_only_in_how_they_were_typed_are_twins(twin):
    assert are_twins("A101", twin)


@pytest.mark.parametrize(("one", "other"), [("A101", "A110"), ("B1", "81"), ("1-11", "11-1"), ("-", "?")])
def test_other_tags_are_not_twins(one, other):
    assert not are_twins(one, other)
