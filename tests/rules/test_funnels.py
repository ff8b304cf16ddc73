from random import Random

import pytest

from app.rules.funnels import first_number, next_number


def test_points_start_at_1_and_then_at_each_hundred():
    assert [first_number(100, points, []) for points in range(4)] == [1, 100, 200, 300]


def test_a_point_gives_its_first_number_and_then_counts_up_to_the_end_of_its_hundred():
    assert [next_number(100, 100, last, [1, 100]) for last in (None, 100, 198)] == [100, 101, 199]


def test_a_point_that_runs_out_leaves_the_next_hundreds_for_points_yet_to_open():
    assert next_number(100, 1, 99, [1, 99]) == 1000
    assert first_number(100, 1, [1, 1000]) == 100


def test_the_second_point_to_run_out_goes_past_the_first():
    assert next_number(100, 100, 199, [1, 1004, 100, 199]) == 1100


def test_an_eleventh_point_starts_past_every_number_in_use():
    assert first_number(100, 10, [1, 900]) == 1000
    assert first_number(100, 10, [1, 1004, 900]) == 1100


@pytest.mark.parametrize("seed", range(20))
def test_no_number_is_given_twice_however_points_open_and_fill(seed):
    random = Random(seed)
    block, points, given = random.choice((10, 25, 100)), [], []
    for _ in range(1500):
        begun = [number for point in points for number in point if number]
        if not points or random.random() < 0.01:
            points.append([first_number(block, len(points), begun), None])
        else:
            point = random.choice((points[0], random.choice(points)))
            point[1] = next_number(block, *point, begun)
            given.append(point[1])

    assert len(set(given)) == len(given)
    assert max(given) >= 10 * block
