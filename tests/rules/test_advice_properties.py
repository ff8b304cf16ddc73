"""Who rides in what, over random scenes."""

from collections import Counter
from dataclasses import replace

from app.rules.advice import advise
from app.rules.loads import load_warnings
from tests.support.advice_steps import (
    ROOM,
    has_room,
    left,
    loadable,
    may_enter,
    needs,
    scenes,
    specialties,
    steps,
    suits,
)
from tests.support.scenes import ALS, BLS, random_scene

RANK = ["red", "yellow", "gray", "green"]


def could_carry(scene, kind, rider):
    return has_room(kind, rider) and any(may_enter(rider, each, kind) for each in scene.hospitals)


def test_the_same_scene_gets_the_same_advice_however_its_hospitals_are_listed():
    for seed, _, advice in scenes()[:500]:
        again = random_scene(seed)
        assert advise(replace(again, hospitals=again.hospitals[::-1])) == advice, seed


def test_every_patient_is_in_exactly_one_load_or_has_a_reason():
    for seed, scene, advice in scenes():
        riding = [rider.id for load in advice.loads for rider in load.riders]
        assert sorted([*riding, *advice.waiting]) == [each.id for each in scene.waiting], seed
        assert all(advice.waiting.values())


def test_every_unit_has_exactly_one_load_or_a_reason():
    for seed, scene, advice in scenes():
        used = [each.unit.id for each in (*advice.loads, *advice.destinations)]
        units = [*scene.units, *(each.unit for each in scene.loaded)]
        assert sorted([*used, *advice.idle]) == [each.id for each in units], seed
        assert all(advice.idle.values())


def test_a_loaded_unit_keeps_its_patients_and_gets_any_hospital_that_can_admit_them():
    for seed, scene, advice in scenes():
        given = {each.unit: set(each.riders) for each in advice.destinations}
        for load in scene.loaded:
            admitted = any(all(may_enter(r, h, load.unit.kind) for r in load.riders) for h in scene.hospitals)
            assert given.get(load.unit) == (set(load.riders) if admitted else None), seed


def test_accepting_the_loads_in_order_raises_no_warning_that_the_advice_did_not_carry():
    for step in steps():
        warnings = load_warnings(
            step.scene.plan,
            kind=step.load.unit.kind,
            riders=step.load.riders,
            destination=step.hospital,
            trauma=step.scene.trauma,
            urgent_waiting=any(each.category in ("red", "yellow") for each in step.scene.waiting),
        )
        assert set(warnings) <= set(step.load.warnings), step


def test_boarding_warnings_never_name_a_hospital_and_hospital_warnings_always_do():
    for step in steps(lambda step: step.load.warnings):
        assert not any(step.hospital.name in each for each in step.load.boarding_warnings), step
        assert all(step.hospital.name in each for each in step.load.hospital_warnings), step


def test_no_one_black_untriaged_contaminated_trapped_or_gray_before_their_turn_is_loaded():
    for step in steps(new=True):
        assert all(loadable(step.scene, each) for each in step.load.riders), step


def test_no_load_goes_to_a_closed_hospital_nor_a_helicopter_to_no_helipad_nor_an_adult_among_children():
    for step in steps():
        assert all(may_enter(each, step.hospital, step.load.unit.kind) for each in step.load.riders), step


def test_loads_fit_their_vehicles():
    for step in steps(new=True):
        stretchers, reds, walking = ROOM[step.load.unit.kind]
        aboard = Counter(each.category for each in step.load.riders)
        assert aboard["red"] <= reds, step
        assert aboard.total() <= (walking if aboard["green"] else stretchers), step
        assert aboard["green"] in (0, aboard.total()), step


def test_no_unit_is_given_to_a_lesser_colour_while_someone_it_could_take_waits():
    for step in steps(new=True):
        before = [each for each in step.waiting if RANK.index(each.category) < RANK.index(step.lead.category)]
        assert not any(could_carry(step.scene, step.load.unit.kind, each) for each in before), step


def test_no_unit_stands_idle_while_someone_it_could_take_waits():
    for seed, scene, advice in scenes():
        waiting = [each for each in scene.waiting if each.id in advice.waiting and loadable(scene, each)]
        idle = {each.kind for each in scene.units if each.id in advice.idle}
        assert not any(could_carry(scene, kind, each) for kind in idle for each in waiting), seed


def test_each_load_starts_with_the_first_of_its_colour_whom_the_unit_can_take():
    for step in steps(new=True):
        ahead = [r for r in step.waiting if r.category == step.lead.category and r.id < step.lead.id]
        assert not any(could_carry(step.scene, step.load.unit.kind, each) for each in ahead), step


def test_where_every_hospital_is_open_to_all_no_one_waits_while_someone_behind_them_rides():
    for seed, scene, _ in scenes()[:1000]:
        general = {"status": "open", "pediatric_only": False, "pediatric_trauma_level": None, "helipad": True}
        advice = advise(replace(scene, hospitals=[replace(each, **general) for each in scene.hospitals]))
        for colour in RANK:
            line = [each for each in scene.waiting if each.category == colour and loadable(scene, each)]
            stays = [each.id in advice.waiting for each in line]
            assert stays == sorted(stays), seed


def test_a_red_rides_bls_only_when_no_als_ambulance_is_free():
    for step in steps(lambda step: step.lead.category == "red", new=True):
        if step.load.unit.kind in (BLS, "ambus"):
            assert all(each.kind != ALS for each in step.free), step


def test_an_ambus_leaves_no_red_behind_whom_it_has_room_for_and_its_hospital_suits():
    for step in steps(lambda step: step.load.unit.kind == "ambus" and not step.free, new=True):
        if sum(each.category == "red" for each in step.load.riders) < 4:
            reds = [each for each in step.waiting if each.category == "red"]
            assert not any(suits(step.scene, each, step.hospital) for each in reds), step


def test_a_second_stretcher_stays_empty_only_if_the_hospital_suits_no_waiting_yellow():
    def alone(step):
        return len(step.load.riders) == 1 and step.lead.category in ("red", "yellow")

    for step in steps(lambda step: step.load.unit.kind in (ALS, BLS) and alone(step), new=True):
        for rider in step.waiting:
            if rider.category == "yellow" and suits(step.scene, rider, step.hospital):
                assert needs(rider) - specialties(step.hospital), step
                assert any(has_room(each.kind, rider) for each in step.free), step


def test_greens_go_by_bus_while_one_is_free():
    for step in steps(lambda step: step.lead.category == "green" and step.load.unit.kind != "bus", new=True):
        assert all(each.kind != "bus" for each in step.free), step


def test_a_bus_passes_an_offer_only_by_those_whom_no_other_vehicle_can_take():
    def overfull(step):
        return step.load.unit.kind == "bus" and 0 < left(step.hospital, "green") < len(step.load.riders)

    for step in steps(lambda step: overfull(step) and not step.scene.soonest_first, new=True):
        seats = sum(ROOM[each.kind][2] for each in step.free if each.kind in ROOM)
        assert sum(each.category == "green" for each in step.waiting) >= seats, step


def test_a_bus_is_warned_of_exactly_when_it_lacks_attendants_or_a_re_triage():
    for step in steps(lambda step: step.load.unit.kind == "bus", new=True):
        said, riders = " ".join(step.load.boarding_warnings), step.load.riders
        assert ("attendant" in said) == (10 * (step.load.unit.attendants or 0) < len(riders)), step
        assert ("re-triaged" in said) == (not all(each.retriaged for each in riders)), step
