"""The simulator keeps its own rules, so that its figures can be trusted."""

from collections import defaultdict
from functools import cache
from itertools import pairwise

import pytest

from benchmarks.simulation.engine import Order, Present, Trip, arrival, care_begins, play, score
from benchmarks.simulation.policies import POLICIES
from benchmarks.simulation.scenarios import RURAL, SCENARIOS, Draw, Hospital, Patient, draw


@cache
def runs():
    incidents = [draw(scenario, seed) for scenario in SCENARIOS for seed in range(3)]
    return [(incident, play(incident, policy)) for incident in incidents for policy in POLICIES.values()]


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda each: each.name)
def test_a_seed_gives_one_incident_within_the_scenarios_bounds(scenario):
    incident = draw(scenario, 1)
    assert incident == draw(scenario, 1) != draw(scenario, 2)
    assert [each.colour for each in incident.patients] == ["red"] * scenario.red + [
        "yellow"
    ] * scenario.yellow
    assert all(5 <= each.ready <= scenario.extraction_ends for each in incident.patients)
    assert sum(8 <= each <= 40 for each in incident.first_arrivals) == scenario.ambulances
    assert incident.travel == pytest.approx([each.minutes for each in scenario.hospitals], rel=0.2)


def test_every_patient_leaves_once_after_they_are_ready_and_loaded():
    for incident, trips in runs():
        left = [(each, trip.departs) for trip in trips for each in trip.order.patients]
        assert sorted(each.id for each, _ in left) == [each.id for each in incident.patients]
        assert all(departs >= each.ready + 3 for each, departs in left)


def test_an_ambulance_takes_two_at_most_one_red_and_reds_only_to_red_places():
    for incident, trips in runs():
        for order in (trip.order for trip in trips):
            reds = sum(each.colour == "red" for each in order.patients)
            assert 1 <= len(order.patients) <= 2
            assert reds <= min(1, incident.hospitals[order.hospital].red)


def test_an_ambulance_loads_again_only_after_unloading_and_driving_back():
    for incident, trips in runs():
        back = list(incident.first_arrivals)
        for trip in trips:
            assert trip.departs - 3 >= back[trip.order.ambulance] - 1e-9
            back[trip.order.ambulance] = arrival(incident, trip) + 10 + incident.travel[trip.order.hospital]


def test_no_place_holds_two_patients_at_once():
    for incident, trips in runs():
        begins, wards = care_begins(incident, trips, 60), defaultdict(list)
        for trip in trips:
            for each in trip.order.patients:
                assert begins[each] >= arrival(incident, trip)
                wards[trip.order.hospital, each.colour].append(begins[each])
        for (number, colour), starts in wards.items():
            places = incident.hospitals[number].places(colour)
            for first in range(places):
                assert all(b >= a + 60 for a, b in pairwise(sorted(starts)[first::places]))


def test_a_policy_sees_only_the_present():
    seen = []

    def watched(present):
        seen.append(present)
        return POLICIES["Careful"](present)

    play(draw(SCENARIOS[1], 0), watched)
    assert any(trip.arrives for present in seen for trip in present.trips)
    for present in seen:
        assert all(each.ready <= present.now for each in present.waiting)
        assert all((trip.arrives or 0) <= present.now for trip in present.trips)


def test_a_small_incident_scores_as_worked_out_on_paper():
    patients = [Patient(0, "red", 5), Patient(1, "red", 6), Patient(2, "yellow", 7)]
    incident = Draw((Hospital(10, 1, 1),), patients, first_arrivals=[8], travel=[10])
    begins = care_begins(incident, play(incident, POLICIES["Nearest"]), 60)
    # The second red arrives at minute 54, and waits for the first one's place.
    assert [begins[each] for each in patients] == [21, 81, 21]
    assert score(begins) == (3 * 21 + 3 * 81 + 21) / 7


@pytest.mark.parametrize(
    ("sent", "careful"), [((1, 0, 0), 0), ((2, 0, 0), 1), ((2, 4, 0), 2), ((3, 6, 5), 2)]
)
def test_careful_takes_the_nearest_place_left_or_else_the_least_loaded_and_nearest_ignores_both(
    sent, careful
):
    red = Patient(0, "red", 0)
    trips = [Trip(Order(0, [red] * count, number), 0, None) for number, count in enumerate(sent)]
    present = Present(0, RURAL, [red], [0], trips)
    assert [POLICIES[name](present)[0].hospital for name in ("Careful", "Nearest")] == [careful, 0]
