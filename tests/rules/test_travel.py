import pytest

from app.rules.travel import bearing, distance_km, road_minutes


@pytest.mark.parametrize(
    ("start", "end", "km"),
    [((47, -122), (48, -122), 111.2), ((0, 179.5), (0, -179.5), 111.2), ((10, 20), (-10, -160), 20015.1)],
    ids=["a degree north", "across the date line", "to the far side of the world"],
)
def test_distance_follows_the_great_circle(start, end, km):
    assert distance_km(start, end) == pytest.approx(km, abs=0.1)


def test_bearings_run_clockwise_from_north():
    assert [bearing((0, 0), end) for end in ((1, 0), (0, 1), (-1, 0), (0, -1))] == [0, 90, 180, 270]


def test_a_road_time_allows_for_detours_and_is_never_zero():
    assert road_minutes((47, -122), (48, -122)) == 158
    assert road_minutes((47, -122), (47, -122)) == 1
