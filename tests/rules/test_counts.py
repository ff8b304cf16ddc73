from itertools import product

from app.rules.counts import tally
from app.vocabulary import CATEGORIES, PATIENT_STATUSES


def test_every_colour_and_status_is_counted_once_in_each_breakdown():
    counts = tally(product((*CATEGORIES, None), PATIENT_STATUSES))

    assert counts.total == 36
    assert counts.by_category == dict.fromkeys((*CATEGORIES, "untriaged"), 6)
    assert counts.by_status == dict.fromkeys(PATIENT_STATUSES, 6)


def test_an_empty_incident_lists_every_line_as_zero():
    assert list(tally([]).by_category.values()) == list(tally([]).by_status.values()) == [0] * 6


def test_a_loaded_patient_is_still_on_the_scene_and_a_departed_one_is_not():
    here = [status for status in PATIENT_STATUSES if tally([("red", status)]).on_scene("red", "yellow")]
    assert here == ["scene", "treatment", "loaded"]
