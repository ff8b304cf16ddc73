from random import Random

import pytest

from app.rules.forecast import Clearance, clearance, typical_travel
from tests.support.scenes import ALS, PLANS, hospital

PLAN = PLANS["kitsap"]
AMBULANCE, AMBUS, BUS, HELICOPTER = (
    PLAN.unit_kinds[each].vehicle for each in (ALS, "ambus", "bus", "helicopter")
)


def clears(fleet, red=0, yellow=0, green=0):
    """A round trip is 3 + 10 + 10 + 10 minutes."""
    return clearance(PLAN.transport, fleet, red=red, yellow=yellow, green=green, travel=10)


def test_an_empty_scene_is_clear_now():
    assert clears([]) == Clearance(0, 0)


def test_an_ambulance_shuttles_a_red_with_a_yellow_then_two_yellows_then_five_greens():
    assert clears([(AMBULANCE, 0)], red=2, yellow=4, green=6) == Clearance(3 + 33, 3 + 4 * 33)


def test_a_unit_still_coming_loads_when_it_arrives():
    assert clears([(AMBULANCE, 0), (AMBULANCE, 15)], red=2) == Clearance(18, 18)


def test_an_ambus_takes_four_reds_a_trip():
    assert clears([(AMBUS, 0)], red=4, yellow=16) == Clearance(3, 3)
    assert clears([(AMBUS, 0)], red=5) == Clearance(36, 36)


def test_greens_leave_by_bus_without_waiting_for_the_reds():
    assert clears([(AMBULANCE, 0), (BUS, 0)], red=2, green=40) == Clearance(36, 36)


def test_there_is_no_time_for_patients_whom_no_vehicle_can_take():
    assert clears([], red=1) == Clearance(None, None)
    assert clears([(BUS, 0)], red=1, green=3) == Clearance(None, None)
    assert clears([(HELICOPTER, 0)], red=1, green=1) == Clearance(3, None)


def test_another_ambulance_never_delays_the_last_red_or_the_last_patient():
    for seed in range(500):
        chance = Random(seed)
        vehicles = [AMBULANCE, *chance.choices([AMBULANCE, AMBUS, BUS, HELICOPTER], k=chance.randint(0, 5))]
        fleet = [(each, chance.randint(0, 40)) for each in vehicles]
        counts = [chance.randint(0, 30) for _ in range(3)]
        before, after = clears(fleet, *counts), clears([*fleet, (AMBULANCE, 15)], *counts)
        assert after.last_red <= before.last_red <= before.last_patient, seed
        assert after.last_patient <= before.last_patient, seed


@pytest.mark.parametrize(("patients", "minutes"), [(0, 10), (3, 10), (4, 15), (6, 20), (100, 20)])
def test_the_typical_trip_lengthens_as_the_near_hospitals_fill(patients, minutes):
    hospitals = [hospital("Far", 30, 1, (1, 2, 9)), hospital("Near", 10, 1, (2, 3, 9), sent=(1, 1, 0))]
    assert typical_travel(PLAN.transport, hospitals, patients) == minutes


def test_a_full_hospital_does_not_shorten_the_trip_while_others_have_places():
    hospitals = [hospital("Full", 5, 1, (0, 0, 0)), hospital("Far", 40, 1)]
    assert typical_travel(PLAN.transport, hospitals, 1) == 40


def test_when_all_are_full_the_trip_is_the_mean_of_the_open_hospitals():
    hospitals = [hospital(str(minutes), minutes, 1, (0, 0, 0)) for minutes in (10, 30)]
    assert typical_travel(PLAN.transport, hospitals, 6) == 20


@pytest.mark.parametrize(("level", "minutes"), [(1, 10), (None, 20)])
def test_an_unreported_hospital_takes_a_first_wave_with_reds_only_at_a_trauma_centre(level, minutes):
    hospitals = [hospital("Silent", 10, level, (None, None, None)), hospital("Far", 45, 1)]
    assert typical_travel(PLAN.transport, hospitals, 7) == minutes


def test_with_no_open_hospital_at_a_known_distance_the_plans_figure_stands():
    hospitals = [hospital("Closed", 5, status="closed"), hospital("Somewhere", None)]
    assert typical_travel(PLAN.transport, hospitals, 4) == PLAN.transport.unknown_travel_minutes
