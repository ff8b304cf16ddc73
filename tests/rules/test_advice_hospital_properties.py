"""Where loads go and the reasons given, over random scenes."""

import re

from tests.support.advice_steps import PLACE, child, holds, left, level, needs, specialties, steps, suits

UNKNOWN_MINUTES = 30


def minutes(hospital):
    return hospital.travel_minutes or UNKNOWN_MINUTES


def well_placed(step):
    """A load of patients who each take a place, with a hospital that suits them all."""
    return all(each.category in PLACE for each in step.load.riders) and step.suitable


def within_offers(step):
    return well_placed(step) and not step.scene.soonest_first


def red_in_trauma(step):
    return step.lead.category == "red" and step.scene.trauma


def major(step, hospital):
    return level(hospital, for_child=child(step.lead)) <= 2


def by_level(step):
    """The suitable hospitals that the rule on trauma levels allows."""
    if not red_in_trauma(step):
        return step.suitable
    best = [each for each in step.suitable if major(step, each) and left(each, "red") > 0]
    return [h for h in step.suitable if major(step, h) or all(minutes(b) > minutes(h) + 20 for b in best)]


def walkers_by_bus(step):
    return step.load.unit.kind in ("bus", "car") and step.lead.category == "green"


def plain(step):
    """No specialty bears on the choice."""
    peers = [each for each in step.load.riders if each.category == step.lead.category]
    return walkers_by_bus(step) or not any(map(needs, peers))


def saying(words):
    return steps(lambda step: any(words in reason for reason in step.load.reasons[1:]))


def passed_over(step):
    (name,) = re.findall(r"Not (Hospital \w):", " ".join(step.load.reasons))
    return next(each for each in step.hospitals.values() if each.name == name)


def test_a_diverting_or_unsuitable_hospital_is_the_last_resort_and_comes_with_a_warning():
    for step in steps(lambda step: step.hospital not in step.suitable):
        assert not step.suitable, step
        assert any("diverting" in each or "does not suit" in each for each in step.load.warnings), step


def test_no_one_joins_a_load_to_a_last_resort_while_a_hospital_suits_them():
    for step in steps(lambda step: step.hospital not in step.suitable, new=True):
        for rider in step.load.riders:
            anywhere = any(suits(step.scene, rider, h, step.load.unit.kind) for h in step.scene.hospitals)
            assert suits(step.scene, rider, step.hospital) or not anywhere, step


def test_a_red_goes_to_level_3_only_when_levels_1_and_2_have_no_place_or_are_over_20_minutes_further():
    for step in steps(lambda step: red_in_trauma(step) and step.suitable and not major(step, step.hospital)):
        assert step.hospital in by_level(step), step


def test_a_patient_who_needs_a_specialty_goes_where_it_has_a_place():
    def special(step):
        return well_placed(step) and needs(step.lead) and len(step.load.riders) <= 2

    for step in steps(lambda step: special(step) and not walkers_by_bus(step)):
        colour, wanted = PLACE[step.lead.category], needs(step.lead)
        if any(wanted & specialties(each) and left(each, colour) > 0 for each in by_level(step)):
            assert wanted & specialties(step.hospital) and left(step.hospital, colour) > 0, step


def test_the_most_urgent_aboard_gets_an_offered_place_while_a_suitable_hospital_has_one():
    for step in steps(within_offers):
        colour = PLACE[step.lead.category]
        assert left(step.hospital, colour) > 0 or all(left(h, colour) <= 0 for h in step.suitable), step


def test_a_hospital_with_places_for_all_aboard_comes_first():
    for step in steps(lambda step: within_offers(step) and plain(step)):
        riders = step.load.riders
        assert holds(step.hospital, riders) or not any(holds(h, riders) for h in by_level(step)), step


def test_a_load_beyond_an_offer_or_to_a_hospital_that_has_not_reported_carries_a_warning():
    for step in steps(well_placed, new=True):
        places = [step.hospital.places[PLACE[each.category]] for each in step.load.riders]
        doubtful = any(each.offered is None for each in places) or not holds(step.hospital, step.load.riders)
        assert bool(step.load.hospital_warnings) == doubtful, step


def test_greens_spare_the_trauma_centres_when_another_hospital_has_room():
    for step in steps(lambda step: well_placed(step) and plain(step) and step.lead.category == "green"):
        others = [h for h in step.suitable if level(h, for_child=True) > 3 and holds(h, step.load.riders)]
        assert step.hospital in others or not others, step


def test_of_the_hospitals_with_places_for_all_an_ambulance_of_stretchers_goes_to_the_nearest():
    def ambulance(step):
        return step.load.unit.kind.endswith("ambulance") and step.lead.category != "green"

    for step in steps(lambda step: well_placed(step) and plain(step) and ambulance(step)):
        roomy = [each for each in by_level(step) if holds(each, step.load.riders)]
        assert all(minutes(step.hospital) <= minutes(each) for each in roomy), step


def test_the_places_read_aloud_are_those_left_after_the_loads_before():
    for step in steps(lambda step: well_placed(step) and "beds left" in step.load.reasons[0]):
        colour = PLACE[step.lead.category]
        free, offered = max(0, left(step.hospital, colour)), step.hospital.places[colour].offered
        assert step.load.reasons[0].endswith(f" {free} of {offered} {colour} beds left."), step


def test_a_hospital_called_the_nearest_that_suits_is_so():
    for step in saying("nearest open"):
        assert step.hospital in step.suitable, step
        assert minutes(step.hospital) == min(map(minutes, step.suitable)), step


def test_a_hospital_called_a_last_resort_is_so():
    for step in saying("last resort"):
        assert not step.suitable, step


def test_a_specialty_that_is_named_is_both_there_and_needed():
    for step in saying("It has "):
        (named,) = re.findall(r"It has (.*?) care", " ".join(step.load.reasons))
        wanted = set().union(*map(needs, step.load.riders))
        assert set(named.split(" and ")) == wanted & specialties(step.hospital), step


def test_a_hospital_said_to_lack_places_lacks_them():
    for step in saying(" bed left"):
        assert left(passed_over(step), PLACE.get(step.lead.category, "yellow")) <= 0, step
    for step in saying("too few") + saying("after the wait"):
        if well_placed(step):
            assert not holds(passed_over(step), step.load.riders), step


def test_a_hospital_said_to_lack_a_level_or_a_specialty_lacks_it():
    for step in saying("not a trauma center of level 2"):
        assert not major(step, passed_over(step)), step
    for step in steps(lambda step: re.search(r"it has no [a-z ]+ care", " ".join(step.load.reasons))):
        (named,) = re.findall(r"it has no ([a-z ]+) care", " ".join(step.load.reasons))
        assert set(named.split(" or ")).isdisjoint(specialties(passed_over(step))), step
        assert set(named.split(" or ")) & specialties(step.hospital), step


def test_a_hospital_said_not_to_suit_everyone_does_not():
    for step in saying("does not suit everyone"):
        assert passed_over(step) not in step.suitable, step


def test_trauma_centres_said_to_be_spared_are_spared():
    for step in saying("spare the trauma centers"):
        assert level(passed_over(step), for_child=True) <= 3 < level(step.hospital, for_child=True), step


def test_a_helicopter_said_to_go_far_goes_further_and_only_under_houstons_plan():
    for step in saying("go far, which"):
        assert (step.scene.plan.id, step.load.unit.kind) == ("houston", "helicopter"), step
        assert minutes(step.hospital) > minutes(passed_over(step)), step
