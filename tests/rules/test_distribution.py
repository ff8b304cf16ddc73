from itertools import combinations, pairwise
from math import dist, hypot
from random import Random

import pytest

from app.rules.distribution import LABEL_HEIGHT, MARKER, NEAREST, RADIUS, Site, lay_out


def spots(*sites):
    layout = lay_out([Site(number, *each) for number, each in enumerate(sites)])
    return sorted(layout.spots, key=lambda spot: spot.site.id)


def random_layouts():
    for seed in range(60):
        chance = Random(seed)
        sites = [
            Site(
                n, chance.choice([None, 90, chance.uniform(0, 360)]), chance.choice([None, *range(0, 90, 3)])
            )
            for n in range(chance.randint(1, 40))
        ]
        yield sites, lay_out(sites)


@pytest.mark.parametrize(("bearing", "x", "y"), [(0, 0, -1), (90, 1, 0), (180, 0, 1), (270, -1, 0)])
def test_north_is_up_and_east_is_right(bearing, x, y):
    (spot,) = spots((bearing, 20))
    assert (spot.x, spot.y) == pytest.approx((x * RADIUS, y * RADIUS))


def test_a_hospital_sits_on_the_ring_of_its_travel_time():
    layout = lay_out([Site(1, 0, 10), Site(2, 90, 38)])
    assert [minutes for minutes, _ in layout.rings] == [10, 20, 30, 40]
    assert {spot.site.id: hypot(spot.x, spot.y) for spot in layout.spots} == pytest.approx({1: 50, 2: 190})
    assert dict(layout.rings)[10] == 50


def test_an_unknown_time_sits_on_the_edge_and_a_tiny_one_clears_the_scene():
    unknown, next_door, _ = spots((0, None), (90, 0), (180, 60))
    assert (hypot(unknown.x, unknown.y), hypot(next_door.x, next_door.y)) == pytest.approx((RADIUS, NEAREST))


def test_an_unknown_direction_takes_the_middle_of_the_widest_gap():
    *_, spot = spots((0, 20), (90, 20), (180, 20), (None, 20))
    assert (spot.x, spot.y) == pytest.approx((-RADIUS, 0))


def test_neighbours_are_turned_apart_and_keep_their_distance():
    first, second = spots((45, 20), (45, 20))
    assert dist((first.x, first.y), (second.x, second.y)) >= 2 * MARKER
    assert hypot(second.x, second.y) == pytest.approx(RADIUS)


def test_no_hospitals_leave_empty_rings():
    layout = lay_out([])
    assert (layout.spots, [minutes for minutes, _ in layout.rings]) == ([], [5, 10])


def test_every_hospital_is_drawn_once_and_inside_the_picture():
    for sites, layout in random_layouts():
        assert sorted(spot.site.id for spot in layout.spots) == [site.id for site in sites]
        for spot in layout.spots:
            assert round(hypot(spot.x, spot.y)) <= RADIUS
            assert abs(spot.label_y) + LABEL_HEIGHT / 2 <= layout.half_height


def test_labels_are_on_their_markers_side_and_never_overlap():
    for _, layout in random_layouts():
        assert all(spot.x * spot.side >= 0 for spot in layout.spots)
        for side in (-1, 1):
            rows = sorted(spot.label_y for spot in layout.spots if spot.side == side)
            assert all(round(below - above) >= LABEL_HEIGHT for above, below in pairwise(rows))


def test_markers_never_overlap():
    for _, layout in random_layouts():
        assert all(dist((a.x, a.y), (b.x, b.y)) >= 2 * MARKER for a, b in combinations(layout.spots, 2))
